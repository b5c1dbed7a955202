/* What a request needs of each limit. An invalid one needs what it claims. */
#include <stdlib.h>
#include <string.h>

#include "parts.h"
#include "protocol/json/serve.h"
#include "support/names.h"
#include "vectors/forge/forge.h"
#include "vectors/limits.h"

#define GAUSSIAN_SLOTS 3132 /* [GAUSS-3] of table 63 */

struct needs {
    struct limits least;
    int64_t segments;
    bool own_tables;
};

static void need(struct needs *needs, enum limit limit, int64_t n)
{
    if (n > (int64_t)needs->least.of[limit])
        needs->least.of[limit] = (uint64_t)(n < PROTOCOL_MAX ? n : PROTOCOL_MAX);
}

/* A name that the specification lacks is for every device to refuse. */
static void need_choices(struct needs *needs, const struct parameters *p)
{
    if ((unsigned)p->layout <= BDP_LAYOUT_FR)
        needs->least.of[LIMIT_LAYOUTS] |= 1U << p->layout;
    if ((unsigned)p->index <= BDP_INDEX_BIC)
        needs->least.of[LIMIT_INDEX_CODES] |= 1U << p->index;
    if ((unsigned)p->split <= BDP_SPLIT_INTERLEAVED)
        needs->least.of[LIMIT_SPLITS] |= 1U << p->split;
}

static void need_largest(struct needs *needs, enum limit limit, const json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++)
        need(needs, limit, item(list, i));
}

/* The least value that has all the bits which a bound allows. */
static int64_t announced(int64_t bound)
{
    return bound > 1 ? INT64_C(1) << (bdp_bit_length((uint64_t)bound - 1) - 1) : 0;
}

static void need_index(struct needs *needs, struct bytes code, bdp_index index, int64_t N_e)
{
    const struct index_parts parts = index_parts(code, index, (uint64_t)N_e);
    const int64_t least = announced(INT64_C(1) << parts.k);

    need(needs, LIMIT_SEGMENT_BYTES, (int64_t)parts.largest);
    if (least > 0)
        need(needs, LIMIT_SEGMENT_BYTES, index == BDP_INDEX_BIC ? (least + N_e - 1) / N_e : least);
}

static void need_frame(struct needs *needs, struct bytes code, struct parameters p, uint64_t N_s)
{
    need(needs, LIMIT_STREAMS, (int64_t)N_s);
    p.N_s = (size_t)N_s;
    if (N_s >= 1 && N_s <= MAX_COUNT)
        need_index(needs, code, p.index, (int64_t)bdp_segment_count(&p));
}

static void need_built_in(struct needs *needs)
{
    need(needs, LIMIT_TABLES, GAUSSIAN_TABLES);
    need(needs, LIMIT_TABLE_SLOTS, GAUSSIAN_SLOTS);
}

static void need_file(struct needs *needs, struct bytes code)
{
    const struct file_parts parts = file_parts(code);

    need_choices(needs, &parts.p);
    need(needs, LIMIT_SYMBOLS, (int64_t)parts.elements);
    need(needs, LIMIT_TABLES, (int64_t)parts.table_count);
    need(needs, LIMIT_TABLE_SLOTS, (int64_t)parts.slots);
    needs->own_tables |= parts.stored;
    if (!parts.stored)
        need_built_in(needs);
    for (size_t f = 0; f < parts.frame_count; f++) {
        need(needs, LIMIT_PASSES, 1);
        need_frame(needs, parts.frames[f].bytes, parts.p, parts.frames[f].N_s);
    }
    free(parts.frames);
}

static void need_tables(struct needs *needs, const json_t *request)
{
    const json_t *tables = json_object_get(request, "tables");
    const bool file = is_op(request, "file.encode");
    json_t *built_in = json_array_size(tables) == GAUSSIAN_TABLES ? gaussian_tables() : NULL;

    need(needs, LIMIT_TABLES, (int64_t)json_array_size(tables));
    for (size_t t = 0; t < json_array_size(tables); t++)
        need(needs, LIMIT_TABLE_SLOTS, (int64_t)length_at(json_array_get(tables, t), "cdf") - 1);
    needs->own_tables = tables != NULL && (file || !json_equal(tables, built_in));
    if (file && tables == NULL)
        need_built_in(needs);
    json_decref(built_in);
}

static int64_t symbols_in(const json_t *pass)
{
    const size_t symbols = length_at(pass, "symbols") + length_at(pass, "scales");
    const size_t indexes = length_at(pass, "indexes");

    return (int64_t)(symbols > indexes ? symbols : indexes);
}

/* The sizes that bits give, whether or not their padding is right. */
static void need_tree(struct needs *needs, const json_t *request)
{
    struct call call = REFERENCE_CALL(request);
    struct bit_reader in = get_bits(&call, TOP, "bits");
    const size_t count = get_count(&call, "count", "RTC-7");
    uint64_t *b = allocate(count, sizeof *b);

    if (!call.refused && integer_at(request, "bound") > 0)
        (void)bdp_get_rtc(&in, b, count, (uint64_t)integer_at(request, "bound"));
    for (size_t i = 0; i < count; i++)
        need(needs, LIMIT_SEGMENT_BYTES, (int64_t)b[i]);
    free(b);
    close_call(&call);
}

