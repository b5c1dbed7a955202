/* Chapter 9: from scales to table indexes. A scale is only ever looked at as an
 * integer, so that no rounding mode or compiler flag can change a result or let
 * a NaN through. Floats that are not negative are ordered as their bits are. */
#include <string.h>

#include "internal.h"

#define LAST (GAUSSIAN_TABLES - 1)
#define RUN 256 /* scales that are looked up between tests for SPECIAL */

/* In place of an index. Each has a bit of its own, above those of LAST. */
#define SPECIAL GAUSSIAN_TABLES /* infinite, or NaN */
#define NEGATIVE (2 * SPECIAL)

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

static inline uint64_t bits_at(const uint8_t *scales, struct format f, size_t i)
{
    uint16_t half = 0;
    uint32_t single = 0;
    uint64_t full = 0;

    if (size_of(f) == sizeof half)
        memcpy(&half, scales + i * sizeof half, sizeof half);
    else if (size_of(f) == sizeof single)
        memcpy(&single, scales + i * sizeof single, sizeof single);
    else
        memcpy(&full, scales + i * sizeof full, sizeof full);
    return half | single | full;
}

static inline size_t bucket_of(uint64_t bits, struct format f)
{
    return (size_t)(bits >> (f.fraction_bits - BUCKET_FRACTION));
}

static uint64_t sign_of(struct format f)
{
    return UINT64_C(1) << (f.exponent_bits + f.fraction_bits);
}

static uint64_t infinity_of(struct format f)
{
    return sign_of(f) - (UINT64_C(1) << f.fraction_bits);
}

/* [GAUSS-2] The largest scale that is not above sigma_i once it is binary32.
 * A binary64 halfway to the next one rounds down if sigma_i is even. */
static uint64_t limit_of(size_t i, struct format f)
{
    const int64_t rebias = (INT64_C(1) << (f.exponent_bits - 1)) - 128;
    const uint64_t sigma = (uint64_t)(bdp_gaussian_bits(i) + rebias * (1 << 23));

    if (f.fraction_bits <= 23)
        return sigma >> (23 - f.fraction_bits);
    return ((2 * sigma + 1) << (f.fraction_bits - 24)) - sigma % 2;
}

/* [GAUSS-2] The rule: how many of sigma_0 to sigma_62 are below each scale.
 * Returns the place of the first NaN, or `end`. */
static size_t bisect(const uint8_t *scales, struct format f, size_t i, size_t end, uint8_t *indexes)
{
    for (; i < end; i++) {
        const uint64_t bits = bits_at(scales, f, i);
        unsigned below = 0;

        if ((bits & ~sign_of(f)) > infinity_of(f))
            break;
        for (unsigned step = GAUSSIAN_TABLES / 2; step > 0; step /= 2)
            below += limit_of(below + step - 1, f) < bits ? step : 0;
        indexes[i] = bits < sign_of(f) ? (uint8_t)below : 0;
    }
    return i;
}

/* A scale's index is the least of its bucket, or the next if it is above that one's limit. */
struct shortcut {
    uint64_t limits[NEGATIVE + 1];
    uint8_t least[MOST_BUCKETS];
};

static void fill_shortcut(struct shortcut *s, struct format f)
{
    const size_t infinite = bucket_of(infinity_of(f), f);
    const size_t negative = infinite + (1 << BUCKET_FRACTION);
    size_t bucket = 0;

    for (size_t i = 0; i <= LAST; i++) {
        s->limits[i] = i < LAST ? limit_of(i, f) : UINT64_MAX;

        const size_t end = i < LAST ? bucket_of(s->limits[i], f) + 1 : infinite;

        memset(s->least + bucket, (int)i, end - bucket);
        bucket = end;
    }
    s->limits[SPECIAL] = s->limits[NEGATIVE] = UINT64_MAX;
    memset(s->least + infinite, SPECIAL, 1 << BUCKET_FRACTION);
    memset(s->least + negative, NEGATIVE, infinite);
    memset(s->least + negative + infinite, SPECIAL, 1 << BUCKET_FRACTION);
}

/* bisect() of all scales, by the shortcut where it serves. Inlined, so that each
 * format gets a loop of its own. */
static inline __attribute__((always_inline)) size_t
look_up(struct shortcut *s, const uint8_t *scales, struct format f, size_t count, uint8_t *indexes)
{
    size_t first = 0;

    if (count >= RUN) {
        fill_shortcut(s, f);
        first =
            bdp_avx2_scale_indexes(s->limits, infinity_of(f), scales, size_of(f), count, indexes);
    }
    for (; count - first >= RUN; first += RUN) {
        const uint8_t *run = scales + first * size_of(f);
        uint8_t out[RUN];
        uint8_t seen = 0;

#pragma GCC unroll 8
        for (size_t i = 0; i < RUN; i++) {
            const uint64_t bits = bits_at(run, f, i);
            const size_t least = s->least[bucket_of(bits, f)];

            out[i] = (uint8_t)(least + (bits > s->limits[least]));
        }
        for (size_t i = 0; i < RUN; i++) {
            seen |= out[i];
            out[i] &= LAST;
        }
        if ((seen & SPECIAL) != 0 && bisect(run, f, 0, RUN, out) < RUN)
            break;
        memcpy(indexes + first, out, RUN);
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
