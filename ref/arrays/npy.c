/* NumPy's .npy format, versions 1 to 3: the magic, two bytes of version, the
 * header's length, the header (a Python dict), and then the elements. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "read.h"

struct header {
    char descr[32];
    bool fortran_order;
    struct shape shape;
};

/* ---- The header. Each take_*() moves `rest` past what it finds. --------- */

static void advance(struct bytes *rest, size_t size)
{
    *rest = (struct bytes){rest->data + size, rest->size - size};
}

static bool take(struct bytes *rest, const char *token)
{
    while (rest->size > 0 && rest->data[0] <= ' ')
        advance(rest, 1);
    if (!starts_with(*rest, token))
        return false;
    advance(rest, strlen(token));
    return true;
}

static bool take_string(struct bytes *rest, char *string, size_t size)
{
    const int quote = take(rest, "'") ? '\'' : take(rest, "\"") ? '"' : 0;
    size_t length = 0;

    for (; length < rest->size && length + 1 < size && rest->data[length] != quote; length++) {
        const uint8_t c = rest->data[length];

        string[length] = (char)(c >= ' ' && c <= '~' ? c : '?');
    }
    string[length] = '\0';
    if (quote == 0 || length == rest->size || rest->data[length] != quote)
        return false;
    advance(rest, length + 1);
    return true;
}

static bool take_axis(struct bytes *rest, uint64_t *axis)
{
    size_t digits = 0;

    take(rest, "");
    for (*axis = 0; rest->size > 0 && rest->data[0] >= '0' && rest->data[0] <= '9'; digits++) {
        *axis = 10 * *axis + (uint64_t)(rest->data[0] - '0');
        advance(rest, 1);
        if (*axis > UINT64_MAX / 16)
            return false;
    }
    take(rest, "L"); /* Python 2's long integers */
    return digits > 0;
}

static bool take_shape(struct bytes *rest, struct shape *shape)
{
    if (!take(rest, "("))
        return false;
    for (shape->rank = 0; !take(rest, ")");) {
        if (shape->rank == MAX_RANK || !take_axis(rest, &shape->axes[shape->rank++]))
            return false;
        if (!take(rest, ","))
            return take(rest, ")");
    }
    return true;
}

/* Returns one bit for each of the three keys, or 0 for a fault. */
static unsigned take_entry(struct bytes *rest, struct header *header)
{
    char key[16];

    if (!take_string(rest, key, sizeof key) || !take(rest, ":"))
        return 0;
    if (strcmp(key, "descr") == 0) {
        if (take(rest, "["))
            header->descr[0] = '[';
        else if (take_string(rest, header->descr, sizeof header->descr))
            return 1;
    } else if (strcmp(key, "fortran_order") == 0) {
        header->fortran_order = take(rest, "True");
        return header->fortran_order || take(rest, "False") ? 2 : 0;
    } else if (strcmp(key, "shape") == 0) {
        return take_shape(rest, &header->shape) ? 4 : 0;
    }
    return 0;
}

static bool take_dict(struct bytes *rest, struct header *header)
{
    unsigned keys = 0;

    if (!take(rest, "{"))
        return false;
    while (!take(rest, "}")) {
        const unsigned key = take_entry(rest, header);

        if (key == 0)
            return false;
        keys |= key;
        take(rest, ",");
    }
    return keys == (1 | 2 | 4);
}

static bool take_header(struct bytes *rest, struct header *header, struct message *message)
{
    const size_t length_at = NPY_MAGIC_SIZE + 2;

    if (!starts_with(*rest, NPY_MAGIC))
        return REFUSE(message, "this is not a .npy file");
    if (rest->size < length_at + 4)
        return REFUSE(message, "the file is cut short inside its .npy header");

    const unsigned version = rest->data[NPY_MAGIC_SIZE];
    const size_t start = length_at + (version == 1 ? 2 : 4);
    size_t length = 0;

    if (version < 1 || version > 3)
        return REFUSE(message, ".npy version %u is unknown; versions 1 to 3 are read", version);
    for (size_t j = start; j-- > length_at;)
        length = length << 8 | rest->data[j];
    advance(rest, start);
    if (length > rest->size)
        return REFUSE(message, "the file is cut short inside its .npy header");

    struct bytes dict = {rest->data, length};

    advance(rest, length);
    if (take_dict(&dict, header))
        return true;
    if (header->descr[0] == '[')
        return REFUSE(message, "the array has named fields; save one field, as a[\"name\"]");
    return REFUSE(message, "the .npy header is malformed at byte %zu", start + length - dict.size);
}

/* ---- The elements ------------------------------------------------------ */

static bool find_dtype(const char *descr, struct dtype *dtype, struct message *message)
{
    if (parse_dtype(descr, dtype))
        return true;
    if (strchr(descr, 'O') != NULL)
        return REFUSE(message, "the array holds pickled Python objects; " SAVE_INSTEAD);
    return REFUSE(message,
                  "the type '%s' is not an integer, a bool or a float of up to 64 bits; "
                  "convert it with astype()",
                  descr);
}

/* In the file the first axis varies fastest. `place` counts through the array
 * in row-major order, and `from` follows it in the file. */
static void copy_transposed(struct array *array, const uint8_t *data, struct dtype dtype)
{
    const struct shape *shape = &array->shape;
    const size_t size = type_size(dtype.type);
    uint64_t strides[MAX_RANK];
    uint64_t place[MAX_RANK] = {0};
    uint64_t from = 0;

    for (size_t axis = 0; axis < shape->rank; axis++)
        strides[axis] = axis > 0 ? strides[axis - 1] * shape->axes[axis - 1] : size;
    for (size_t i = 0; i < array->count; i++) {
        copy_elements((uint8_t *)array->data + i * size, data + from, 1, dtype);
        for (size_t axis = shape->rank; axis-- > 0;) {
            from += strides[axis];
            if (++place[axis] < shape->axes[axis])
                break;
            from -= strides[axis] * place[axis];
            place[axis] = 0;
        }
    }
}

static bool check_size(const struct array *array, struct bytes data, struct message *message)
{
    const uint64_t count = shape_count(&array->shape);

    if (count == UINT64_MAX)
        return REFUSE(message, "the shape %s has more than 2^40 elements",
                      shape_text(&array->shape).text);

    const uint64_t needed = count * type_size(array->type);

    if (data.size < needed)
        return REFUSE(message,
                      "the file is cut short: the shape %s needs %" PRIu64
                      " bytes of data, and %zu are there",
                      shape_text(&array->shape).text, needed, data.size);
    advance(&data, (size_t)needed);
    if (starts_with(data, NPY_MAGIC))
        return REFUSE(message, "the file holds more than one array; save each in its own file, "
                               "or all with numpy.savez");
    return data.size == 0 || REFUSE(message, "%zu bytes follow the array's end", data.size);
}

bool read_npy(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message)
{
    struct header header = {0};
    struct dtype dtype;

    *message = (struct message){0};
    *array = (struct array){0};
    if (!take_header(&file, &header, message) || !find_dtype(header.descr, &dtype, message))
        return false;
    array->type = dtype.type;
    array->shape = header.shape;
    if (!check_size(array, file, message) || !allocate_array(array, reading, message))
        return false;

    if (header.fortran_order)
        copy_transposed(array, file.data, dtype);
    else
        copy_elements(array->data, file.data, array->count, dtype);
    return true;
}
