/* When memory runs out in the midst of any frame, in either engine, a call returns
 * BDP_ERR_MEMORY or its usual result, and nothing leaks. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"
#include "tests/faults/heap.h"

#define MOST_SYMBOLS 1024

/* The harness's own allocations must not fail, so these two make none. */
static bdp_status encode(const struct plan *plan, struct bytes wanted)
{
    struct bytes frame = {0};
    bdp_encoder *encoder = NULL;
    bdp_status status = bdp_encoder_new(&encoder, &plan->options);

    if (status == BDP_OK)
        status = run_encoder(encoder, plan, &frame, NULL);
    REQUIRE(status != BDP_OK || same_bytes(frame, wanted));
    bdp_encoder_free(encoder);
    return status;
}

static bdp_status decode(const struct plan *plan, struct bytes frame)
{
    int32_t symbols[MOST_SYMBOLS];
    bdp_decoder *decoder = NULL;
    bdp_status status = bdp_decoder_new(&decoder, &plan->options);

    if (status == BDP_OK)
        status = bdp_decoder_start(decoder, frame.data, frame.size, NULL);
    for (size_t n = 0; n < plan->pass_count && status == BDP_OK; n++) {
        const struct pass *pass = &plan->passes[n];

        status = bdp_decoder_pass(decoder, pass->tables, symbols, pass->symbol_type, pass->indexes,
                                  pass->index_type, pass->count, NULL);
        REQUIRE(status != BDP_OK || memcmp(symbols, plan->symbols[n], symbols_size(pass)) == 0);
    }
    if (status == BDP_OK)
        status = bdp_decoder_finish(decoder, NULL, NULL);
    bdp_decoder_free(decoder);
    return status;
}

void fuzz_starvation(struct bytes in)
{
    const size_t granted = (size_t)take_below(&in, 1024);
    const size_t refused = take_flag(&in) ? SIZE_MAX : 1;
    const bdp_engine engine = take_flag(&in) ? take_engine(&in) : BDP_ENGINE_REF;
    struct plan plan = take_plan(&in, 64, MOST_SYMBOLS);
    const struct outcome usual = encode_plan(&plan);

    plan.options.engine = engine;
    watch_heap(granted, refused);

    bdp_status status = encode(&plan, bytes_of(usual.bytes));

    if (status == BDP_OK)
        status = decode(&plan, bytes_of(usual.bytes));

    const struct heap_use use = heap_use();

    REQUIRE(status == usual.error.status || (status == BDP_ERR_MEMORY && use.refusals > 0));
    REQUIRE(use.blocks == 0);
    free(usual.bytes.data);
    free_plan(&plan);
}
