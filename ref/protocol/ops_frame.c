/* The operations of chapter 8. */
#include "ops.h"

static void encode_pass(struct call *call, bdp_encoder *encoder, struct holder pass)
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

void op_frame_encode(struct call *call)
{
    const size_t count = get_frame(call);
    bdp_encoder *encoder = NULL;
    struct bytes frame = {0};

    if (call->refused || !passes(call, bdp_encoder_new(&encoder, &call->options)))
        return;
    for (size_t i = 0; i < count && !call->refused; i++)
        encode_pass(call, encoder, (struct holder){"passes", i});
    if (!call->refused &&
        passes(call, bdp_encoder_finish(encoder, &frame.data, &frame.size, &call->where)))
        put_bytes(call, "hex", frame);
    bdp_encoder_free(encoder);
}

static void decode_pass(struct call *call, bdp_decoder *decoder, struct holder pass)
{
    size_t count = 0;
    const uint32_t *indexes = get_u32s(call, pass, "indexes", "TAB-5", &count);
    int32_t *symbols = scratch(call, count, sizeof *symbols);

    if (call->refused || !passes(call, bdp_decoder_pass(decoder, call->tables, symbols, BDP_INT32,
                                                        indexes, BDP_UINT32, count, &call->where)))
        return;
    put_list(call, "symbols", symbols, BDP_INT32, count);
}

void op_frame_decode(struct call *call)
{
    const size_t count = get_frame(call);
    const struct bytes frame = get_hex(call, TOP, "hex");
    bdp_decoder *decoder = NULL;
    size_t used = 0;

    if (call->refused || !passes(call, bdp_decoder_new(&decoder, &call->options)))
        return;
    put_list(call, "symbols", NULL, BDP_INT32, 0); /* for the passes' lists to join */
    passes(call, bdp_decoder_start(decoder, frame.data, frame.size, &call->where));
    for (size_t i = 0; i < count && !call->refused; i++)
        decode_pass(call, decoder, (struct holder){"passes", i});
    if (!call->refused)
        passes(call, bdp_decoder_finish(decoder, &used, &call->where));
    bdp_decoder_free(decoder);
    put_scalar(call, "used", (int64_t)used);
}
