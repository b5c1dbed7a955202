/* The path for AVX2: eight lanes. kernels.h tells what each operation means. */
#include "work.h"

#ifdef __x86_64__
#include <immintrin.h>

#define LANES 8
#define CROWD 16
#define SPARSE_STREAMS 32
#define TARGET __attribute__((target("avx2,bmi,bmi2,popcnt,prfchw")))
#define KERNEL TARGET static ALWAYS_INLINE

#include "scattered.h"

typedef uint32_t lanes __attribute__((vector_size(32)));
typedef lanes mask; /* all ones or 0 in each lane */

KERNEL lanes splat(uint32_t n)
{
    return (lanes)_mm256_set1_epi32((int)n);
}

KERNEL lanes load(const void *from)
{
    return (lanes)_mm256_loadu_si256(from);
}

KERNEL void store(void *to, lanes n)
{
    _mm256_storeu_si256(to, (__m256i)n);
}

KERNEL lanes load_indexes(const void *from, size_t size)
{
    return size == 1 ? (lanes)_mm256_cvtepu8_epi32(_mm_loadl_epi64(from)) : load(from);
}

KERNEL lanes load_symbols(const void *from, size_t size)
{
    return size == 2 ? (lanes)_mm256_cvtepi16_epi32(_mm_loadu_si128(from)) : load(from);
}

KERNEL void store_symbols(void *to, size_t size, lanes n)
{
    if (size == 2)
        _mm_storeu_si128(to, _mm_packs_epi32(_mm256_castsi256_si128((__m256i)n),
                                             _mm256_extracti128_si256((__m256i)n, 1)));
    else
        store(to, n);
}

KERNEL lanes minimum(lanes a, lanes b)
{
    return (lanes)_mm256_min_epu32((__m256i)a, (__m256i)b);
}

KERNEL lanes maximum(lanes a, lanes b)
{
    return (lanes)_mm256_max_epu32((__m256i)a, (__m256i)b);
}

KERNEL mask at_least(lanes a, lanes b)
{
    return (mask)(minimum(a, b) == b);
}

KERNEL mask is_zero(lanes n)
{
    return (mask)(n == 0);
}

KERNEL lanes choose(mask m, lanes a, lanes b)
{
    return (lanes)_mm256_blendv_ps((__m256)b, (__m256)a, (__m256)m);
}

KERNEL uint64_t set_of(mask m)
{
    return (unsigned)_mm256_movemask_ps((__m256)m);
}

KERNEL mask mask_of(uint64_t set)
{
    const lanes bits = {1, 2, 4, 8, 16, 32, 64, 128};

    return (mask)((bits & (uint32_t)set) == bits);
}

/* The product in two halves of the range, neither of which passes 32 bits. */
KERNEL lanes cut(lanes range, lanes c)
{
    return (range >> 16) * c + (lanes)_mm256_mulhi_epu16((__m256i)range, (__m256i)c);
}

KERNEL lanes quotient(lanes a, lanes b)
{
    return (lanes)_mm256_cvttps_epi32(_mm256_cvtepi32_ps((__m256i)a) /
                                      _mm256_cvtepi32_ps((__m256i)b));
}

KERNEL lanes shift_bits(lanes range)
{
    return (is_zero(range >> 24) & 8) + (is_zero(range >> 16) & 8);
}

KERNEL lanes swap_bytes(lanes n)
{
    const __m128i order = _mm_setr_epi8(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);

    return (lanes)_mm256_shuffle_epi8((__m256i)n, _mm256_broadcastsi128_si256(order));
}

KERNEL lanes gather(const void *array, size_t size, const uint32_t *at)
{
    return (lanes)eight_words(array, size, at);
}

KERNEL void gather_guesses(const void *guesses, const uint32_t *at, lanes *bounds, lanes *values)
{
    const __m256 first = (__m256)four_guesses(guesses, at);
    const __m256 second = (__m256)four_guesses(guesses, at + 2);

    *bounds = (lanes)_mm256_shuffle_ps(first, second, 0x88);
    *values = (lanes)_mm256_shuffle_ps(first, second, 0xDD);
}

/* BATCH indexes as bytes, none above 255. The low half has the first four of
 * each vector and the high half the last four, as unpacking will want them. */
KERNEL __m256i index_bytes(const uint8_t *indexes, size_t size)
{
    __m256i wide[4];

    if (size == 1)
        return _mm256_permutevar8x32_epi32((__m256i)load(indexes),
                                           _mm256_setr_epi32(0, 2, 4, 6, 1, 3, 5, 7));
#pragma GCC unroll 4
    for (size_t v = 0; v < 4; v++)
        wide[v] = (__m256i)minimum(load(indexes + v * sizeof(lanes)), splat(255));
    return _mm256_packus_epi16(_mm256_packus_epi32(wide[0], wide[1]),
                               _mm256_packus_epi32(wide[2], wide[3]));
}

/* A byte shuffle looks up 16 entries, and gives 0 where an index has its top
 * bit set. Adding 0x70 with saturation sets it for all that are out of reach. */
KERNEL __m256i look_up_sixteen(const void *entries, __m256i t)
{
    return _mm256_shuffle_epi8(_mm256_broadcastsi128_si256(_mm_loadu_si128(entries)),
                               _mm256_adds_epu8(t, _mm256_set1_epi8(0x70)));
}

KERNEL void look_up_leading(const struct guide *guide, const uint8_t *indexes, size_t size,
                            lanes *bounds)
{
    const __m256i t = index_bytes(indexes, size);
    __m256i bytes[4];

#pragma GCC unroll 4
    for (size_t j = 0; j < 4; j++)
        bytes[j] = look_up_sixteen(guide->planes[j], t) |
                   look_up_sixteen(guide->planes[j] + 16, t ^ _mm256_set1_epi8(16));

    const __m256i starts[] = {_mm256_unpacklo_epi8(bytes[0], bytes[1]),
                              _mm256_unpackhi_epi8(bytes[0], bytes[1])};
    const __m256i ends[] = {_mm256_unpacklo_epi8(bytes[2], bytes[3]),
                            _mm256_unpackhi_epi8(bytes[2], bytes[3])};

    bounds[0] = (lanes)_mm256_unpacklo_epi16(starts[0], ends[0]);
    bounds[1] = (lanes)_mm256_unpackhi_epi16(starts[0], ends[0]);
    bounds[2] = (lanes)_mm256_unpacklo_epi16(starts[1], ends[1]);
    bounds[3] = (lanes)_mm256_unpackhi_epi16(starts[1], ends[1]);
}

#include "kernels.h"

/* The compiler's test also asks whether the system saves the wide registers. */
const struct path *bdp_avx2_path(void)
{
    const bool runs = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi") &&
                      __builtin_cpu_supports("bmi2") && __builtin_cpu_supports("popcnt");

    return runs ? &PATH : NULL;
}
#else
const struct path *bdp_avx2_path(void)
{
    return NULL;
}
#endif
