/* Chapter 13: the paper's packing for any arithmetic coder.
 *
 * To pack: bdp_open_state() or bdp_open_bytes() for each stream; then bdp_put_own_frame().
 * To unpack: bdp_get_own_frame(). */
#include "own.h"

#include <stdlib.h>

#define WIDE_STEP (UINT64_C(1) << 56) /* 2^-8, in units of 2^-64 */

/* [u, v) = [low, low + span + 1) / 2^64. With `span` one less than the range,
 * a width of 1 fits 64 bits too, so nothing is ever rounded. */
struct interval {
    uint64_t low, span;
};

/* ---- From a coder's state to its terminators --------------------------- */

/* 2^bits - 1. */
static uint64_t all_ones(unsigned bits)
{
    return bits < 64 ? (UINT64_C(1) << bits) - 1 : UINT64_MAX;
}

/* [OWN-1] A range of 0 wraps to a span of 2^64 - 1, which only 64 bits can hold. */
static bdp_status check_state(const bdp_state *state)
{
    if (state->bits > 64)
        return BDP_ERR_STATE_BITS;
    if (state->range - 1 > all_ones(state->bits))
        return BDP_ERR_STATE_RANGE;
    if (state->low / 2 > all_ones(state->bits) ||
        (state->carry && state->low > all_ones(state->bits)))
        return BDP_ERR_STATE_LOW;
    return state->pending < SIZE_LIMIT ? BDP_OK : BDP_ERR_SIZE_SUM;
}

/* [OWN-2] Step 1: the bytes written, the held byte, and the pending FFs. */
static void gather(struct buffer *body, const bdp_state *state)
{
    bdp_put_bytes(body, (struct bytes){state->body, state->size});
    if (state->has_held)
        bdp_put_byte(body, (uint8_t)state->held);
    for (uint64_t j = 0; j < state->pending; j++)
        bdp_put_byte(body, 0xFF);
}

/* [OWN-2] The interval less its carry, in units of 2^-64. */
static struct interval interval_of(const bdp_state *state)
{
    struct interval x = {state->low & all_ones(state->bits), state->range - 1};

    for (unsigned bits = state->bits; bits < 64; bits++)
        x = (struct interval){2 * x.low, 2 * x.span + 1};
    return x;
}

/* [TERM-8] */
static bool takes_a_carry(const struct buffer *body)
{
    for (size_t j = 0; j < body->size; j++) {
        if (body->data[j] != 0xFF)
            return true;
    }
    return false;
}

/* [OWN-2] Steps 3 and 4: to a width of 2^-8 or more, and below 1 if that can
 * shorten the stream. Unless u = 0, TERM-3 would only undo step 3. */
static struct interval renormalize(struct buffer *body, struct interval x)
{
    if (x.span == UINT64_MAX && x.low == 0 && body->size > 0)
        return (struct interval){body->data[--body->size] * WIDE_STEP, WIDE_STEP - 1};

    while (x.span < WIDE_STEP - 1) {
        bdp_put_byte(body, (uint8_t)(x.low / WIDE_STEP));
        x = (struct interval){x.low << 8, x.span << 8 | 0xFF};
    }
    return x;
}

/* [TERM-2] Eq. 13, for a last byte that weighs `step`. Whole steps and the
 * remainders are summed apart, as low + span + 1 may need 65 bits. */
static struct ending terminators(struct interval x, uint64_t step)
{
    const uint64_t rest = x.low % step + x.span % step + 1;

    return (struct ending){
        .U = (int32_t)(x.low / step + (x.low % step > 0)),
        .V = (int32_t)(x.low / step + x.span / step + rest / step) - 1,
    };
}

/* [TERM-3] Where V < U, one more byte is shifted out, and the last weighs 2^-16. */
static struct ending ending_of(struct buffer *body, struct interval x)
{
    const struct ending ending = terminators(x, WIDE_STEP);

    if (ending.U <= ending.V)
        return ending;
    bdp_put_byte(body, (uint8_t)(x.low / WIDE_STEP));
    return terminators((struct interval){x.low % WIDE_STEP, x.span}, WIDE_STEP / 256);
}

/* [OWN-1, OWN-2] */
bdp_status bdp_open_state(struct open_stream *stream, const bdp_state *state)
{
    struct buffer *body = &stream->body;
    const bdp_status status = check_state(state);

    if (status != BDP_OK)
        return status;
    gather(body, state);
    if (body->failed)
        return BDP_ERR_MEMORY;

    const struct interval x = interval_of(state);

    if (state->carry || state->low > all_ones(state->bits)) { /* step 2: u >= 1 */
        if (!takes_a_carry(body))
            return BDP_ERR_STATE_CARRY;
        bdp_carry(body);
    }
    if (x.span > UINT64_MAX - x.low && !takes_a_carry(body)) /* v > 1 */
        return BDP_ERR_STATE_CARRY;

    stream->ending = ending_of(body, renormalize(body, x));
    stream->shares = true;
    return BDP_OK;
}

