/* Table sets, tables from probabilities, and the built-in Gaussian set. */
#include <float.h>
#include <math.h>
#include <string.h>

#include "lib/internal.h"
#include "tests/tap.h"

/* [TAB-1, TAB-2, TAB-3] */
static void a_malformed_table_is_refused_with_row_and_position(void)
{
    static const struct {
        int32_t offset;
        uint32_t cdf[4];
        size_t length;
        bdp_status status;
        int position;
    } cases[] = {
        {0, {0, 40000, 39999, 65536}, 4, BDP_ERR_TABLE_ORDER, 2},
        {0, {0, 30000, 60000, 0}, 4, BDP_ERR_TABLE_ORDER, 3},
        {0, {0}, 1, BDP_ERR_TABLE_LENGTH, 1},
        {0, {1, 2, 65536}, 3, BDP_ERR_TABLE_START, 0},
        {0, {0, 2, 65535}, 3, BDP_ERR_TABLE_END, 2},
        {INT32_MAX, {0, 1, 2, 65536}, 4, BDP_ERR_TABLE_OFFSET, -1},
    };
    bdp_tables *tables = NULL;
    bdp_error error;
    char text[256];

    CHECK_EQ(bdp_tables_new(&tables), BDP_OK);
    CHECK_EQ(bdp_tables_add(tables, INT32_MAX, (const uint32_t[]){0, 1, 65536}, 3, NULL), BDP_OK);
    for (size_t i = COUNT(cases); i-- > 0;) {
        CHECK_EQ(bdp_tables_add(tables, cases[i].offset, cases[i].cdf, cases[i].length, &error),
                 cases[i].status);
        CHECK(error.table == 1 && error.position == cases[i].position);
    }
    CHECK(strcmp(bdp_error_format(&error, text, sizeof text),
                 "a cdf decreases [TAB-2] at table 1, position 2") == 0);
    CHECK_EQ(bdp_tables_count(tables), 1);
    bdp_tables_free(tables);
}

static void probabilities_make_a_table_or_are_refused_by_name(void)
{
    static const struct {
        double p[3], escape;
        bdp_status status;
        int position;
        uint32_t cdf[5];
    } cases[] = {
        {{1, 0, 0}, 0, BDP_OK, -1, {0, 65535, 65535, 65535, 65536}},
        {{0.15, 0.69, 0.15}, 0, BDP_OK, -1, {0, 9930, 55605, 65535, 65536}},
        {{DBL_MAX, DBL_MIN, 0}, DBL_MAX, BDP_OK, -1, {0, 32768, 32769, 32769, 65536}},
        {{0, 0, 0}, 0, BDP_ERR_PROBABILITY_ALL_ZERO, -1, {0}},
        {{0.5, -0.1, 0.6}, 0, BDP_ERR_PROBABILITY_NEGATIVE, 1, {0}},
        {{0.5, 0.5, NAN}, 0, BDP_ERR_PROBABILITY_NOT_FINITE, 2, {0}},
        {{0.5, 0.5, 0}, INFINITY, BDP_ERR_PROBABILITY_NOT_FINITE, 3, {0}},
    };
    static double flat[65536];
    bdp_tables *tables = NULL;
    bdp_error error;

    CHECK_EQ(bdp_tables_new(&tables), BDP_OK);
    for (size_t i = 0; i < COUNT(cases); i++) {
        CHECK_EQ(bdp_tables_add_probabilities(tables, -1, cases[i].p, 3, cases[i].escape, &error),
                 cases[i].status);
        CHECK_EQ(error.position, cases[i].position);
        if (error.status == BDP_OK)
            CHECK(memcmp(tables->rows[i].cdf, cases[i].cdf, sizeof cases[i].cdf) == 0);
    }

    for (size_t s = 0; s < COUNT(flat); s++)
        flat[s] = 1;
    CHECK_EQ(bdp_tables_add_probabilities(tables, 0, flat, 65536, 0, NULL), BDP_ERR_TABLE_LENGTH);
    CHECK_EQ(bdp_tables_add_probabilities(tables, 0, flat, 65535, 0, NULL), BDP_OK);
    for (size_t s = 0; s <= 65536; s++)
        CHECK_EQ(tables->rows[3].cdf[s], s);
    bdp_tables_free(tables);
}

