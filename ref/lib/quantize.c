/* Tables from probabilities. The method is not normative: a file stores the
 * table that came out. */
#include <stdlib.h>

#include "internal.h"

#define SIGN_BIT (UINT64_C(1) << 63)
#define INFINITY_BITS (UINT64_C(0x7FF) << 52)

/* The values' weights, with the escape's after them. `volatile` keeps -ffast-math
 * from dropping a test for NaN, and from dividing by a reciprocal that overflows. */
struct weights {
    const double *p;
    size_t count;
    double escape;
    volatile double largest;
};

static double weight_at(const struct weights *w, size_t s)
{
    return s < w->count ? w->p[s] : w->escape;
}

/* A weight on the scale where the largest is 2^30, so that sums are exact. */
static uint64_t scaled(const struct weights *w, size_t s)
{
    const volatile double part = weight_at(w, s) / w->largest;

    return (uint64_t)(part * (1 << 30));
}

static bool needs_slot(const struct weights *w, size_t s)
{
    return s == w->count || w->p[s] > 0;
}

static uint64_t bits_of(double weight)
{
    const volatile union {
        double weight;
        uint64_t bits;
    } both = {weight};

    return both.bits;
}

static bdp_status find_largest(struct weights *w, bdp_error *where)
{
    for (size_t s = 0; s <= w->count; s++) {
        const double weight = weight_at(w, s);
        const uint64_t bits = bits_of(weight);
        const bool finite = (bits & ~SIGN_BIT) < INFINITY_BITS;

        if (!finite || bits > SIGN_BIT) {
            where->position = (int64_t)s;
            return finite ? BDP_ERR_PROBABILITY_NEGATIVE : BDP_ERR_PROBABILITY_NOT_FINITE;
        }
        if (weight > w->largest)
            w->largest = weight;
    }
    return w->largest > 0 ? BDP_OK : BDP_ERR_PROBABILITY_ALL_ZERO;
}

/* Each slot that needs one gets a count. The rest are shared out by rounding
 * the running sum, so that they add up exactly. Products stay below 2^62. */
static void share_out(const struct weights *w, uint32_t *cdf)
{
    uint64_t total = 0;
    uint64_t rest = CDF_TOTAL;

    for (size_t s = 0; s <= w->count; s++) {
        total += scaled(w, s);
        rest -= needs_slot(w, s);
    }

    uint64_t sum = 0;
    uint32_t given = 0;

    cdf[0] = 0;
    for (size_t s = 0; s <= w->count; s++) {
        sum += scaled(w, s);
        given += needs_slot(w, s);
        cdf[s + 1] = given + (uint32_t)((sum * rest + total / 2) / total);
    }
}

bdp_status bdp_tables_add_probabilities(bdp_tables *tables, int32_t offset, const double *p,
                                        size_t count, double escape, bdp_error *error)
{
    struct weights w = {p, count, escape, 0};
    bdp_error where = bdp_no_error();

    if (tables == NULL || (p == NULL && count > 0))
        return bdp_report(error, BDP_ERR_ARGUMENT, where);
    where.table = (int64_t)tables->count;
    if (count < 1 || count >= CDF_TOTAL)
        return bdp_report(error, BDP_ERR_TABLE_LENGTH, where);

    bdp_status status = find_largest(&w, &where);

    if (status != BDP_OK)
        return bdp_report(error, status, where);

    uint32_t *cdf = malloc((count + 2) * sizeof *cdf);

    if (cdf == NULL)
        return bdp_report(error, BDP_ERR_MEMORY, where);
    share_out(&w, cdf);
    status = bdp_tables_add(tables, offset, cdf, count + 2, error);
    free(cdf);
    return status;
}
