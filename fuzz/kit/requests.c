/* Requests from the recipes that fuzz the reference itself. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/files.h"
#include "kit.h"
#include "protocol/json/inverse.h"
#include "support/names.h"

#define MOST_LISTED ((size_t)1 << 20) /* symbols of one request */
#define BUILT_IN_PRICE 8192
#define GAUSSIAN_SLOTS 3132 /* [GAUSS-3] of table 63 */

static size_t limit_or(const struct limits *limits, enum limit limit, size_t most)
{
    return limits->of[limit] > 0 && limits->of[limit] < most ? (size_t)limits->of[limit] : most;
}

static json_t *list_of(const void *items, bdp_type type, size_t count)
{
    return needed(json_of(FORM_INTEGERS, values_of(items, type, count)));
}

static json_t *take_index(struct bytes *in, bool decoding, const struct limits *limits)
{
    const bdp_index code =
        (bdp_index)take_choice(in, BDP_INDEX_BIC + 1, limits->of[LIMIT_INDEX_CODES]);
    const size_t streams = limit_or(limits, LIMIT_STREAMS, 2 * MAX_COUNT + 2);
    const size_t largest = limit_or(limits, LIMIT_SEGMENT_BYTES, UINT32_MAX);
    const size_t most = admits(limits, LIMIT_LAYOUTS, BDP_LAYOUT_UNI) ? streams : (streams + 1) / 2;
    size_t count = 0;
    uint32_t *sizes = take_sizes(in, most <= MAX_COUNT ? most : MAX_COUNT + 1, &count);
    json_t *request = parse("{'op':'index.encode','index':'%s'}", INDEX_NAMES[code]);

    /* Zeros are left to the encoder, and to damage. */
    for (size_t i = 0; i < count; i++)
        sizes[i] = sizes[i] > largest ? (uint32_t)largest : sizes[i] + (decoding && sizes[i] == 0);
    with_value(request, "sizes", list_of(sizes, BDP_UINT32, count));
    if (decoding) {
        struct buffer index = count == 0 || take_flag(in)
                                  ? copy_of(take_bytes(in))
                                  : model_index(code, sizes, count, take_number(in));
        json_t *encoding = request;

        take_edits(in, &index);
        request = decoding_request(encoding, hex_of(index));
        json_decref(encoding);
    }
    free(sizes);
    return request;
}

static json_t *take_join(struct bytes *in, const struct limits *limits)
{
    const unsigned layout = take_choice(in, BDP_LAYOUT_FR + 1, limits->of[LIMIT_LAYOUTS]);
    json_t *request = parse("{'op':'join','layout':'%s'}", LAYOUT_NAMES[layout]);
    size_t room = limit_or(limits, LIMIT_SEGMENT_BYTES, MOST_LISTED);

    for (size_t k = 0; k < 2; k++) {
        struct buffer body;
        const bdp_stream state = take_state(in, room, &body);
        json_t *stream = parse("{'low':%" PRIu32 ",'range':%" PRIu32 "}", state.low, state.range);

        room -= body.size;
        with_value(request, k == 0 ? "forward" : "backward",
                   with_value(stream, "body", hex_of(body)));
    }
    return request;
}

static struct room room_of(const struct limits *limits)
{
    const bool holds_built_in = limit_or(limits, LIMIT_TABLES, SIZE_MAX) >= GAUSSIAN_TABLES &&
                                limit_or(limits, LIMIT_TABLE_SLOTS, SIZE_MAX) >= GAUSSIAN_SLOTS;

    return (struct room){
        .streams = limit_or(limits, LIMIT_STREAMS, MAX_COUNT),
        .symbols = limit_or(limits, LIMIT_SYMBOLS, MOST_LISTED),
        .passes = limit_or(limits, LIMIT_PASSES, MOST_LISTED),
        .tables = limit_or(limits, LIMIT_TABLES, MOST_LISTED),
        .slots = limit_or(limits, LIMIT_TABLE_SLOTS, CDF_TOTAL),
        .layouts = limits->of[LIMIT_LAYOUTS],
        .codes = limits->of[LIMIT_INDEX_CODES],
        .splits = limits->of[LIMIT_SPLITS],
        .built_in_price = holds_built_in ? BUILT_IN_PRICE : UINT64_MAX,
        .only_built_in = limits->of[LIMIT_BUILTIN_TABLES] != 0,
    };
}

