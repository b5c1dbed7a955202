/* Loads from scattered places, for both x86 paths. They use no gather
 * instruction: those are microcoded on AMD's processors, and several times
 * slower still on Intel's that have the mitigation of Gather Data Sampling. */
#include <string.h>

KERNEL __m256i repeat_word(const uint8_t *from)
{
    int32_t n;

    memcpy(&n, from, sizeof n);
    return _mm256_set1_epi32(n);
}

KERNEL __m256i repeat_guess(const uint8_t *guesses, size_t place)
{
    int64_t n;

    memcpy(&n, guesses + place * sizeof n, sizeof n);
    return _mm256_set1_epi64x(n);
}

/* The four bytes at array + size at[j], for j below 8. */
KERNEL __m256i eight_words(const uint8_t *array, size_t size, const uint32_t *at)
{
    __m256i pairs[4];

#pragma GCC unroll 4
    for (size_t j = 0; j < 4; j++)
        pairs[j] = _mm256_blend_epi32(repeat_word(array + size * at[2 * j]),
                                      repeat_word(array + size * at[2 * j + 1]), 0xAA);

    const __m256i low = _mm256_blend_epi32(pairs[0], pairs[1], 0xCC);
    const __m256i high = _mm256_blend_epi32(pairs[2], pairs[3], 0xCC);

    return _mm256_blend_epi32(low, high, 0xF0);
}

/* The guesses at[0], at[1], at[4] and at[5]. One shuffle with the four from
 * at + 2 puts the bounds of all eight in order, and another their values. */
KERNEL __m256i four_guesses(const uint8_t *guesses, const uint32_t *at)
{
    const __m256i low =
        _mm256_blend_epi32(repeat_guess(guesses, at[0]), repeat_guess(guesses, at[1]), 0xCC);
    const __m256i high =
        _mm256_blend_epi32(repeat_guess(guesses, at[4]), repeat_guess(guesses, at[5]), 0xCC);

    return _mm256_blend_epi32(low, high, 0xF0);
}
