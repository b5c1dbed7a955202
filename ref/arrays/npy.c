/* NumPy's .npy format, versions 1 to 3: the magic, two bytes of version, the
 * header's length, the header (a Python dict), and then the elements. */
#include <string.h>

#include "stored.h"

#define MAX_HEADER (1 << 20) /* NumPy itself stops at 10,000 bytes */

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

static bool read_header(struct stored *array, struct header *header, struct message *message)
{
    const size_t length_at = NPY_MAGIC_SIZE + 2;
    const struct bytes *head = &array->feed->head;

    if (!extend_head(array->feed, length_at + 4, message))
        return false;
    if (!starts_with(*head, NPY_MAGIC))
        return REFUSE(message, "this is not a .npy file");
    if (head->size < length_at + 4)
        return REFUSE(message, "the file is cut short inside its .npy header");

    const unsigned version = head->data[NPY_MAGIC_SIZE];
    const size_t start = length_at + (version == 1 ? 2 : 4);
    size_t length = 0;

    if (version < 1 || version > 3)
        return REFUSE(message, ".npy version %u is unknown; versions 1 to 3 are read", version);
    for (size_t j = start; j-- > length_at;)
        length = length << 8 | head->data[j];
    if (length > MAX_HEADER)
        return REFUSE(message, "the .npy header claims %zu bytes, which no array needs", length);
    if (!extend_head(array->feed, start + length, message))
        return false;
    if (start + length > head->size)
        return REFUSE(message, "the file is cut short inside its .npy header");

    struct bytes dict = {head->data + start, length};

    array->start = start + length;
    if (take_dict(&dict, header))
        return true;
    if (header->descr[0] == '[')
        return REFUSE(message, "the array has named fields; save one field, as a[\"name\"]");
    return REFUSE(message, "the .npy header is malformed at byte %zu", start + length - dict.size);
}

/* ---- The elements ------------------------------------------------------ */

/* NumPy has no bfloat16, and saves what other packages make of it as two bytes of no type. */
static bool find_dtype(const char *descr, const struct reading *reading, struct dtype *dtype,
                       struct message *message)
{
    const bool two_bytes = strcmp(descr + strspn(descr, "<>|="), "V2") == 0;

    if (two_bytes && reading->raw != NULL && reading->raw->bfloat16) {
        *dtype = *reading->raw;
        dtype->big_endian |= descr[0] == '>';
        return true;
    }
    if (two_bytes && reading->raw_flag != NULL)
        return REFUSE(message,
                      "the type '%s' is two bytes of no known meaning; if they are bfloat16, give "
                      "%s bfloat16",
                      descr, reading->raw_flag);
    if (reading->raw != NULL)
        return REFUSE(message, "a NumPy file names its own type; %s is for raw binary",
                      reading->raw_flag);
    if (parse_dtype(descr, dtype))
        return true;
    if (strchr(descr, 'O') != NULL)
        return REFUSE(message, "the array holds pickled Python objects; " SAVE_INSTEAD);
    return REFUSE(message,
                  "the type '%s' is not an integer, a bool or a float of up to 64 bits; "
                  "convert it with astype()",
                  descr);
}

bool open_npy(struct stored *array, struct message *message)
{
    struct header header = {0};

    if (!read_header(array, &header, message) ||
        !find_dtype(header.descr, &array->reading, &array->dtype, message))
        return false;
    array->shape = header.shape;
    return settle_size(array, message) &&
           (!header.fortran_order || start_transposing(array, message));
}
