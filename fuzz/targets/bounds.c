/* [FRAME-8] On any bytes a decoder stays inside the frame, in both directions,
 * and neither its verdict nor its output depends on bytes outside a segment. */
#include <stdlib.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

/* Moves a stream to a block of its own, in which `beyond` follows its segment in
 * the direction of reading. The end check still has the segment's true size. */
static bdp_status restart(struct decoder *d, struct bytes beyond)
{
    const struct source in = d->in;
    const struct buffer block =
        in.direction == FORWARD ? joined(in.segment, beyond) : joined(beyond, in.segment);

    return bdp_start_decoder(d, (struct source){bytes_of(block), in.direction});
}

static struct outcome decode_apart(const struct plan *plan, struct bytes frame, struct bytes beyond)
{
    const size_t N_s = plan->options.p.N_s;
    uint64_t *b = allocate_exactly(2 * N_s + 1, sizeof *b);
    struct frame_decoder f = {plan->options.p, allocate_exactly(N_s, sizeof *f.streams), b, b + N_s,
                              0};
    struct outcome outcome = {0};

    outcome.error.status = bdp_open_frame(&f, frame, &outcome.error);
    if (outcome.error.status == BDP_OK) {
        for (size_t k = 0; k < N_s; k++) {
            if (restart(&f.streams[k], beyond) != BDP_OK)
                outcome.error.status = BDP_ERR_STREAM_START;
        }
        if (outcome.error.status == BDP_OK)
            outcome = decode_streams(plan, &f);
        if (outcome.error.status == BDP_OK)
            outcome.error.status = bdp_end_check(&f, &outcome.error);
        for (size_t k = 0; k < N_s; k++)
            free((void *)f.streams[k].in.segment.data);
    }
    free(f.streams);
    free(b);
    return outcome;
}

void fuzz_bounds(struct bytes in)
{
    static const uint8_t ones[] = {0xFF, 0xFF, 0xFF, 0xFF};
    const enum side side = take_flag(&in) ? FRONT : BACK;
    const size_t which = (size_t)take_below(&in, 3);
    struct plan plan = take_plan(&in, (struct room){0});
    const struct buffer frame = take_frame(&in, &plan);
    const struct bytes beyond[] = {{ones, sizeof ones}, {NULL, 0}, {in.data, in.size % 8}};
    const struct outcome whole = decode_plan(&plan, fenced(bytes_of(frame), side));
    const struct outcome apart = decode_apart(&plan, bytes_of(frame), beyond[which]);

    REQUIRE(whole.used <= frame.size && whole.error.offset <= (int64_t)frame.size);
    REQUIRE(same_verdict(&apart, &whole));
    free(apart.bytes.data);
    free(whole.bytes.data);
    free(frame.data);
    free_plan(&plan);
}
