/* .npy and raw binary: every type, byte order and memory order gives back its
 * elements, and any other bytes give an array or a cause. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

static uint64_t bits_at(const struct array *array, size_t i)
{
    switch (type_size(array->type)) {
    case 1:
        return ((const uint8_t *)array->data)[i];
    case 2:
        return ((const uint16_t *)array->data)[i];
    case 4:
        return ((const uint32_t *)array->data)[i];
    default:
        return ((const uint64_t *)array->data)[i];
    }
}

static void read_made_file(struct bytes *in, const struct reading *reading)
{
    struct made_npy made;
    struct array array;
    struct message message;

    take_npy(in, &made);
    REQUIRE(read_npy(fenced(bytes_of(made.file), BACK), reading, &array, &message));
    REQUIRE(array.type == made.type && array.shape.rank == made.shape.rank);
    REQUIRE(memcmp(array.shape.axes, made.shape.axes, made.shape.rank * sizeof(uint64_t)) == 0);
    for (size_t i = 0; i < array.count; i++)
        REQUIRE(bits_at(&array, i) == made.bits[i]);
    settle_array(true, &array, &message);

    made.file.size--;
    REQUIRE(!read_npy(fenced(bytes_of(made.file), BACK), reading, &array, &message));
    free(made.file.data);
}

/* Lets a version 1 header grow and shrink: it ends with the first line. */
static void repair_length(struct buffer file)
{
    const size_t start = NPY_MAGIC_SIZE + 4;
    const uint8_t *end =
        file.size > start ? memchr(file.data + start, '\n', file.size - start) : NULL;

    if (end != NULL) {
        const size_t length = (size_t)(end + 1 - file.data) - start;

        file.data[start - 2] = (uint8_t)length;
        file.data[start - 1] = (uint8_t)(length >> 8);
    }
}

enum source_of_file { MADE, GIVEN, REPAIRED, RAW, SOURCES };

void fuzz_npy(struct bytes in)
{
    const enum source_of_file source = (enum source_of_file)take_below(&in, SOURCES);
    struct message name;
    struct reading reading = take_reading(&in, &name);
    struct dtype dtype;

    if (source == MADE) {
        read_made_file(&in, &reading);
        return;
    }
    if (source == RAW) {
        dtype.type = (bdp_type)take_below(&in, BDP_FLOAT64 + 1);
        dtype.big_endian = take_flag(&in);
        reading.raw = &dtype;
    }

    const struct buffer file = copy_of(in);
    struct array array;
    struct message message = {0};

    if (source == REPAIRED)
        repair_length(file);

    /* Text has a target of its own. */
    const bool accepted =
        (source == RAW ? read_array : read_npy)(bytes_of(file), &reading, &array, &message);

    REQUIRE(!accepted || array.count * type_size(array.type) <= file.size);
    settle_array(accepted, &array, &message);
    free(file.data);
}