/* [OWN-3] Finished bytes are followed by a width of 1, so their last is the only terminator. */
bdp_status bdp_open_bytes(struct open_stream *stream, struct bytes finished)
{
    const bdp_state state = {.body = finished.data, .size = finished.size, .range = 1};
    const bdp_status status = bdp_open_state(stream, &state);

    stream->shares = false;
    return status;
}

/* ---- Packing ----------------------------------------------------------- */

/* [TERM-4] */
static struct bytes terminate(struct open_stream *stream, int32_t T)
{
    if (T >= 256)
        bdp_carry(&stream->body);
    bdp_put_byte(&stream->body, (uint8_t)(T % 256));
    return (struct bytes){stream->body.data, stream->body.size};
}

/* [FRAME-2] How a backward stream lies in its segment. */
static enum direction backward_in(bdp_layout layout)
{
    return layout == BDP_LAYOUT_FR ? BACKWARD_REVERSED : BACKWARD;
}

/* [OWN-4, TERM-6] Storing a stream backward is the same as reading it so. Its
 * last byte then comes first, and is left out if it is shared. */
static void put_pair(struct buffer *out, struct open_stream *forward, struct open_stream *backward,
                     bdp_layout layout)
{
    struct joint joint = {.T_f = forward->ending.U, .T_b = backward->ending.U};

    if (forward->shares && backward->shares)
        joint = bdp_choose_joint(forward->ending, backward->ending, layout);
    bdp_put_bytes(out, terminate(forward, joint.T_f));

    const struct source stored = {terminate(backward, joint.T_b), backward_in(layout)};

    for (size_t j = joint.shared; j < stored.segment.size; j++)
        bdp_put_byte(out, bdp_stream_byte(&stored, j));
}

/* [OWN-4, FRAME-3] Ends every stream, and notes each segment's size. */
static void put_segments(struct buffer *out, struct own_frame *f, struct open_stream *streams)
{
    for (size_t k = 0; k < f->p.N_s; k += bdp_opens_pair(&f->p, k) ? 2 : 1) {
        const size_t start = out->size;

        if (bdp_opens_pair(&f->p, k))
            put_pair(out, &streams[k], &streams[k + 1], f->p.layout);
        else
            bdp_put_bytes(out, terminate(&streams[k], streams[k].ending.U));
        f->b[bdp_segment_of(&f->p, k)] = out->size - start;
    }
    for (size_t k = 0; k < f->p.N_s; k++)
        out->failed |= streams[k].body.failed;
}

/* [OWN-4, FRAME-4] The index, and then the segments. */
bdp_status bdp_put_own_frame(struct buffer *out, struct own_frame *f, struct open_stream *streams,
                             bdp_error *where)
{
    struct buffer segments = {0};
    struct bit_writer index = {0};
    bdp_status status = BDP_ERR_MEMORY;

    put_segments(&segments, f, streams);
    if (!segments.failed)
        status = bdp_put_index(&index, f->p.index, f->b, f->h, bdp_segment_count(&f->p), where);
    if (status == BDP_OK) {
        bdp_put_bytes(out, (struct bytes){index.bytes.data, index.bytes.size});
        bdp_put_bytes(out, (struct bytes){segments.data, segments.size});
    }
    free(index.bytes.data);
    free(segments.data);
    return out->failed ? BDP_ERR_MEMORY : status;
}

/* ---- Unpacking --------------------------------------------------------- */

/* [OWN-5, FRAME-8] The whole segment in reading order, and zeros after it. */
static bdp_status get_stream(struct buffer *out, struct source in, size_t padding)
{
    if (padding > SIZE_MAX - in.segment.size || !bdp_reserve(out, in.segment.size + padding))
        return BDP_ERR_MEMORY;
    for (size_t j = 0; j < in.segment.size + padding; j++)
        bdp_put_byte(out, bdp_stream_byte(&in, j));
    return BDP_OK;
}

/* [OWN-5, FRAME-4] Nothing is copied until the index has passed, and every segment is there. */
bdp_status bdp_get_own_frame(struct bytes frame, struct own_frame *f, struct buffer *streams,
                             size_t padding, bdp_error *where)
{
    const size_t N_e = bdp_segment_count(&f->p);
    struct bit_reader index = {.data = frame.data, .size = 8 * (uint64_t)frame.size};
    bdp_status status = bdp_get_index(&index, f->p.index, f->b, f->h, N_e, where);

    f->index_size = (size_t)((index.used + 7) / 8);
    if (status == BDP_OK && f->h[N_e] > frame.size - f->index_size)
        status = BDP_ERR_FRAME_TRUNCATED;

    for (size_t k = 0; k < f->p.N_s && status == BDP_OK; k++) {
        const size_t i = bdp_segment_of(&f->p, k);
        const bool backward = k > 0 && bdp_opens_pair(&f->p, k - 1);
        const struct source in = {{frame.data + f->index_size + f->h[i], (size_t)f->b[i]},
                                  backward ? backward_in(f->p.layout) : FORWARD};

        status = get_stream(&streams[k], in, padding);
    }
    return status;
}
