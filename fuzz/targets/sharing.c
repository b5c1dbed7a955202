/* [TERM-6, TERM-7] For any two final states, a byte is shared exactly when their
 * sets meet, and each stream in the segment lies inside its interval. */
#include <stdlib.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

/* A final state, with what the specification says of it. */
struct stream {
    bdp_stream state;
    struct buffer body;
    bool legal, renormalized;
    bool in_set[256]; /* by stored byte */
    size_t L;
};

static uint8_t stored(unsigned byte, bool reversed)
{
    unsigned mirror = 0;

    for (unsigned bit = 0; bit < 8; bit++)
        mirror |= ((byte >> bit) & 1) << (7 - bit);
    return (uint8_t)(reversed ? mirror : byte);
}

/* [TERM-2] Whether [start, start + width) lies inside the final interval. */
static bool is_inside(const bdp_stream *state, uint64_t start, uint64_t width)
{
    return state->low <= start && start + width <= (uint64_t)state->low + state->range;
}

/* [TERM-4] Finds the set by trial; returns whether it has a member. */
static bool fill_set(struct stream *s, uint64_t width, bool reversed)
{
    bool any = false;

    for (uint64_t T = s->state.low / width; T * width < (uint64_t)s->state.low + s->state.range;
         T++) {
        if (is_inside(&s->state, T * width, width))
            any = s->in_set[stored(T % 256, reversed)] = true;
    }
    return any;
}

static struct stream take_stream(struct bytes *in, bool reversed)
{
    struct stream s = {0};
    bool can_carry = false;

    s.state = take_state(in, MOST_SYMBOLS, &s.body);
    for (size_t j = 0; j < s.body.size; j++)
        can_carry = can_carry || s.body.data[j] != 0xFF;

    /* [TERM-1, TERM-3, TERM-8] */
    s.legal = s.state.range >= STEP && (can_carry || (uint64_t)s.state.low + s.state.range <= ONE);
    s.renormalized = !fill_set(&s, STEP, reversed);
    if (s.renormalized)
        fill_set(&s, STEP / 256, reversed);
    s.L = s.body.size + 1 + s.renormalized;
    return s;
}

/* Reads the stream as a number and takes the body off it, by long subtraction. */
static bool ends_inside(const struct stream *s, struct source in)
{
    const uint64_t width = s->renormalized ? STEP / 256 : STEP;
    int64_t rest = 0;

    for (size_t j = 0; j < s->L; j++) {
        rest = 256 * rest + bdp_stream_byte(&in, j) - (j < s->state.size ? s->state.body[j] : 0);
        if (rest < 0 || rest > 2 << 16)
            return false;
    }
    return is_inside(&s->state, (uint64_t)rest * width, width);
}

/* [TERM-7] A stream that has a segment to itself. */
static void require_single(const struct stream *s, uint8_t *out, size_t capacity)
{
    struct bytes segment = {out, 0};
    int renormalized = 0;
    int32_t U = 0;
    int32_t V = 0;

    REQUIRE((bdp_terminate(s->state.low, s->state.range, &renormalized, &U, &V) == BDP_OK) ==
            (s->state.range >= STEP));
    REQUIRE((bdp_join(BDP_LAYOUT_UNI, &s->state, NULL, out, capacity, &segment.size, NULL, NULL) ==
             BDP_OK) == s->legal);
    if (s->legal) {
        REQUIRE(segment.size == s->L && ends_inside(s, (struct source){segment, FORWARD}));
        REQUIRE(renormalized == s->renormalized && out[s->L - 1] == U % 256 && s->in_set[V % 256]);
    }
}

void fuzz_sharing(struct bytes in)
{
    const bool reversed = take_flag(&in);
    const struct stream F = take_stream(&in, false);
    const struct stream B = take_stream(&in, reversed);
    const size_t capacity = F.state.size + B.state.size + 4;
    uint8_t *out = allocate_exactly(capacity, 1);
    struct bytes segment = {out, 0};
    int shared = 0;
    unsigned z = 0;

    const bdp_status status = bdp_join(reversed ? BDP_LAYOUT_FR : BDP_LAYOUT_FB, &F.state, &B.state,
                                       out, capacity, &segment.size, &shared, NULL);

    while (z < 256 && !(F.in_set[z] && B.in_set[z]))
        z++;
    REQUIRE((status == BDP_OK) == (F.legal && B.legal));
    if (status == BDP_OK) {
        REQUIRE(shared == (z < 256) && segment.size == F.L + B.L - (size_t)shared);
        REQUIRE(!shared || out[F.L - 1] == z);
        REQUIRE(ends_inside(&F, (struct source){segment, FORWARD}));
        REQUIRE(ends_inside(&B, (struct source){segment, reversed ? BACKWARD_REVERSED : BACKWARD}));
    }
    require_single(&F, out, capacity);
    free(out);
    free(F.body.data);
    free(B.body.data);
}
