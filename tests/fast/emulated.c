/* The source of the AVX-512 path, on SIMDe's plain C in place of the intrinsics.
 * A program that links this file before the library gets this path instead of
 * the library's own. */
#include "fast/work.h"

#if defined(__x86_64__) && __has_include(<simde/x86/avx512.h>)
#define SIMDE_NO_NATIVE
#define SIMDE_ENABLE_NATIVE_ALIASES
#include <simde/x86/avx512.h>

/* What SIMDe 0.7.4 lacks, after the operations in Intel's Intrinsics Guide. */
typedef uint8_t u8x16 __attribute__((vector_size(16)));
typedef int16_t i16x16 __attribute__((vector_size(32)));
typedef uint16_t u16x16 __attribute__((vector_size(32)));
typedef uint16_t u16x32 __attribute__((vector_size(64)));
typedef uint32_t u32x16 __attribute__((vector_size(64)));
typedef int32_t i32x16 __attribute__((vector_size(64)));
typedef float f32x16 __attribute__((vector_size(64)));

static __m512i high_products(__m512i a, __m512i b)
{
    u16x32 high = {0};

    for (size_t j = 0; j < 32; j++)
        high[j] = (uint16_t)((uint32_t)((u16x32)a)[j] * ((u16x32)b)[j] >> 16);
    return (__m512i)high;
}

// NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#undef _mm512_cvtepu8_epi32
#undef _mm512_cvtepi16_epi32
#undef _mm512_cvtepi32_epi16
#undef _mm512_cvtepi32_ps
#undef _mm512_cvttps_epi32
#undef _mm512_mulhi_epu16
#define _mm512_cvtepu8_epi32(a) ((__m512i) __builtin_convertvector((u8x16)(a), u32x16))
#define _mm512_cvtepi16_epi32(a) ((__m512i) __builtin_convertvector((i16x16)(a), i32x16))
#define _mm512_cvtepi32_epi16(a) ((__m256i) __builtin_convertvector((u32x16)(a), u16x16))
#define _mm512_cvtepi32_ps(a) ((__m512) __builtin_convertvector((i32x16)(a), f32x16))
#define _mm512_cvttps_epi32(a) ((__m512i) __builtin_convertvector((f32x16)(a), i32x16))
#define _mm512_mulhi_epu16 high_products
#define __mmask16 simde__mmask16
// NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)

#define EMULATED
#define TARGET
#define KERNEL static

static bool runs_here(void)
{
    return true;
}

#include "fast/avx512.c" // NOLINT(bugprone-suspicious-include)
#else
const struct path *bdp_avx512_path(void)
{
    return NULL;
}
#endif