/* [GAUSS-1, GAUSS-3] */
static void the_gaussian_tables_follow_the_normal_law(void)
{
    bdp_tables *tables = NULL;
    struct crc crc;

    CHECK_EQ(bdp_tables_new_gaussian(&tables), BDP_OK);
    CHECK_EQ(bdp_tables_count(tables), 64);
    bdp_start_crc(&crc);
    for (size_t i = 0; i < 64; i++) {
        const double sigma = 0.11 * pow(256 / 0.11, (double)i / 63);
        const struct table *t = &tables->rows[i];

        CHECK(bdp_gaussian_scale(i) == (float)sigma);
        CHECK_EQ(t->offset, -ceil(6.11 * sigma));
        for (size_t s = 0; s < t->length; s++) {
            const uint32_t c = t->cdf[s];
            const uint8_t bytes[] = {(uint8_t)c, (uint8_t)(c >> 8), (uint8_t)(c >> 16), 0};
            const double below = erfc((0.5 - t->offset - (double)s) / sigma / sqrt(2)) / 2;

            bdp_add_crc(&crc, (struct bytes){bytes, sizeof bytes});
            CHECK(fabs(c - (double)s - below * (65537 - (double)t->length)) < 0.52);
        }
    }
    CHECK_EQ(crc.value, 0xD7483919);
    bdp_tables_free(tables);
}

/* [GAUSS-2] */
static void a_scale_is_rounded_up_to_a_table(void)
{
    const float ends[] = {0, -0.0F, -3, -INFINITY, FLT_MIN / 4, 1e9F, INFINITY, -NAN};
    uint8_t indexes[COUNT(ends)];
    bdp_error error;

    for (size_t i = 0; i < 64; i++) {
        const float sigma = bdp_gaussian_scale(i);
        const float around[] = {nextafterf(sigma, 0), sigma, nextafterf(sigma, INFINITY)};

        CHECK_EQ(bdp_scale_indexes(around, 3, indexes, NULL), BDP_OK);
        CHECK(indexes[0] == i && indexes[1] == i && indexes[2] == (i < 63 ? i + 1 : 63));
    }
    CHECK_EQ(bdp_scale_indexes(ends, 7, indexes, NULL), BDP_OK);
    CHECK(memcmp(indexes, (const uint8_t[]){0, 0, 0, 0, 0, 63, 63}, 7) == 0);
    CHECK_EQ(bdp_scale_indexes(ends, 8, indexes, &error), BDP_ERR_SCALE_NAN);
    CHECK_EQ(error.position, 7);
}

/* In two parts, around a centre that may lie at either end of int32, with one stray. */
static void a_fitted_table_spans_the_values_that_pay_for_their_slots(void)
{
    static const int32_t firsts[] = {-2, 1000000, INT32_MIN, INT32_MAX - 3};

    for (size_t n = 0; n < COUNT(firsts); n++) {
        int32_t x[4001];
        bdp_histogram *histogram = NULL;
        bdp_tables *tables = NULL;
        const uint32_t *cdf = NULL;
        int32_t offset = 0;
        size_t length = 0;

        for (size_t i = 0; i < COUNT(x); i++)
            x[i] = i < 4000 ? firsts[n] + (int32_t)(i % 8 < 4 ? i % 8 : 1) : 77777;
        CHECK(!bdp_tables_new(&tables) && !bdp_histogram_new(&histogram));
        CHECK_EQ(bdp_histogram_add(histogram, x, BDP_UINT8, 1), BDP_ERR_ARGUMENT);
        CHECK_EQ(bdp_tables_add_histogram(tables, histogram), BDP_OK); /* of nothing */
        CHECK(!bdp_histogram_add(histogram, x, BDP_INT32, 1000) &&
              !bdp_histogram_add(histogram, x + 1000, BDP_INT32, COUNT(x) - 1000) &&
              !bdp_tables_add_histogram(tables, histogram));
        if (CHECK(!bdp_tables_get(tables, 1, &offset, &cdf, &length)) && CHECK_EQ(length, 6)) {
            CHECK_EQ(offset, firsts[n]);
            CHECK_EQ((cdf[2] - cdf[1] + 50) / 100, 409); /* 5/8 of 65,536 */
            CHECK(cdf[5] > cdf[4]);
        }
        bdp_histogram_free(histogram);
        bdp_tables_free(tables);
    }
}

int main(void)
{
    RUN(a_fitted_table_spans_the_values_that_pay_for_their_slots);
    RUN(a_malformed_table_is_refused_with_row_and_position);
    RUN(probabilities_make_a_table_or_are_refused_by_name);
    RUN(the_gaussian_tables_follow_the_normal_law);
    RUN(a_scale_is_rounded_up_to_a_table);
    return tap_done();
}
