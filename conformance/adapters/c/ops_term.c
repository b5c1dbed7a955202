/* The operations of chapters 6 and 7: the ways to end a stream. */
#include <stdlib.h>

#include "ops.h"
#include "tool/common/names.h"

static bdp_stream get_state(struct call *call, const json_t *object)
{
    const struct span span = {0, UINT32_MAX, "TERM-1"};
    bdp_stream state = {0};

    state.low = (uint32_t)get_integer(call, object, "low", span);
    state.range = (uint32_t)get_integer(call, object, "range", span);
    return state;
}

static bdp_stream get_stream(struct call *call, const char *key)
{
    const json_t *object = json_object_get(call->request, key);
    const struct bytes body = get_hex(call, object, "body");
    bdp_stream stream = get_state(call, object);

    stream.body = body.data;
    stream.size = body.size;
    return stream;
}

json_t *op_terminate(struct call *call)
{
    const bdp_stream state = get_state(call, call->request);
    int renormalized = 0;
    int32_t U = 0;
    int32_t V = 0;

    if (!passes(call, bdp_terminate(state.low, state.range, &renormalized, &U, &V)))
        return NULL;
    return json_pack("{s:b, s:i, s:i}", "renormalized", renormalized, "U", U, "V", V);
}

json_t *op_join(struct call *call)
{
    const bdp_layout layout = (bdp_layout)get_name(call, "layout", LAYOUT_NAMES, "TERM-8");
    const bdp_stream forward = get_stream(call, "forward");
    const bdp_stream backward = get_stream(call, "backward");
    const size_t capacity = forward.size + backward.size + 4;
    uint8_t *out = scratch(call, capacity, 1);
    size_t size = 0;
    int shared = 0;

    if (call->refused || !passes(call, bdp_join(layout, &forward, &backward, out, capacity, &size,
                                                &shared, &call->where)))
        return NULL;
    return json_pack("{s:o, s:b}", "hex", hex_json((struct bytes){out, size}), "shared", shared);
}

json_t *op_mixed_terminate(struct call *call)
{
    const bdp_stream state = get_state(call, call->request);

    if (!passes(call, bdp_check_state(state.range)))
        return NULL;

    const struct bit_ending ending = bdp_bit_ending(state.low, state.range);

    return json_pack("{s:i, s:i}", "s", (int)ending.s, "T", (int)ending.T);
}

/* Ends the stream with the request's raw bits, and frees its body. */
static json_t *reply_mixed(struct call *call, struct encoder *e)
{
    struct bit_reader in = get_bits(call, "raw");
    const size_t r = (size_t)in.size;
    bool *raw = scratch(call, r, sizeof *raw);
    json_t *reply = NULL;

    for (size_t j = 0; j < r && !call->refused; j++)
        raw[j] = bdp_get_bit(&in);
    if (!call->refused && passes(call, bdp_put_mixed(e, raw, r)))
        reply = json_pack("{s:o}", "hex", hex_json((struct bytes){e->body.data, e->body.size}));
    free(e->body.data);
    return reply;
}

json_t *op_mixed_join(struct call *call)
{
    const bdp_stream stream = get_stream(call, "forward");
    struct encoder e = {.low = stream.low, .range = stream.range};

    bdp_put_bytes(&e.body, (struct bytes){stream.body, stream.size});
    passes(call, e.body.failed ? BDP_ERR_MEMORY : bdp_check_encoder(&e));
    return reply_mixed(call, &e);
}

/* The arithmetic stream of a mixed segment is one pass on one stream. */
static const struct parameters ONE_STREAM = {.N_s = 1};

static struct pass get_mixed_pass(struct call *call)
{
    struct pass pass = {.index_type = BDP_UINT32, .symbol_type = BDP_INT32};

    get_tables(call);
    pass.tables = call->tables;
    pass.indexes = get_u32s(call, call->request, "indexes", "TAB-5", &pass.count);
    return pass;
}

json_t *op_mixed_encode(struct call *call)
{
    const struct pass pass = get_mixed_pass(call);
    size_t count = 0;
    const int32_t *symbols = get_symbols(call, call->request, &count);
    struct encoder e = {0};
    struct frame_encoder f = {.p = ONE_STREAM, .streams = &e};

    expect_length(call, "indexes", pass.count, count);
    bdp_start_encoder(&e);
    for (size_t i = 0; i < count && !call->refused; i++)
        passes(call, bdp_encode_symbol(&f, &pass, symbols, i, &call->where));
    return reply_mixed(call, &e);
}

json_t *op_mixed_decode(struct call *call)
{
    const struct pass pass = get_mixed_pass(call);
    const struct bytes segment = get_hex(call, call->request, "hex");
    const uint64_t r = (uint64_t)get_integer(call, call->request, "count",
                                             (struct span){0, PROTOCOL_MAX, "MIX-5"});
    int32_t *symbols = scratch(call, pass.count, sizeof *symbols);
    struct decoder d;
    struct frame_decoder f = {.p = ONE_STREAM, .streams = &d};

    passes(call, bdp_start_decoder(&d, (struct source){segment, FORWARD}));
    for (size_t i = 0; i < pass.count && !call->refused; i++)
        passes(call, bdp_decode_symbol(&f, &pass, symbols, i, &call->where));
    if (call->refused || !passes(call, bdp_check_mixed(&d, r)))
        return NULL;

    struct bit_writer raw = {0};

    for (uint64_t j = 0; j < r; j++)
        bdp_put_bit(&raw, bdp_get_raw_bit(segment, j));

    json_t *reply = json_pack("{s:o, s:o}", "symbols", list_json(symbols, BDP_INT32, pass.count),
                              "raw", bits_json(&raw));

    free(raw.bytes.data);
    return reply;
}
