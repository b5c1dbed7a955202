/* The operations of chapters 6 and 7: the ways to end a stream. */
#include <stdlib.h>

#include "ops.h"

static bdp_stream get_state(struct call *call, struct holder object)
{
    const struct span span = {0, UINT32_MAX, "TERM-1"};
    bdp_stream state = {0};

    state.low = (uint32_t)get_integer(call, object, "low", span);
    state.range = (uint32_t)get_integer(call, object, "range", span);
    return state;
}

static bdp_stream get_stream(struct call *call, const char *key)
{
    const struct holder object = {key, 0};
    const struct bytes body = get_hex(call, object, "body");
    bdp_stream stream = get_state(call, object);

    stream.body = body.data;
    stream.size = body.size;
    return stream;
}

void op_terminate(struct call *call)
{
    const bdp_stream state = get_state(call, TOP);
    int renormalized = 0;
    int32_t U = 0;
    int32_t V = 0;

    if (!passes(call, bdp_terminate(state.low, state.range, &renormalized, &U, &V)))
        return;
    put_scalar(call, "renormalized", renormalized);
    put_scalar(call, "U", U);
    put_scalar(call, "V", V);
}

void op_join(struct call *call)
{
    const bdp_layout layout = (bdp_layout)get_name(call, "layout", "TERM-8");
    const bdp_stream forward = get_stream(call, "forward");
    const bdp_stream backward = get_stream(call, "backward");
    const size_t capacity = forward.size + backward.size + 4;
    uint8_t *out = scratch(call, capacity, 1);
    size_t size = 0;
    int shared = 0;

    if (call->refused || !passes(call, bdp_join(layout, &forward, &backward, out, capacity, &size,
                                                &shared, &call->where)))
        return;
    put_bytes(call, "hex", (struct bytes){out, size});
    put_scalar(call, "shared", shared);
}

void op_mixed_terminate(struct call *call)
{
    const bdp_stream state = get_state(call, TOP);

    if (!passes(call, bdp_check_state(state.range)))
        return;

    const struct bit_ending ending = bdp_bit_ending(state.low, state.range);

    put_scalar(call, "s", ending.s);
    put_scalar(call, "T", (int64_t)ending.T);
}

/* Ends the stream with the request's raw bits, and frees its body. */
static void put_mixed(struct call *call, struct encoder *e)
{
    struct bit_reader in = get_bits(call, TOP, "raw");
    const size_t r = (size_t)in.size;
    bool *raw = scratch(call, r, sizeof *raw);

    for (size_t j = 0; j < r && !call->refused; j++)
        raw[j] = bdp_get_bit(&in);
    if (!call->refused && passes(call, bdp_put_mixed(e, raw, r)))
        put_bytes(call, "hex", (struct bytes){e->body.data, e->body.size});
    free(e->body.data);
}

void op_mixed_join(struct call *call)
{
    const bdp_stream stream = get_stream(call, "forward");
    struct encoder e = {.low = stream.low, .range = stream.range};

    bdp_put_bytes(&e.body, (struct bytes){stream.body, stream.size});
    passes(call, e.body.failed ? BDP_ERR_MEMORY : bdp_check_encoder(&e));
    put_mixed(call, &e);
}

/* The arithmetic stream of a mixed segment is one pass on one stream. */
static const struct parameters ONE_STREAM = {.N_s = 1};

static struct pass get_mixed_pass(struct call *call)
{
    struct pass pass = {.index_type = BDP_UINT32, .symbol_type = BDP_INT32};

    get_tables(call);
    pass.tables = call->tables;
    pass.indexes = get_u32s(call, TOP, "indexes", "TAB-5", &pass.count);
    return pass;
}

void op_mixed_encode(struct call *call)
{
    const struct pass pass = get_mixed_pass(call);
    size_t count = 0;
    const int32_t *symbols = get_symbols(call, TOP, &count);
    struct encoder e = {0};
    struct frame_encoder f = {.p = ONE_STREAM, .streams = &e};

    expect_length(call, "indexes", pass.count, count);
    bdp_start_encoder(&e);
    for (size_t i = 0; i < count && !call->refused; i++)
        passes(call, bdp_encode_symbol(&f, &pass, symbols, i, &call->where));
    put_mixed(call, &e);
}

void op_mixed_decode(struct call *call)
{
    const struct pass pass = get_mixed_pass(call);
    const struct bytes segment = get_hex(call, TOP, "hex");
    const uint64_t r =
        (uint64_t)get_integer(call, TOP, "count", (struct span){0, PROTOCOL_MAX, "MIX-5"});
    int32_t *symbols = scratch(call, pass.count, sizeof *symbols);
    struct decoder d;
    struct frame_decoder f = {.p = ONE_STREAM, .streams = &d};

    passes(call, bdp_start_decoder(&d, (struct source){segment, FORWARD}));
    for (size_t i = 0; i < pass.count && !call->refused; i++)
        passes(call, bdp_decode_symbol(&f, &pass, symbols, i, &call->where));
    if (call->refused || !passes(call, bdp_check_mixed(&d, r)))
        return;

    struct bit_writer raw = {0};

    for (uint64_t j = 0; j < r; j++)
        bdp_put_bit(&raw, bdp_get_raw_bit(segment, j));
    put_list(call, "symbols", symbols, BDP_INT32, pass.count);
    put_bits(call, "raw", &raw);
}
