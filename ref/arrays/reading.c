#include "reading.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "support/number.h"

#define MAX_SAFETENSORS_HEADER 100000000 /* the format's own limit */

bool starts_with(struct bytes file, const char *magic)
{
    return file.size >= strlen(magic) && memcmp(file.data, magic, strlen(magic)) == 0;
}

/* The first member's header or, with no members, the closing record. */
bool is_zip(struct bytes file)
{
    return starts_with(file, "PK\x03\x04") || starts_with(file, "PK\x05\x06");
}

/* There is no magic: 8 bytes of length, and then a JSON object. */
uint64_t safetensors_header_size(struct bytes file)
{
    uint64_t size = 0;

    if (file.size < 10 || file.data[8] != '{' || file.data[9] == '\0' ||
        strchr("\"} \t\r\n", file.data[9]) == NULL)
        return 0;
    for (size_t j = 8; j-- > 0;)
        size = size << 8 | file.data[j];
    return size <= MAX_SAFETENSORS_HEADER ? size : 0;
}

bool is_within_cap(uint64_t count, const struct reading *reading, struct message *message)
{
    return count <= reading->max_elements ||
           REFUSE(message,
                  "it holds %" PRIu64 " values, and the cap is %" PRIu64
                  "; raise it with --max-symbols",
                  count, reading->max_elements);
}

bool allocate_array(struct array *array, const struct reading *reading, struct message *message)
{
    const uint64_t count = shape_count(&array->shape);

    if (!is_within_cap(count, reading, message))
        return false;
    array->count = (size_t)count;
    array->data = count < SIZE_MAX ? calloc(array->count + 1, type_size(array->type)) : NULL;
    return array->data != NULL || REFUSE(message, "out of memory");
}

void advise_on_value(double x, const struct reading *reading, struct message *message)
{
    if (reading->if_fraction != NULL && is_finite(x) && x >= INT32_MIN && x <= INT32_MAX)
        say_more(message, "; %s", reading->if_fraction);
}
