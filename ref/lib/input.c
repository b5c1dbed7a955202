/* The bytes of a file, whether it lies in memory or comes from a source. */
#include <string.h>

#include "internal.h"

#define LEAST_ROOM 65536

/* Room is made for no more than has already come, so a size that the file only
 * claims costs nothing. */
bool bdp_input_reaches(struct input *in, uint64_t end)
{
    struct buffer *held = &in->held;

    while (in->end < end && in->source != NULL) {
        const size_t room = held->size > LEAST_ROOM ? held->size : LEAST_ROOM;
        const size_t wanted = end - in->end < room ? (size_t)(end - in->end) : room;

        if (!bdp_reserve(held, wanted))
            return false;
        in->data = held->data;

        const size_t got = in->source(in->context, held->data + held->size, wanted);

        if (got == 0 || got > wanted) {
            in->source = NULL;
        } else {
            held->size += got;
            in->end += got;
        }
    }
    return in->end >= end;
}

struct bytes bdp_input_bytes(const struct input *in, uint64_t from, uint64_t to)
{
    return (struct bytes){in->data + (from - in->start), (size_t)(to - from)};
}

/* No more bytes move than are dropped, which keeps the cost linear. */
void bdp_input_forget(struct input *in, uint64_t before)
{
    if (in->held.data == NULL || before <= in->start || before - in->start < in->end - before)
        return;

    const struct bytes kept = bdp_input_bytes(in, before, in->end);

    memmove(in->held.data, kept.data, kept.size);
    in->held.size = kept.size;
    in->start = before;
}
