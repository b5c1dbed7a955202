/* Building tables from a cdf, from weights or from a histogram: exactly the well-formed
 * are accepted, slots follow their weights, and a set keeps all that it is given. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

#define MOST_TABLES (1 << 20)
#define HISTOGRAM_PRICE 16384

/* [TAB-1, TAB-2, TAB-3] */
static bool is_well_formed(int32_t offset, const uint32_t *cdf, size_t length)
{
    if (length < 3 || length > 65537 || offset + (int64_t)length - 3 > INT32_MAX)
        return false;
    for (size_t s = 1; s < length; s++) {
        if (cdf[s - 1] > cdf[s])
            return false;
    }
    return cdf[0] == 0 && cdf[length - 1] == 65536;
}

/* Returns the cdf of the set's only table, or NULL where it was refused. */
static const uint32_t *require_table(const bdp_tables *tables, bdp_status status, size_t length)
{
    struct table got = {0};

    REQUIRE(bdp_tables_count(tables) == (status == BDP_OK));
    if (bdp_tables_get(tables, 0, &got.offset, &got.cdf, &got.length) == BDP_OK)
        REQUIRE(got.length == length && is_well_formed(got.offset, got.cdf, got.length));
    return got.cdf;
}

/* The entries are signed steps, so that most mutations leave a table in order. */
static void add_cdf(struct bytes *in, bdp_tables *tables, int32_t offset, size_t length)
{
    uint32_t *cdf = allocate_exactly(length, sizeof *cdf);
    const bool complete = take_flag(in);
    const uint32_t slope = (uint32_t)take_below(in, 4);

    for (size_t s = 0; s < length; s++)
        cdf[s] = (s > 0 ? cdf[s - 1] + slope : 0) + (uint32_t)take_signed(in);
    if (complete && length > 0)
        cdf[length - 1] = CDF_TOTAL;

    const bdp_status status = bdp_tables_add(tables, offset, cdf, length, NULL);
    const uint32_t *kept = require_table(tables, status, length);

    REQUIRE((status == BDP_OK) == is_well_formed(offset, cdf, length));
    REQUIRE(kept == NULL || memcmp(kept, cdf, length * sizeof *cdf) == 0);
    free(cdf);
}

/* After one count for each slot, the rest are shared out by weight, to within rounding. */
static void require_proportion(const uint32_t *cdf, const double *p, size_t slots)
{
    double largest = 0;
    double total = 0;
    double rest = CDF_TOTAL;

    for (size_t s = 0; s < slots; s++)
        largest = p[s] > largest ? p[s] : largest;
    for (size_t s = 0; s < slots; s++) {
        total += p[s] / largest;
        rest -= cdf[s] < cdf[s + 1];
    }
    for (size_t s = 0; s < slots; s++) {
        const double share = p[s] / largest / total * rest;

        REQUIRE(fabs(cdf[s + 1] - cdf[s] - (cdf[s] < cdf[s + 1]) - share) <= 1.1 + share / 4096);
    }
}

/* The escape and each positive weight get a slot, and no other does. */
static void add_weights(struct bytes *in, bdp_tables *tables, int32_t offset, size_t count)
{
    double *p = allocate_exactly(count + 1, sizeof *p);
    bool legal = count >= 1 && count <= 65535 && offset + (int64_t)count - 1 <= INT32_MAX;
    bool any = false;
    uint64_t bits = 0; /* the last weight given fills the rest */

    for (size_t s = 0; s <= count; s++) {
        if (in->size > 0)
            bits = take_number(in);
        memcpy(&p[s], &bits, sizeof bits);
        legal = legal && isfinite(p[s]) && p[s] >= 0;
        any = any || p[s] > 0;
    }

    const bdp_status status =
        bdp_tables_add_probabilities(tables, offset, p, count, p[count], NULL);
    const uint32_t *cdf = require_table(tables, status, count + 2);

    REQUIRE((status == BDP_OK) == (legal && any));
    for (size_t s = 0; s <= count && cdf != NULL; s++)
        REQUIRE((cdf[s] < cdf[s + 1]) == (s == count || p[s] > 0));
    if (cdf != NULL)
        require_proportion(cdf, p, count + 1);
    free(p);
}

