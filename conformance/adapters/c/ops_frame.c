/* The operations of chapter 8. */
#include "ops.h"

/* Reads what both operations share, and returns the passes. */
static const json_t *get_frame(struct call *call)
{
    get_arrangement(call);
    call->options.p.N_s = get_count(call, "streams", "FRAME-1");
    get_tables(call);
    return get_list(call, call->request, "passes");
}

static void encode_pass(struct call *call, bdp_encoder *encoder, const json_t *pass)
{
    size_t count = 0;
    size_t index_count = 0;
    const int32_t *symbols = get_symbols(call, pass, &count);
    const uint32_t *indexes = get_u32s(call, pass, "indexes", "TAB-5", &index_count);

    expect_length(call, "indexes", index_count, count);
    if (!call->refused)
        passes(call, bdp_encoder_pass(encoder, call->tables, symbols, BDP_INT32, indexes,
                                      BDP_UINT32, count, &call->where));
}

json_t *op_frame_encode(struct call *call)
{
    const json_t *list = get_frame(call);
    bdp_encoder *encoder = NULL;
    struct bytes frame = {0};
    json_t *reply = NULL;

    if (call->refused || !passes(call, bdp_encoder_new(&encoder, &call->options)))
        return NULL;
    for (size_t i = 0; i < json_array_size(list) && !call->refused; i++)
        encode_pass(call, encoder, json_array_get(list, i));
    if (!call->refused &&
        passes(call, bdp_encoder_finish(encoder, &frame.data, &frame.size, &call->where)))
        reply = json_pack("{s:o}", "hex", hex_json(frame));
    bdp_encoder_free(encoder);
    return reply;
}

static void decode_pass(struct call *call, bdp_decoder *decoder, const json_t *pass,
                        json_t *decoded)
{
    size_t count = 0;
    const uint32_t *indexes = get_u32s(call, pass, "indexes", "TAB-5", &count);
    int32_t *symbols = scratch(call, count, sizeof *symbols);

    if (call->refused || !passes(call, bdp_decoder_pass(decoder, call->tables, symbols, BDP_INT32,
                                                        indexes, BDP_UINT32, count, &call->where)))
        return;
    if (json_array_append_new(decoded, list_json(symbols, BDP_INT32, count)) != 0)
        passes(call, BDP_ERR_MEMORY);
}

json_t *op_frame_decode(struct call *call)
{
    const json_t *list = get_frame(call);
    const struct bytes frame = get_hex(call, call->request, "hex");
    bdp_decoder *decoder = NULL;
    size_t used = 0;

    if (call->refused || !passes(call, bdp_decoder_new(&decoder, &call->options)))
        return NULL;

    json_t *decoded = json_array();

    passes(call, bdp_decoder_start(decoder, frame.data, frame.size, &call->where));
    for (size_t i = 0; i < json_array_size(list) && !call->refused; i++)
        decode_pass(call, decoder, json_array_get(list, i), decoded);
    if (!call->refused)
        passes(call, bdp_decoder_finish(decoder, &used, &call->where));
    bdp_decoder_free(decoder);
    return json_pack("{s:o, s:I}", "symbols", decoded, "used", (json_int_t)used);
}
