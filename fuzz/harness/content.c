/* Arrays of any type and shape, whose every element is known. */
#include <math.h>

#include "arrays.h"

#define SIZED_AXES 5 /* and the last; any others are 1 */

static const struct kind {
    unsigned width, fraction_bits; /* 0 for an integer */
    int32_t least, most;           /* whole numbers that it holds */
} KINDS[] = {
    [BDP_INT8] = {1, 0, INT8_MIN, INT8_MAX},
    [BDP_UINT8] = {1, 0, 0, UINT8_MAX},
    [BDP_INT16] = {2, 0, INT16_MIN, INT16_MAX},
    [BDP_UINT16] = {2, 0, 0, UINT16_MAX},
    [BDP_INT32] = {4, 0, INT32_MIN, INT32_MAX},
    [BDP_UINT32] = {4, 0, 0, INT32_MAX},
    [BDP_INT64] = {8, 0, INT32_MIN, INT32_MAX},
    [BDP_UINT64] = {8, 0, 0, INT32_MAX},
    [BDP_BOOL] = {1, 0, 0, 1},
    [BDP_FLOAT16] = {2, 10, INT16_MIN, INT16_MAX},
    [BDP_FLOAT32] = {4, 23, INT32_MIN, INT32_MAX},
    [BDP_FLOAT64] = {8, 52, INT32_MIN, INT32_MAX},
    [BDP_BFLOAT16] = {2, 7, INT32_MIN, INT32_MAX},
};

static const struct kind *kind_of(struct dtype dtype)
{
    return &KINDS[dtype.bfloat16 ? BDP_BFLOAT16 : dtype.type];
}

size_t width_of(struct dtype dtype)
{
    return kind_of(dtype)->width;
}

static int bias_of(const struct kind *kind)
{
    return (1 << (8 * kind->width - kind->fraction_bits - 2)) - 1;
}

/* A float drops the bits that it has no room for. */
static uint64_t bits_of_integer(const struct kind *kind, int64_t x)
{
    if (kind->fraction_bits == 0 || x == 0)
        return (uint64_t)x;

    const uint64_t magnitude = (uint64_t)(x < 0 ? -x : x);
    const int zeros = __builtin_clzll(magnitude);

    return (uint64_t)(x < 0) << (8 * kind->width - 1) |
           (uint64_t)(bias_of(kind) + 63 - zeros) << kind->fraction_bits |
           magnitude << zeros << 1 >> (64 - kind->fraction_bits);
}

uint64_t bits_at(const struct content *content, uint64_t i)
{
    const struct kind *kind = kind_of(content->dtype);
    uint64_t bits = random_next(&(struct random){content->seed + i * i + i});

    if (content->values != NULL)
        bits = bits_of_integer(kind, content->values[i]);
    else if (content->whole)
        bits = bits_of_integer(kind, (kind->least + (int64_t)(bits & ((uint32_t)kind->most -
                                                                      (uint32_t)kind->least))) >>
                                         (bits >> 59) % (8 * kind->width));
    for (size_t n = 0; n < content->exceptions; n++)
        bits = content->exception[n].at == i ? content->exception[n].bits : bits;
    return bits & UINT64_MAX >> (64 - 8 * kind->width);
}

double value_at(const struct content *content, uint64_t i)
{
    const struct kind *kind = kind_of(content->dtype);
    const uint64_t bits = bits_at(content, i);
    const uint64_t sign = UINT64_C(1) << (8 * kind->width - 1);

    if (content->dtype.type == BDP_BOOL)
        return bits != 0;
    if (kind->fraction_bits == 0)
        return kind->least < 0 && bits >= sign ? -(double)(2 * sign - bits) : (double)bits;

    const uint64_t one = UINT64_C(1) << kind->fraction_bits;
    const int exponent = (int)(bits % sign / one);
    const double magnitude =
        exponent > 2 * bias_of(kind)
            ? (bits % one == 0 ? INFINITY : NAN)
            : ldexp((double)(exponent > 0 ? one + bits % one : 2 * (bits % one)),
                    exponent - bias_of(kind) - (int)kind->fraction_bits);

    return bits >= sign ? -magnitude : magnitude;
}

uint64_t bits_in(const void *elements, size_t width, size_t i)
{
    return width == 1   ? ((const uint8_t *)elements)[i]
           : width == 2 ? ((const uint16_t *)elements)[i]
           : width == 4 ? ((const uint32_t *)elements)[i]
                        : ((const uint64_t *)elements)[i];
}

/* The row-major place of the element that column-major order puts at i. */
static uint64_t transposed(const struct shape *shape, uint64_t i)
{
    uint64_t place = 0;

    for (size_t axis = 0; axis < shape->rank; axis++) {
        if (shape->axes[axis] > 1) {
            place = place * shape->axes[axis] + i % shape->axes[axis];
            i /= shape->axes[axis];
        }
    }
    return place;
}

void add_elements(struct buffer *out, const struct content *content, bool fortran)
{
    for (uint64_t i = 0; i < content->count; i++)
        add_integer(out, bits_at(content, fortran ? transposed(&content->shape, i) : i),
                    width_of(content->dtype), content->dtype.big_endian);
}

struct dtype take_dtype(struct bytes *in, bool may_be_bfloat16)
{
    const bdp_type type = (bdp_type)take_below(in, BDP_BFLOAT16 + may_be_bfloat16);

    return (struct dtype){type == BDP_BFLOAT16 ? BDP_FLOAT32 : type, take_flag(in),
                          type == BDP_BFLOAT16};
}

struct shape take_shape(struct bytes *in, uint64_t *count)
{
    struct shape shape = {.rank = (size_t)take_below(in, MAX_RANK + 1)};
    const uint64_t empty_axis = take_number(in);

    *count = 1;
    for (size_t axis = 0; axis < shape.rank; axis++) {
        const size_t most = (size_t)(MOST_ELEMENTS / *count) - 1;

        shape.axes[axis] = 1;
        if (axis < SIZED_AXES || axis == shape.rank - 1)
            shape.axes[axis] += take_size(in, DIM_ELEMENTS, most, *count);
        *count *= shape.axes[axis];
    }
    if (empty_axis >= 240 && empty_axis - 240 < shape.rank)
        *count = shape.axes[empty_axis - 240] = 0;
    note_size(DIM_ELEMENTS, *count);
    return shape;
}

/* An exception is any bits, or a whole number near a power of two. */
void take_values(struct bytes *in, struct content *content)
{
    content->seed = take_number(in);
    content->whole = content->seed % 4 != 3;
    content->exceptions =
        content->count > 0 ? (size_t)take_below(in, COUNT_OF(content->exception) + 1) : 0;
    for (size_t n = 0; n < content->exceptions; n++) {
        const uint64_t power = take_below(in, 128);
        const int64_t base =
            power % 2 == 0 ? INT64_C(1) << power / 2 % 62 : -(INT64_C(1) << power / 2 % 62);

        content->exception[n].at = content->count - 1 - take_below(in, content->count);
        content->exception[n].bits =
            power == 0 ? take_number(in)
                       : bits_of_integer(kind_of(content->dtype), base) + (uint64_t)take_signed(in);
    }
}
