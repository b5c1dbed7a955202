#include "overhead.h"

#include <math.h>
#include <stdlib.h>

#include "tool/common/progress.h"
#include "tool/report.h"

#define SLOW_PASS 4000000 /* symbols; shorter ones leave the progress line to the caller */
#define PROBE_STREAMS 64
#define REFINEMENTS 3 /* trials after the probe, once one has met the bound */
#define AIM 0.98      /* of the bound, so that a trial's luck seldom spoils it */
#define CLOSE 0.94    /* of the bound: near enough to stop */

/* An entry point for b bytes takes slope * log2(b) + base bits (eq. 21 for rtc
 * and bic), and serves one stream or two. Each stream adds Table II's bits. */
struct factors overhead_factors(bdp_layout layout, bdp_index index)
{
    static const double termination_bits[] = {4.56, 2.77, 1.78};
    const double slope = index == BDP_INDEX_I32 ? 0 : index == BDP_INDEX_GAMMA ? 2 : 1;
    const double base = index == BDP_INDEX_I32 ? 32 : index == BDP_INDEX_GAMMA ? 0 : 2;
    const double served = layout == BDP_LAYOUT_UNI ? 1 : 2;

    return (struct factors){
        .alpha = slope / served / 8,
        .beta = ((slope * log2(served) + base) / served + termination_bits[layout]) / 8,
    };
}

double estimate_overhead(struct factors factors, double D, double N_s)
{
    return N_s * (factors.alpha * log2(D / N_s) + factors.beta) / D;
}

/* W grows with N_s as long as N_s <= D, so bisection finds the last that fits. */
size_t estimate_streams(struct factors factors, double D, double bound)
{
    size_t fits = 0;

    for (size_t too_many = (size_t)fmin(D, MAX_COUNT) + 1; too_many - fits > 1;) {
        const size_t middle = (fits + too_many) / 2;

        if (estimate_overhead(factors, D, (double)middle) <= bound)
            fits = middle;
        else
            too_many = middle;
    }
    return fits;
}

static struct frame_cost survey_bytes(const bdp_options *options, const struct pass *pass,
                                      struct bytes frame)
{
    void *decoded = allocate(pass->count, sizeof(int32_t));
    bdp_decoder *decoder = NULL;

    must(bdp_decoder_new(&decoder, options));
    must(bdp_decoder_start(decoder, frame.data, frame.size, NULL));
    must(bdp_decoder_pass(decoder, pass->tables, decoded, BDP_INT32, pass->indexes,
                          pass->index_type, pass->count, NULL));
    must(bdp_decoder_finish(decoder, NULL, NULL));

    const struct frame_cost cost = survey_cost(&decoder->frame);

    bdp_decoder_free(decoder);
    free(decoded);
    return cost;
}

bdp_status measure_frame(const bdp_options *options, const struct pass *pass,
                         const int32_t *symbols, struct frame_cost *cost, bdp_error *error)
{
    bdp_encoder *encoder = NULL;
    struct bytes frame = {0};

    must(bdp_encoder_new(&encoder, options));

    /* Finish repeats the error of a failed pass. */
    (void)bdp_encoder_pass(encoder, pass->tables, symbols, BDP_INT32, pass->indexes,
                           pass->index_type, pass->count, NULL);

    const bdp_status status = bdp_encoder_finish(encoder, &frame.data, &frame.size, error);

    if (status == BDP_OK)
        *cost = survey_bytes(options, pass, frame);
    bdp_encoder_free(encoder);
    return status;
}

/* Eq. 1's answer, once it is scaled to agree with the last trial. The probe is
 * too far from the answer for that, so after it eq. 1 stands as it is. */
static size_t next_guess(const struct parameters *p, const struct frame_cost *cost, double bound,
                         bool calibrate)
{
    const struct factors factors = overhead_factors(p->layout, p->index);
    const double D = cost->payload_bits / 8;
    const double N_s = (double)p->N_s;

    if (calibrate && N_s <= D)
        bound *= estimate_overhead(factors, D, N_s) / frame_overhead(cost);
    return estimate_streams(factors, D, AIM * bound);
}

/* Each trial narrows the counts that are left, between the best that met the
 * bound and the fewest that did not. The first is a probe for D. */
bdp_status search_streams(const bdp_options *options, const struct pass *pass,
                          const int32_t *symbols, double bound, struct trial *best,
                          bdp_error *error)
{
    bdp_options tried = *options;
    size_t most = pass->count < MAX_COUNT ? pass->count : MAX_COUNT;

    *best = (struct trial){0};
    tried.p.N_s = pass->count / PROBE_STREAMS >= PROBE_STREAMS ? PROBE_STREAMS : 1;
    for (unsigned trials = 0;; trials++) {
        if (pass->count >= SLOW_PASS)
            progress_show("trying stream counts", 0, 0);

        struct frame_cost cost;
        const bdp_status status = measure_frame(&tried, pass, symbols, &cost, error);

        if (status != BDP_OK)
            return status;
        if (frame_overhead(&cost) <= bound || tried.p.N_s == 1)
            *best = (struct trial){tried.p.N_s, cost};
        if (frame_overhead(&cost) > bound)
            most = trials < REFINEMENTS ? tried.p.N_s - 1 : tried.p.N_s * 3 / 4;

        size_t next = next_guess(&tried.p, &cost, bound, trials > 0);

        next = next < most ? next : most;
        if (tried.p.layout != BDP_LAYOUT_UNI)
            next -= next % 2; /* a stream without a partner costs nearly as much as a pair */
        if (best->streams > 0 &&
            (next <= best->streams || frame_overhead(&best->cost) >= CLOSE * bound ||
             trials >= REFINEMENTS))
            return BDP_OK;
        tried.p.N_s = next > 0 ? next : 1;
    }
}
