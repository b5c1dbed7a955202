/* Chapters 1 to 3: bounded integers, RTC and the index. */
#include <stdlib.h>
#include <string.h>

#include "lib/internal.h"
#include "support/random.h"
#include "tests/tap.h"

static struct bit_reader reader_of(const struct bit_writer *out)
{
    return (struct bit_reader){.data = out->bytes.data, .size = out->used};
}

/* [BITS-2, BITS-3] */
static void bounded_integers_take_floor_or_ceil_of_log2_bits(void)
{
    for (uint64_t u = 1; u <= 130; u++) {
        for (uint64_t n = 0; n < u; n++) {
            struct bit_writer out = {0};
            uint64_t back = 0;

            CHECK_EQ(bdp_put_bounded(&out, n, u), BDP_OK);
            CHECK(UINT64_C(1) << out.used < 2 * u && UINT64_C(2) << out.used > u);

            struct bit_reader in = reader_of(&out);

            CHECK_EQ(bdp_get_bounded(&in, u, &back), BDP_OK);
            CHECK_EQ(back, n);
            CHECK_EQ(in.used, out.used);
            if (out.used > 0) {
                in = (struct bit_reader){.data = out.bytes.data, .size = out.used - 1};
                CHECK_EQ(bdp_get_bounded(&in, u, &back), BDP_ERR_BITS_END);
            }
            free(out.bytes.data);
        }
    }
}

/* [BITS-5] */
static void gamma_has_the_length_of_equation_5(void)
{
    for (unsigned log = 0; log < 31; log++) {
        const uint64_t ends[] = {UINT64_C(1) << log, (UINT64_C(2) << log) - 1};

        for (size_t i = 0; i < COUNT(ends); i++) {
            struct bit_writer out = {0};

            bdp_put_gamma(&out, ends[i]);

            struct bit_reader in = reader_of(&out);

            CHECK_EQ(out.used, 2 * log + 1);
            CHECK_EQ(bdp_get_gamma(&in), ends[i]);
            free(out.bytes.data);
        }
    }
}

/* Steps through every list of sizes below T. */
static bool next_sizes(uint64_t *b, size_t count, uint64_t T)
{
    for (size_t i = 0; i < count; i++) {
        if (++b[i] < T)
            return true;
        b[i] = 0;
    }
    return false;
}

static void check_rtc(const uint64_t *b, size_t count, uint64_t T)
{
    struct bit_writer out = {0};
    uint64_t back[9];

    CHECK_EQ(bdp_put_rtc(&out, b, count, T), BDP_OK);

    struct bit_reader in = reader_of(&out);

    CHECK_EQ(bdp_get_rtc(&in, back, count, T), BDP_OK);
    CHECK_EQ(in.used, out.used);
    CHECK(memcmp(b, back, count * sizeof *b) == 0);
    if (out.used > 0) {
        in = (struct bit_reader){.data = out.bytes.data, .size = out.used - 1};
        CHECK_EQ(bdp_get_rtc(&in, back, count, T), BDP_ERR_BITS_END);
    }
    free(out.bytes.data);
}

/* [RTC-2 to RTC-6] */
static void rtc_round_trips_every_small_array(void)
{
    static const uint64_t largest_bound[] = {0, 64, 33, 17, 12, 8, 6, 5, 4, 3};

    for (size_t count = 1; count < COUNT(largest_bound); count++) {
        for (uint64_t T = 1; T <= largest_bound[count]; T++) {
            uint64_t b[9] = {0};

            do
                check_rtc(b, count, T);
            while (next_sizes(b, count, T));
        }
    }
}

/* [RTC-3, RTC-6] Three sizes are four whose last is b_min. */
static void rtc_reads_any_bits_within_the_bound(void)
{
    size_t refused = 0;

    for (unsigned bits = 0; bits < 65536; bits++) {
        const uint8_t data[] = {(uint8_t)(bits >> 8), (uint8_t)bits, 0, 0};
        struct bit_reader four = {.data = data, .size = 32};
        struct bit_reader three = four;
        struct bit_reader head = four;
        const uint64_t b_min = bdp_unpack(&head, bdp_unpack(&head, 7));
        uint64_t b[4];

        CHECK_EQ(bdp_get_rtc(&four, b, 4, 7), BDP_OK);
        for (size_t i = 0; i < 4; i++)
            CHECK(b_min <= b[i] && b[i] < 7);
        refused += b[3] != b_min;
        CHECK_EQ(bdp_get_rtc(&three, b, 3, 7), b[3] == b_min ? BDP_OK : BDP_ERR_RTC_PADDING);
    }
    CHECK(refused > 0);
}

