/* Building tables from a cdf or from weights, and picking them by scale: exactly
 * the well-formed are accepted, and a refusal leaves the set as it was. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/targets.h"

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

    for (size_t s = 0; s < length; s++)
        cdf[s] = (s > 0 ? cdf[s - 1] : 0) + (uint32_t)take_signed(in);
    if (complete && length > 0)
        cdf[length - 1] = CDF_TOTAL;

    const bdp_status status = bdp_tables_add(tables, offset, cdf, length, NULL);
    const uint32_t *kept = require_table(tables, status, length);

    REQUIRE((status == BDP_OK) == is_well_formed(offset, cdf, length));
    REQUIRE(kept == NULL || memcmp(kept, cdf, length * sizeof *cdf) == 0);
    free(cdf);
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
    free(p);
}

/* [GAUSS-2] */
static void pick_by_scale(struct bytes *in)
{
    const uint32_t bits = (uint32_t)take_number(in);
    float scale = 0;
    uint8_t i = 0;

    memcpy(&scale, &bits, sizeof bits);
    if (bdp_scale_indexes(&scale, 1, &i, NULL) != BDP_OK) {
        REQUIRE(isnan(scale));
        return;
    }
    REQUIRE(!isnan(scale) && i < GAUSSIAN_TABLES);
    REQUIRE(i == 0 || bdp_gaussian_scale(i - 1) < scale);
    REQUIRE(i == GAUSSIAN_TABLES - 1 || scale <= bdp_gaussian_scale(i));
}

void fuzz_tables(struct bytes in)
{
    bdp_tables *tables = NULL;

    pick_by_scale(&in);

    const int32_t offset = take_signed(&in);
    const size_t length = (size_t)take_below(&in, CDF_TOTAL + 3);

    REQUIRE(bdp_tables_new(&tables) == BDP_OK);
    if (take_flag(&in))
        add_weights(&in, tables, offset, length);
    else
        add_cdf(&in, tables, offset, length);
    bdp_tables_free(tables);
}
