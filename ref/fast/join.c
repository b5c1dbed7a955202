/* Ends the streams and lays out the frame, as bdp_put_frame() does. Here the
 * sizes come first, so that each byte moves once, into a buffer that just fits. */
#include <stdlib.h>
#include <string.h>

#include "work.h"

/* [TERM-4] */
static int32_t first_terminator(struct ending ending, uint64_t byte)
{
    return ending.U + (uint8_t)(byte - (uint32_t)ending.U);
}

/* [TERM-6] bdp_choose_joint(), which here skips the bytes that are not in F. */
static struct joint choose_joint(struct ending F, struct ending B, bdp_layout layout)
{
    const unsigned start = (uint8_t)F.U;

    for (unsigned z = 0; z < 256; z++) {
        if (z < start && first_terminator(F, z) > F.V)
            z = start;

        const int32_t T_f = first_terminator(F, z);
        const int32_t T_b = first_terminator(B, layout == BDP_LAYOUT_FR ? rho_of_each(z) : z);

        if (T_f > F.V)
            break;
        if (T_b <= B.V)
            return (struct joint){.shared = true, .T_f = T_f, .T_b = T_b};
    }
    return (struct joint){.shared = false, .T_f = F.U, .T_b = B.U};
}

static struct ending take_ending(const struct engine *engine, struct frame_encoder *f, size_t k)
{
    struct encoder *e = &f->streams[k];

    e->low = state_of(engine, k)[POINT];
    e->range = state_of(engine, k)[RANGE];
    return bdp_ending(e->low, e->range);
}

/* [TERM-3, TERM-4] A shared byte is left to the other stream. False without memory. */
static bool end_stream(struct encoder *e, struct ending ending, int32_t T, bool shared)
{
    if (ending.renormalized)
        bdp_shift_out(e);
    if (T >= 256)
        bdp_carry(&e->body);
    if (!shared)
        bdp_put_byte(&e->body, (uint8_t)T);
    return !e->body.failed;
}

/* [TERM-6, TERM-7] Ends the streams of the segment that stream k opens. */
static bool end_segment(const struct engine *engine, struct frame_encoder *f, size_t k,
                        uint64_t *size)
{
    struct encoder *forward = &f->streams[k];
    const struct ending F = take_ending(engine, f, k);
    struct joint joint = {.T_f = F.U};

    *size = 0;
    if (bdp_opens_pair(&f->p, k)) {
        const struct ending B = take_ending(engine, f, k + 1);

        joint = choose_joint(F, B, f->p.layout);
        if (!end_stream(forward + 1, B, joint.T_b, joint.shared))
            return false;
        *size = forward[1].body.size;
    }

    const bool ended = end_stream(forward, F, joint.T_f, false);

    *size += forward->body.size;
    return ended;
}

/* [FRAME-2] */
static void put_bodies(struct buffer *out, const struct frame_encoder *f)
{
    for (size_t k = 0; k < f->p.N_s; k++) {
        const struct buffer *body = &f->streams[k].body;

        if (k > 0 && bdp_opens_pair(&f->p, k - 1))
            bdp_copy_backward(out->data + out->size, body->data, body->size,
                              f->p.layout == BDP_LAYOUT_FR);
        else
            memcpy(out->data + out->size, body->data, body->size);
        out->size += body->size;
    }
}

/* [FRAME-4] */
bdp_status bdp_fast_put_frame(struct buffer *out, struct engine *engine, struct frame_encoder *f,
                              bdp_error *where)
{
    const size_t N_e = bdp_segment_count(&f->p);
    const size_t streams_each = f->p.layout == BDP_LAYOUT_UNI ? 1 : 2;
    struct bit_writer index = {0};

    for (size_t i = 0; i < N_e; i++) {
        if (!end_segment(engine, f, i * streams_each, &f->b[i]))
            return BDP_ERR_MEMORY;
    }
    bdp_stop_engine(engine); /* before the index takes memory of its own */

    const bdp_status status = bdp_put_index(&index, f->p.index, f->b, f->h, N_e, where);

    if (status == BDP_OK && bdp_reserve(out, index.bytes.size + (size_t)f->h[N_e])) {
        bdp_put_bytes(out, (struct bytes){index.bytes.data, index.bytes.size});
        put_bodies(out, f);
        engine->frame_size = out->size;
    }
    free(index.bytes.data);
    return out->failed ? BDP_ERR_MEMORY : status;
}
