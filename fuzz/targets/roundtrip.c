/* Frames of all parameters, tables and passes: the readable encoder gives the model's bytes
 * or its refusal. Every valid form of the frame decodes, and one with a flaw does not. */
#include <stdlib.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

/* [FRAME-4] A frame needs all of its bytes, and ignores any after them. */
static void require_round_trip(const struct plan *plan, struct bytes frame, struct bytes trailer)
{
    const struct buffer longer = joined(frame, trailer);
    const struct outcome whole = decode_plan(plan, bytes_of(longer));
    const struct outcome cut =
        decode_plan(plan, fenced((struct bytes){frame.data, frame.size - 1}, BACK));

    REQUIRE(gives_plan(&whole, plan) && whole.used == frame.size);
    REQUIRE(cut.error.status == BDP_ERR_FRAME_TRUNCATED);
    REQUIRE(cut.error.offset == (int64_t)frame.size - 1);
    free(cut.bytes.data);
    free(whole.bytes.data);
    free(longer.data);
}

/* [FRAME-6, FRAME-7] A wrong terminator may also stand for other symbols. */
static void require_refusal(const struct plan *plan, const struct model *frame, struct twist twist)
{
    const struct outcome outcome = decode_plan(plan, bytes_of(frame->bytes));
    const bdp_error *error = &outcome.error;
    const size_t step = plan->options.p.layout == BDP_LAYOUT_UNI ? 1 : 2;

    REQUIRE(!gives_plan(&outcome, plan));
    REQUIRE(twist.flaw != SPARE_BYTE || error->status == BDP_ERR_SEGMENT_SIZE);
    if (error->status != BDP_OK) {
        REQUIRE((size_t)error->stream / step == twist.stream / step);
        REQUIRE((size_t)error->offset >= frame->flaw_start);
        REQUIRE((size_t)error->offset < frame->flaw_end);
    }
    free(outcome.bytes.data);
}

/* [OWN-5] Each stream comes back with its body's start, which no carry has reached. */
static void require_unpacking(const bdp_encoder *encoder, struct bytes frame)
{
    const struct frame_encoder *f = &encoder->frame;
    bdp_unpacker *unpacker = NULL;
    size_t used = 0;

    REQUIRE(bdp_unpacker_new(&unpacker, &encoder->options, frame.data, frame.size, f->p.N_s, 1,
                             &used, NULL) == BDP_OK &&
            used == frame.size);
    for (size_t k = 0; k < f->p.N_s; k++) {
        struct bytes body = bytes_of(f->streams[k].body);
        struct bytes stream = {0};

        REQUIRE(bdp_unpacker_stream(unpacker, k, &stream.data, &stream.size) == BDP_OK);
        REQUIRE(stream.size > body.size);
        while (body.size > 0 && body.data[--body.size] == 0xFF)
            continue;
        REQUIRE(same_bytes(body, (struct bytes){stream.data, body.size}));
    }
    bdp_unpacker_free(unpacker);
}

/* [OWN-4] The packer makes the same frame of our own coder's final states. This takes it to
 * sizes that the target `packing` does not. */
static void require_packing(const struct plan *plan, struct bytes wanted)
{
    struct bytes frame = {0};
    bdp_encoder *encoder = NULL;
    bdp_packer *packer = NULL;

    REQUIRE(bdp_encoder_new(&encoder, &plan->options) == BDP_OK);
    REQUIRE(bdp_packer_new(&packer, &plan->options) == BDP_OK);
    run_passes(encoder, plan);
    for (size_t k = 0; k < plan->options.p.N_s; k++) {
        const struct encoder *e = &encoder->frame.streams[k];
        bdp_state state = {.body = e->body.data,
                           .size = e->body.size,
                           .low = e->low,
                           .range = e->range,
                           .bits = 32};

        for (; k % 3 != 2 && state.size > 0 && state.body[state.size - 1] == 0xFF; state.size--)
            state.pending++;
        REQUIRE(bdp_packer_add(packer, &state, NULL) == BDP_OK);
    }
    REQUIRE(bdp_packer_finish(packer, &frame.data, &frame.size, NULL) == BDP_OK);
    REQUIRE(same_bytes(frame, wanted));
    require_unpacking(encoder, frame);
    bdp_packer_free(packer);
    bdp_encoder_free(encoder);
}

void fuzz_roundtrip(struct bytes in)
{
    struct plan plan = take_plan(&in, (struct room){0});
    const struct twist twist = take_twist(&in, &plan);
    const struct model model = model_frame(&plan, twist);

    if (model.error.status != BDP_OK || (twist.seed == 0 && twist.flaw == SOUND)) {
        const struct outcome frame = encode_plan(&plan);

        REQUIRE(same_error(&frame.error, &model.error));
        REQUIRE(same_bytes(bytes_of(frame.bytes), bytes_of(model.bytes)));
        if (frame.bytes.size > 0 && plan.pass_count > 0 && afford(BASE_ALLOWANCE))
            require_packing(&plan, bytes_of(frame.bytes));
        free(frame.bytes.data);
    }
    if (model.flaw_end > model.flaw_start)
        require_refusal(&plan, &model, twist);
    else if (model.error.status == BDP_OK)
        require_round_trip(&plan, bytes_of(model.bytes), in);
    free(model.bytes.data);
    free_plan(&plan);
}
