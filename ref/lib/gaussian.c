/* Chapter 9: the built-in Gaussian tables, in integer arithmetic alone, so that
 * no libm, rounding mode or compiler flag can change them. */
#include <stdlib.h>
#include <string.h>

#include "internal.h"

_Static_assert(sizeof(float) == sizeof(uint32_t), "float is binary32");

/* [GAUSS-1] sigma_0 to sigma_63, as binary32. */
static const uint32_t SIGMA[GAUSSIAN_TABLES] = {
    0x3DE147AE, 0x3DFEC794, 0x3E10122F, 0x3E22EFC6, 0x3E3845C8, 0x3E506705, 0x3E6BB124, 0x3E854709,
    0x3E96BACD, 0x3EAA779A, 0x3EC0CA0D, 0x3EDA08CA, 0x3EF695CB, 0x3F0B6FF2, 0x3F1DB233, 0x3F325888,
    0x3F49B317, 0x3F641C85, 0x3F80FDAB, 0x3F91E1BC, 0x3FA4FC06, 0x3FBA96AE, 0x3FD3058E, 0x3FEEA77B,
    0x4006F3DB, 0x40189FC6, 0x402C9C15, 0x4043365A, 0x405CC650, 0x4079AF2F, 0x408D3096, 0x409FAD96,
    0x40B4965C, 0x40CC3C0F, 0x40E6FA78, 0x41029CB2, 0x4113B71C, 0x41270EDD, 0x413CEF07, 0x4155AC84,
    0x4171A75A, 0x4188A611, 0x419A8AD8, 0x41AEC774, 0x41C5AA73, 0x41DF8CA8, 0x41FCD28B, 0x420EF6DD,
    0x4221AF5A, 0x4236DB67, 0x424ECD2F, 0x4269E1A4, 0x428440F1, 0x42959262, 0x42A9285F, 0x42BF4EEC,
    0x42D85C03, 0x42F4B0E0, 0x430A5DBC, 0x431C7C15, 0x4330F9CF, 0x43482670, 0x43625BEE, 0x43800000,
};

/* [GAUSS-1] */
float bdp_gaussian_scale(size_t i)
{
    float scale;

    memcpy(&scale, &SIGMA[i], sizeof scale);
    return scale;
}

/* [GAUSS-1] */
uint32_t bdp_gaussian_bits(size_t i)
{
    return SIGMA[i];
}

/* [GAUSS-3] S = 2^27 sigma_i: the significand, shifted by the exponent + 4. */
static uint64_t fixed_sigma(size_t i)
{
    return (uint64_t)((SIGMA[i] & 0x7FFFFF) | 0x800000) << ((SIGMA[i] >> 23) - 123);
}

/* [GAUSS-3] K = ceil(6.11 sigma), the largest value with a slot. */
static size_t reach(uint64_t S)
{
    const uint64_t unit = UINT64_C(100) << 27;

    return (size_t)((611 * S + unit - 1) / unit);
}

/* [GAUSS-3] 2^32 times the mass above k + 1/2: (1 + d_1 x + ... + d_6 x^6)^-16 / 2.
 * x has 24 fraction bits, p has 32 and r has 31; no product reaches 2^63. */
static uint64_t tail(uint64_t k, uint64_t S)
{
    static const uint64_t d[] = {214178625, 90799930, 14077298, 163224, 209984, 23120};
    const uint64_t x_max = UINT64_C(8) << 24;
    const uint64_t quotient = ((2 * k + 1) << 50) / S;
    const uint64_t x = quotient < x_max ? quotient : x_max;
    uint64_t p = 0;

    for (size_t j = 6; j-- > 0;)
        p = (p + d[j]) * x >> 24;

    uint64_t r = (UINT64_C(1) << 63) / (ONE + p);

    for (unsigned j = 0; j < 4; j++)
        r = r * r >> 31;
    return r;
}

/* [GAUSS-3] cdf[s]: one count for each of the n slots, and the rest by the mass G below. */
static uint32_t entry(size_t s, uint64_t G, size_t n)
{
    return (uint32_t)(s + (G * (CDF_TOTAL - n) + ONE / 2) / ONE);
}

/* [GAUSS-3] */
static bdp_status add_gaussian(bdp_tables *tables, uint64_t S, uint32_t *cdf)
{
    const size_t K = reach(S);
    const size_t n = 2 * K + 2;

    cdf[0] = 0;
    for (size_t k = 0; k < K; k++) {
        const uint64_t mass = tail(k, S);

        cdf[K - k] = entry(K - k, mass, n);
        cdf[K + 1 + k] = entry(K + 1 + k, ONE - mass, n);
    }
    cdf[n - 1] = CDF_TOTAL - 1;
    cdf[n] = CDF_TOTAL;
    return bdp_tables_add(tables, -(int32_t)K, cdf, n + 1, NULL);
}

/* [GAUSS-3] */
bdp_status bdp_extend_gaussian(bdp_tables *tables, size_t last)
{
    const size_t count = last < GAUSSIAN_TABLES ? last + 1 : GAUSSIAN_TABLES;

    if (tables->count >= count)
        return BDP_OK;

    uint32_t *cdf = malloc((2 * reach(fixed_sigma(count - 1)) + 3) * sizeof *cdf);
    bdp_status status = cdf != NULL ? BDP_OK : BDP_ERR_MEMORY;

    while (tables->count < count && status == BDP_OK)
        status = add_gaussian(tables, fixed_sigma(tables->count), cdf);
    free(cdf);
    return status;
}

bdp_status bdp_tables_new_gaussian(bdp_tables **tables)
{
    bdp_status status = bdp_tables_new(tables);

    if (status != BDP_OK)
        return status;
    status = bdp_extend_gaussian(*tables, GAUSSIAN_TABLES - 1);
    if (status != BDP_OK) {
        bdp_tables_free(*tables);
        *tables = NULL;
    }
    return status;
}