static int64_t digits_at(const json_t *object, const char *key)
{
    return (int64_t)json_string_length(json_object_get(object, key));
}

static void need_code(struct needs *needs, const json_t *request, const json_t *reply)
{
    const char *op = text_at(request, "op");
    const struct buffer hex = bytes_at(is_decoding(op) ? request : reply, "hex");
    const struct bytes code = {hex.data, hex.size};
    const struct parameters p = parameters_of(request);

    if (has_word("index.encode index.decode", op))
        need_index(needs, code, p.index, needs->segments);
    else if (has_word("frame.encode frame.decode", op))
        need_frame(needs, code, p, p.N_s);
    else if (has_word("file.encode file.decode", op) && code.size > 0)
        need_file(needs, code);
    else
        need(needs, LIMIT_SEGMENT_BYTES, (int64_t)code.size);
    if (is_op(request, "rtc.decode"))
        need_tree(needs, request);
    free(hex.data);
}

static struct needs measure(const json_t *request, const json_t *reply)
{
    const json_t *passes = json_object_get(request, "passes");
    const struct parameters p = parameters_of(request);
    const bool mixed = is_op(request, "mixed.decode");
    const int64_t count = integer_at(request, "count");
    const int64_t bodies = digits_at(json_object_get(request, "forward"), "body") +
                           digits_at(json_object_get(request, "backward"), "body");
    int64_t symbols = symbols_in(request);
    struct needs needs = {.segments = (int64_t)length_at(request, "sizes") + (mixed ? 0 : count)};

    for (size_t i = 0; i < json_array_size(passes); i++)
        symbols += symbols_in(json_array_get(passes, i));
    need(&needs, LIMIT_SYMBOLS, symbols);
    need(&needs, LIMIT_PASSES, (int64_t)json_array_size(passes));
    need(&needs, LIMIT_STREAMS, is_op(request, "join") ? 2 : integer_at(request, "streams"));
    need(&needs, LIMIT_STREAMS, (int64_t)length_at(request, "states"));
    need_largest(&needs, LIMIT_STREAMS, json_object_get(request, "streams"));
    need_largest(&needs, LIMIT_SEGMENT_BYTES, json_object_get(request, "sizes"));
    need(&needs, LIMIT_SEGMENT_BYTES, integer_at(request, "n") + integer_at(reply, "n"));
    need(&needs, LIMIT_SEGMENT_BYTES, announced(integer_at(request, "u")));
    need(&needs, LIMIT_SEGMENT_BYTES, announced(integer_at(request, "bound")));
    need(&needs, LIMIT_SEGMENT_BYTES,
         bodies / 2 + (digits_at(request, "raw") + (mixed ? count : 0)) / 8);
    need_choices(&needs, &p);
    need_tables(&needs, request);
    need_code(&needs, request, reply);
    return needs;
}

json_t *needs_of(const json_t *request, const json_t *reply)
{
    json_t *asked = reply == NULL ? ask_reference(request) : NULL;
    const struct needs needs = measure(request, reply != NULL ? reply : asked);
    json_t *object = limits_json(&needs.least);

    if (needs.segments > 0)
        with_value(object, "segments", json_integer(needs.segments));
    if (needs.own_tables)
        with_value(object, LIMIT_NAMES[LIMIT_BUILTIN_TABLES], json_false());
    json_decref(asked);
    return object;
}

int64_t needed_of(const struct limits *limits, const json_t *needs, enum limit limit)
{
    const int64_t segments = integer_at(needs, "segments");

    if (limit == LIMIT_STREAMS && segments > 0)
        return admits(limits, LIMIT_LAYOUTS, BDP_LAYOUT_UNI) ? segments : 2 * segments - 1;
    return integer_at(needs, LIMIT_NAMES[limit]);
}

static bool is_beyond(const struct limits *limits, const json_t *needs, enum limit limit)
{
    const json_t *value = json_object_get(needs, LIMIT_NAMES[limit]);

    if (limits->of[limit] == 0)
        return false;
    if (limit == LIMIT_BUILTIN_TABLES)
        return json_is_false(value);
    if (choices_of(limit) == NULL)
        return needed_of(limits, needs, limit) > (int64_t)limits->of[limit];
    return value != NULL && !admits(limits, limit, find_name(choices_of(limit), word_at(value, 0)));
}

const char *exceeded_limit(const struct limits *limits, const json_t *vector)
{
    if (!has_limits(limits))
        return NULL;

    json_t *needs = json_incref(json_object_get(vector, "needs"));
    enum limit limit = 0;

    if (needs == NULL)
        needs = needs_of(json_object_get(vector, "request"), json_object_get(vector, "reply"));
    while (limit < LIMIT_COUNT && !is_beyond(limits, needs, limit))
        limit++;
    json_decref(needs);
    return LIMIT_NAMES[limit];
}
