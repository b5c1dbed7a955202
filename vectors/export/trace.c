/* The coder's state after each symbol. A decoder knows the encoder's state too
 * (FRAME-6), so one walk through the code gives the trace of both. */
#include "export.h"
#include "protocol/json/serve.h"

static void note_state(json_t *fields, size_t k, const struct decoder *d)
{
    static const char *const NAMES[] = {"trace.stream", "trace.shifted", "trace.low", "trace.range",
                                        "trace.code"};
    const int64_t values[] = {(int64_t)k, (int64_t)d->shifted, bdp_decoder_low(d), d->range,
                              d->code};

    for (size_t i = 0; i < COUNT_OF(NAMES); i++) {
        if (json_object_get(fields, NAMES[i]) == NULL)
            with_value(fields, NAMES[i], json_array());
        append(json_object_get(fields, NAMES[i]), values[i]);
    }
}

static void trace_pass(json_t *fields, struct call *call, struct frame_decoder *f,
                       struct holder object)
{
    struct pass pass = {.tables = call->tables, .index_type = BDP_UINT32, .symbol_type = BDP_INT32};

    pass.indexes = get_u32s(call, object, "indexes", "TAB-5", &pass.count);

    int32_t *symbols = scratch(call, pass.count, sizeof *symbols);

    for (size_t i = 0; i < pass.count && !call->refused; i++) {
        const size_t k = bdp_stream_of(&f->p, i, pass.count);

        if (passes(call, bdp_decode_symbol(f, &pass, symbols, i, &call->where)))
            note_state(fields, k, &f->streams[k]);
    }
}

static void trace_frame(json_t *fields, struct call *call, struct bytes code)
{
    const size_t count = get_frame(call);
    struct frame_decoder f = {.p = call->options.p};

    f.streams = scratch(call, f.p.N_s, sizeof *f.streams);
    f.b = scratch(call, f.p.N_s, sizeof *f.b);
    f.h = scratch(call, f.p.N_s + 1, sizeof *f.h);
    if (passes(call, bdp_check_parameters(&f.p)))
        passes(call, bdp_open_frame(&f, code, &call->where));
    for (size_t i = 0; i < count; i++)
        trace_pass(fields, call, &f, (struct holder){"passes", i});
}

static void trace_mixed(json_t *fields, struct call *call, struct bytes code)
{
    struct decoder d;
    struct frame_decoder f = {.p = {.N_s = 1}, .streams = &d};

    get_tables(call);
    passes(call, bdp_start_decoder(&d, (struct source){code, FORWARD}));
    trace_pass(fields, call, &f, TOP);
}

void add_trace(json_t *fields, const json_t *vector)
{
    const json_t *request = json_object_get(vector, "request");
    const char *op = text_at(request, "op");
    const bool framed = has_word("frame.encode frame.decode", op);

    if (name_at(vector, "kind", KIND_NAMES) == INVALID ||
        !(framed || has_word("mixed.encode mixed.decode", op)))
        return;

    struct call call = REFERENCE_CALL(request);
    const struct bytes code =
        hex_in(&call, is_decoding(op) ? request : json_object_get(vector, "reply"));

    (framed ? trace_frame : trace_mixed)(fields, &call, code);
    if (call.refused)
        fail("cannot trace %s: %s", text_at(vector, "id"), text_at(refusal_of(&call), "error"));
    close_call(&call);
}
