#include "side_information.h"

#include <float.h>
#include <stdlib.h>

#include "arrays/broadcast.h"
#include "support/messages.h"

/* [GAUSS-2] C leaves the narrowing of a double past the floats undefined. */
static float to_float32(double x)
{
    return (float)(x > FLT_MAX ? FLT_MAX : x < -FLT_MAX ? -FLT_MAX : x);
}

static void *indexes_of_scales(const struct side *side, const struct array *array,
                               size_t table_count)
{
    if (table_count != GAUSSIAN_TABLES)
        fail("%s: scales choose among 64 tables, at CompressAI's scales, but there %s %zu here; "
             "give --indexes",
             side->name, table_count == 1 ? "is" : "are", table_count);

    float *scales = allocate(array->count, sizeof *scales);
    uint8_t *indexes = allocate(array->count, sizeof *indexes);
    bdp_error error;

    for (size_t i = 0; i < array->count; i++)
        scales[i] = to_float32(array_value(array, i));
    if (bdp_scale_indexes(scales, array->count, indexes, &error) != BDP_OK)
        fail("%s: %s, which is %s", side->name, error_text(&error).text,
             position_text(&array->shape, (uint64_t)error.position).text);
    free(scales);
    return indexes;
}

static void *checked_indexes(const struct side *side, const struct array *array, size_t table_count)
{
    struct message message;
    int32_t *values = array_integers(array, &message);

    if (values == NULL)
        fail("%s: %s; if these are scales, give them with --scales", side->name, message.text);

    struct array indexes = {.type = side->type,
                            .data = allocate(array->count, type_size(side->type))};

    for (size_t i = 0; i < array->count; i++) {
        if (values[i] < 0 || (size_t)values[i] >= table_count)
            fail("%s: the index %ld at %s names no table [TAB-5]: there %s %zu, counted from 0",
                 side->name, (long)values[i], position_text(&array->shape, i).text,
                 table_count == 1 ? "is" : "are", table_count);
        array_set(&indexes, i, values[i]);
    }
    free(values);
    return indexes.data;
}

struct side load_side(const struct call *call, const struct shape *symbols, size_t table_count)
{
    const bool scales = flag_given(call, &FLAG_SCALES);
    const char *path = flag_text(call, scales ? &FLAG_SCALES : &FLAG_INDEXES);
    struct side side = {.type = table_count <= UINT8_MAX + 1 ? BDP_UINT8 : BDP_UINT32};
    struct broadcast plan;
    struct message message;

    if (path == NULL)
        return side;
    side.name = input_name(path);

    const struct reading reading = {.whole = !scales, .most_useful = shape_count(symbols)};
    const struct array array = load_array(call, path, &FLAG_SIDE_DTYPE, reading);

    if (!plan_broadcast(&array.shape, symbols, &plan, &message))
        fail("%s: %s", side.name, message.text);

    void *indexes = scales ? indexes_of_scales(&side, &array, table_count)
                           : checked_indexes(&side, &array, table_count);

    free(array.data);
    side.indexes = allocate(shape_count(symbols), type_size(side.type));
    apply_broadcast(&plan, side.indexes, indexes, type_size(side.type));
    free(indexes);
    return side;
}

struct pass pass_of(const struct side *side, const bdp_tables *tables, size_t first, size_t count)
{
    const uint8_t *indexes = side->indexes;

    return (struct pass){.tables = tables,
                         .indexes =
                             indexes != NULL ? indexes + first * type_size(side->type) : NULL,
                         .index_type = side->type,
                         .symbol_type = BDP_INT32,
                         .count = count};
}