static json_t *arranged(const char *op, const struct plan *plan, const bdp_tables *tables)
{
    const struct parameters *p = &plan->options.p;
    json_t *request = parse("{'op':'%s','layout':'%s','index':'%s','split':'%s'}", op,
                            LAYOUT_NAMES[p->layout], INDEX_NAMES[p->index], SPLIT_NAMES[p->split]);

    if (tables != NULL)
        with_value(request, "tables", json_array());
    for (size_t t = 0; tables != NULL && t < tables->count; t++) {
        const struct table *table = &tables->rows[t];

        json_array_append_new(json_object_get(request, "tables"),
                              json_pack("{s:i, s:o}", "offset", (int)table->offset, "cdf",
                                        list_of(table->cdf, BDP_UINT32, table->length)));
    }
    return request;
}

static json_t *with_pass(json_t *object, const struct pass *pass, const void *symbols, bool indexed)
{
    json_t *values = json_array();
    json_t *indexes = json_array();

    for (size_t i = 0; i < pass->count; i++) {
        append(values, symbol_at(pass, symbols, i));
        append(indexes, index_at(pass, i));
    }
    with_value(with_value(object, "symbols", values), "indexes", indexes);
    if (!indexed)
        json_object_del(object, "indexes");
    return object;
}

/* Takes over the request, and the code. */
static json_t *inverse_of(json_t *request, struct buffer code)
{
    json_t *inverse = decoding_request(request, hex_of(code));

    json_decref(request);
    return inverse;
}

static json_t *take_frame_request(struct bytes *in, bool decoding, const struct limits *limits)
{
    struct plan plan = take_plan(in, room_of(limits));
    json_t *request = arranged("frame.encode", &plan, plan.tables);
    json_t *list = json_array();

    for (size_t n = 0; n < plan.pass_count; n++)
        json_array_append_new(list,
                              with_pass(json_object(), &plan.passes[n], plan.symbols[n], true));
    with_value(with(request, "{'streams':%zu}", plan.options.p.N_s), "passes", list);
    if (decoding)
        request = inverse_of(request, take_frame(in, &plan));
    free_plan(&plan);
    return request;
}

static json_t *take_file_request(struct bytes *in, bool decoding, const struct limits *limits)
{
    struct file_plan file = take_file_plan(in, room_of(limits));
    const struct file_header *header = &file.header;
    json_t *request = arranged("file.encode", &file.plan, file.plan.own_tables);
    json_t *streams = json_array();

    for (size_t f = 0; f < header->frames; f++)
        append(streams, (int64_t)file.streams[f]);
    with(request, "{'type':'%s','sequence':%s}", TYPE_NAMES[header->element],
         header->flags & BDP_FILE_SEQUENCE ? "true" : "false");
    with_value(request, "shape", list_of(header->shape, BDP_UINT64, header->rank));
    with_value(request, "streams", streams);
    with_pass(request, file.plan.passes, file.plan.symbols[0], header->flags & BDP_FILE_INDEXED);
    if (decoding) {
        struct buffer bytes = take_file(in, &file);

        take_edits(in, &bytes); /* these leave the checksums wrong */
        request = inverse_of(request, bytes);
    }
    free_file_plan(&file);
    return request;
}

json_t *take_request(struct bytes *in, const char *op, const struct limits *limits)
{
    if (has_word("index.encode index.decode", op))
        return take_index(in, is_decoding(op), limits);
    if (has_word("frame.encode frame.decode", op))
        return take_frame_request(in, is_decoding(op), limits);
    if (has_word("file.encode file.decode", op))
        return take_file_request(in, is_decoding(op), limits);
    return take_join(in, limits);
}
