/* A random good request for each operation. */
#include <inttypes.h>
#include <string.h>

#include "specimen.h"
#include "support/names.h"

static size_t draw_count(struct random *random, size_t least, size_t most)
{
    return (size_t)draw(random, (int64_t)least, (int64_t)(most > least ? most : least));
}

/* Of sizes, or of streams. */
static size_t draw_limited_count(struct random *random, size_t most)
{
    return draw_count(random, 1, most < MAX_COUNT ? most : MAX_COUNT);
}

static void add_name(struct random *random, json_t *request, const char *key,
                     const char *const *names, int64_t first, int64_t last)
{
    with_value(request, key, json_string(names[draw(random, first, last)]));
}

static void add_arrangement(struct random *random, json_t *request)
{
    add_name(random, request, "layout", LAYOUT_NAMES, 0, BDP_LAYOUT_FR);
    add_name(random, request, "index", INDEX_NAMES, 0, BDP_INDEX_BIC);
    add_name(random, request, "split", SPLIT_NAMES, 0, BDP_SPLIT_INTERLEAVED);
}

static const json_t *add_tables(struct random *random, json_t *request)
{
    with_value(request, "tables", draw_tables(random, draw_count(random, 1, 3)));
    return json_object_get(request, "tables");
}

static void fill_bounded(struct random *random, json_t *request, size_t size)
{
    const int64_t u = 1 + draw_magnitude(random, size < 53 ? (unsigned)size : 53) % PROTOCOL_MAX;

    with(request, "{'n':%" PRId64 ",'u':%" PRId64 "}", draw(random, 0, u - 1), u);
}

static void fill_rtc(struct random *random, json_t *request, size_t size)
{
    const int64_t T = 1 + draw_magnitude(random, one_in(random, 8) ? 52 : 16);

    with_value(request, "sizes", draw_sizes(random, draw_limited_count(random, size), 0, T - 1));
    with_value(request, "bound", json_integer(T));
}

static void fill_index(struct random *random, json_t *request, size_t size)
{
    const size_t count = draw_limited_count(random, size);
    const int64_t most = one_in(random, 4) ? INT32_MAX / (int64_t)count : 300;

    add_name(random, request, "index", INDEX_NAMES, 0, BDP_INDEX_BIC);
    with_value(request, "sizes", draw_sizes(random, count, 1, most));
}

static void fill_state(struct random *random, json_t *request, size_t size)
{
    (void)size;
    json_object_update_new(request, draw_state(random));
}

static void fill_join(struct random *random, json_t *request, size_t size)
{
    add_name(random, request, "layout", LAYOUT_NAMES, BDP_LAYOUT_FB, BDP_LAYOUT_FR);
    with_value(request, "forward", draw_stream(random, size / 2));
    with_value(request, "backward", draw_stream(random, size / 2));
}

static void fill_frame(struct random *random, json_t *request, size_t size)
{
    const size_t count = one_in(random, 2) ? 1 : draw_count(random, 0, 4);
    json_t *passes = json_array();

    add_arrangement(random, request);
    with(request, "{'streams':%zu}", draw_limited_count(random, one_in(random, 4) ? size : 6));

    const json_t *tables = add_tables(random, request);

    for (size_t i = 0; i < count; i++)
        json_array_append_new(passes,
                              draw_pass(random, tables, draw_count(random, 0, size / count)));
    with_value(request, "passes", passes);
}

static void add_raw(struct random *random, json_t *request, size_t size)
{
    with_value(request, "raw", draw_digits(random, draw_count(random, 0, size), 2));
}

static void fill_mixed_join(struct random *random, json_t *request, size_t size)
{
    with_value(request, "forward", draw_stream(random, size));
    add_raw(random, request, size);
}

static void fill_mixed(struct random *random, json_t *request, size_t size)
{
    const json_t *tables = add_tables(random, request);

    json_object_update_new(request, draw_pass(random, tables, draw_count(random, 0, size)));
    add_raw(random, request, size);
}

static void fill_gaussian_table(struct random *random, json_t *request, size_t size)
{
    with(request, "{'table':%zu}", draw_count(random, 0, size < 63 ? size : 63));
}

/* Bit patterns from 2^-5 to 2^9, a little beyond the tables on both sides. */
static void fill_scales(struct random *random, json_t *request, size_t size)
{
    json_t *scales = json_array();

    for (size_t i = draw_count(random, 0, size); i > 0; i--) {
        const int64_t sign = one_in(random, 16) ? INT64_C(1) << 31 : 0;

        append(scales, sign + draw(random, 0x3D000000, 0x44000000));
    }
    with_value(request, "scales", scales);
}

/* Stored tables take any int32. The built-in ones get values that any signed type holds. */
static void add_elements(struct random *random, json_t *request, size_t count)
{
    static const char *const SIGNED[] = {"int32", "int64",   "float64", "int8",
                                         "int16", "float16", "float32"};
    const bool stored = one_in(random, 2);
    const bool indexed = one_in(random, 2);

    add_name(random, request, "type", SIGNED, 0, stored ? 2 : 6);
    if (stored) {
        json_t *tables = draw_tables(random, indexed ? 3 : 1);

        json_object_update_new(request, draw_pass(random, tables, count));
        with_value(request, "tables", tables);
    } else {
        with_value(request, "symbols", draw_sizes(random, count, -9, 9));
        with_value(request, "indexes", draw_sizes(random, count, 0, GAUSSIAN_TABLES - 1));
    }
    if (!indexed)
        json_object_del(request, "indexes");
}

static void fill_file(struct random *random, json_t *request, size_t size)
{
    const bool sequence = one_in(random, 2);
    const size_t frames = sequence ? draw_count(random, 0, 3) : 1;
    const size_t rows = draw_count(random, 1, 2);
    const size_t columns = draw_count(random, 0, size / rows / (frames > 0 ? frames : 1));

    add_arrangement(random, request);
    if (sequence)
        with(request, "{'sequence':true,'shape':[%zu,%zu,%zu]}", frames, rows, columns);
    else
        with(request, "{'sequence':false,'shape':[%zu,%zu]}", rows, columns);
    with_value(request, "streams", draw_sizes(random, frames, 1, 6));
    add_elements(random, request, frames * rows * columns);
}

json_t *draw_request(struct random *random, const char *op, size_t size)
{
    static const struct {
        const char *op;
        void (*fill)(struct random *random, json_t *request, size_t size);
    } FILLERS[] = {
        {"bounded.encode", fill_bounded},
        {"rtc.encode", fill_rtc},
        {"index.encode", fill_index},
        {"terminate", fill_state},
        {"join", fill_join},
        {"frame.encode", fill_frame},
        {"mixed.terminate", fill_state},
        {"mixed.join", fill_mixed_join},
        {"mixed.encode", fill_mixed},
        {"gaussian.table", fill_gaussian_table},
        {"gaussian.indexes", fill_scales},
        {"file.encode", fill_file},
        {"pack", fill_pack},
        {"unpack", fill_unpack},
    };
    const char *encoder = is_decoding(op) ? find_operation(op)->undoes : op;

    for (size_t i = 0; i < COUNT_OF(FILLERS); i++) {
        if (strcmp(FILLERS[i].op, encoder) == 0) {
            json_t *request = parse("{'op':'%s'}", encoder);

            FILLERS[i].fill(random, request, size);
            return request;
        }
    }
    fail("unknown operation %s", op);
}
