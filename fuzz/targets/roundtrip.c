/* Frames of all parameters, tables and passes: the encoder refuses only what the
 * specification does, and all else decodes to the same symbols. */
#include <stdlib.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

/* [TAB-4, TAB-5, AC-8] */
static bdp_status status_due(const bdp_tables *tables, uint32_t index, int32_t x)
{
    int32_t offset = 0;
    const uint32_t *cdf = NULL;
    size_t length = 0;

    if (bdp_tables_get(tables, index, &offset, &cdf, &length) != BDP_OK)
        return BDP_ERR_TABLE_INDEX;

    const int64_t s = (int64_t)x - offset;
    const bool has_slot = s >= 0 && s + 2 < (int64_t)length && cdf[s] < cdf[s + 1];

    return has_slot || cdf[length - 2] < CDF_TOTAL ? BDP_OK : BDP_ERR_NO_ESCAPE;
}

/* The first symbol that cannot be encoded. */
static bdp_error error_due(const struct plan *plan)
{
    for (size_t n = 0; n < plan->pass_count; n++) {
        const struct pass *pass = &plan->passes[n];

        for (size_t i = 0; i < pass->count; i++) {
            const bdp_status status = status_due(pass->tables, bdp_index_at(pass, i),
                                                 bdp_symbol_at(pass, plan->symbols[n], i));

            if (status != BDP_OK)
                return (bdp_error){.status = status, .position = (int64_t)i};
        }
    }
    return bdp_no_error();
}

/* [FRAME-4] A frame needs all of its bytes, and ignores any after them. */
static void require_round_trip(const struct plan *plan, struct bytes frame, struct bytes trailer)
{
    const struct buffer longer = joined(frame, trailer);
    const struct outcome whole = decode_plan(plan, bytes_of(longer));
    const struct outcome cut =
        decode_plan(plan, fenced((struct bytes){frame.data, frame.size - 1}, BACK));

    REQUIRE(gives_plan(&whole, plan) && whole.used == frame.size);
    REQUIRE(cut.error.status == BDP_ERR_FRAME_TRUNCATED);
    free(cut.bytes.data);
    free(whole.bytes.data);
    free(longer.data);
}

void fuzz_roundtrip(struct bytes in)
{
    struct plan plan = take_plan(&in, 300, 4096);
    const struct outcome frame = encode_plan(&plan);
    const bdp_error due = error_due(&plan);

    REQUIRE(frame.error.status == due.status && frame.error.position == due.position);
    if (due.status == BDP_OK)
        require_round_trip(&plan, bytes_of(frame.bytes), in);
    free(frame.bytes.data);
    free_plan(&plan);
}
