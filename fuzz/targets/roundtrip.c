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

void fuzz_roundtrip(struct bytes in)
{
    struct plan plan = take_plan(&in, (struct room){0});
    const struct twist twist = take_twist(&in, &plan);
    const struct model model = model_frame(&plan, twist);

    if (model.error.status != BDP_OK || (twist.seed == 0 && twist.flaw == SOUND)) {
        const struct outcome frame = encode_plan(&plan);

        REQUIRE(same_error(&frame.error, &model.error));
        REQUIRE(same_bytes(bytes_of(frame.bytes), bytes_of(model.bytes)));
        free(frame.bytes.data);
    }
    if (model.flaw_end > model.flaw_start)
        require_refusal(&plan, &model, twist);
    else if (model.error.status == BDP_OK)
        require_round_trip(&plan, bytes_of(model.bytes), in);
    free(model.bytes.data);
    free_plan(&plan);
}
