/* The path for AVX-512: sixteen lanes. kernels.h tells what each operation means.
 *
 * A test defines EMULATED, and the intrinsics in plain C, to run it anywhere. */
#include "work.h"

#if defined(__x86_64__) || defined(EMULATED)
#ifndef EMULATED
#include <immintrin.h>

#define TARGET __attribute__((target("avx512f,avx512bw,avx2,bmi,bmi2,popcnt,prfchw")))
#define KERNEL TARGET static ALWAYS_INLINE

/* The compiler's test also asks whether the system saves the wide registers. */
static bool runs_here(void)
{
    return bdp_avx2_path() != NULL && __builtin_cpu_supports("avx512f") &&
           __builtin_cpu_supports("avx512bw");
}
#endif

#define LANES 16
#define CROWD 12
#define SPARSE_STREAMS 256

#include "scattered.h"

typedef uint32_t lanes __attribute__((vector_size(64)));
typedef __mmask16 mask;

KERNEL lanes splat(uint32_t n)
{
    return (lanes)_mm512_set1_epi32((int)n);
}

KERNEL lanes load(const void *from)
{
    return (lanes)_mm512_loadu_si512(from);
}

KERNEL void store(void *to, lanes n)
{
    _mm512_storeu_si512(to, (__m512i)n);
}

KERNEL lanes load_indexes(const void *from, size_t size)
{
    return size == 1 ? (lanes)_mm512_cvtepu8_epi32(_mm_loadu_si128(from)) : load(from);
}

KERNEL lanes load_symbols(const void *from, size_t size)
{
    return size == 2 ? (lanes)_mm512_cvtepi16_epi32(_mm256_loadu_si256(from)) : load(from);
}

KERNEL void store_symbols(void *to, size_t size, lanes n)
{
    if (size == 2)
        _mm256_storeu_si256(to, _mm512_cvtepi32_epi16((__m512i)n));
    else
        store(to, n);
}

KERNEL lanes minimum(lanes a, lanes b)
{
    return (lanes)_mm512_min_epu32((__m512i)a, (__m512i)b);
}

KERNEL lanes maximum(lanes a, lanes b)
{
    return (lanes)_mm512_max_epu32((__m512i)a, (__m512i)b);
}

KERNEL mask at_least(lanes a, lanes b)
{
    return _mm512_cmpge_epu32_mask((__m512i)a, (__m512i)b);
}

KERNEL mask is_zero(lanes n)
{
    return _mm512_cmpeq_epi32_mask((__m512i)n, _mm512_setzero_si512());
}

KERNEL lanes choose(mask m, lanes a, lanes b)
{
    return (lanes)_mm512_mask_mov_epi32((__m512i)b, m, (__m512i)a);
}

KERNEL uint64_t set_of(mask m)
{
    return m;
}

KERNEL mask mask_of(uint64_t set)
{
    return (mask)set;
}

/* The product in two halves of the range, neither of which passes 32 bits. */
KERNEL lanes cut(lanes range, lanes c)
{
    return (range >> 16) * c + (lanes)_mm512_mulhi_epu16((__m512i)range, (__m512i)c);
}

KERNEL lanes quotient(lanes a, lanes b)
{
    return (lanes)_mm512_cvttps_epi32(
        _mm512_div_ps(_mm512_cvtepi32_ps((__m512i)a), _mm512_cvtepi32_ps((__m512i)b)));
}

KERNEL lanes shift_bits(lanes range)
{
    const lanes some = choose(at_least(range, splat(STEP >> 8)), splat(8), splat(16));

    return choose(at_least(range, splat(STEP)), splat(0), some);
}

KERNEL lanes swap_bytes(lanes n)
{
    const __m128i order = _mm_setr_epi8(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);

    return (lanes)_mm512_shuffle_epi8((__m512i)n, _mm512_broadcast_i32x4(order));
}

KERNEL __m512i join(__m256i low, __m256i high)
{
    return _mm512_inserti64x4(_mm512_castsi256_si512(low), high, 1);
}

KERNEL lanes gather(const void *array, size_t size, const uint32_t *at)
{
    return (lanes)join(eight_words(array, size, at), eight_words(array, size, at + 8));
}

KERNEL void gather_guesses(const void *guesses, const uint32_t *at, lanes *bounds, lanes *values)
{
    const __m512 first = (__m512)join(four_guesses(guesses, at), four_guesses(guesses, at + 8));
    const __m512 second =
        (__m512)join(four_guesses(guesses, at + 2), four_guesses(guesses, at + 10));

    *bounds = (lanes)_mm512_shuffle_ps(first, second, 0x88);
    *values = (lanes)_mm512_shuffle_ps(first, second, 0xDD);
}

/* The leading tables fill two registers, and one permutation looks them up. */
KERNEL void look_up_leading(const struct guide *guide, const uint8_t *indexes, size_t size,
                            lanes *bounds)
{
    const __m512i first = (__m512i)load(guide->leading);
    const __m512i second = (__m512i)load(guide->leading + LANES);

#pragma GCC unroll 2
    for (size_t v = 0; v < BATCH / LANES; v++) {
        const lanes t = load_indexes(indexes + v * LANES * size, size);
        const mask leading = at_least(splat(LEADING_TABLES - 1), t);

        bounds[v] = (lanes)_mm512_maskz_permutex2var_epi32(leading, first, (__m512i)t, second);
    }
}

#include "kernels.h"

const struct path *bdp_avx512_path(void)
{
    return runs_here() ? &PATH : NULL;
}
#else
const struct path *bdp_avx512_path(void)
{
    return NULL;
}
#endif