/* [IDX-4 to IDX-8] */
static void indexes_round_trip_and_delimit_themselves(void)
{
    struct random random = {1};

    for (unsigned round = 0; round < 4000; round++) {
        const bdp_index code = (bdp_index)(round % 4);
        const size_t count = 1 + (size_t)random_below(&random, 40);
        const uint64_t bound = UINT64_C(1) << random_below(&random, 26);
        uint32_t sizes[40];
        uint32_t back[40];
        uint8_t bytes[400];
        size_t size = 0;
        size_t used = 0;
        bdp_error error;

        for (size_t i = 0; i < count; i++)
            sizes[i] = 1 + (uint32_t)random_below(&random, bound);
        memset(bytes, 0xFF, sizeof bytes);
        CHECK_EQ(bdp_index_encode(code, sizes, count, bytes, sizeof bytes, &size, NULL), BDP_OK);
        CHECK_EQ(bdp_index_decode(code, bytes, sizeof bytes, back, count, &used, NULL), BDP_OK);
        CHECK_EQ(used, size);
        CHECK(memcmp(sizes, back, count * sizeof *sizes) == 0);
        CHECK_EQ(bdp_index_decode(code, bytes, size - 1, back, count, NULL, &error),
                 BDP_ERR_BITS_END);
        CHECK_EQ(error.offset, size - 1);
    }
}

/* [IDX-1, IDX-2, IDX-3] */
static void an_index_names_the_size_that_breaks_a_limit(void)
{
    static const struct {
        uint32_t sizes[3];
        bdp_status status;
        int position;
    } cases[] = {
        {{1, 1, INT32_MAX - 2}, BDP_OK, -1},
        {{1, 1, INT32_MAX - 1}, BDP_ERR_SIZE_SUM, 2},
        {{2, UINT32_MAX, 1}, BDP_ERR_SIZE_SUM, 1},
        {{5, 0, 5}, BDP_ERR_SIZE_ZERO, 1},
    };
    uint8_t out[32];
    size_t size = 0;
    bdp_error error;

    for (bdp_index code = 0; code <= BDP_INDEX_BIC; code++) {
        for (size_t i = 0; i < COUNT(cases); i++) {
            CHECK_EQ(bdp_index_encode(code, cases[i].sizes, 3, out, sizeof out, &size, &error),
                     cases[i].status);
            CHECK_EQ(error.position, cases[i].position);
        }
        CHECK_EQ(bdp_index_encode(code, NULL, 0, out, 32, &size, NULL), BDP_ERR_INDEX_COUNT);
    }
    CHECK_EQ(bdp_index_encode(4, cases[0].sizes, 3, out, 32, &size, NULL), BDP_ERR_INDEX_CODE);
    CHECK_EQ(bdp_index_decode(4, out, 32, (uint32_t[1]){0}, 1, NULL, NULL), BDP_ERR_INDEX_CODE);
    CHECK_EQ(bdp_index_encode(BDP_INDEX_I32, cases[0].sizes, 3, NULL, 0, &size, NULL),
             BDP_ERR_CAPACITY);
    CHECK_EQ(size, 12);
}

static void a_buffer_refuses_a_size_that_would_wrap(void)
{
    struct buffer out = {0};

    bdp_put_byte(&out, 7);
    CHECK(!bdp_reserve(&out, SIZE_MAX));
    bdp_put_byte(&out, 8);
    CHECK(out.failed && out.size == 1 && out.data[0] == 7);
    free(out.data);
}

int main(void)
{
    RUN(bounded_integers_take_floor_or_ceil_of_log2_bits);
    RUN(gamma_has_the_length_of_equation_5);
    RUN(rtc_round_trips_every_small_array);
    RUN(rtc_reads_any_bits_within_the_bound);
    RUN(indexes_round_trip_and_delimit_themselves);
    RUN(an_index_names_the_size_that_breaks_a_limit);
    RUN(a_buffer_refuses_a_size_that_would_wrap);
    return tap_done();
}
