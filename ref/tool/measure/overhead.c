#include "overhead.h"

#include <math.h>

#include "codec/codec.h"
#include "published.h"

#define HALVINGS 64

/* An entry point for b bytes takes slope * log2(b) + base bits (eq. 5 for gamma,
 * eq. 6 for rtc and bic), and serves one stream or two. */
struct factors derive_factors(bdp_layout layout, bdp_index index, double extra_bits)
{
    const double slope = index == BDP_INDEX_I32 ? 0 : index == BDP_INDEX_GAMMA ? 2 : 1;
    const double base = index == BDP_INDEX_I32 ? 32 : index == BDP_INDEX_GAMMA ? 0 : 2;
    const double served = layout == BDP_LAYOUT_UNI ? 1 : 2;

    return (struct factors){
        .alpha = slope / served / 8,
        .beta = ((slope * log2(served) + base) / served + extra_bits) / 8,
    };
}

struct factors overhead_factors(bdp_layout layout, bdp_index index)
{
    return derive_factors(layout, index, TABLE_II[layout].extra_bits);
}

double estimate_overhead(struct factors factors, double D, double N_s)
{
    return N_s * (factors.alpha * log2(D / N_s) + factors.beta) / D;
}

/* W grows with N_s as long as N_s <= D, so bisection finds the last that fits. */
size_t estimate_streams(struct factors factors, double D, double bound)
{
    size_t fits = 0;

    for (size_t too_many = (size_t)fmin(D, MAX_COUNT) + 1; too_many - fits > 1;) {
        const size_t middle = (fits + too_many) / 2;

        if (estimate_overhead(factors, D, (double)middle) <= bound)
            fits = middle;
        else
            too_many = middle;
    }
    return fits;
}

/* Bisection again, on log2 of the size. */
double estimate_stream_bytes(struct factors factors, double bound)
{
    double low = 0;
    double high = 64;

    for (unsigned i = 0; i < HALVINGS; i++) {
        const double middle = (low + high) / 2;

        if (estimate_overhead(factors, exp2(middle), 1) <= bound)
            high = middle;
        else
            low = middle;
    }
    return exp2(high);
}
