/* Frames through the public API, on the readable codec. */
#include <stdlib.h>
#include <string.h>

#include "bidipack.h"
#include "support/random.h"
#include "tests/tap.h"

#define ARRANGEMENTS 24 /* layouts, index codes and splits */

struct pair {
    bdp_encoder *encoder;
    bdp_decoder *decoder;
};

static struct pair new_pair(int streams, int arrangement)
{
    bdp_options *options = NULL;
    struct pair pair = {0};

    CHECK_EQ(bdp_options_new(&options), BDP_OK);
    CHECK_EQ(bdp_options_set(options, BDP_OPT_ENGINE, BDP_ENGINE_REF), BDP_OK);
    CHECK_EQ(bdp_options_set(options, BDP_OPT_STREAMS, streams), BDP_OK);
    CHECK_EQ(bdp_options_set(options, BDP_OPT_LAYOUT, arrangement % 3), BDP_OK);
    CHECK_EQ(bdp_options_set(options, BDP_OPT_INDEX, arrangement / 3 % 4), BDP_OK);
    CHECK_EQ(bdp_options_set(options, BDP_OPT_SPLIT, arrangement / 12), BDP_OK);
    CHECK_EQ(bdp_encoder_new(&pair.encoder, options), BDP_OK);
    CHECK_EQ(bdp_decoder_new(&pair.decoder, options), BDP_OK);
    bdp_options_free(options);
    return pair;
}

static void free_pair(struct pair pair)
{
    bdp_encoder_free(pair.encoder);
    bdp_decoder_free(pair.decoder);
}

static bdp_tables *one_table(int32_t offset, const uint32_t *cdf, size_t length)
{
    bdp_tables *tables = NULL;

    CHECK_EQ(bdp_tables_new(&tables), BDP_OK);
    CHECK_EQ(bdp_tables_add(tables, offset, cdf, length, NULL), BDP_OK);
    return tables;
}

static bdp_tables *three_values(void)
{
    return one_table(0, (const uint32_t[]){0, 5000, 45000, 65000, 65536}, 5);
}

/* Codes n symbols in passes of at most `step`, each followed by an empty one.
 * Returns the frame's size. */
static size_t round_trip(struct pair pair, const bdp_tables *tables, const int32_t *x,
                         const uint32_t *indexes, size_t n, size_t step)
{
    int32_t *back = calloc(n + 1, sizeof *back);
    const uint8_t *frame = NULL;
    size_t size = 0;
    size_t used = 0;

    for (size_t i = 0; i < n; i += step) {
        bdp_encoder_pass(pair.encoder, tables, x + i, BDP_INT32, indexes ? indexes + i : NULL,
                         BDP_UINT32, n - i < step ? n - i : step, NULL);
        bdp_encoder_pass(pair.encoder, NULL, NULL, BDP_INT32, NULL, BDP_UINT8, 0, NULL);
    }
    CHECK_EQ(bdp_encoder_finish(pair.encoder, &frame, &size, NULL), BDP_OK);

    bdp_decoder_start(pair.decoder, frame, size, NULL);
    for (size_t i = 0; i < n; i += step) {
        bdp_decoder_pass(pair.decoder, tables, back + i, BDP_INT32, indexes ? indexes + i : NULL,
                         BDP_UINT32, n - i < step ? n - i : step, NULL);
        bdp_decoder_pass(pair.decoder, NULL, NULL, BDP_INT32, NULL, BDP_UINT8, 0, NULL);
    }
    CHECK_EQ(bdp_decoder_finish(pair.decoder, &used, NULL), BDP_OK);
    CHECK_EQ(used, size);
    CHECK(n == 0 || memcmp(x, back, n * sizeof *x) == 0);
    free(back);
    return size;
}

static int32_t *random_symbols(size_t n, uint64_t values)
{
    struct random random = {n};
    int32_t *x = calloc(n, sizeof *x);

    for (size_t i = 0; i < n; i++)
        x[i] = (int32_t)random_below(&random, values);
    return x;
}

static void few_symbols_in_many_streams(void)
{
    bdp_tables *tables = three_values();
    int32_t *x = random_symbols(10, 4);

    for (int arrangement = 0; arrangement < ARRANGEMENTS; arrangement++) {
        for (int streams = 1; streams <= 9; streams++) {
            const struct pair pair = new_pair(streams, arrangement);

            round_trip(pair, NULL, NULL, NULL, 0, 1);
            round_trip(pair, tables, x, NULL, 1, 1);
            round_trip(pair, tables, x, NULL, 10, 10);
            round_trip(pair, tables, x, NULL, 10, 7);
            free_pair(pair);
        }
    }
    free(x);
    bdp_tables_free(tables);
}

