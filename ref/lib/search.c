/* The stream count for a bound on overhead, found by trying.
 *
 * Overhead grows with the streams nearly in proportion, but each count has its
 * own luck with terminators. So guesses close in on the bound from both sides,
 * and then a few counts beyond the first failure get their chance.
 *
 * That is for a file's first frame. A later one starts from eq. 1, as corrected
 * by the first, with a payload that is estimated from a sample; and it is content
 * with less. It owes nothing to any other frame, so frames can be coded at once. */
#include <float.h>

#include "internal.h"

#define PROBE_STREAMS 64
#define GUESSES 5 /* after these, the counts that are left are halved */
#define LUCKY_TRIALS 4
#define LUCKY_ROUNDS 4
#define SAMPLE_STRIDE 11 /* a prime, which few rows or planes are multiples of */
#define SAMPLE_RUN 2048
#define TELLING_STREAMS 8 /* a frame with fewer says more of luck than of eq. 1 */

/* Parts of the bound: what a guess aims at, so that luck seldom spoils it, and
 * what is near enough to stop. */
struct aim {
    double at, close;
};

static const struct aim FIRST_AIM = {0.985, 0.96};
static const struct aim LATER_AIM = {0.95, 0.90};

struct search {
    bdp_block *block; /* holds the best frame so far, or else that of one stream */
    const struct pass *pass;
    const void *symbols;
    double bound;
    bool later;
    struct aim aim;
    size_t most; /* streams that make sense */
    size_t step; /* 2 for pairs: a stream without a partner costs about as much as two */
    struct trial {
        size_t streams;
        double payload, overhead; /* in bytes, and as a part of that */
    } last, best;
    size_t too_many; /* the last count that failed, or most + 1 */
    bdp_error error;
};

/* Eq. 1, for a payload of D >= N_s bytes. An entry point for b bytes takes
 * slope * log2(b) + base bits (eq. 5 and 6), and termination is by Table II. */
static double equation_1(const struct search *s, double D, double N_s)
{
    static const double slope[] = {[BDP_INDEX_GAMMA] = 2, 1, 1};
    static const double base[] = {[BDP_INDEX_I32] = 32, 0, 2, 2};
    static const double termination[] = {[BDP_LAYOUT_UNI] = 4.56, 2.77, 1.78};
    const struct parameters *p = &s->block->encoder->frame.p;
    const double served = (double)s->step;
    const double entry = slope[p->index] * bdp_log2(served * D / N_s) + base[p->index];

    return N_s * (entry / served + termination[p->layout]) / 8 / D;
}

/* The most streams for which eq. 1 stays within `overhead`. It grows with them. */
static size_t solve_equation_1(const struct search *s, double D, double overhead)
{
    size_t fits = 0;

    for (size_t too_many = (D < MAX_COUNT ? (size_t)D : MAX_COUNT) + 1; too_many - fits > 1;) {
        const size_t middle = (fits + too_many) / 2;

        if (equation_1(s, D, (double)middle) <= overhead)
            fits = middle;
        else
            too_many = middle;
    }
    return fits;
}

/* The payload in bytes, going by a sample; 0 if that cannot be coded. */
static double sample_payload(struct search *s)
{
    const struct pass *pass = s->pass;
    bdp_encoder *encoder = s->block->encoder;
    int32_t symbols[SAMPLE_RUN];
    uint32_t indexes[SAMPLE_RUN];
    bdp_status status = bdp_encoder_resize(encoder, PROBE_STREAMS);
    struct bytes frame;

    for (size_t i = 0; i < pass->count && status == BDP_OK;) {
        size_t n = 0;

        for (; n < SAMPLE_RUN && i < pass->count; n++, i += SAMPLE_STRIDE) {
            symbols[n] = pass->symbol_type == BDP_INT16 ? ((const int16_t *)s->symbols)[i]
                                                        : ((const int32_t *)s->symbols)[i];
            indexes[n] = pass->indexes == NULL           ? 0
                         : pass->index_type == BDP_UINT8 ? ((const uint8_t *)pass->indexes)[i]
                                                         : ((const uint32_t *)pass->indexes)[i];
        }
        status = bdp_encoder_pass(encoder, pass->tables, symbols, BDP_INT32, indexes, BDP_UINT32, n,
                                  NULL);
    }

    const double payload = SAMPLE_STRIDE * bdp_encoder_payload(encoder) / 8;

    /* A symbol at fault is left to the first trial, which knows its place. */
    if (bdp_encoder_finish(encoder, &frame.data, &frame.size, NULL) == BDP_ERR_MEMORY ||
        status == BDP_ERR_MEMORY)
        s->error.status = BDP_ERR_MEMORY;
    return status == BDP_OK ? payload : 0;
}

