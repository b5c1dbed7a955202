/* A decoder's own copy of the frame, in which every stream runs forward and is
 * followed by zeros, so that a kernel reads it with no test of direction or end.
 *
 * A stream's `next` is the place of its byte shifted + 4, and stops at `limit`, where
 * shifted is the segment's size; the kernels leave it to ref/codec to get there. No verdict depends
 * on how much further a stream has gone: from there on it reads zeros [FRAME-8], is too long for
 * its segment [FRAME-7], and is blamed at the segment's last byte. */
#include <string.h>

#include "work.h"

#define WINDOW 4             /* the bytes that `code` has taken in ahead */
#define PADDING (WINDOW + 4) /* a kernel may read four bytes at the limit */

void bdp_copy_backward(uint8_t *out, const uint8_t *in, size_t size, bool reverse_bits)
{
    size_t j = 0;

    for (uint64_t word; size - j >= sizeof word; j += sizeof word) {
        memcpy(&word, in + size - j - sizeof word, sizeof word);
        word = __builtin_bswap64(reverse_bits ? rho_of_each(word) : word);
        memcpy(out + j, &word, sizeof word);
    }
    for (; j < size; j++)
        out[j] = reverse_bits ? (uint8_t)rho_of_each(in[size - 1 - j]) : in[size - 1 - j];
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
        uint8_t *copy = out->data + out->size;

        if (in->direction == FORWARD)
            memcpy(copy, in->segment.data, in->segment.size);
        else
            bdp_copy_backward(copy, in->segment.data, in->segment.size,
                              in->direction == BACKWARD_REVERSED);
        memset(copy + in->segment.size, 0, PADDING);
        state_of(engine, k)[LIMIT] = (uint32_t)(out->size + in->segment.size) + WINDOW;
        bdp_store_decoder(state_of(engine, k), &f->streams[k]);
        out->size += in->segment.size + PADDING;
    }
    return true;
}

void bdp_load_decoder(struct decoder *d, const uint32_t *state)
{
    d->code = state[POINT];
    d->range = state[RANGE];
    d->shifted = d->in.segment.size - (state[LIMIT] - state[NEXT]);
}

void bdp_store_decoder(uint32_t *state, const struct decoder *d)
{
    const size_t size = d->in.segment.size;

    state[POINT] = d->code;
    state[RANGE] = d->range;
    state[NEXT] = state[LIMIT] - (d->shifted < size ? (uint32_t)(size - d->shifted) : 0);
}
