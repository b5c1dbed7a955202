/* Each path of the fast engine, on any number of threads, gives the bytes, symbols,
 * statuses and places of the readable codec, for damaged frames too. */
#include <stdlib.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

#define THREAD_PRICE 2048

static void require_same(struct outcome fast, const struct outcome *wanted)
{
    REQUIRE(same_outcome(&fast, wanted));
    free(fast.bytes.data);
}

enum manner {
    AT_THE_FRONT = 1,
    IN_PLACE = 2,
    EAGER_THREADS = 4, /* they start for any pass */
    SECOND_FRAME = 8,  /* nothing may linger from a frame or a failure */
    DAMAGED = 16,
    NARROWED = 32, /* also decoded to 16 bits, whatever the frame holds */
    OVERLAP = 64
};

static uint64_t overlap_of(uint64_t manner)
{
    return manner & IN_PLACE ? 1 + manner / OVERLAP : 0;
}

static void compare_encoders(const struct plan *plan, const bdp_options *options, uint64_t manner,
                             const struct outcome *wanted)
{
    bdp_encoder *encoder = NULL;

    REQUIRE(bdp_encoder_new(&encoder, options) == BDP_OK);
    if (manner & EAGER_THREADS)
        encoder->engine.thread_symbols = 1;
    for (size_t n = manner & SECOND_FRAME ? 2 : 1; n > 0; n--)
        require_same(encode_with(encoder, plan), wanted);
    bdp_encoder_free(encoder);
}

static void compare_decoder(bdp_decoder *decoder, const struct plan *plan, uint64_t manner,
                            struct bytes frame)
{
    const struct outcome wanted = decode_plan(plan, frame);
    const struct bytes guarded = fenced(frame, manner & AT_THE_FRONT ? FRONT : BACK);

    require_same(decode_with(decoder, plan, guarded, overlap_of(manner)), &wanted);
    free(wanted.bytes.data);
}

static void compare_decoders(struct bytes *in, struct plan *plan, const bdp_options *options,
                             uint64_t manner, struct bytes frame)
{
    const enum side side = manner & AT_THE_FRONT ? FRONT : BACK;
    bdp_decoder *decoder = NULL;

    REQUIRE(bdp_decoder_new(&decoder, options) == BDP_OK);
    if (manner & EAGER_THREADS)
        decoder->engine.thread_symbols = 1;
    if (manner & DAMAGED || frame.size == 0) {
        const struct buffer damaged = take_frame(in, plan);

        compare_decoder(decoder, plan, manner, bytes_of(damaged));
        free(damaged.data);
    }
    if (frame.size > 0 && (manner & SECOND_FRAME || !(manner & DAMAGED))) {
        const struct outcome decoded =
            decode_with(decoder, plan, fenced(frame, side), overlap_of(manner));

        REQUIRE(gives_plan(&decoded, plan) && decoded.used == frame.size);
        free(decoded.bytes.data);
    }
    if (manner & NARROWED) {
        for (size_t n = 0; n < plan->pass_count; n++)
            plan->passes[n].symbol_type = BDP_INT16;
        compare_decoder(decoder, plan, manner, frame);
    }
    bdp_decoder_free(decoder);
}

/* The model stands in for the readable encoder, which `roundtrip` holds to it. */
void fuzz_engines(struct bytes in)
{
    const bdp_engine engine = take_engine(&in);
    const uint64_t manner = take_number(&in);
    struct plan plan = take_plan(&in, (struct room){0});
    const struct model model = model_frame(&plan, (struct twist){0});
    const struct outcome wanted = {.error = model.error, .bytes = model.bytes};
    bdp_options options = plan.options;

    /* Idle threads spin for a while after each pass. */
    options.engine = engine;
    options.threads +=
        (unsigned)take_size(&in, DIM_THREADS, MAX_THREADS - 1,
                            THREAD_PRICE + (uint64_t)plan.pass_count * THREAD_PRICE / 8);
    compare_encoders(&plan, &options, manner, &wanted);
    compare_decoders(&in, &plan, &options, manner, bytes_of(model.bytes));
    free(model.bytes.data);
    free_plan(&plan);
}
