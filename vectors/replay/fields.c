/* A vector's fields as the library takes them, and the library's results against them. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "replay.h"

bool require(struct run *run, bool condition)
{
    run->refused = run->refused || !condition;
    return !run->refused;
}

bool succeeds(struct run *run, bdp_status status)
{
    return require(run, status == BDP_OK);
}

void *run_memory(struct run *run, size_t count, size_t size)
{
    void *block = run->block_count < MOST_BLOCKS ? malloc(count > 0 ? count * size : 1) : NULL;

    if (block == NULL) {
        fprintf(stderr, "replay: out of memory in %s\n", run->vector->id);
        exit(1);
    }
    run->blocks[run->block_count++] = block;
    return block;
}

struct bdp_vector_field field_of(const struct run *run, const char *name)
{
    const struct bdp_vector_field *field = run->vector->fields;

    while (field->name != NULL && strcmp(field->name, name) != 0)
        field++;
    return *field;
}

uint64_t unsigned_of(struct run *run, const char *name, uint64_t most)
{
    const struct bdp_vector_field field = field_of(run, name);
    const int64_t value = field.count == 1 ? field.integers[0] : -1;

    return require(run, value >= 0 && (uint64_t)value <= most) ? (uint64_t)value : 0;
}

size_t count_of(struct run *run, const char *name)
{
    const uint64_t count = unsigned_of(run, name, UINT64_MAX);

    return count > MAX_COUNT ? MAX_COUNT + 1 : (size_t)count;
}

static uint32_t *words_of(struct run *run, const char *name, int64_t least, int64_t most)
{
    const struct bdp_vector_field field = field_of(run, name);
    uint32_t *words = run_memory(run, field.count, sizeof *words);

    for (size_t i = 0; i < field.count; i++) {
        require(run, field.integers[i] >= least && field.integers[i] <= most);
        words[i] = (uint32_t)field.integers[i];
    }
    return words;
}

uint32_t *u32s_of(struct run *run, const char *name)
{
    return words_of(run, name, 0, UINT32_MAX);
}

int32_t *i32s_of(struct run *run, const char *name)
{
    return (int32_t *)words_of(run, name, INT32_MIN, INT32_MAX);
}

uint64_t *u64s_of(struct run *run, const char *name)
{
    const struct bdp_vector_field field = field_of(run, name);
    uint64_t *values = run_memory(run, field.count, sizeof *values);

    for (size_t i = 0; i < field.count; i++) {
        require(run, field.integers[i] >= 0);
        values[i] = (uint64_t)field.integers[i];
    }
    return values;
}

struct bytes bytes_of(struct run *run, const char *name)
{
    const struct bdp_vector_field field = field_of(run, name);
    uint8_t *data = run_memory(run, field.count, 1);

    if (field.count > 0)
        memcpy(data, field.bytes, field.count);
    return (struct bytes){data, field.count};
}

struct bit_reader bits_of(struct run *run, const char *name)
{
    const struct bdp_vector_field field = field_of(run, name);
    const size_t size = (field.count + 7) / 8;
    uint8_t *data = run_memory(run, size, 1);

    for (size_t i = 0; i < size; i++) {
        data[i] = 0;
        for (size_t j = 8 * i; j < 8 * i + 8 && j < field.count; j++)
            data[i] |= (uint8_t)(field.bytes[j] << (7 - j % 8));
    }
    return (struct bit_reader){.data = data, .size = field.count};
}

void read_tables(struct run *run)
{
    const struct bdp_vector_field lengths = field_of(run, "request.tables.cdf.lengths");
    const int32_t *offsets = i32s_of(run, "request.tables.offset");
    const uint32_t *cdf = u32s_of(run, "request.tables.cdf");

    succeeds(run, bdp_tables_new(&run->tables));
    for (size_t t = 0; t < lengths.count && !run->refused; t++) {
        succeeds(run,
                 bdp_tables_add(run->tables, offsets[t], cdf, (size_t)lengths.integers[t], NULL));
        cdf += lengths.integers[t];
    }
}

void read_arrangement(struct run *run)
{
    run->options.p.layout = (bdp_layout)unsigned_of(run, "request.layout", BDP_LAYOUT_FR);
    run->options.p.index = (bdp_index)unsigned_of(run, "request.index", BDP_INDEX_BIC);
    run->options.p.split = (bdp_split)unsigned_of(run, "request.split", BDP_SPLIT_INTERLEAVED);
}

static int64_t value_at(const void *values, bdp_type type, size_t i)
{
    switch (type) {
    case BDP_UINT8:
        return ((const uint8_t *)values)[i];
    case BDP_INT32:
        return ((const int32_t *)values)[i];
    case BDP_UINT32:
        return ((const uint32_t *)values)[i];
    default:
        return (int64_t)((const uint64_t *)values)[i];
    }
}

void expect_list(struct run *run, const char *name, const void *values, bdp_type type, size_t count)
{
    const struct bdp_vector_field field = field_of(run, name);
    bool same = field.count == count;

    if (run->refused || run->differs != NULL)
        return;
    for (size_t i = 0; i < count && same; i++)
        same = value_at(values, type, i) == (field.bytes ? field.bytes[i] : field.integers[i]);
    if (!same)
        run->differs = name;
}

void expect_integer(struct run *run, const char *name, uint64_t value)
{
    expect_list(run, name, &value, BDP_UINT64, 1);
}

void expect_bits(struct run *run, const char *name, struct bit_writer *bits)
{
    const size_t count = require(run, !bits->bytes.failed) ? (size_t)bits->used : 0;
    uint8_t *each = run_memory(run, count, 1);

    for (size_t j = 0; j < count; j++)
        each[j] = bits->bytes.data[j / 8] >> (7 - j % 8) & 1;
    expect_list(run, name, each, BDP_UINT8, count);
    free(bits->bytes.data);
}
