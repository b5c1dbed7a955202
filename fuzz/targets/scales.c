/* Chapter 9: scales of each type, at any alignment, get the table that floating-point
 * comparison gives, and the first NaN is named. The built-in tables are the specification's. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

#define TABLES_CRC UINT32_C(0xD7483919) /* [GAUSS-3] */
#define TABLES_PRICE 32768

static const struct format {
    bdp_type type;
    size_t size;
    int fraction_bits, bias;
} FORMATS[] = {{BDP_FLOAT32, 4, 23, 127},
               {BDP_FLOAT16, 2, 10, 15},
               {BDP_BFLOAT16, 2, 7, 127},
               {BDP_FLOAT64, 8, 52, 1023}};

static double value_of(uint64_t bits, const struct format *f)
{
    const uint64_t one = UINT64_C(1) << f->fraction_bits;
    const int exponent = (int)(bits / one % (2 * (uint64_t)f->bias + 2));
    const double magnitude =
        exponent > 2 * f->bias ? (bits % one == 0 ? INFINITY : NAN)
        : exponent == 0        ? 0
                        : ldexp((double)(one + bits % one), exponent - f->bias - f->fraction_bits);

    return (bits >> (8 * f->size - 1) & 1) != 0 ? -magnitude : magnitude;
}

/* Mostly a few steps from some sigma, or from halfway between two binary32 there. */
static uint64_t draw_bits(struct random *random, const struct format *f, const float *sigmas)
{
    const uint64_t r = random_next(random);
    int exponent = 0;
    const double fraction = 2 * frexpf(sigmas[r % GAUSSIAN_TABLES], &exponent) - 1;
    const uint64_t sigma = ((uint64_t)(exponent - 1 + f->bias) << f->fraction_bits) +
                           (uint64_t)ldexp(fraction, f->fraction_bits);
    const uint64_t any = random_next(random);

    if (r / 64 % 8 == 0)
        return isnan(value_of(any, f)) ? 0 : any;
    if (r / 64 % 8 < 3)
        return sigma + (any >> (64 - f->fraction_bits));
    return sigma + any % 5 - 2 + (f->size == 8 ? (any >> 63) << 28 : 0);
}

static void set_scale(uint8_t *scales, size_t i, uint64_t bits, size_t size)
{
    const uint16_t half = (uint16_t)bits;
    const uint32_t single = (uint32_t)bits;

    memcpy(scales + i * size,
           size == 2   ? (const void *)&half
           : size == 4 ? (const void *)&single
                       : &bits,
           size);
}

/* [GAUSS-2] GAUSSIAN_TABLES for a NaN. */
static uint8_t index_due(double scale, const float *sigmas)
{
    const float rounded = (float)(scale > 1e9 ? 1e9 : scale < 0 ? 0 : scale);
    unsigned below = 0;

    for (size_t i = 0; i < GAUSSIAN_TABLES - 1; i++)
        below += sigmas[i] < rounded;
    return isnan(scale) ? GAUSSIAN_TABLES : (uint8_t)below;
}

/* [GAUSS-1, GAUSS-3] */
static void require_built_in(const float *sigmas)
{
    struct buffer entries = {0};
    bdp_tables *tables = NULL;

    REQUIRE(bdp_tables_new_gaussian(&tables) == BDP_OK && tables->count == GAUSSIAN_TABLES);
    for (size_t t = 0; t < tables->count; t++) {
        const struct table *table = &tables->rows[t];

        REQUIRE(fabs(sigmas[t] / (0.11 * pow(256 / 0.11, (double)t / 63)) - 1) < 1e-7);
        REQUIRE(2 * (int64_t)table->offset == 3 - (int64_t)table->length);
        for (size_t s = 0; s < table->length; s++)
            add_integer(&entries, table->cdf[s], 4, false);
    }
    REQUIRE(model_crc(0, bytes_of(entries)) == TABLES_CRC);
    free(entries.data);
    bdp_tables_free(tables);
}

static void require_indexes(const uint8_t *scales, bdp_type type, const uint8_t *due, size_t count)
{
    const uint8_t *nan = memchr(due, GAUSSIAN_TABLES, count);
    uint8_t *indexes = allocate_exactly(count, 1);
    bdp_error error;

    if (type == BDP_FLOAT32 && (uintptr_t)scales % sizeof(float) == 0)
        bdp_scale_indexes((const void *)scales, count, indexes, &error);
    else
        bdp_scale_indexes_of(scales, type, count, indexes, &error);
    if (nan != NULL)
        REQUIRE(error.status == BDP_ERR_SCALE_NAN && error.position == nan - due);
    else
        REQUIRE(error.status == BDP_OK && memcmp(indexes, due, count) == 0);
    free(indexes);
}

void fuzz_scales(struct bytes in)
{
    const struct format *f = &FORMATS[take_below(&in, COUNT_OF(FORMATS))];
    const size_t skew = (size_t)take_below(&in, 8);
    const size_t count = take_size(&in, DIM_SYMBOLS, MOST_SYMBOLS, 1);
    struct random random = {take_number(&in)};
    uint8_t *memory = allocate_exactly(skew + count * f->size, 1);
    uint8_t *due = allocate_exactly(count, 1);
    float sigmas[GAUSSIAN_TABLES];

    for (size_t i = 0; i < GAUSSIAN_TABLES; i++)
        sigmas[i] = bdp_gaussian_scale(i);
    for (size_t n = 0; n < count || (count > 0 && in.size > 0); n++) {
        const size_t i = n < count ? n : count - 1 - (size_t)take_below(&in, count);
        const uint64_t bits = n < count ? draw_bits(&random, f, sigmas) : take_number(&in);

        set_scale(memory + skew, i, bits, f->size);
        due[i] = index_due(value_of(bits, f), sigmas);
    }
    require_indexes(memory + skew, f->type, due, count);
    if (afford(TABLES_PRICE))
        require_built_in(sigmas);
    free(due);
    free(memory);
}
