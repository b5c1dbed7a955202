/* Hands files to the readers, and holds what comes out against what went in. */
#include "arrays.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "arrays/convert.h"
#include "tests/faults/heap.h"

#define DISK_PRICE 2048
#define MOST_PIECES 32

/* ---- Delivery ---------------------------------------------------------- */

static bool pull_chunk(struct feed *feed, void *to, size_t *size, struct message *message)
{
    struct delivery *d = feed->context;

    (void)message;
    *size = *size < d->chunk ? *size : d->chunk;
    *size = *size < d->rest.size ? *size : d->rest.size;
    memcpy(to, d->rest.data, *size);
    d->rest = (struct bytes){d->rest.data + *size, d->rest.size - *size};
    return true;
}

int scratch_file(char path[PATH_ROOM])
{
    const char *folder = getenv("TMPDIR");

    snprintf(path, PATH_ROOM, "%s/bidipack-fuzz-XXXXXX", folder != NULL ? folder : "/tmp");

    const int descriptor = mkstemp(path);

    REQUIRE(descriptor >= 0);
    return descriptor;
}

void take_delivery(struct bytes *in, struct delivery *d, struct bytes file)
{
    static const struct spring pipe_spring = {pull_chunk, NULL};
    const uint64_t choice = take_number(in);
    struct message message;
    char path[PATH_ROOM];

    /* The fence also watches libzip, which ASan does not. */
    d->rest = fenced(file, BACK);
    d->chunk = 1 + file.size / 4096 + (size_t)(choice / SUPPLIES % 65536);
    d->feed = feed_of(d->rest);
    if (choice % SUPPLIES == FROM_PIPE) {
        d->feed = (struct feed){
            .size = UNKNOWN_SIZE, .descriptor = -1, .spring = &pipe_spring, .context = d};
    } else if (choice % SUPPLIES == FROM_DISK && afford(DISK_PRICE)) {
        const int descriptor = scratch_file(path);

        REQUIRE(write(descriptor, d->rest.data, file.size) == (ssize_t)file.size);
        REQUIRE(open_feed(&d->feed, path, &message) && unlink(path) == 0 && close(descriptor) == 0);
    }
}

struct reading take_reading(struct bytes *in, struct message *name)
{
    struct reading reading = {
        .raw_flag = "--dtype", .comma = COMMA_UNKNOWN, .max_elements = GIVEN_ELEMENTS};

    if (take_flag(in)) {
        const struct bytes bytes = take_bytes(in);

        say(name, "%.*s", (int)bytes.size, bytes.size > 0 ? (const char *)bytes.data : "");
        reading.member = name->text;
    }
    return reading;
}

/* ---- Content that is known --------------------------------------------- */

static bool is_int32(double x)
{
    return x >= INT32_MIN && x <= INT32_MAX && x == floor(x);
}

static void require_place(const struct message *message, const struct shape *shape, uint64_t i)
{
    struct buffer place = {0};
    uint64_t stride = 1;

    for (size_t axis = 0; axis < shape->rank; axis++)
        stride *= shape->axes[axis];
    add_format(&place, " at [");
    for (size_t axis = 0; axis < shape->rank; axis++) {
        stride /= shape->axes[axis];
        add_format(&place, "%s%" PRIu64, axis > 0 ? ", " : "", i / stride % shape->axes[axis]);
    }
    add_bytes(&place, (struct bytes){(const uint8_t *)"]", 2});
    REQUIRE(strstr(message->text, (const char *)place.data) != NULL);
    free(place.data);
}

/* They go back to the type that they came from. */
static void require_way_back(const struct content *content, uint64_t first, size_t count,
                             const void *integers, bdp_type type)
{
    const struct array back = {.type = content->dtype.type,
                               .count = count,
                               .data = allocate_exactly(count, type_size(content->dtype.type))};

    from_integers(&back, integers, type);
    for (size_t i = 0; i < count; i++)
        REQUIRE(array_value(&back, i) == value_at(content, first + i));
    free(back.data);
}

static bool require_integers(struct stored *array, const struct content *content, uint64_t first,
                             size_t count)
{
    const bdp_type type = count % 2 == 0 ? integer_type(array->dtype.type) : BDP_INT32;
    void *got = allocate_exactly(count, type_size(type));
    struct message message = {0};
    const bool done = read_integers(array, first, count, type, got, &message);
    uint32_t largest = 0;
    size_t i = 0;

    for (double x; i < count && is_int32(x = value_at(content, first + i)); i++) {
        REQUIRE(!done || x == (type == BDP_INT16 ? ((int16_t *)got)[i] : ((int32_t *)got)[i]));
        largest = (uint32_t)(int32_t)x > largest ? (uint32_t)(int32_t)x : largest;
    }
    REQUIRE(done == (i == count));
    if (!done)
        require_place(&message, &content->shape, first + i);
    else if (type == BDP_INT32 || width_of(content->dtype) == 1)
        require_way_back(content, first, count, got, type);
    if (done && type == BDP_INT32) {
        REQUIRE(are_below(got, BDP_UINT32, count, largest) == (count == 0));
        REQUIRE(largest == UINT32_MAX || are_below(got, BDP_UINT32, count, largest + 1));
    }
    free(got);
    return done;
}

