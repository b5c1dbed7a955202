/* A decoder's own copy of the frame, in which every stream runs forward and is
 * followed by zeros, so that a kernel reads it with no test of direction or end.
 *
 * A stream's `next` is the place of its byte shifted + 4, and stops at `limit`,
 * where shifted is the segment's size. No verdict depends on how much further a
 * stream has gone: from there on it reads zeros [FRAME-8], is too long for its
 * segment [FRAME-7], and is blamed at the segment's last byte. */
#include <string.h>

#include "work.h"

#define WINDOW 4             /* the bytes that `code` has taken in ahead */
#define PADDING (WINDOW + 4) /* a kernel may read four bytes at the limit */

/* [TERM-5] bdp_rho() of eight bytes at once. */
static uint64_t rho_of_each(uint64_t n)
{
    const uint64_t each = UINT64_C(0x0101010101010101);

    n = (n & 0x0F * each) << 4 | (n >> 4 & 0x0F * each);
    n = (n & 0x33 * each) << 2 | (n >> 2 & 0x33 * each);
    return (n & 0x55 * each) << 1 | (n >> 1 & 0x55 * each);
}

/* [FRAME-2] Every byte of the segment, in the order and form that the stream reads. */
static void copy_stream(uint8_t *out, const struct source *in)
{
    const size_t size = in->segment.size;
    size_t j = 0;

    if (in->direction == FORWARD) {
        memcpy(out, in->segment.data, size);
        return;
    }
    for (uint64_t word; size - j >= sizeof word; j += sizeof word) {
        memcpy(&word, in->segment.data + size - j - sizeof word, sizeof word);
        word = __builtin_bswap64(in->direction == BACKWARD_REVERSED ? rho_of_each(word) : word);
        memcpy(out + j, &word, sizeof word);
    }
    for (; j < size; j++)
        out[j] = bdp_stream_byte(in, j);
}

bool bdp_unfold(struct engine *engine, const struct frame_decoder *f)
{
    struct buffer *out = &engine->unfolded;
    uint64_t total = 0;

    for (size_t k = 0; k < f->p.N_s; k++)
        total += (uint64_t)f->streams[k].in.segment.size + PADDING;
    out->size = 0;
    out->failed = false;

    /* Gather instructions take places as signed 32-bit numbers. */
    if (total > INT32_MAX || !bdp_reserve(out, (size_t)total))
        return false;

    for (size_t k = 0; k < f->p.N_s; k++) {
        const struct source *in = &f->streams[k].in;

        copy_stream(out->data + out->size, in);
        engine->next[k] = (uint32_t)out->size + WINDOW;
        out->size += in->segment.size;
        engine->limit[k] = (uint32_t)out->size + WINDOW;
        memset(out->data + out->size, 0, PADDING);
        out->size += PADDING;
    }
    return true;
}

void bdp_fold(struct decoder *d, uint32_t code, uint32_t range, uint32_t next, uint32_t limit)
{
    d->code = code;
    d->range = range;
    d->shifted = d->in.segment.size - (limit - next);
}

uint32_t bdp_next_of(const struct decoder *d, uint32_t limit)
{
    const size_t size = d->in.segment.size;

    return d->shifted < size ? limit - (uint32_t)(size - d->shifted) : limit;
}