/* Values from `first` on, of which the lower are likelier, and then some strays. */
static int32_t *take_sample(struct bytes *in, int32_t first, size_t span, size_t *count)
{
    *count = take_size(in, DIM_SYMBOLS, MOST_SYMBOLS, 1);

    int32_t *sample = allocate_exactly(*count, sizeof *sample);
    struct random random = {take_number(in)};

    for (size_t i = 0; i < *count; i++) {
        const int64_t x = first + (int64_t)random_below(&random, 1 + random_below(&random, span));

        sample[i] = x < INT32_MAX ? (int32_t)x : INT32_MAX;
    }
    for (size_t i = 0; i < *count && in->size > 0; i++)
        sample[i] = take_signed(in);
    return sample;
}

/* Counts are exact for symbols that one table can span, and a frequent value earns a slot. */
static void require_fit(const struct table *table, const int32_t *sample, size_t count)
{
    const size_t values = table->length - 2;
    double *counts = allocate_exactly(values + 1, sizeof *counts);
    int64_t least = INT32_MAX;
    int64_t most = INT32_MIN;

    for (size_t i = 0; i < count; i++) {
        const int64_t s = (int64_t)sample[i] - table->offset;

        counts[s >= 0 && s < (int64_t)values ? (size_t)s : values]++;
        least = sample[i] < least ? sample[i] : least;
        most = sample[i] > most ? sample[i] : most;
    }
    if (count > 0 && most - least < CDF_TOTAL / 2) {
        require_proportion(table->cdf, counts, values + 1);
        REQUIRE(counts[values] <= 16 * (double)(most - least + 1));
    }
    free(counts);
}

static void add_histogram(struct bytes *in, bdp_tables *tables, int32_t first, size_t span)
{
    const uint64_t cut = take_number(in);
    size_t count = 0;
    int32_t *sample = take_sample(in, first, span + 1, &count);
    int16_t *narrow = allocate_exactly(count, sizeof *narrow);
    bdp_histogram *histogram = NULL;
    size_t n = 0;

    for (; n < count && n < cut && sample[n] == (int16_t)sample[n]; n++)
        narrow[n] = (int16_t)sample[n];
    REQUIRE(bdp_histogram_new(&histogram) == BDP_OK);
    REQUIRE(bdp_histogram_add(histogram, narrow, BDP_INT16, n) == BDP_OK);
    REQUIRE(bdp_histogram_add(histogram, sample + n, BDP_INT32, count - n) == BDP_OK);
    REQUIRE(bdp_tables_add_histogram(tables, histogram) == BDP_OK);

    const struct table *table = tables->rows;

    REQUIRE(require_table(tables, BDP_OK, table->length)[table->length - 2] < CDF_TOTAL);
    require_fit(table, sample, count);
    bdp_histogram_free(histogram);
    free(narrow);
    free(sample);
}

/* No two of them are alike. */
static void add_many(struct bytes *in, bdp_tables *tables)
{
    const size_t count = take_size(in, DIM_TABLES, MOST_TABLES, 32);
    struct table got = {0};

    for (uint32_t t = 0; t < count; t++) {
        const uint32_t cdf[] = {0, t % CDF_TOTAL, CDF_TOTAL};

        REQUIRE(bdp_tables_add(tables, -(int32_t)t, cdf, COUNT_OF(cdf), NULL) == BDP_OK);
    }
    for (uint32_t t = 0; t < count; t++) {
        REQUIRE(bdp_tables_get(tables, t, &got.offset, &got.cdf, &got.length) == BDP_OK);
        REQUIRE(got.offset == -(int32_t)t && got.length == 3 && got.cdf[1] == t % CDF_TOTAL);
    }
    REQUIRE(bdp_tables_count(tables) == count);
    REQUIRE(bdp_tables_get(tables, count, &got.offset, &got.cdf, &got.length) != BDP_OK);
}

enum origin { CDF, WEIGHTS, HISTOGRAM, MANY, ORIGINS };

void fuzz_tables(struct bytes in)
{
    const enum origin origin = (enum origin)take_below(&in, ORIGINS);
    const int32_t offset = take_signed(&in);
    const size_t length = take_size(&in, DIM_SLOTS, CDF_TOTAL + 2, 1);
    bdp_tables *tables = NULL;

    REQUIRE(bdp_tables_new(&tables) == BDP_OK);
    if (origin == WEIGHTS)
        add_weights(&in, tables, offset, length);
    else if (origin == HISTOGRAM && afford(HISTOGRAM_PRICE))
        add_histogram(&in, tables, offset, length);
    else if (origin == MANY)
        add_many(&in, tables);
    else
        add_cdf(&in, tables, offset, length);
    bdp_tables_free(tables);
}
