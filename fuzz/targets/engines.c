/* Each path of the fast engine, on any number of threads, gives the bytes, symbols,
 * statuses and places of the readable codec, for damaged frames too. */
#include <stdlib.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

/* Wider than a strip of streams and longer than a tile of rows. Threads would need
 * still more, so here they are made to start for any pass. */
#define MOST_STREAMS 600
#define MOST_SYMBOLS 20000

static void require_same(struct outcome fast, const struct outcome *wanted)
{
    REQUIRE(same_outcome(&fast, wanted));
    free(fast.bytes.data);
}

/* Each handle serves twice, so that nothing may linger from a frame or a failure. */
static void compare(const struct plan *plan, const bdp_options *options, struct bytes damaged,
                    enum side side)
{
    const struct outcome frame = encode_plan(plan);
    const struct bytes frames[] = {damaged, bytes_of(frame.bytes)};
    bdp_encoder *encoder = NULL;
    bdp_decoder *decoder = NULL;

    REQUIRE(bdp_encoder_new(&encoder, options) == BDP_OK);
    REQUIRE(bdp_decoder_new(&decoder, options) == BDP_OK);
    encoder->engine.thread_symbols = decoder->engine.thread_symbols = 1;

    for (size_t n = 0; n < 2; n++) {
        const struct outcome decoded = decode_plan(plan, frames[n]);

        require_same(encode_with(encoder, plan), &frame);
        require_same(decode_with(decoder, plan, fenced(frames[n], side)), &decoded);
        free(decoded.bytes.data);
    }
    bdp_encoder_free(encoder);
    bdp_decoder_free(decoder);
    free(frame.bytes.data);
}

void fuzz_engines(struct bytes in)
{
    const bdp_engine engine = take_engine(&in);
    const unsigned threads = 1 + (unsigned)take_below(&in, 4);
    const enum side side = take_flag(&in) ? FRONT : BACK;
    struct plan plan = take_plan(&in, MOST_STREAMS, MOST_SYMBOLS);
    const struct buffer damaged = take_frame(&in, &plan);
    bdp_options options = plan.options;

    options.engine = engine;
    options.threads = threads;
    compare(&plan, &options, bytes_of(damaged), side);
    free(damaged.data);
    free_plan(&plan);
}
