/* Overhead grows with the streams nearly in proportion, but each count has its
 * own luck with terminators. So guesses close in on the bound from both sides,
 * and then a few counts beyond the first failure get their chance. */
#include "search.h"

#include <math.h>

#include "measure.h"
#include "overhead.h"
#include "support/progress.h"

#define SLOW_PASS 4000000 /* symbols; shorter ones leave the progress line to the caller */
#define PROBE_STREAMS 64
#define GUESSES 5 /* after these, the counts that are left are halved */
#define LUCKY_TRIALS 4
#define LUCKY_ROUNDS 4
#define AIM 0.985  /* of the bound, so that a trial's luck seldom spoils it */
#define CLOSE 0.96 /* of the bound: near enough to stop */

struct search {
    bdp_options options;
    const struct pass *pass;
    const int32_t *symbols;
    double bound;
    size_t most; /* streams that make sense */
    size_t step; /* 2 for pairs: a stream without a partner costs about as much as two */
    struct trial last, best, single;
    size_t too_many; /* the last count that failed, or most + 1 */
    bdp_error error;
};

static void try_streams(struct search *s, size_t streams)
{
    if (s->pass->count >= SLOW_PASS)
        progress_show("trying stream counts", 0, 0);
    s->options.p.N_s = s->last.streams = streams;
    if (measure_frame(&s->options, s->pass, s->symbols, &s->last.cost, NULL, &s->error) != BDP_OK)
        return;
    if (streams == 1)
        s->single = s->last;
    if (frame_overhead(&s->last.cost) <= s->bound)
        s->best = s->last;
    else
        s->too_many = streams;
}

static bool is_over(const struct search *s)
{
    return s->error.status != BDP_OK ||
           (s->best.streams > 0 && frame_overhead(&s->best.cost) >= CLOSE * s->bound);
}

/* Eq. 1's answer, once it is scaled to agree with the last trial. Eq. 1 ends at
 * a byte a stream; from there on, proportion serves. */
static size_t guess_streams(const struct search *s)
{
    const struct factors factors = overhead_factors(s->options.p.layout, s->options.p.index);
    const double D = s->last.cost.payload_bits / 8;
    const double N_s = (double)s->last.streams;
    const double growth = AIM * s->bound / frame_overhead(&s->last.cost);

    if (N_s >= D || N_s * growth >= D)
        return (size_t)fmin(N_s * growth, (double)s->most);
    return estimate_streams(factors, D, growth * estimate_overhead(factors, D, N_s));
}

/* A count between the best and too many, or 0 when none is left. */
static size_t next_streams(const struct search *s, bool guessing)
{
    const size_t least = s->best.streams / s->step * s->step + s->step;
    const size_t most = (s->too_many - 1) / s->step * s->step;

    if (least > most)
        return s->best.streams == 0 && s->too_many > 1 ? 1 : 0;

    const size_t next = (guessing ? guess_streams(s) : (least + most) / 2) / s->step * s->step;

    return next < least ? least : next > most ? most : next;
}

static void close_in(struct search *s, size_t next)
{
    for (unsigned trials = 0; next > 0; trials++) {
        try_streams(s, next);
        next = is_over(s) ? 0 : next_streams(s, trials < GUESSES);
    }
}

/* Whether a count just past the failure meets the bound, which shows that the
 * failure was bad luck, and opens all larger counts again. */
static bool try_luck(struct search *s)
{
    size_t next = s->too_many / s->step * s->step + s->step;

    for (unsigned i = 0; i < LUCKY_TRIALS && next <= s->most && !is_over(s); i++, next += s->step) {
        try_streams(s, next);
        if (s->best.streams == next) {
            s->too_many = s->most + 1;
            return true;
        }
    }
    return false;
}

bdp_status search_streams(const bdp_options *options, const struct pass *pass,
                          const int32_t *symbols, double bound, struct trial *best,
                          bdp_error *error)
{
    struct search s = {.options = *options,
                       .pass = pass,
                       .symbols = symbols,
                       .bound = bound,
                       .most = pass->count < MAX_COUNT ? pass->count : MAX_COUNT,
                       .step = options->p.layout == BDP_LAYOUT_UNI ? 1 : 2,
                       .error = bdp_no_error()};

    s.too_many = s.most + 1;
    close_in(&s, pass->count / PROBE_STREAMS >= PROBE_STREAMS ? PROBE_STREAMS : 1);
    for (unsigned round = 0; round < LUCKY_ROUNDS && try_luck(&s) && !is_over(&s); round++)
        close_in(&s, next_streams(&s, true));

    *best = s.best.streams > 0 ? s.best : s.single;
    return bdp_report(error, s.error.status, s.error);
}
