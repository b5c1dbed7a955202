/* What the readers share. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "read.h"

bool starts_with(struct bytes file, const char *magic)
{
    return file.size >= strlen(magic) && memcmp(file.data, magic, strlen(magic)) == 0;
}

/* The first member's header or, with no members, the closing record. */
bool is_zip(struct bytes file)
{
    return starts_with(file, "PK\x03\x04") || starts_with(file, "PK\x05\x06");
}

bool allocate_array(struct array *array, const struct reading *reading, struct message *message)
{
    const uint64_t count = shape_count(&array->shape);

    if (count > reading->max_elements)
        return REFUSE(message,
                      "it holds %" PRIu64 " values, and the cap is %" PRIu64
                      "; raise it with --max-symbols",
                      count, reading->max_elements);
    array->count = (size_t)count;
    array->data = calloc(array->count + 1, type_size(array->type));
    return array->data != NULL || REFUSE(message, "out of memory");
}
