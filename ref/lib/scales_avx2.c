/* [GAUSS-2] with AVX2, for scales of 16 and 32 bits, 32 at a time.
 *
 * The sigmas are evenly spaced in their logarithm, and a float's bits are its
 * logarithm to within 0.09 of an octave. So a straight line through the bits of
 * sigma_0 and sigma_62 is nowhere off by half a step, and rounds to the scale's
 * index or to the one before. One comparison with that table's limit decides. */
#include "internal.h"

#ifdef __x86_64__
#include <immintrin.h>

#define TARGET __attribute__((target("avx2")))
#define KERNEL TARGET static inline __attribute__((always_inline))
#define BATCH 32
#define LAST (GAUSSIAN_TABLES - 1)

/* A scale's `top` is its upper 16 bits. */
struct line {
    __m256i start, slope; /* from tops to indexes, with 15 fraction bits */
    __m256i limits[4][4]; /* each byte of the limits, in 4 rows of 16 tables */
};

/* Each row is stored as its difference from the one before: see limit_byte(). */
KERNEL void draw_line(struct line *line, const uint64_t *limits, size_t size)
{
    const uint64_t first = limits[0] >> (8 * size - 16);
    const uint64_t span = (limits[LAST - 1] >> (8 * size - 16)) - first;

    line->start = _mm256_set1_epi16((int16_t)first);
    line->slope = _mm256_set1_epi16((int16_t)((((LAST - 1) << 15) + span / 2) / span));
    for (size_t b = 0; b < size; b++) {
        uint8_t bytes[GAUSSIAN_TABLES];

        for (size_t i = 0; i <= LAST; i++) {
            const uint64_t limit = i < LAST ? limits[i] : UINT64_MAX >> (65 - 8 * size);

            bytes[i] = (uint8_t)((limit ^ (i < 16 ? 0 : limits[i - 16])) >> (8 * b));
        }
        for (size_t row = 0; row < 4; row++)
            line->limits[b][row] =
                _mm256_broadcastsi128_si256(_mm_loadu_si128((const void *)(bytes + 16 * row)));
    }
}

KERNEL __m256i guess_of(const struct line *line, __m256i tops)
{
    const __m256i above = _mm256_sub_epi16(_mm256_max_epi16(tops, line->start), line->start);

    return _mm256_mulhrs_epi16(above, line->slope);
}

/* A shuffle gives 0 for a negative index, so the rows up to a table's own add up. */
KERNEL __m256i limit_byte(const struct line *line, size_t b, __m256i tables)
{
    __m256i bytes = _mm256_setzero_si256();

#pragma GCC unroll 4
    for (size_t row = 0; row < 4; row++) {
        bytes ^= _mm256_shuffle_epi8(line->limits[b][row], tables);
        tables = _mm256_sub_epi8(tables, _mm256_set1_epi8(16));
    }
    return bytes;
}

KERNEL __m256i tops_of(const __m256i *words)
{
    return _mm256_packs_epi32(_mm256_srai_epi32(_mm256_loadu_si256(words), 16),
                              _mm256_srai_epi32(_mm256_loadu_si256(words + 1), 16));
}

/* -1 for each of 16 scales of 32 bits that is above its limit, which comes in halves. */
KERNEL __m256i words_above(const __m256i *words, __m256i low, __m256i high)
{
    return _mm256_packs_epi32(
        _mm256_cmpgt_epi32(_mm256_loadu_si256(words), _mm256_unpacklo_epi16(low, high)),
        _mm256_cmpgt_epi32(_mm256_loadu_si256(words + 1), _mm256_unpackhi_epi16(low, high)));
}

/* Packing and unpacking keep to each half of a vector, and undo each other. So the
 * scales meet their own limits, and only the indexes need to be put in order. */
KERNEL __m256i indexes_of(const struct line *line, const __m256i *scales, size_t size,
                          __m256i front, __m256i back)
{
    const __m256i guess = _mm256_min_epu8(
        _mm256_packus_epi16(guess_of(line, front), guess_of(line, back)), _mm256_set1_epi8(LAST));
    const __m256i b0 = limit_byte(line, 0, guess);
    const __m256i b1 = limit_byte(line, 1, guess);

    if (size == 2) {
        const __m256i above =
            _mm256_packs_epi16(_mm256_cmpgt_epi16(front, _mm256_unpacklo_epi8(b0, b1)),
                               _mm256_cmpgt_epi16(back, _mm256_unpackhi_epi8(b0, b1)));

        return _mm256_permute4x64_epi64(_mm256_sub_epi8(guess, above), _MM_SHUFFLE(3, 1, 2, 0));
    }

    const __m256i b2 = limit_byte(line, 2, guess);
    const __m256i b3 = limit_byte(line, 3, guess);
    const __m256i above = _mm256_packs_epi16(
        words_above(scales, _mm256_unpacklo_epi8(b0, b1), _mm256_unpacklo_epi8(b2, b3)),
        words_above(scales + 2, _mm256_unpackhi_epi8(b0, b1), _mm256_unpackhi_epi8(b2, b3)));

    return _mm256_permutevar8x32_epi32(_mm256_sub_epi8(guess, above),
                                       _mm256_setr_epi32(0, 4, 1, 5, 2, 6, 3, 7));
}

KERNEL size_t convert(const uint64_t *limits, uint64_t infinity, const uint8_t *scales, size_t size,
                      size_t count, uint8_t *indexes)
{
    const __m256i finite = _mm256_set1_epi16((int16_t)((infinity >> (8 * size - 16)) - 1));
    const __m256i magnitude = _mm256_set1_epi16(INT16_MAX);
    struct line line;
    size_t done = 0;

    draw_line(&line, limits, size);
    for (; count - done >= BATCH; done += BATCH) {
        const __m256i *batch = (const void *)(scales + done * size);
        const __m256i front = size == 2 ? _mm256_loadu_si256(batch) : tops_of(batch);
        const __m256i back = size == 2 ? _mm256_loadu_si256(batch + 1) : tops_of(batch + 2);
        const __m256i largest = _mm256_max_epi16(front & magnitude, back & magnitude);

        if (_mm256_movemask_epi8(_mm256_cmpgt_epi16(largest, finite)) != 0)
            break;
        _mm256_storeu_si256((void *)(indexes + done), indexes_of(&line, batch, size, front, back));
    }
    return done;
}

TARGET static size_t convert_either(const uint64_t *limits, uint64_t infinity,
                                    const uint8_t *scales, size_t size, size_t count,
                                    uint8_t *indexes)
{
    return size == 2 ? convert(limits, infinity, scales, 2, count, indexes)
                     : convert(limits, infinity, scales, 4, count, indexes);
}

size_t bdp_avx2_scale_indexes(const uint64_t *limits, uint64_t infinity, const uint8_t *scales,
                              size_t size, size_t count, uint8_t *indexes)
{
    if (size > 4 || !__builtin_cpu_supports("avx2"))
        return 0;
    return convert_either(limits, infinity, scales, size, count, indexes);
}
#else
size_t bdp_avx2_scale_indexes(const uint64_t *limits, uint64_t infinity, const uint8_t *scales,
                              size_t size, size_t count, uint8_t *indexes)
{
    (void)limits, (void)infinity, (void)scales, (void)size, (void)count, (void)indexes;
    return 0;
}
#endif
