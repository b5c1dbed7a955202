/* Chapter 9: from scales to table indexes. A scale is only ever looked at as an
 * integer, so that no rounding mode or compiler flag can change a result or let
 * a NaN through. Floats that are not negative are ordered as their bits are. */
#include <string.h>

#include "internal.h"

#define LAST (GAUSSIAN_TABLES - 1)
#define SPECIAL GAUSSIAN_TABLES /* in place of an index: infinite, or NaN */
#define RUN 256                 /* scales that are looked up between tests for SPECIAL */

/* A bucket is the scales that share a sign, an exponent and so many more bits.
 * Its ends are at most 12.5% apart, and the sigmas 13%, so it has at most one. */
#define BUCKET_FRACTION 3
#define MOST_BUCKETS (1 << (1 + 11 + BUCKET_FRACTION))

struct format {
    unsigned exponent_bits, fraction_bits;
};

static inline size_t size_of(struct format f)
{
    return (1 + f.exponent_bits + f.fraction_bits) / 8;
}

/* The bits of scale i, with their sign extended. */
static inline int64_t bits_at(const uint8_t *scales, struct format f, size_t i)
{
    int16_t half = 0;
    int32_t single = 0;
    int64_t full = 0;

    if (size_of(f) == sizeof half)
        memcpy(&half, scales + i * sizeof half, sizeof half);
    else if (size_of(f) == sizeof single)
        memcpy(&single, scales + i * sizeof single, sizeof single);
    else
        memcpy(&full, scales + i * sizeof full, sizeof full);
    return half | single | full;
}

static inline size_t bucket_of(int64_t bits, struct format f)
{
    return (size_t)(((uint64_t)bits & (UINT64_MAX >> (64 - 8 * size_of(f)))) >>
                    (f.fraction_bits - BUCKET_FRACTION));
}

static int64_t infinity_of(struct format f)
{
    return ((INT64_C(1) << f.exponent_bits) - 1) << f.fraction_bits;
}

/* [GAUSS-2] The largest scale that is not above sigma_i once it is binary32.
 * A binary64 halfway to the next one rounds down if sigma_i is even. */
static int64_t limit_of(size_t i, struct format f)
{
    const int64_t rebias = (INT64_C(1) << (f.exponent_bits - 1)) - 128;
    const int64_t sigma = bdp_gaussian_bits(i) + rebias * (1 << 23);

    if (f.fraction_bits <= 23)
        return sigma >> (23 - f.fraction_bits);
    return ((2 * sigma + 1) << (f.fraction_bits - 24)) - sigma % 2;
}

/* [GAUSS-2] The rule: how many of sigma_0 to sigma_62 are below each scale.
 * Returns the place of the first NaN, or `end`. */
static size_t bisect(const uint8_t *scales, struct format f, size_t i, size_t end, uint8_t *indexes)
{
    for (; i < end; i++) {
        const int64_t bits = bits_at(scales, f, i);
        unsigned below = 0;

        if ((bits & (INT64_MAX >> (64 - 8 * size_of(f)))) > infinity_of(f))
            break;
        for (unsigned step = GAUSSIAN_TABLES / 2; step > 0; step /= 2)
            below += limit_of(below + step - 1, f) < bits ? step : 0;
        indexes[i] = (uint8_t)below;
    }
    return i;
}

/* A scale's index is the least of its bucket, or the next if it is above that one's limit. */
struct shortcut {
    int64_t limits[SPECIAL + 1];
    uint8_t least[MOST_BUCKETS];
};

static void fill_shortcut(struct shortcut *s, struct format f)
{
    const size_t infinite = bucket_of(infinity_of(f), f);
    const size_t negative = infinite + (1 << BUCKET_FRACTION);
    size_t bucket = 0;

    for (size_t i = 0; i <= LAST; i++) {
        s->limits[i] = i < LAST ? limit_of(i, f) : INT64_MAX;

        const size_t end = i < LAST ? bucket_of(s->limits[i], f) + 1 : infinite;

        memset(s->least + bucket, (int)i, end - bucket);
        bucket = end;
    }
    s->limits[SPECIAL] = INT64_MAX;
    memset(s->least + infinite, SPECIAL, 1 << BUCKET_FRACTION);
    memset(s->least + negative, 0, infinite);
    memset(s->least + negative + infinite, SPECIAL, 1 << BUCKET_FRACTION);
}

/* bisect() of all scales, by the shortcut where it serves. Inlined, so that each
 * format gets a loop of its own. */
static inline __attribute__((always_inline)) size_t
look_up(struct shortcut *s, const uint8_t *scales, struct format f, size_t count, uint8_t *indexes)
{
    size_t first = 0;

    if (count >= RUN)
        fill_shortcut(s, f);
    for (; count - first >= RUN; first += RUN) {
        const uint8_t *run = scales + first * size_of(f);
        uint8_t *out = indexes + first;
        size_t seen = 0;

#pragma GCC unroll 8
        for (size_t i = 0; i < RUN; i++) {
            const int64_t bits = bits_at(run, f, i);
            const size_t least = s->least[bucket_of(bits, f)];

            out[i] = (uint8_t)(least + (bits > s->limits[least]));
            seen |= least;
        }
        if (seen >= SPECIAL && bisect(scales, f, first, first + RUN, indexes) < first + RUN)
            break;
    }
    return bisect(scales, f, first, count, indexes);
}

/* [GAUSS-2] */
bdp_status bdp_scale_indexes_of(const void *scales, bdp_type type, size_t count, uint8_t *indexes,
                                bdp_error *error)
{
    bdp_error where = bdp_no_error();
    struct shortcut s;
    size_t done = 0;

    if (count > 0 && (scales == NULL || indexes == NULL))
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    if (type == BDP_FLOAT16)
        done = look_up(&s, scales, (struct format){5, 10}, count, indexes);
    else if (type == BDP_BFLOAT16)
        done = look_up(&s, scales, (struct format){8, 7}, count, indexes);
    else if (type == BDP_FLOAT32)
        done = look_up(&s, scales, (struct format){8, 23}, count, indexes);
    else if (type == BDP_FLOAT64)
        done = look_up(&s, scales, (struct format){11, 52}, count, indexes);
    else
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    where.position = (int64_t)done;
    return bdp_report(error, done < count ? BDP_ERR_SCALE_NAN : BDP_OK, where);
}

bdp_status bdp_scale_indexes(const float *scales, size_t count, uint8_t *indexes, bdp_error *error)
{
    return bdp_scale_indexes_of(scales, BDP_FLOAT32, count, indexes, error);
}