/* Both streams of a pair carry the same message. */
static void every_short_message_forward_and_backward(void)
{
    bdp_tables *tables = three_values();

    for (int layout = BDP_LAYOUT_FB; layout <= BDP_LAYOUT_FR; layout++) {
        const struct pair pair = new_pair(2, layout);

        for (size_t n = 0, messages = 1; n <= 8; n++, messages *= 3) {
            for (size_t message = 0; message < messages; message++) {
                int32_t x[16];

                for (size_t i = 0, rest = message; i < n; i++, rest /= 3)
                    x[i] = x[n + i] = (int32_t)(rest % 3);
                round_trip(pair, tables, x, NULL, 2 * n, 16);
            }
        }
        free_pair(pair);
    }
    bdp_tables_free(tables);
}

static void seven_million_symbols_in_long_streams(void)
{
    const size_t n = 7000000;
    bdp_tables *tables = three_values();
    int32_t *x = random_symbols(n, 3);
    const struct pair pair = new_pair(4, 20);

    CHECK(round_trip(pair, tables, x, NULL, n, n) > 4 * 65536);
    free_pair(pair);
    free(x);
    bdp_tables_free(tables);
}

static void values_without_a_slot_go_through_the_escape(void)
{
    const int32_t far[] = {512, 32768, -32768, 65535, 1 << 28, INT32_MIN, INT32_MAX, 0};
    const int32_t middle[] = {0, 1, 2, 1};
    bdp_tables *holed = one_table(0, (const uint32_t[]){0, 30000, 30000, 65535, 65536}, 5);
    bdp_tables *gaussian = NULL;
    const struct pair pair = new_pair(3, 20);

    CHECK_EQ(bdp_tables_new_gaussian(&gaussian), BDP_OK);
    round_trip(pair, gaussian, far, NULL, COUNT(far), COUNT(far));
    round_trip(pair, holed, middle, NULL, COUNT(middle), COUNT(middle));
    free_pair(pair);
    bdp_tables_free(holed);
    bdp_tables_free(gaussian);
}

/* No table has an escape, so a symbol coded with another's table would fail. */
static void each_symbol_with_its_own_table(void)
{
    enum { N = 70000 };
    static uint32_t indexes[N];
    int32_t *x = random_symbols(N, 2);
    bdp_tables *tables = NULL;
    const struct pair pair = new_pair(16, 20);

    CHECK_EQ(bdp_tables_new(&tables), BDP_OK);
    for (uint32_t i = 0; i < N; i++) {
        const uint32_t cdf[] = {0, 1 + i % 65535, 65536, 65536};

        CHECK_EQ(bdp_tables_add(tables, 2 * (int32_t)i, cdf, COUNT(cdf), NULL), BDP_OK);
        indexes[i] = i;
        x[i] += 2 * (int32_t)i;
    }
    round_trip(pair, tables, x, indexes, N, N);
    free_pair(pair);
    free(x);
    bdp_tables_free(tables);
}

/* With 192 a multiple of the streams, the interleaved frames are the same. */
static void ten_thousand_passes_cost_no_more_than_one(void)
{
    const size_t n = 10000 * 192;
    bdp_tables *tables = three_values();
    int32_t *x = random_symbols(n, 3);
    const struct pair pair = new_pair(64, 20);

    CHECK_EQ(round_trip(pair, tables, x, NULL, n, 192), round_trip(pair, tables, x, NULL, n, n));
    free_pair(pair);
    free(x);
    bdp_tables_free(tables);
}

enum { HALF = 500 };

static void tables_from_neighbours(const int16_t *anchors, uint8_t *indexes)
{
    for (size_t i = 0; i < HALF; i++)
        indexes[i] = (uint8_t)(4 * (abs(anchors[i]) + abs(anchors[(i + 1) % HALF])));
}

