/* Chapter 6, for any terminators and any gap between a segment's streams. */
#include <string.h>

#include "forge.h"

/* A stream on its way into a segment. */
struct side {
    struct encoder *e;
    enum direction direction;
    struct ending ending;
    int64_t low, high; /* the final interval, with T in units of 2^24 */
    int32_t T;
};

static struct side open_side(struct encoder *e, enum direction direction)
{
    const struct ending ending = bdp_ending(e->low, e->range);
    const int64_t range = (int64_t)e->range * (ending.renormalized ? 256 : 1);

    if (ending.renormalized)
        bdp_shift_out(e);
    return (struct side){e, direction, ending, e->low, e->low + range, ending.U};
}

static uint8_t stored(const struct side *side, int32_t byte)
{
    return side->direction == BACKWARD_REVERSED ? bdp_rho((uint8_t)byte) : (uint8_t)byte;
}

/* Takes the first terminator that is stored as z, if there is one. */
static bool end_in(struct side *side, uint8_t z)
{
    side->T = side->ending.U + (uint8_t)(stored(side, z) - side->ending.U);
    return side->T <= side->ending.V;
}

static bool end_in_body_of(struct side *side, const struct side *partner)
{
    const struct buffer *body = &partner->e->body;

    return body->size > 0 && end_in(side, stored(partner, body->data[body->size - 1]));
}

/* TERM-7. Returns whether the two share a byte. */
static bool choose_canonically(struct side *a, struct side *b)
{
    for (unsigned z = 0; z < 256; z++) {
        if (end_in(a, (uint8_t)z) && end_in(b, (uint8_t)z))
            return true;
    }
    a->T = a->ending.U;
    b->T = b->ending.U;
    return false;
}

static bool choose(struct side *own, struct side *partner, const struct twist *twist)
{
    const int32_t U = own->ending.U;
    const int32_t V = own->ending.V;
    const int32_t choices[] = {[T_CANONICAL] = U, [T_LOWEST] = U,    [T_MIDDLE] = (U + V) / 2,
                               [T_HIGHEST] = V,   [T_BELOW] = U - 1, [T_ABOVE] = V + 1};

    if (twist->choice == T_CROSSING)
        return partner != NULL && end_in_body_of(own, partner) && end_in_body_of(partner, own);
    if (twist->choice != T_ZERO)
        own->T = choices[twist->choice];
    else if (!end_in(own, 0))
        return false;
    return own->T >= 0 && (!twist->share || (partner && end_in(partner, stored(own, own->T))));
}

static unsigned traits_of(const struct side *side, bool paired, bool shared)
{
    const int32_t U = side->ending.U;
    const int32_t V = side->ending.V;

    return (side->ending.renormalized ? RENORMALIZED : NOT_RENORMALIZED) |
           (side->T >= 256 ? CARRYING : 0U) | (U == V ? ONE_CHOICE : 0U) |
           ((uint8_t)(side->T - U) <= V - U ? BYTE_IN_SET : 0U) |
           (side->T - 256 >= U ? SECOND_CHOICE : 0U) | (shared ? SHARING : 0U) |
           (U == 256 ? MUST_CARRY : 0U) | (paired && !shared ? APART : 0U);
}

static void close_side(const struct side *side)
{
    if (side->T >= 256)
        bdp_carry(&side->e->body);
    bdp_put_byte(&side->e->body, (uint8_t)side->T);
}

static bool raise_to_all_ff(struct buffer *body)
{
    if (body->size < 6 || memcmp(body->data, "\xff\xff\xff\xfe", 4) != 0)
        return false;
    body->data[3] = 0xFF;
    return true;
}

/* Whether a decoder finds the stream's bytes in `segment`, and after them bytes
 * that keep it inside its final interval. It then decodes the same symbols. */
static bool is_intact(const struct side *side, struct bytes segment)
{
    const struct source in = {segment, side->direction};
    const struct buffer *body = &side->e->body;
    int64_t value = side->T;

    for (size_t j = 0; j < body->size; j++) {
        if (bdp_stream_byte(&in, j) != body->data[j])
            return false;
    }
    for (size_t j = 0; j < 3; j++)
        value = value * 256 + bdp_stream_byte(&in, body->size + j);
    return side->low <= value && value < side->high;
}

static bool lay_out(struct buffer *out, const struct side *sides, size_t count, int slack,
                    uint8_t filler)
{
    const struct buffer *forward = &sides[0].e->body;
    const size_t start = out->size;
    const size_t dropped = slack < 0 ? (size_t)-slack : 0;

    if (dropped > forward->size)
        return false;
    bdp_put_bytes(out, (struct bytes){forward->data, forward->size - dropped});
    for (int j = 0; j < slack; j++)
        bdp_put_byte(out, filler);
    for (size_t j = count == 2 ? sides[1].e->body.size : 0; j-- > 0;)
        bdp_put_byte(out, stored(&sides[1], sides[1].e->body.data[j]));
    if (out->size == start)
        return false;

    const struct bytes segment = {out->data + start, out->size - start};

    return is_intact(&sides[0], segment) && (count == 1 || is_intact(&sides[1], segment));
}

bool forge_segment(struct buffer *out, struct encoder *streams, size_t count, bdp_layout layout,
                   size_t side, const struct twist *twist)
{
    const bool paired = count == 2;
    struct side sides[2];
    struct side *own = &sides[paired ? side : 0];
    bool shared = twist->share;

    sides[0] = open_side(&streams[0], FORWARD);
    if (paired)
        sides[1] = open_side(&streams[1], layout == BDP_LAYOUT_FR ? BACKWARD_REVERSED : BACKWARD);
    if (paired && twist->choice == T_CANONICAL)
        shared = choose_canonically(&sides[0], &sides[1]);
    else if (!choose(own, paired ? &sides[1 - side] : NULL, twist))
        return false;

    /* A pair that lacks one byte, and is intact, has simply shared it. */
    if ((twist->traits & ~traits_of(own, paired, shared)) != 0 || (paired && twist->slack == -1))
        return false;
    close_side(&sides[0]);
    if (paired)
        close_side(&sides[1]);
    if (twist->all_ff && !raise_to_all_ff(&own->e->body))
        return false;
    return lay_out(out, sides, paired ? 2 : 1, twist->slack - shared, twist->filler);
}
