/* Chapter 6: termination and joining (the paper's section V). */
#include "codec.h"

/* [TERM-1] Eq. 10: 2^-8 <= v - u. The rest holds for any 32-bit low and range. */
bdp_status bdp_check_state(uint32_t range)
{
    return range < STEP ? BDP_ERR_STATE : BDP_OK;
}

/* [TERM-1, TERM-8] For a state that comes from someone else's encoder: where
 * v > 1, the body must be able to take a carry. */
bdp_status bdp_check_encoder(const struct encoder *e)
{
    bool all_ff = true;

    for (size_t j = 0; j < e->body.size; j++)
        all_ff = all_ff && e->body.data[j] == 0xFF;
    if (all_ff && (uint64_t)e->low + e->range > ONE)
        return BDP_ERR_STATE_CARRY;
    return bdp_check_state(e->range);
}

/* [TERM-2] T is a terminator where [T, T + 1) / 2^8 lies inside [u, v).
 * Eq. 13, with u = low / 2^32 and v = (low + range) / 2^32:
 *
 *     U = ceil(2^8 u)        V = floor(2^8 v) - 1
 *
 * The sum stays below 2^34, hence 64 bits. */
static struct ending terminators(uint64_t low, uint64_t range, bool renormalized)
{
    return (struct ending){
        .renormalized = renormalized,
        .U = (int32_t)((low + STEP - 1) / STEP),
        .V = (int32_t)((low + range) / STEP) - 1,
    };
}

/* [TERM-2, TERM-3] Where V < U no byte fits, and one more is shifted out first. */
struct ending bdp_ending(uint32_t low, uint32_t range)
{
    const struct ending ending = terminators(low, range, false);

    if (ending.U <= ending.V)
        return ending;
    return terminators((uint64_t)(low % STEP) * 256, (uint64_t)range * 256, true);
}

/* [TERM-4] The smallest T >= U that ends a stream in `byte`. The byte is in
 * eq. 14's set exactly when that T <= V. */
static int32_t first_terminator(struct ending ending, uint8_t byte)
{
    return ending.U + (uint8_t)(byte - ending.U);
}

/* [TERM-5] A byte of the backward stream as stored, and the other way round. */
static uint8_t stored(uint8_t byte, bdp_layout layout)
{
    return layout == BDP_LAYOUT_FR ? bdp_rho(byte) : byte;
}

/* [TERM-6, TERM-7] Looks for the smallest z in both F and B (eq. 15), or in F
 * and B_R (eq. 16). */
struct joint bdp_choose_joint(struct ending F, struct ending B, bdp_layout layout)
{
    for (unsigned z = 0; z < 256; z++) {
        const int32_t T_f = first_terminator(F, (uint8_t)z);
        const int32_t T_b = first_terminator(B, stored((uint8_t)z, layout));

        if (T_f <= F.V && T_b <= B.V)
            return (struct joint){.shared = true, .T_f = T_f, .T_b = T_b};
    }
    return (struct joint){.shared = false, .T_f = F.U, .T_b = B.U};
}

/* [TERM-3, TERM-4] Completes the body with the byte T mod 256. */
static void terminate(struct encoder *e, struct ending ending, int32_t T)
{
    if (ending.renormalized)
        bdp_shift_out(e);
    if (T >= 256)
        bdp_carry(&e->body);
    bdp_put_byte(&e->body, (uint8_t)(T % 256));
}

/* [FRAME-2] */
static void put_forward(struct buffer *out, const struct buffer *body)
{
    out->failed |= body->failed;
    bdp_put_bytes(out, (struct bytes){body->data, body->size});
}

/* [FRAME-2, TERM-5] The first `size` bytes of the body, last one first. */
static void put_backward(struct buffer *out, const struct buffer *body, size_t size,
                         bdp_layout layout)
{
    out->failed |= body->failed;
    if (bdp_reserve(out, size)) {
        for (size_t j = size; j-- > 0;)
            out->data[out->size++] = stored(body->data[j], layout);
    }
}

/* [TERM-7] A segment of one stream. */
void bdp_put_single(struct buffer *out, struct encoder *forward)
{
    const struct ending F = bdp_ending(forward->low, forward->range);

    terminate(forward, F, F.U);
    put_forward(out, &forward->body);
}

/* [TERM-6] A segment of two streams. Returns whether they share a byte. */
bool bdp_put_pair(struct buffer *out, struct encoder *forward, struct encoder *backward,
                  bdp_layout layout)
{
    const struct ending F = bdp_ending(forward->low, forward->range);
    const struct ending B = bdp_ending(backward->low, backward->range);
    const struct joint joint = bdp_choose_joint(F, B, layout);

    terminate(forward, F, joint.T_f);
    terminate(backward, B, joint.T_b);
    put_forward(out, &forward->body);
    put_backward(out, &backward->body, backward->body.size - joint.shared, layout);
    return joint.shared;
}