bool require_elements(struct stored *array, const struct content *content, uint64_t first,
                      size_t count, bool as_integers)
{
    if (as_integers)
        return require_integers(array, content, first, count);

    const size_t width = type_size(array->dtype.type);
    const struct array got = {.type = array->dtype.type, .data = allocate_exactly(count, width)};
    struct message message;
    uint64_t largest = 0;

    REQUIRE(read_elements(array, first, count, got.data, &message));
    for (size_t i = 0; i < count; i++) {
        const uint64_t bits = bits_in(got.data, width, i);

        REQUIRE(bits == bits_at(content, first + i) << (content->dtype.bfloat16 ? 16 : 0));
        REQUIRE(count - i > 64 || array_value(&got, i) == value_at(content, first + i) ||
                (isnan(array_value(&got, i)) && isnan(value_at(content, first + i))));
        largest = bits > largest ? bits : largest;
    }
    if (width == 1) {
        REQUIRE(are_below(got.data, BDP_UINT8, count, (uint32_t)largest) == (count == 0));
        REQUIRE(are_below(got.data, BDP_UINT8, count, (uint32_t)largest + 1));
    }
    free(got.data);
    return true;
}

void require_header(const struct stored *array, const struct content *content)
{
    REQUIRE(array->dtype.type == content->dtype.type && array->count == content->count);
    REQUIRE(array->shape.rank == content->shape.rank);
    REQUIRE(memcmp(array->shape.axes, content->shape.axes, array->shape.rank * sizeof(uint64_t)) ==
            0);
}

void require_content(struct bytes *in, struct bytes file, struct reading reading,
                     const struct content *content)
{
    const uint64_t manner = take_number(in);
    const uint64_t count = content->count;
    const uint64_t piece = count - take_below(in, count - count / MOST_PIECES + (count == 0));
    struct delivery delivery;
    struct stored array;
    struct message message;
    bool good = true;

    reading.max_elements = count;
    take_delivery(in, &delivery, file);
    REQUIRE(open_array(&delivery.feed, &reading, &array, &message));
    require_header(&array, content);
    for (uint64_t first = 0; good && first < count; first += piece)
        good =
            require_elements(&array, content, first,
                             (size_t)(piece < count - first ? piece : count - first), manner & 1);

    /* All but a pipe can be read again. */
    if (manner & 2 && (!comes_in_order(&array) || array.own_archive != NULL))
        require_elements(&array, content, count / 3, (size_t)(count / 3), !(manner & 1));
    close_array(&array);
    close_feed(&delivery.feed);
}

/* ---- Other files ------------------------------------------------------- */

/* Reads all of it in small pieces, whatever it claims. Returns whether that went well. */
static bool read_through(struct bytes *in, struct bytes file, const struct reading *reading,
                         uint32_t *crc)
{
    uint64_t piece[GIVEN_ELEMENTS / 4];
    struct delivery delivery;
    struct stored array;
    struct message message;

    take_delivery(in, &delivery, file);

    bool done = open_array(&delivery.feed, reading, &array, &message) &&
                is_within_cap(array.count, reading, &message);

    for (uint64_t first = 0; done && first < array.count; first += COUNT_OF(piece)) {
        const size_t count =
            (size_t)(array.count - first < COUNT_OF(piece) ? array.count - first : COUNT_OF(piece));

        done = read_elements(&array, first, count, piece, &message);
        if (done)
            *crc = model_crc(*crc,
                             (struct bytes){(uint8_t *)piece, count * type_size(array.dtype.type)});
    }
    REQUIRE(done || message.text[0] != '\0');
    close_array(&array);
    close_feed(&delivery.feed);
    return done;
}

void require_refusal(struct bytes *in, struct bytes file, struct reading reading)
{
    /* Fortran order takes the memory that a pipe claims, up to the cap. */
    reading.max_elements = 2 * (uint64_t)file.size + GIVEN_ELEMENTS;
    REQUIRE(!read_through(in, file, &reading, &(uint32_t){0}));
}

static struct bytes bytes_in(const struct array *array)
{
    return (struct bytes){array->data, array->count * type_size(array->type)};
}

static void require_starved(struct bytes file, const struct reading *reading, size_t granted,
                            const struct array *usual)
{
    struct array array;
    struct message message;

    watch_heap(granted, 1);

    const bool done = read_array(file, reading, &array, &message);

    REQUIRE(heap_use().refusals > 0 || done == (usual->data != NULL));
    REQUIRE(done ? same_bytes(bytes_in(&array), bytes_in(usual)) : message.text[0] != '\0');
    free(array.data);
    REQUIRE(heap_use().blocks == 0);
}

struct array require_one_reading(struct bytes *in, struct bytes file, struct reading reading)
{
    const uint64_t granted = take_number(in);
    struct array array;
    struct message message;
    uint32_t crc = 0;
    const bool accepted = read_array(fenced(file, BACK), &reading, &array, &message);

    REQUIRE(accepted ? array.data != NULL : message.text[0] != '\0' && array.data == NULL);
    if (granted > 0 && granted <= 16)
        require_starved(file, &reading, (size_t)granted - 1, &array);
    else
        REQUIRE(read_through(in, file, &reading, &crc) == accepted &&
                (!accepted || crc == model_crc(0, bytes_in(&array))));
    if (!accepted)
        return array;
    REQUIRE(array.count == shape_count(&array.shape) && array.count <= reading.max_elements);

    int32_t *integers = array_integers(&array, &message);
    size_t i = 0;

    for (; i < array.count && is_int32(array_value(&array, i)); i++)
        REQUIRE(integers == NULL || integers[i] == array_value(&array, i));
    REQUIRE((integers != NULL) == (i == array.count));
    free(integers);
    return array;
}
