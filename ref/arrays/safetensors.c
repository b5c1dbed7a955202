/* .safetensors: 8 bytes of length, a header of that length, and then the tensors,
 * little-endian and row-major. The header is JSON:
 *
 *     {"y": {"dtype": "I16", "shape": [2, 2], "data_offsets": [0, 8]}, "__metadata__": {}} */
#include <inttypes.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "archive.h"

#define LENGTH_SIZE 8

/* In the order of bdp_type. */
static const char *const DTYPES[] = {"I8",  "U8",   "I16", "U16", "I32", "U32",  "I64",
                                     "U64", "BOOL", "F16", "F32", "F64", "BF16", NULL};

struct safetensors {
    json_t *header;
    const char **names;
    uint64_t start; /* of the tensors */
};

static bool open_safetensors(struct archive *archive, struct message *message)
{
    struct feed *file = archive->file;
    struct safetensors *s = archive->state = calloc(1, sizeof *s);
    size_t size = (size_t)safetensors_header_size(file->head);
    const bool fits = size <= file->size - LENGTH_SIZE;
    char *text = malloc(fits ? size + 1 : 1);
    bool done = (s != NULL && text != NULL) || REFUSE(message, "out of memory");
    json_error_t error;

    done = done &&
           (fits || REFUSE(message, "the file is cut short inside its .safetensors header")) &&
           read_feed(file, LENGTH_SIZE, text, &size, message);
    if (done)
        s->header = json_loadb(text, size, JSON_REJECT_DUPLICATES | JSON_ALLOW_NUL, &error);
    free(text);
    if (!done)
        return false;
    if (s->header == NULL)
        return REFUSE(message, "the .safetensors header is malformed at byte %d: %s",
                      LENGTH_SIZE + error.position, error.text);

    json_object_del(s->header, "__metadata__");
    s->start = LENGTH_SIZE + size;
    s->names = calloc(json_object_size(s->header) + 1, sizeof *s->names);
    if (s->names == NULL)
        return REFUSE(message, "out of memory");
    for (void *at = json_object_iter(s->header); at; at = json_object_iter_next(s->header, at))
        s->names[archive->count++] = json_object_iter_key(at);
    return true;
}

static void close_safetensors(struct archive *archive)
{
    struct safetensors *s = archive->state;

    json_decref(s->header);
    free(s->names);
    free(s);
}

static const char *tensor_name(const struct archive *archive, size_t i)
{
    return ((const struct safetensors *)archive->state)->names[i];
}

static bool get_numbers(const json_t *list, uint64_t *numbers, size_t least, size_t most)
{
    if (!json_is_array(list) || json_array_size(list) < least || json_array_size(list) > most)
        return false;
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *number = json_array_get(list, i);

        if (!json_is_integer(number) || json_integer_value(number) < 0)
            return false;
        numbers[i] = (uint64_t)json_integer_value(number);
    }
    return true;
}

static bool open_tensor(struct archive *archive, size_t i, struct stored *array,
                        struct message *message)
{
    const struct safetensors *s = archive->state;
    const json_t *tensor = json_object_get(s->header, s->names[i]);
    const json_t *shape = json_object_get(tensor, "shape");
    const char *dtype = json_string_value(json_object_get(tensor, "dtype"));
    uint64_t offsets[2] = {0};

    if (dtype == NULL || !get_numbers(shape, array->shape.axes, 0, MAX_RANK) ||
        !get_numbers(json_object_get(tensor, "data_offsets"), offsets, 2, 2))
        return REFUSE(message, "its entry in the header lacks a dtype, a shape or data_offsets");

    const int type = find_name(DTYPES, dtype);

    if (type < 0)
        return REFUSE(message,
                      "the type '%s' is not an integer, a bool or a float of 16 to 64 bits; "
                      "convert it with float()",
                      dtype);
    if (array->reading.raw != NULL)
        return REFUSE(message, "a .safetensors file names its own type; %s is for raw binary",
                      array->reading.raw_flag);
    array->dtype = type > BDP_FLOAT64 ? (struct dtype){.type = BDP_FLOAT32, .bfloat16 = true}
                                      : (struct dtype){.type = (bdp_type)type};
    array->shape.rank = json_array_size(shape);
    array->start = s->start + offsets[0];
    array->ends_feed = false;
    if (!settle_size(array, message))
        return false;
    if (array->start > archive->file->size)
        return REFUSE(message, "the file is cut short before this tensor");
    return offsets[1] - offsets[0] == array->count * stored_size(array->dtype) ||
           REFUSE(message, "the data_offsets %" PRIu64 " and %" PRIu64 " do not fit %s %s",
                  offsets[0], offsets[1], dtype, shape_text(&array->shape).text);
}

const struct archive_format SAFETENSORS_FORMAT = {open_safetensors, tensor_name, open_tensor,
                                                  close_safetensors, ""};
