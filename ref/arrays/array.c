#include "array.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "support/number.h"

/* ---- Shapes ------------------------------------------------------------ */

uint64_t shape_count(const struct shape *shape)
{
    struct file_header header = {.rank = shape->rank};

    memcpy(header.shape, shape->axes, sizeof header.shape);
    return bdp_check_header(&header) == BDP_OK ? header.frame_symbols : UINT64_MAX;
}

static struct message list_text(const struct shape *shape, const char *open, const char *close)
{
    struct message text;

    say(&text, "%s", open);
    for (size_t axis = 0; axis < shape->rank; axis++)
        say_more(&text, "%s%" PRIu64, axis > 0 ? ", " : "", shape->axes[axis]);
    say_more(&text, "%s", close);
    return text;
}

struct message shape_text(const struct shape *shape)
{
    return list_text(shape, "(", shape->rank == 1 ? ",)" : ")");
}

struct message position_text(const struct shape *shape, uint64_t i)
{
    struct shape place = {.rank = shape->rank};

    for (size_t axis = shape->rank; axis-- > 0;) {
        place.axes[axis] = i % shape->axes[axis];
        i /= shape->axes[axis];
    }
    return list_text(&place, "[", "]");
}

/* ---- Types ------------------------------------------------------------- */

bool parse_dtype(const char *word, struct dtype *dtype)
{
    const char *name = word + (word[0] != '\0' && strchr("<>|=", word[0]) != NULL);
    int type = find_name(TYPE_NAMES, name);

    if (type < 0)
        type = find_name(TYPE_CODES, name);
    *dtype = (struct dtype){type >= 0 ? (bdp_type)type : BDP_FLOAT32, word[0] == '>',
                            strcmp(name, "bfloat16") == 0};
    return type >= 0 || dtype->bfloat16;
}

size_t stored_size(struct dtype dtype)
{
    return dtype.bfloat16 ? 2 : type_size(dtype.type);
}

static inline void copy_each(uint8_t *to, const uint8_t *from, size_t count, size_t stride,
                             size_t size)
{
    for (size_t i = 0; i < count; i++)
        memcpy(to + i * size, from + i * stride, size);
}

/* With a constant size, each copy is one move. */
uint8_t *copy_strided(uint8_t *to, const uint8_t *from, size_t count, size_t stride, size_t size)
{
    if (stride == size)
        memcpy(to, from, count * size);
    else if (size == 1)
        copy_each(to, from, count, stride, 1);
    else if (size == 2)
        copy_each(to, from, count, stride, 2);
    else if (size == 4)
        copy_each(to, from, count, stride, 4);
    else
        copy_each(to, from, count, stride, 8);
    return to + count * size;
}

/* ---- Elements ---------------------------------------------------------- */

/* IEEE 754 binary16: a sign, 5 bits of exponent and 10 of fraction. */
static double half_value(uint16_t bits)
{
    const unsigned exponent = bits >> 10 & 31;
    const unsigned fraction = bits & 1023;
    double magnitude = fraction * 0x1p-24;

    if (exponent == 31)
        return double_of((uint64_t)(bits >> 15) << 63 | (fraction == 0 ? INFINITY_BITS : NAN_BITS));
    if (exponent > 0)
        magnitude = (1024 + fraction) * 0x1p-25 * (1U << exponent);
    return bits >> 15 != 0 ? -magnitude : magnitude;
}

double array_value(const struct array *array, size_t i)
{
    const void *data = array->data;

    switch (array->type) {
    case BDP_INT8:
        return ((const int8_t *)data)[i];
    case BDP_UINT8:
        return ((const uint8_t *)data)[i];
    case BDP_INT16:
        return ((const int16_t *)data)[i];
    case BDP_UINT16:
        return ((const uint16_t *)data)[i];
    case BDP_INT32:
        return ((const int32_t *)data)[i];
    case BDP_UINT32:
        return ((const uint32_t *)data)[i];
    case BDP_INT64:
        return (double)((const int64_t *)data)[i];
    case BDP_UINT64:
        return (double)((const uint64_t *)data)[i];
    case BDP_BOOL:
        return ((const uint8_t *)data)[i] != 0;
    case BDP_FLOAT16:
        return half_value(((const uint16_t *)data)[i]);
    case BDP_FLOAT32:
        return ((const float *)data)[i];
    default:
        return ((const double *)data)[i];
    }
}

const char *int32_fault(double x)
{
    if (is_nan(x))
        return "is not a number";
    if (!is_finite(x) || x < INT32_MIN || x > INT32_MAX)
        return "does not fit int32";
    return x == (int32_t)x ? NULL : "is not a whole number";
}

/* With all the digits that the element has. */
static struct message value_text(const struct array *array, size_t i)
{
    const bool single = array->type == BDP_FLOAT16 || array->type == BDP_FLOAT32;
    struct message text;

    if (array->type == BDP_INT64)
        say(&text, "%" PRId64, ((const int64_t *)array->data)[i]);
    else if (array->type == BDP_UINT64)
        say(&text, "%" PRIu64, ((const uint64_t *)array->data)[i]);
    else
        say(&text, "%.*g", single ? 9 : 17, array_value(array, i));
    return text;
}

void describe_value(const struct array *array, size_t i, struct message position,
                    struct message *message)
{
    say(message, "the value %s at %s %s", value_text(array, i).text, position.text,
        int32_fault(array_value(array, i)));
}

int32_t *array_integers(const struct array *array, struct message *message)
{
    int32_t *integers = calloc(array->count + 1, sizeof *integers);

    if (integers == NULL) {
        say(message, "out of memory");
        return NULL;
    }
    for (size_t i = 0; i < array->count; i++) {
        const double x = array_value(array, i);

        if (int32_fault(x) != NULL) {
            describe_value(array, i, position_text(&array->shape, i), message);
            free(integers);
            return NULL;
        }
        integers[i] = (int32_t)x;
    }
    return integers;
}