static void try_streams(struct search *s, size_t streams)
{
    double bits = 0;

    if (s->error.status == BDP_OK)
        s->error.status = bdp_block_try(s->block, streams, s->pass, s->symbols, &bits, &s->error);
    if (s->error.status != BDP_OK)
        return;

    const double spare = 8 * (double)s->block->encoder->out.size - bits;

    s->last = (struct trial){streams, bits / 8, bits > 0 ? spare / bits : DBL_MAX};
    if (s->last.overhead <= s->bound)
        s->best = s->last;
    else
        s->too_many = streams;
    if (s->best.streams == streams || streams == 1)
        bdp_block_keep(s->block, bits);
}

static bool is_over(const struct search *s)
{
    const double N_s = (double)s->best.streams;

    if (s->error.status != BDP_OK || s->best.streams == 0)
        return s->error.status != BDP_OK;
    return s->best.overhead >= s->aim.close * s->bound ||
           (s->later && N_s > 1 && s->best.overhead * (N_s + (double)s->step) > s->bound * N_s);
}

/* Eq. 1's answer, once it is scaled to agree with the last trial. Eq. 1 ends at
 * a byte a stream; from there on, proportion serves. */
static size_t guess_streams(const struct search *s)
{
    /* Two streams may each need most of the byte that they share, and so outweigh the index. */
    if (s->last.overhead <= 0)
        return s->most;

    const double D = s->last.payload;
    const double N_s = (double)s->last.streams;
    const double growth = s->aim.at * s->bound / s->last.overhead;

    if (N_s >= D || N_s * growth >= D)
        return N_s * growth < (double)s->most ? (size_t)(N_s * growth) : s->most;
    return solve_equation_1(s, D, growth * equation_1(s, D, N_s));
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

    if (s->later && (s->best.streams > 0 || s->last.overhead > 2 * s->bound))
        return false;
    for (unsigned i = 0; i < LUCKY_TRIALS && next <= s->most && !is_over(s); i++, next += s->step) {
        try_streams(s, next);
        if (s->best.streams == next) {
            s->too_many = s->most + 1;
            return true;
        }
    }
    return false;
}

static size_t first_guess(struct search *s, double correction)
{
    if (!s->later)
        return s->pass->count / PROBE_STREAMS >= PROBE_STREAMS ? PROBE_STREAMS : 1;

    const size_t guess = solve_equation_1(s, sample_payload(s), s->aim.at * s->bound / correction);
    const size_t streams = (guess < s->most ? guess : s->most) / s->step * s->step;

    return streams > 0 ? streams : 1;
}

/* How the first frame's overhead compares with what a later one would expect of it. */
static double correction_of(struct search *s)
{
    const double N_s = (double)s->best.streams;
    const double D = N_s >= TELLING_STREAMS && s->error.status == BDP_OK ? sample_payload(s) : 0;

    return D > N_s ? s->best.overhead / equation_1(s, D, N_s) : 1;
}

bdp_status bdp_search_streams(bdp_block *block, const bdp_writer *writer, const struct pass *pass,
                              const void *symbols, bdp_error *where)
{
    struct search s = {.block = block,
                       .pass = pass,
                       .symbols = symbols,
                       .bound = (double)writer->options.max_overhead / 1e9,
                       .later = block->number > 0,
                       .aim = block->number > 0 ? LATER_AIM : FIRST_AIM,
                       .most = pass->count < MAX_COUNT ? pass->count : MAX_COUNT,
                       .step = writer->options.p.layout == BDP_LAYOUT_UNI ? 1 : 2,
                       .error = bdp_no_error()};

    s.too_many = s.most + 1;
    close_in(&s, first_guess(&s, s.later ? writer->correction : 1));
    for (unsigned round = 0; round < LUCKY_ROUNDS && try_luck(&s) && !is_over(&s); round++)
        close_in(&s, next_streams(&s, true));
    if (!s.later && writer->header.frames > 1)
        block->correction = correction_of(&s);
    *where = s.error;
    return s.error.status;
}
