/* Tables that are saved as JSON, .npz or .safetensors come back, and any other file
 * gives well-formed tables or a cause. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/arrays.h"
#include "fuzz/harness/files.h"
#include "fuzz/harness/targets.h"
#include "tests/faults/heap.h"

enum origin { JSON, ZIP, TENSORS, GIVEN, ORIGINS };

static struct buffer json_file(const bdp_tables *tables, uint64_t style)
{
    const bool bare = style & 1 && tables->count == 1;
    struct buffer file = {0};

    add_format(&file, "%s%s", style & 2 ? "{\"tables\": " : "", bare ? "" : "[");
    for (size_t t = 0; t < tables->count; t++) {
        add_format(&file, "%s{\"offset\": %" PRId32 ", \"cdf\": [0", t > 0 ? ",\n" : "",
                   tables->rows[t].offset);
        for (size_t s = 1; s < tables->rows[t].length; s++)
            add_format(&file, ", %" PRIu32 "%s", tables->rows[t].cdf[s], style & 4 ? ".0" : "");
        add_format(&file, "]}");
    }
    add_format(&file, "%s%s", bare ? "" : "]", style & 2 ? "}" : "");
    return file;
}

/* Three arrays, of which the input may spoil a value or a shape. A length is the value that
 * matters most, so the style may put the last at its row's end, or just past it. */
static struct buffer archive_file(struct bytes *in, const bdp_tables *tables, enum origin origin,
                                  uint64_t style, bool spoilt)
{
    static const char *const names[][3] = {{"quantized_cdf", "cdf_length", "offset"},
                                           {"y._quantized_cdf", "y._cdf_length", "y._offset"},
                                           {"a/b/cdfs", "a/b/cdfs_sizes", "a/b/offsets"}};
    static const bdp_type types[] = {BDP_INT32, BDP_INT64, BDP_FLOAT64};
    const size_t rows = tables->count;
    size_t width = 0;
    struct member members[3];

    for (size_t t = 0; t < rows; t++)
        width = tables->rows[t].length > width ? tables->rows[t].length : width;
    if (rows * width > 4 * account.allowance)
        return json_file(tables, style);
    account.earned += rows * width;

    int32_t *values = allocate_exactly(rows * (width + 2), sizeof *values);

    for (size_t t = 0; t < rows; t++) {
        memcpy(values + t * width, tables->rows[t].cdf, tables->rows[t].length * sizeof *values);
        values[rows * width + t] = (int32_t)tables->rows[t].length;
        values[rows * (width + 1) + t] = tables->rows[t].offset;
    }
    if (spoilt && rows > 0 && style / 9 % 4 > 0)
        values[rows * (width + 1) - 1] = (int32_t)(width + style / 9 % 4 - 1);
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        struct content *content = &members[i].content;

        members[i] = (struct member){names[style % 3][i],
                                     {.dtype = {types[style / 3 % 3]},
                                      .shape = {i == 0 ? 2 : 1, {rows, width}},
                                      .count = i == 0 ? rows * width : rows,
                                      .values = values + (i == 0 ? 0 : rows * (width + i - 1))},
                                     0};
        if (spoilt && take_flag(in)) {
            content->count -= take_below(in, content->count + 1);
            content->shape = (struct shape){content->count != 1, {content->count}};
        }
        if (spoilt)
            take_values(in, content);
    }

    const struct form form = take_form(in);
    const struct buffer file = (origin == ZIP ? npz_file : safetensors_file)(members, 3, form);

    free(values);
    return file;
}

/* NULL for a refusal. Some allocation fails, if `granted` is small. */
static bdp_tables *load(struct bytes *fields, struct bytes file, const struct reading *reading,
                        size_t granted)
{
    struct delivery delivery;
    struct message message = {0};
    bdp_tables *tables = NULL;
    bdp_error where;

    take_delivery(fields, &delivery, file);
    if (granted < 32)
        watch_heap(granted, 1);
    if (load_table_file(&delivery.feed, reading, &tables, &message))
        REQUIRE(tables != NULL && message.text[0] == '\0');
    else
        REQUIRE(tables == NULL && message.text[0] != '\0');
    (void)heap_use();
    for (size_t t = 0; tables != NULL && t < tables->count; t++)
        REQUIRE(bdp_check_table(&tables->rows[t], &where) == BDP_OK);
    close_feed(&delivery.feed);
    return tables;
}

static void try_saved_tables(struct bytes *in, enum origin origin)
{
    const uint64_t style = take_number(in);
    const bool spoilt = take_flag(in);
    bdp_tables *tables = take_tables(in, (struct room){.tables = DEFAULT_MAX_TABLES});
    struct buffer file =
        origin == JSON ? json_file(tables, style) : archive_file(in, tables, origin, style, spoilt);
    const struct reading reading = {.max_elements = file.size,
                                    .max_tables = spoilt ? take_number(in) : 0};

    account.earned += file.size / 4;
    if (spoilt)
        take_edits(in, &file);

    bdp_tables *loaded =
        load(in, bytes_of(file), &reading, spoilt ? (size_t)take_number(in) - 1 : SIZE_MAX);

    REQUIRE(spoilt || same_tables(tables, loaded));
    bdp_tables_free(loaded);
    bdp_tables_free(tables);
    free(file.data);
}

void fuzz_table_file(struct bytes in)
{
    const enum origin origin = (enum origin)take_below(&in, ORIGINS);
    struct message name;

    if (origin != GIVEN) {
        try_saved_tables(&in, origin);
        return;
    }

    const struct reading reading = take_reading(&in, &name);
    struct bytes fields = take_bytes(&in);

    bdp_tables_free(load(&fields, in, &reading, SIZE_MAX));
}