static void a_checkerboard_takes_tables_from_its_first_pass(void)
{
    const struct pair pair = new_pair(8, 20);
    struct random random = {6};
    bdp_tables *tables = NULL;
    int16_t x[2 * HALF];
    int16_t back[2 * HALF];
    uint8_t indexes[HALF];
    const uint8_t *frame = NULL;
    size_t size = 0;

    CHECK_EQ(bdp_tables_new_gaussian(&tables), BDP_OK);
    for (size_t i = 0; i < COUNT(x); i++)
        x[i] = (int16_t)((int)random_below(&random, 9) - 4);
    bdp_encoder_pass(pair.encoder, tables, x, BDP_INT16, NULL, BDP_UINT8, HALF, NULL);
    tables_from_neighbours(x, indexes);
    bdp_encoder_pass(pair.encoder, tables, x + HALF, BDP_INT16, indexes, BDP_UINT8, HALF, NULL);
    CHECK_EQ(bdp_encoder_finish(pair.encoder, &frame, &size, NULL), BDP_OK);

    bdp_decoder_start(pair.decoder, frame, size, NULL);
    bdp_decoder_pass(pair.decoder, tables, back, BDP_INT16, NULL, BDP_UINT8, HALF, NULL);
    tables_from_neighbours(back, indexes);
    bdp_decoder_pass(pair.decoder, tables, back + HALF, BDP_INT16, indexes, BDP_UINT8, HALF, NULL);
    CHECK_EQ(bdp_decoder_finish(pair.decoder, NULL, NULL), BDP_OK);
    CHECK(memcmp(x, back, sizeof x) == 0);
    free_pair(pair);
    bdp_tables_free(tables);
}

/* Decodes 200 symbols from an exact copy of the bytes, with one bit flipped if
 * there is such a bit. A refusal must name its clause and its place. */
static bdp_status decode_damaged(bdp_decoder *decoder, const bdp_tables *tables,
                                 const uint8_t *frame, size_t size, size_t bit)
{
    uint8_t *copy = size > 0 ? memcpy(malloc(size), frame, size) : NULL;
    int32_t x[200];
    bdp_error error;

    if (bit / 8 < size)
        copy[bit / 8] ^= (uint8_t)(1 << bit % 8);
    bdp_decoder_start(decoder, copy, size, NULL);
    bdp_decoder_pass(decoder, tables, x, BDP_INT32, NULL, BDP_UINT8, COUNT(x), NULL);
    if (bdp_decoder_finish(decoder, NULL, &error) != BDP_OK) {
        CHECK(bdp_status_clause(error.status) != NULL);
        CHECK(error.offset >= 0 && error.offset <= (int64_t)size);
    }
    free(copy);
    return error.status;
}

static void a_damaged_frame_is_refused_with_its_place_or_decoded(void)
{
    bdp_tables *tables = three_values();
    int32_t *x = random_symbols(200, 4);

    for (int arrangement = 0; arrangement < ARRANGEMENTS; arrangement++) {
        const struct pair pair = new_pair(4, arrangement);
        const uint8_t *frame = NULL;
        uint8_t flat[200];
        size_t size = 0;
        size_t refused = 0;

        bdp_encoder_pass(pair.encoder, tables, x, BDP_INT32, NULL, BDP_UINT8, 200, NULL);
        CHECK_EQ(bdp_encoder_finish(pair.encoder, &frame, &size, NULL), BDP_OK);
        for (size_t prefix = 0; prefix <= size; prefix++)
            CHECK_EQ(decode_damaged(pair.decoder, tables, frame, prefix, SIZE_MAX) == BDP_OK,
                     prefix == size);
        for (size_t bit = 0; bit < 8 * size; bit++)
            refused += decode_damaged(pair.decoder, tables, frame, size, bit) != BDP_OK;
        CHECK(refused > 4 * size);
        for (int byte = 0; byte <= 0xFF; byte += 0xFF) {
            memset(flat, byte, sizeof flat);
            CHECK(decode_damaged(pair.decoder, tables, flat, sizeof flat, SIZE_MAX) != BDP_OK);
        }
        free_pair(pair);
    }
    free(x);
    bdp_tables_free(tables);
}

int main(void)
{
    RUN(few_symbols_in_many_streams);
    RUN(every_short_message_forward_and_backward);
    RUN(seven_million_symbols_in_long_streams);
    RUN(values_without_a_slot_go_through_the_escape);
    RUN(each_symbol_with_its_own_table);
    RUN(ten_thousand_passes_cost_no_more_than_one);
    RUN(a_checkerboard_takes_tables_from_its_first_pass);
    RUN(a_damaged_frame_is_refused_with_its_place_or_decoded);
    return tap_done();
}
