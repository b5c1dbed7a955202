/* Chapters 6 and 7: the ways that a stream ends. */
#include <stdlib.h>
#include <string.h>

#include "lib/internal.h"
#include "support/random.h"
#include "tests/tap.h"

static const uint32_t EVEN_CDF[] = {0, 32768, 65536, 65536};
static const struct table EVEN = {0, COUNT(EVEN_CDF), EVEN_CDF};
static const uint32_t SKEWED_CDF[] = {0, 700, 50000, 65000, 65536};
static const struct table SKEWED = {-1, COUNT(SKEWED_CDF), SKEWED_CDF};

/* Ranges are spread evenly in the logarithm, as real ones are, and a quarter of
 * the states lie next to a multiple of 2^24. */
static bdp_stream random_state(struct random *random)
{
    static const uint8_t body[] = {0x12, 0xFF};
    const uint32_t least = STEP << random_below(random, 8);
    bdp_stream state = {body, sizeof body, (uint32_t)random_next(random), 0};

    state.range = least + (uint32_t)random_below(random, least);
    if (random_below(random, 4) == 0) {
        state.low = state.low / STEP * STEP + (uint32_t)random_below(random, 3) - 1;
        state.range = state.range / STEP * STEP + (uint32_t)random_below(random, 2);
    }
    return state;
}

static bool inside(uint64_t low, uint64_t range, uint64_t T, uint64_t step)
{
    return low <= T * step && (T + 1) * step <= low + range;
}

/* [TERM-2, TERM-3] */
static void terminators_are_the_steps_inside_the_interval(void)
{
    struct random random = {2};

    for (unsigned round = 0; round < 5000; round++) {
        const bdp_stream s = random_state(&random);
        const struct ending e = bdp_ending(s.low, s.range);
        bool one_byte_fits = false;

        for (int32_t T = 0; T < 1024; T++) {
            const bool fits = inside(s.low, s.range, (uint64_t)T, STEP);
            const bool fits_later = inside(s.low % STEP, s.range, (uint64_t)T, STEP / 256);

            one_byte_fits |= fits;
            CHECK_EQ(e.U <= T && T <= e.V, e.renormalized ? fits_later : fits);
        }
        CHECK_EQ(e.renormalized, !one_byte_fits);
        CHECK(e.U <= e.V && e.V < 512);
    }
}

static uint8_t reversed(unsigned byte)
{
    unsigned result = 0;

    for (unsigned bit = 0; bit < 8; bit++)
        result |= (byte >> bit & 1) << (7 - bit);
    return (uint8_t)result;
}

/* The smallest stored byte in both sets, or 256. */
static unsigned smallest_common_byte(struct ending F, struct ending B, bdp_layout layout)
{
    bool in_forward[256] = {false};
    unsigned smallest = 256;

    for (int32_t T = F.U; T <= F.V; T++)
        in_forward[T % 256] = true;
    for (int32_t T = B.U; T <= B.V; T++) {
        const unsigned z = layout == BDP_LAYOUT_FR ? reversed((unsigned)T) : (unsigned)T % 256;

        if (in_forward[z] && z < smallest)
            smallest = z;
    }
    return smallest;
}

/* [TERM-5, TERM-6, TERM-7] */
static void a_pair_shares_its_smallest_common_byte(void)
{
    struct random random = {3};

    for (unsigned round = 0; round < 20000; round++) {
        const bdp_layout layout = round % 2 == 0 ? BDP_LAYOUT_FB : BDP_LAYOUT_FR;
        const bdp_stream f = random_state(&random);
        const bdp_stream b = random_state(&random);
        const struct ending F = bdp_ending(f.low, f.range);
        const struct ending B = bdp_ending(b.low, b.range);
        const unsigned z = smallest_common_byte(F, B, layout);
        uint8_t out[8];
        size_t size = 0;
        int shared = 0;

        CHECK_EQ(bdp_join(layout, &f, &b, out, sizeof out, &size, &shared, NULL), BDP_OK);
        CHECK_EQ(shared, z < 256);
        CHECK_EQ(size, 6 + F.renormalized + B.renormalized - shared);
        CHECK_EQ(out[2 + F.renormalized], shared ? z : (unsigned)F.U % 256);
    }
}

/* [TERM-1, TERM-8] */
static void join_refuses_states_that_no_encoder_reaches(void)
{
    const uint8_t ff[] = {0xFF, 0xFF};
    const bdp_stream full = {ff, 2, UINT32_C(1) << 31, UINT32_C(1) << 31};
    const bdp_stream over = {ff, 2, UINT32_C(1) << 31, (UINT32_C(1) << 31) + 1};
    const bdp_stream narrow = {NULL, 0, 0, STEP - 1};
    uint8_t out[8];
    size_t size = 0;
    bdp_error error;

    CHECK_EQ(bdp_join(BDP_LAYOUT_UNI, &full, NULL, out, 8, &size, NULL, NULL), BDP_OK);
    CHECK(size == 3 && memcmp(out, "\xFF\xFF\x80", 3) == 0);
    CHECK_EQ(bdp_join(BDP_LAYOUT_FB, &full, &over, out, 8, &size, NULL, &error),
             BDP_ERR_STATE_CARRY);
    CHECK_EQ(error.stream, 1);
    CHECK_EQ(bdp_join(BDP_LAYOUT_FB, &narrow, &full, out, 8, &size, NULL, &error), BDP_ERR_STATE);
    CHECK_EQ(error.stream, 0);
    CHECK_EQ(bdp_join(BDP_LAYOUT_UNI, &full, &full, out, 8, &size, NULL, NULL),
             BDP_ERR_JOIN_LAYOUT);
    CHECK_EQ(bdp_join(BDP_LAYOUT_FB, &full, &full, out, 4, &size, NULL, NULL), BDP_ERR_CAPACITY);
    CHECK_EQ(size, 5);
}

