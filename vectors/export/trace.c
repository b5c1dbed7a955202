/* What a hardware bench needs beside a vector's own fields: the entry points, the coder's state
 * after each symbol, and each stream's bytes. A decoder knows the encoder's state too (FRAME-6),
 * so one walk through the code serves both. */
#include <stdlib.h>

#include "export.h"
#include "protocol/json/serve.h"

struct walk {
    json_t *fields;
    json_t *trace[5]; /* all NULL where none is wanted */
    struct call call;
    struct frame_decoder f;
};

static void note_state(struct walk *w, size_t k)
{
    const struct decoder *d = &w->f.streams[k];
    const int64_t values[] = {(int64_t)k, (int64_t)d->shifted, bdp_decoder_low(d), d->range,
                              d->code};

    for (size_t i = 0; i < COUNT_OF(values); i++)
        append(w->trace[i], values[i]);
}

static void walk_pass(struct walk *w, struct holder object)
{
    struct call *call = &w->call;
    struct pass pass = {.tables = call->tables, .index_type = BDP_UINT32, .symbol_type = BDP_INT32};

    pass.indexes = get_u32s(call, object, "indexes", "TAB-5", &pass.count);

    int32_t *symbols = scratch(call, pass.count, sizeof *symbols);

    for (size_t i = 0; i < pass.count && !call->refused; i++) {
        if (passes(call, bdp_decode_symbol(&w->f, &pass, symbols, i, &call->where)) &&
            w->trace[0] != NULL)
            note_state(w, bdp_stream_of(&w->f.p, i, pass.count));
    }
}

/* [FRAME-2] In the order of reading, with no reversal, up to and with the terminator. */
static void note_streams(struct walk *w)
{
    struct buffer bytes = {0};
    json_t *lengths = json_array();

    for (size_t k = 0; k < w->f.p.N_s; k++) {
        const uint64_t L = bdp_stream_end(&w->f.streams[k]).L;

        for (uint64_t j = 0; j < L; j++)
            bdp_put_byte(&bytes, bdp_stream_byte(&w->f.streams[k].in, j));
        append(lengths, (int64_t)L);
    }
    with_value(w->fields, "stream.hex",
               json_of(FORM_INTEGERS, values_of(bytes.data, BDP_UINT8, bytes.size)));
    with_value(w->fields, "stream.hex.lengths", lengths);
    free(bytes.data);
}

/* An invalid frame has entry points too, if its fault lies inside a stream. */
static void walk_frame(struct walk *w, struct bytes code, bool valid)
{
    struct call *call = &w->call;
    struct frame_decoder *f = &w->f;
    const size_t count = get_frame(call);

    f->p = call->options.p;
    f->streams = scratch(call, f->p.N_s, sizeof *f->streams);
    f->b = scratch(call, f->p.N_s, sizeof *f->b);
    f->h = scratch(call, f->p.N_s + 1, sizeof *f->h);
    if (!passes(call, bdp_check_parameters(&f->p)))
        return;

    const bdp_status status = bdp_open_frame(f, code, &call->where);

    if (status == BDP_OK || status == BDP_ERR_STREAM_START) {
        const struct values h = values_of(f->h, BDP_UINT64, bdp_segment_count(&f->p) + 1);

        with_value(w->fields, "index.size", repeated((int64_t)f->index_size, 1));
        with_value(w->fields, "index.entry_points", json_of(FORM_INTEGERS, h));
    }
    if (!passes(call, status) || !valid)
        return;
    for (size_t i = 0; i < count; i++)
        walk_pass(w, (struct holder){"passes", i});
    if (passes(call, bdp_end_check(f, &call->where)))
        note_streams(w);
}

static void walk_mixed(struct walk *w, struct bytes code)
{
    w->f = (struct frame_decoder){.p = {.N_s = 1},
                                  .streams = scratch(&w->call, 1, sizeof *w->f.streams)};
    get_tables(&w->call);
    if (!w->call.refused &&
        passes(&w->call, bdp_start_decoder(w->f.streams, (struct source){code, FORWARD})))
        walk_pass(w, TOP);
}

static void walk_code(json_t *fields, const json_t *vector, bool valid, bool traced)
{
    static const char *const NAMES[] = {"trace.stream", "trace.shifted", "trace.low", "trace.range",
                                        "trace.code"};
    const json_t *request = json_object_get(vector, "request");
    const char *op = text_at(request, "op");
    struct walk w = {.fields = fields, .call = REFERENCE_CALL(request)};
    const struct bytes code =
        hex_in(&w.call, is_decoding(op) ? request : json_object_get(vector, "reply"));

    for (size_t i = 0; i < COUNT_OF(NAMES) && traced && valid; i++)
        with_value(fields, NAMES[i], w.trace[i] = json_array());
    if (has_word("frame.encode frame.decode", op))
        walk_frame(&w, code, valid);
    else if (w.trace[0] != NULL)
        walk_mixed(&w, code);
    if (valid && w.call.refused)
        fail("cannot trace %s: %s", text_at(vector, "id"), text_at(refusal_of(&w.call), "error"));
    close_call(&w.call);
}

/* Eq. 2, for an index on its own. */
static void add_entry_points(json_t *fields, const json_t *sizes)
{
    json_t *h = repeated(0, 1);

    for (size_t i = 0; i < json_array_size(sizes); i++)
        append(h, item(h, i) + item(sizes, i));
    with_value(fields, "index.entry_points", h);
}

json_t *hardware_fields_of(const json_t *vector, bool traced)
{
    const char *op = text_at(json_object_get(vector, "request"), "op");
    const bool valid = name_at(vector, "kind", KIND_NAMES) != INVALID;
    json_t *fields = fields_of(vector);

    if (has_word("frame.encode frame.decode mixed.encode mixed.decode", op))
        walk_code(fields, vector, valid, traced);
    else if (valid && has_word("index.encode index.decode", op))
        add_entry_points(
            fields, json_object_get(fields, is_decoding(op) ? "reply.sizes" : "request.sizes"));
    return fields;
}
