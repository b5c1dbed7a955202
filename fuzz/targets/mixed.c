/* Chapter 7: symbols and raw bits come back from a mixed segment, and the verdict
 * on any bytes does not depend on what follows them. */
#include <stdlib.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

/* To the end check, bytes beyond the segment are so many more raw bits. */
static struct outcome decode(const struct plan *plan, struct bytes segment, uint64_t r,
                             struct bytes beyond)
{
    const struct buffer block = joined(segment, beyond);
    struct decoder d;
    struct frame_decoder f = {.p.N_s = 1, .streams = &d};
    struct outcome outcome = {0};

    outcome.error.status = bdp_start_decoder(&d, (struct source){bytes_of(block), FORWARD});
    if (outcome.error.status == BDP_OK)
        outcome = decode_streams(plan, &f);
    if (outcome.error.status == BDP_OK)
        outcome.error.status = bdp_check_mixed(&d, r + 8 * (uint64_t)beyond.size);
    free(block.data);
    return outcome;
}

/* [MIX-3] */
static void require_round_trip(const struct plan *plan, struct bytes segment, const bool *raw,
                               size_t r)
{
    const struct outcome decoded = decode(plan, segment, r, (struct bytes){0});
    const struct bytes guarded = fenced(segment, FRONT);

    REQUIRE(gives_plan(&decoded, plan));
    for (size_t j = 0; j < r; j++)
        REQUIRE(bdp_get_raw_bit(guarded, j) == raw[j]);
    REQUIRE(!bdp_get_raw_bit(guarded, 8 * (uint64_t)segment.size));
    free(decoded.bytes.data);
}

/* [MIX-4, MIX-5] */
static void require_one_verdict(const struct plan *plan, struct bytes segment, size_t r,
                                struct bytes beyond)
{
    const struct outcome alone = decode(plan, segment, r, (struct bytes){0});
    const struct outcome followed = decode(plan, segment, r, beyond);

    REQUIRE(same_verdict(&alone, &followed));
    free(alone.bytes.data);
    free(followed.bytes.data);
}

void fuzz_mixed(struct bytes in)
{
    struct plan plan = take_plan(&in, (struct room){.streams = 1});
    const struct bytes bits = take_bytes(&in);
    const size_t r = bits.size + take_size(&in, DIM_BYTES, MOST_SYMBOLS, 1);
    bool *raw = allocate_exactly(r, sizeof *raw);
    struct random random = {r};
    struct encoder e = {0};

    for (size_t j = 0; j < r; j++)
        raw[j] = (j < bits.size ? bits.data[j] : random_next(&random)) % 2 == 1;
    if (encode_stream(&plan, &e)) {
        REQUIRE(bdp_put_mixed(&e, raw, r) == BDP_OK);
        require_round_trip(&plan, bytes_of(e.body), raw, r);
    }
    take_edits(&in, &e.body);

    const struct bytes segment = take_flag(&in) ? take_bytes(&in) : bytes_of(e.body);

    require_one_verdict(&plan, segment, r, in);
    free(e.body.data);
    free(raw);
    free_plan(&plan);
}
