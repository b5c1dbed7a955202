/* bidipack plan */
#include <math.h>
#include <stdlib.h>

#include "commands.h"
#include "support/messages.h"
#include "support/names.h"
#include "tool/cli/flags.h"
#include "tool/cli/print_json.h"
#include "tool/measure/overhead.h"

static const struct flag FLAG_BYTES = {
    .name = "--bytes", .value = "D", .help = "coded bytes in each frame"};

struct plan {
    struct parameters p;
    struct factors factors;
    double D, bound;
    struct message answer;
};

static double overhead_of(const struct plan *plan)
{
    return estimate_overhead(plan->factors, plan->D, (double)plan->p.N_s);
}

static void find_overhead(struct plan *plan)
{
    if ((double)plan->p.N_s > plan->D)
        fail("eq. 1 needs a byte for each stream, and --bytes %.0f is less than --streams %zu",
             plan->D, plan->p.N_s);
    say(&plan->answer, "An overhead of %.3g%%", 100 * overhead_of(plan));
}

static void find_streams(struct plan *plan)
{
    plan->p.N_s = estimate_streams(plan->factors, plan->D, plan->bound);
    if (plan->p.N_s == 0)
        fail("--bytes %.0f is too small for an overhead of %g%%: even one stream needs %.3f%%",
             plan->D, 100 * plan->bound,
             ceil(1e5 * estimate_overhead(plan->factors, plan->D, 1)) / 1e3);
    say(&plan->answer, "At most %zu stream%s for an overhead within %g%%%s", plan->p.N_s,
        plural(plan->p.N_s), 100 * plan->bound,
        plan->p.N_s == MAX_COUNT ? " (the most that a frame holds)" : "");
}

static void find_bytes(struct plan *plan)
{
    plan->D = ceil((double)plan->p.N_s * estimate_stream_bytes(plan->factors, plan->bound));
    if (plan->D >= (double)SIZE_LIMIT)
        fail("an overhead of %g%% in %zu stream%s needs more bytes than a frame holds (2 GiB)",
             100 * plan->bound, plan->p.N_s, plural(plan->p.N_s));
    say(&plan->answer, "At least %.0f bytes for an overhead within %g%%", plan->D,
        100 * plan->bound);
}

static void print_text(const struct plan *plan)
{
    printf("%s\n", plan->answer.text);
    printf("  frame     %.0f bytes in %zu stream%s of %.1f\n", plan->D, plan->p.N_s,
           plural(plan->p.N_s), plan->D / (double)plan->p.N_s);
    printf("  overhead  %.1f bytes of index and termination, %.3g%%\n", plan->D * overhead_of(plan),
           100 * overhead_of(plan));
    printf("  by eq. 1  alpha %.4g and beta %.4g, for layout %s and index %s\n",
           plan->factors.alpha, plan->factors.beta, LAYOUT_NAMES[plan->p.layout],
           INDEX_NAMES[plan->p.index]);
}

static void print_as_json(const struct plan *plan)
{
    json_t *object = json_object();

    set(object, "bytes", whole((uint64_t)plan->D));
    set(object, "streams", whole(plan->p.N_s));
    set(object, "overhead_percent", real(100 * overhead_of(plan)));
    set(object, "overhead_bytes", real(plan->D * overhead_of(plan)));
    set(object, "layout", json_string(LAYOUT_NAMES[plan->p.layout]));
    set(object, "index", json_string(INDEX_NAMES[plan->p.index]));
    set(object, "alpha", real(plan->factors.alpha));
    set(object, "beta", real(plan->factors.beta));
    print_rows(object);
}

static int plan(const struct call *call)
{
    const bool has_bytes = flag_given(call, &FLAG_BYTES);
    const bool has_streams = flag_given(call, &FLAG_STREAMS);
    struct plan plan = {.p = options_from(call).p,
                        .D = (double)flag_unsigned(call, &FLAG_BYTES, 1, SIZE_LIMIT - 1, 0),
                        .bound = flag_percent(call, &FLAG_MAX_OVERHEAD, DEFAULT_BOUND)};

    if (!has_bytes && !has_streams)
        wrong_call(call, "give --bytes, --streams or both");
    if (has_bytes && has_streams && flag_given(call, &FLAG_MAX_OVERHEAD))
        wrong_call(call,
                   "give two of --bytes, --streams and --max-overhead; the third is the answer");

    plan.factors = overhead_factors(plan.p.layout, plan.p.index);
    if (!has_streams)
        find_streams(&plan);
    else if (!has_bytes)
        find_bytes(&plan);
    else
        find_overhead(&plan);
    if (flag_given(call, &FLAG_JSON))
        print_as_json(&plan);
    else
        print_text(&plan);
    return EXIT_SUCCESS;
}

const struct command PLAN_COMMAND = {
    .name = "plan",
    .summary = "estimate overhead, streams or frame size from the paper's eq. 1",
    .synopsis = "[--bytes D] [--streams N] [--max-overhead PERCENT] [OPTIONS]",
    .description =
        "Give two of a frame's bytes, streams and overhead, and eq. 1 gives the third.\n"
        "With only one of the first two, the overhead is 1%. This is an estimate, which\n"
        "needs no data: 'compare' measures, and 'encode --max-overhead' guarantees.",
    .example = "bidipack plan --bytes 25000 --max-overhead 0.5",
    .flags = {&FLAG_BYTES, &FLAG_STREAMS, &FLAG_MAX_OVERHEAD, &FLAG_LAYOUT, &FLAG_INDEX,
              &FLAG_JSON},
    .run = plan,
};
