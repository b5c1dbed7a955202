#include "convert.h"

#include <string.h>

/* Runs a statement for each i below `count`. Compilers make vector code of the first
 * loop even at -O2, as its count is a multiple of the vectors' width. */
#define FOR_EACH(statement)                                                                        \
    do {                                                                                           \
        const size_t bulk = count & ~(size_t)63;                                                   \
                                                                                                   \
        for (size_t i = 0; i < bulk; i++)                                                          \
            (statement);                                                                           \
        for (size_t i = bulk; i < count; i++)                                                      \
            (statement);                                                                           \
    } while (0)

/* Element i of an array of this type. */
#define AT(type, elements) (((type *)(elements))[i]) // NOLINT(bugprone-macro-parentheses)

#define FLOAT_2_TO_31 0x4F000000 /* its bits */
#define DOUBLE_2_TO_31 UINT64_C(0x41E0000000000000)
#define HALF_INFINITY 0x7C00

static float float_of(uint32_t bits)
{
    float x;

    memcpy(&x, &bits, sizeof x);
    return x;
}

static int32_t bits_of(float x)
{
    int32_t bits;

    memcpy(&bits, &x, sizeof bits);
    return bits;
}

/* Its top bit is set unless the magnitude of x is below 2^31. */
static uint64_t excess_of(double x)
{
    uint64_t bits;

    memcpy(&bits, &x, sizeof bits);
    return DOUBLE_2_TO_31 - 1 - (bits & INT64_MAX);
}

/* A finite float16 is a float with a shorter exponent, whose bias differs by 112. */
static float widened(uint16_t half)
{
    return float_of((half & 0x8000U) << 16 | (half & 0x7FFFU) << 13) * 0x1p112F;
}

static uint16_t narrowed(float x)
{
    const uint32_t bits = (uint32_t)bits_of(x * 0x1p-112F);

    return (uint16_t)((bits >> 16 & 0x8000) | (bits >> 13 & 0x7FFF));
}

bool is_big_endian_here(void)
{
    const uint16_t one = 1;

    return *(const uint8_t *)&one == 0;
}

void swap_bytes(void *elements, size_t count, size_t size)
{
    if (size == 2)
        FOR_EACH(AT(uint16_t, elements) = __builtin_bswap16(AT(uint16_t, elements)));
    else if (size == 4)
        FOR_EACH(AT(uint32_t, elements) = __builtin_bswap32(AT(uint32_t, elements)));
    else if (size == 8)
        FOR_EACH(AT(uint64_t, elements) = __builtin_bswap64(AT(uint64_t, elements)));
}

void widen_bfloat16(float *restrict to, const uint16_t *restrict from, size_t count)
{
    FOR_EACH(to[i] = float_of((uint32_t)from[i] << 16));
}

static void to_int16(int16_t *restrict to, const void *restrict from, bdp_type type, size_t count)
{
    if (type == BDP_INT8)
        FOR_EACH(to[i] = (int16_t)AT(const int8_t, from)); // NOLINT(cert-str34-c): a number
    else if (type == BDP_UINT8)
        FOR_EACH(to[i] = AT(const uint8_t, from));
    else
        FOR_EACH(to[i] = AT(const uint8_t, from) != 0);
}

/* False where a value needs a closer look. A float is cast only once it is known to fit. */
static bool to_int32(int32_t *restrict to, const void *restrict from, bdp_type type, size_t count)
{
    int32_t doubt = 0;
    uint64_t high = 0;

    if (type == BDP_INT16) {
        FOR_EACH(to[i] = AT(const int16_t, from));
    } else if (type == BDP_UINT16) {
        FOR_EACH(to[i] = AT(const uint16_t, from));
    } else if (type == BDP_UINT32) {
        FOR_EACH(doubt |= (to[i] = AT(const int32_t, from)) < 0);
    } else if (type == BDP_INT64 || type == BDP_UINT64) {
        const uint64_t shift = type == BDP_INT64 ? UINT64_C(1) << 31 : 0;
        const unsigned bits = type == BDP_INT64 ? 32 : 31;

        FOR_EACH(high |= AT(const uint64_t, from) + shift);
        FOR_EACH(to[i] = (int32_t)AT(const int64_t, from));
        doubt = high >> bits != 0;
    } else if (type == BDP_FLOAT16) {
        FOR_EACH(doubt |= (AT(const uint16_t, from) & HALF_INFINITY) == HALF_INFINITY);
        FOR_EACH(to[i] = (int32_t)widened(AT(const uint16_t, from)));
        FOR_EACH(doubt |= (float)to[i] != widened(AT(const uint16_t, from)));
    } else if (type == BDP_FLOAT32) {
        FOR_EACH(doubt |= (bits_of(AT(const float, from)) & INT32_MAX) >= FLOAT_2_TO_31);
        if (doubt != 0)
            return false;
        FOR_EACH(to[i] = (int32_t)AT(const float, from));
        FOR_EACH(doubt |= (float)to[i] != AT(const float, from));
    } else if (type == BDP_FLOAT64) {
        FOR_EACH(high |= excess_of(AT(const double, from)));
        if (high >> 63 != 0)
            return false;
        FOR_EACH(to[i] = (int32_t)AT(const double, from));
        FOR_EACH(doubt |= to[i] != AT(const double, from));
    } else {
        return false;
    }
    return doubt == 0;
}

bool to_integers(void *to, bdp_type type, const struct array *from)
{
    if (type == BDP_INT16)
        to_int16(to, from->data, from->type, from->count);
    if (type == BDP_INT16 || to_int32(to, from->data, from->type, from->count))
        return true;
    for (size_t i = 0; i < from->count; i++) {
        const double x = array_value(from, i);

        if (int32_fault(x) != NULL)
            return false;
        AT(int32_t, to) = (int32_t)x;
    }
    return true;
}

static void from_int32(void *restrict to, bdp_type type, const int32_t *restrict from, size_t count)
{
    if (type == BDP_FLOAT16)
        FOR_EACH(AT(uint16_t, to) = narrowed((float)from[i]));
    else if (type == BDP_FLOAT32)
        FOR_EACH(AT(float, to) = (float)from[i]);
    else if (type == BDP_FLOAT64)
        FOR_EACH(AT(double, to) = from[i]);
    else if (type_size(type) == 1)
        FOR_EACH(AT(uint8_t, to) = (uint8_t)from[i]);
    else if (type_size(type) == 2)
        FOR_EACH(AT(uint16_t, to) = (uint16_t)from[i]);
    else if (type_size(type) == 4)
        FOR_EACH(AT(int32_t, to) = from[i]);
    else
        FOR_EACH(AT(int64_t, to) = from[i]);
}

static void from_int16(uint8_t *restrict to, const int16_t *restrict from, size_t count)
{
    FOR_EACH(to[i] = (uint8_t)from[i]);
}

void from_integers(const struct array *to, const void *from, bdp_type type)
{
    if (type == BDP_INT16)
        from_int16(to->data, from, to->count);
    else
        from_int32(to->data, to->type, from, to->count);
}

bool are_below(const void *elements, bdp_type type, size_t count, uint32_t limit)
{
    uint8_t largest = 0;
    int32_t beyond = 0;

    if (type == BDP_UINT8)
        FOR_EACH(largest =
                     AT(const uint8_t, elements) > largest ? AT(const uint8_t, elements) : largest);
    else
        FOR_EACH(beyond |= AT(const uint32_t, elements) >= limit);
    return count == 0 || (largest < limit && beyond == 0);
}
