/* Every call that takes floats. It is built twice, once with -ffast-math for
 * itself and for those calls, so NaN and infinity are only ever bits here. */
#include <math.h>
#include <string.h>

#include "lib/internal.h"
#include "tests/tap.h"

#define LONG 600 /* scales: enough for the quick way, and some left over */

static const struct format {
    bdp_type type;
    int exponent_bits, fraction_bits;
} FORMATS[] = {
    {BDP_FLOAT16, 5, 10}, {BDP_BFLOAT16, 8, 7}, {BDP_FLOAT32, 8, 23}, {BDP_FLOAT64, 11, 52}};

static uint64_t sign_of(const struct format *f)
{
    return UINT64_C(1) << (f->exponent_bits + f->fraction_bits);
}

static uint64_t infinity_of(const struct format *f)
{
    return sign_of(f) - (UINT64_C(1) << f->fraction_bits);
}

/* [GAUSS-2] By value. */
static uint8_t wanted_index(const struct format *f, uint64_t bits)
{
    const uint64_t one = UINT64_C(1) << f->fraction_bits;
    const int exponent = (int)(bits / one) - (1 << (f->exponent_bits - 1)) + 1;
    uint8_t index = 0;

    if (bits >= sign_of(f) || exponent < -10)
        return 0;

    const volatile float scale = (float)ldexp((double)(one + bits % one),
                                              (exponent < 10 ? exponent : 10) - f->fraction_bits);

    while (index < GAUSSIAN_TABLES - 1 && bdp_gaussian_scale(index) < scale)
        index++;
    return index;
}

static void put(uint8_t *scales, const struct format *f, size_t i, uint64_t bits)
{
    if (f->type == BDP_FLOAT64)
        memcpy(scales + 8 * i, &bits, 8);
    else if (f->type == BDP_FLOAT32)
        memcpy(scales + 4 * i, &(uint32_t){(uint32_t)bits}, 4);
    else
        memcpy(scales + 2 * i, &(uint16_t){(uint16_t)bits}, 2);
}

/* The LONG patterns from `first` on, with infinity for NaN: at an odd address,
 * one by one, and with the indexes written over them. */
static void check_scales(const struct format *f, uint64_t first)
{
    uint8_t room[1 + 8 * LONG];
    uint8_t wanted[LONG];

    for (size_t i = 0; i < LONG; i++) {
        const uint64_t next = (first + i) & (2 * sign_of(f) - 1);
        const uint64_t bits = next % sign_of(f) > infinity_of(f) ? infinity_of(f) : next;
        uint8_t alone[8];

        wanted[i] = wanted_index(f, bits);
        put(room + 1, f, i, bits);
        put(alone, f, 0, bits);
        CHECK(!bdp_scale_indexes_of(alone, f->type, 1, alone, NULL) && alone[0] == wanted[i]);
    }
    CHECK(!bdp_scale_indexes_of(room + 1, f->type, LONG, room, NULL) &&
          memcmp(room, wanted, LONG) == 0);
}

static void every_scale_of_16_bits(void)
{
    for (uint64_t first = 0; first < 65536; first += 512) {
        check_scales(&FORMATS[0], first);
        check_scales(&FORMATS[1], first);
    }
}

/* A binary64 changes its table halfway to the next binary32. */
static void wide_scales_around_each_sigma_and_each_power_of_two(void)
{
    for (size_t i = 0; i < GAUSSIAN_TABLES; i++) {
        const double sigma = bdp_gaussian_scale(i);
        uint64_t bits = 0;

        memcpy(&bits, &sigma, sizeof bits);
        check_scales(&FORMATS[2], bdp_gaussian_bits(i) - 100);
        check_scales(&FORMATS[3], bits - 100);
        check_scales(&FORMATS[3], bits + (1 << 28) - 100);
    }
    for (uint64_t top = 0; top < 512; top++) {
        check_scales(&FORMATS[2], (top << 23) - 100);
        check_scales(&FORMATS[3], (top << 55) - 100);
    }
}

/* [GAUSS-2] */
static void the_first_nan_is_refused_with_its_position(void)
{
    uint8_t indexes[LONG];
    bdp_error error;

    for (const struct format *f = FORMATS; f < FORMATS + COUNT(FORMATS); f++) {
        const uint64_t nans[] = {infinity_of(f) + 1, sign_of(f) - 1};

        for (size_t i = 0; i < LONG; i++) {
            uint8_t scales[8 * LONG] = {0};

            put(scales, f, LONG - 1, nans[0]);
            put(scales, f, i, nans[i % 2] + i / 2 % 2 * sign_of(f));
            CHECK_EQ(bdp_scale_indexes_of(scales, f->type, LONG, indexes, &error),
                     BDP_ERR_SCALE_NAN);
            CHECK_EQ(error.position, i);
        }
    }
    CHECK_EQ(bdp_scale_indexes_of(indexes, BDP_INT32, 1, indexes, NULL), BDP_ERR_ARGUMENT);
}

static void weights_are_judged_by_their_bits(void)
{
    static const volatile struct {
        uint64_t bits;
        bdp_status status;
    } cases[] = {
        {UINT64_C(0x7FF8000000000000), BDP_ERR_PROBABILITY_NOT_FINITE},
        {UINT64_C(0xFFF0000000000001), BDP_ERR_PROBABILITY_NOT_FINITE},
        {UINT64_C(0x7FF0000000000000), BDP_ERR_PROBABILITY_NOT_FINITE},
        {UINT64_C(0x8000000000000001), BDP_ERR_PROBABILITY_NEGATIVE},
        {UINT64_C(0x8000000000000000), BDP_OK},
        {UINT64_C(0x7FEFFFFFFFFFFFFF), BDP_OK},
    };
    bdp_tables *tables = NULL;

    CHECK_EQ(bdp_tables_new(&tables), BDP_OK);
    for (size_t i = 0; i < COUNT(cases); i++) {
        double p[2] = {1e-305};

        memcpy(&p[1], &(uint64_t){cases[i].bits}, sizeof *p);
        CHECK_EQ(bdp_tables_add_probabilities(tables, 0, p, 2, 0, NULL), cases[i].status);
        CHECK_EQ(bdp_tables_add_probabilities(tables, 0, p, 1, p[1], NULL), cases[i].status);
    }
    bdp_tables_free(tables);
}

int main(void)
{
    RUN(every_scale_of_16_bits);
    RUN(wide_scales_around_each_sigma_and_each_power_of_two);
    RUN(the_first_nan_is_refused_with_its_position);
    RUN(weights_are_judged_by_their_bits);
    return tap_done();
}
