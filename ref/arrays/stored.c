/* The bytes of a stored array: that all are there, and no more. */
#include "stored.h"

#include <inttypes.h>

void start_stored(struct stored *array, struct feed *file, const struct reading *reading)
{
    *array = (struct stored){
        .reading = *reading, .feed = file, .ends_feed = true, .own = feed_of((struct bytes){0})};
}

bool name_fault(const struct stored *array, struct message *message)
{
    const struct message cause = *message;

    return REFUSE(message, "%s%s", array->prefix.text, cause.text);
}

static uint64_t data_size(const struct stored *array)
{
    return array->count * stored_size(array->dtype);
}

static bool refuse_short(const struct stored *array, uint64_t there, struct message *message)
{
    return REFUSE(message,
                  "the file is cut short: the shape %s needs %" PRIu64
                  " bytes of data, and %" PRIu64 " are there",
                  shape_text(&array->shape).text, data_size(array), there);
}

/* Reading at the end also makes libzip compare a member's CRC. */
static bool check_end(struct stored *array, struct message *message)
{
    const uint64_t end = array->start + data_size(array);
    uint8_t next[NPY_MAGIC_SIZE];
    size_t size = sizeof next;

    if (!read_feed(array->feed, end, next, &size, message))
        return false;
    if (starts_with((struct bytes){next, size}, NPY_MAGIC))
        return REFUSE(message, "the file holds more than one array; save each in its own file, "
                               "or all with numpy.savez");
    if (size > 0 && (array->feed->size == UNKNOWN_SIZE || array->feed->size <= end))
        return REFUSE(message, "more bytes follow the array's end");
    return size == 0 ||
           REFUSE(message, "%" PRIu64 " bytes follow the array's end", array->feed->size - end);
}

bool settle_size(struct stored *array, struct message *message)
{
    const struct feed *feed = array->feed;

    array->count = shape_count(&array->shape);
    if (array->count == UINT64_MAX)
        return REFUSE(message, "the shape %s has more than 2^40 elements",
                      shape_text(&array->shape).text);

    const uint64_t there = feed->size > array->start ? feed->size - array->start : 0;

    if (there < data_size(array))
        return refuse_short(array, there, message);
    if (!array->ends_feed || (feed->size == UNKNOWN_SIZE && array->count > 0))
        return true;

    /* A member is not inflated just to see what follows its array. */
    if (feed->spring != NULL && array->count > 0)
        return there == data_size(array) ||
               REFUSE(message, "%" PRIu64 " bytes follow the array's end",
                      there - data_size(array));
    return check_end(array, message);
}

bool read_stored_bytes(struct stored *array, uint64_t offset, void *to, size_t size,
                       struct message *message)
{
    size_t got = size;

    if (!read_feed(array->feed, array->start + offset, to, &got, message))
        return false;
    if (got < size)
        return refuse_short(array, offset + got, message);
    return array->feed->spring == NULL || offset + size < data_size(array) ||
           check_end(array, message);
}