static void check_continuation(const struct buffer *stream, int32_t bit, size_t length, int next)
{
    uint8_t bytes[16];
    struct decoder d;

    memset(bytes, next, sizeof bytes);
    memcpy(bytes, stream->data, stream->size);
    CHECK_EQ(bdp_start_decoder(&d, (struct source){{bytes, sizeof bytes}, FORWARD}), BDP_OK);
    for (size_t i = 0; i < length; i++) {
        int32_t x = -1;

        CHECK(bdp_get_value(&d, &EVEN, &x) == BDP_OK && x == bit);
    }
    CHECK_EQ(bdp_stream_end(&d).L, stream->size);
    CHECK_EQ(bdp_stream_end(&d).T, bdp_stream_end(&d).ending.U);
}

/* [TERM-2, FRAME-8] */
static void equal_bits_decode_alike_whatever_follows(void)
{
    for (int32_t bit = 0; bit <= 1; bit++) {
        for (size_t length = 0; length <= 64; length++) {
            struct encoder e = {0};
            struct buffer stream = {0};

            bdp_start_encoder(&e);
            for (size_t i = 0; i < length; i++)
                CHECK_EQ(bdp_put_value(&e, &EVEN, bit), BDP_OK);
            bdp_put_single(&stream, &e);
            for (int next = 0; next < 256; next++)
                check_continuation(&stream, bit, length, next);
            free(e.body.data);
            free(stream.data);
        }
    }
}

/* [MIX-1, MIX-2] */
static void a_bit_ending_is_the_shortest_and_then_the_smallest(void)
{
    struct random random = {4};

    for (unsigned round = 0; round < 5000; round++) {
        const bdp_stream state = random_state(&random);
        const struct bit_ending e = bdp_bit_ending(state.low, state.range);

        CHECK(e.s >= 1 && e.s <= 9 && inside(state.low, state.range, e.T, ONE >> e.s));
        for (unsigned s = 0; s <= e.s; s++) {
            for (uint64_t T = 0; T < (s < e.s ? 2U << s : e.T); T++)
                CHECK(!inside(state.low, state.range, T, ONE >> s));
        }
    }
}

static void check_mixed(struct bytes segment, const int32_t *x, size_t n, const bool *raw, size_t r)
{
    struct decoder d;

    CHECK_EQ(bdp_start_decoder(&d, (struct source){segment, FORWARD}), BDP_OK);
    for (size_t i = 0; i < n; i++) {
        int32_t back = 0;

        CHECK(bdp_get_value(&d, &SKEWED, &back) == BDP_OK && back == x[i]);
    }
    for (size_t j = 0; j < r; j++)
        CHECK_EQ(bdp_get_raw_bit(segment, j), raw[j]);
    CHECK_EQ(bdp_check_mixed(&d, r), BDP_OK);
    CHECK_EQ(bdp_check_mixed(&d, r + 8), BDP_ERR_MIXED_SIZE);
}

/* [MIX-3, MIX-4, MIX-5] */
static void mixed_segments_round_trip(void)
{
    struct random random = {5};

    for (unsigned round = 0; round < 10000; round++) {
        const size_t n = round % 20;
        const size_t r = round % 23;
        struct encoder e = {0};
        int32_t x[20];
        bool raw[23];

        bdp_start_encoder(&e);
        for (size_t i = 0; i < n; i++) {
            x[i] = (int32_t)random_below(&random, 4) - 1;
            CHECK_EQ(bdp_put_value(&e, &SKEWED, x[i]), BDP_OK);
        }
        for (size_t j = 0; j < r; j++)
            raw[j] = random_below(&random, 2);
        CHECK_EQ(bdp_put_mixed(&e, raw, r), BDP_OK);
        check_mixed((struct bytes){e.body.data, e.body.size}, x, n, raw, r);
        free(e.body.data);
    }
}

int main(void)
{
    RUN(terminators_are_the_steps_inside_the_interval);
    RUN(a_pair_shares_its_smallest_common_byte);
    RUN(join_refuses_states_that_no_encoder_reaches);
    RUN(equal_bits_decode_alike_whatever_follows);
    RUN(a_bit_ending_is_the_shortest_and_then_the_smallest);
    RUN(mixed_segments_round_trip);
    return tap_done();
}
