/* bidipack paper */
#include <inttypes.h>
#include <stdlib.h>

#include "commands.h"
#include "support/messages.h"
#include "support/names.h"
#include "support/progress.h"
#include "tool/cli/flags.h"
#include "tool/cli/print_json.h"
#include "tool/measure/checks.h"

static const struct flag FLAG_SEED = {
    .name = "--seed", .value = "N", .help = "another seed draws other samples (default 1)"};
static const struct flag FLAG_TOLERANCE = {.name = "--tolerance",
                                           .value = "PERCENT",
                                           .help =
                                               "allow this much of each tolerance (default 100)"};

static void run_experiments(struct experiments *ours, uint64_t seed)
{
    struct random random = {seed};

    measure_termination(ours->termination, &random);
    for (size_t row = 0; row < TABLE_III_ROWS; row++) {
        const bdp_layout layout = TABLE_III[row].layout;

        ours->factors[row] =
            derive_factors(layout, TABLE_III[row].index, ours->termination[layout].extra_bits);
    }
    measure_frames(ours->frames, &random);
    measure_redundancy(&ours->redundancy, &random);
    ours->pairing = measure_pairing(&random);
    progress_clear();
}

static size_t count_misses(const struct checks *checks, bool binding)
{
    size_t misses = 0;

    for (size_t i = 0; i < checks->count; i++)
        misses += checks->list[i].binding == binding && !check_holds(&checks->list[i]);
    return misses;
}

/* ---- Text -------------------------------------------------------------- */

static void print_check(const struct check *check)
{
    struct message tolerance;

    if (check->at_most)
        say(&tolerance, "at most");
    else
        say(&tolerance, "+-%.3g", check->tolerance);
    printf("  %-38s %8.4g %8.4g %10s  %s\n", check->name, check->paper, check->ours, tolerance.text,
           check_holds(check) ? (check->binding ? "ok" : "agrees")
                              : (check->binding ? "FAILED" : "differs"));
}

static void print_redundancy(const struct redundancies *ours)
{
    printf("\nBits an entry point above eq. 19's entropy, averaged over means of 2^%d to 2^%d\n"
           "  %8s %8s %8s %8s %8s\n",
           LEAST_LOG2_MEAN, LEAST_LOG2_MEAN + MEANS - 1, "sigma", "rtc", "bic", "eq. 21", "gamma");
    for (size_t s = 0; s < SIGMAS; s++) {
        const struct redundancy *r = &ours->average[s];

        printf("  %8g %8.2f %8.2f %8.2f %8.2f\n", SIGMA[s], r->rtc, r->bic, r->estimate, r->gamma);
    }
}

static void print_text(const struct experiments *ours, const struct checks *checks, uint64_t seed)
{
    printf("arXiv:2312.00921 beside this encoder, seed %" PRIu64 ". The tolerances are ours.\n"
           "Table II ends %d streams of binary samples in each layout. Real frames are\n"
           "generated 1080p latents in blocks. An index holds %d log2-normal sizes.\n",
           seed, ENDED_STREAMS, SIZES_IN_INDEX);
    for (size_t i = 0; i < checks->count; i++) {
        const struct check *check = &checks->list[i];

        if (i == 0 || check->topic != check[-1].topic)
            printf("\n%-40s %8s %8s %10s\n", check->topic, "paper", "ours", "tolerance");
        print_check(check);
    }
    print_redundancy(&ours->redundancy);
    printf("\n%zu comparisons: %zu failed. Of those that are only reported, %zu differ%s.\n",
           checks->count, count_misses(checks, true), count_misses(checks, false),
           count_misses(checks, false) == 1 ? "s" : "");
}

/* ---- JSON -------------------------------------------------------------- */

static json_t *checks_json(const struct checks *checks)
{
    json_t *list = json_array();

    for (const struct check *c = checks->list; c < checks->list + checks->count; c++) {
        append(list,
               json_pack("{ss ss sf sf sf sb sb sb}", "topic", c->topic, "name", c->name, "paper",
                         c->paper, "ours", c->ours, "tolerance", c->tolerance, "at_most",
                         c->at_most, "binding", c->binding, "holds", check_holds(c)));
    }
    return list;
}

static json_t *termination_json(const struct termination *ours)
{
    json_t *list = json_array();

    for (size_t layout = 0; layout < LAYOUTS; layout++) {
        append(list, json_pack("{ss sf so}", "layout", LAYOUT_NAMES[layout], "extra_bits",
                               ours[layout].extra_bits, "share_percent",
                               real_if(layout != BDP_LAYOUT_UNI, ours[layout].share_percent)));
    }
    return list;
}

static json_t *overhead_json(const struct experiments *ours)
{
    json_t *list = json_array();

    for (size_t row = 0; row < TABLE_III_ROWS; row++) {
        json_t *frames = json_array();

        for (size_t size = 0; size < STREAM_SIZES; size++) {
            const struct real_frame *f = &ours->frames[row][size];

            append(frames, json_pack("{so sf sf}", "streams", whole(f->streams), "payload_bytes",
                                     f->payload_bytes, "overhead_percent", 100 * f->overhead));
        }
        append(list,
               json_pack("{ss ss sf sf so}", "layout", LAYOUT_NAMES[TABLE_III[row].layout], "index",
                         INDEX_NAMES[TABLE_III[row].index], "alpha", ours->factors[row].alpha,
                         "beta", ours->factors[row].beta, "frames", frames));
    }
    return list;
}

static json_t *redundancy_json(double sigma, const struct redundancy *r)
{
    return json_pack("{sf sf sf sf sf}", "sigma", sigma, "rtc", r->rtc, "bic", r->bic, "gamma",
                     r->gamma, "estimate", r->estimate);
}

static void print_as_json(const struct experiments *ours, const struct checks *checks)
{
    json_t *report = json_object();
    json_t *points = json_array();
    json_t *averages = json_array();

    for (size_t s = 0; s < SIGMAS; s++) {
        append(averages, redundancy_json(SIGMA[s], &ours->redundancy.average[s]));
        for (size_t m = 0; m < MEANS; m++) {
            json_t *point = redundancy_json(SIGMA[s], &ours->redundancy.at[s][m]);

            set(point, "log2_mean", whole(LEAST_LOG2_MEAN + m));
            append(points, point);
        }
    }
    set(report, "passed", json_boolean(count_misses(checks, true) == 0));
    set(report, "checks", checks_json(checks));
    set(report, "termination", termination_json(ours->termination));
    set(report, "overhead", overhead_json(ours));
    set(report, "average_redundancy", averages);
    set(report, "redundancy", points);
    print_rows(report);
}

static int paper(const struct call *call)
{
    const uint64_t seed = flag_unsigned(call, &FLAG_SEED, 0, UINT64_MAX, 1);
    const double allowance = flag_percent(call, &FLAG_TOLERANCE, 1);
    struct experiments ours;
    struct checks checks;

    run_experiments(&ours, seed);
    make_checks(&checks, &ours);
    for (size_t i = 0; i < checks.count; i++)
        checks.list[i].tolerance *= allowance;
    if (flag_given(call, &FLAG_JSON))
        print_as_json(&ours, &checks);
    else
        print_text(&ours, &checks, seed);
    return count_misses(&checks, true) == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command PAPER_COMMAND = {
    .name = "paper",
    .summary = "repeat the paper's experiments, and check its figures",
    .synopsis = "[OPTIONS]",
    .description =
        "Measures Tables II and III, eq. 1 and 22, the abstract's sizes and the indexes'\n"
        "redundancy on this encoder, and prints them beside the paper's. A row that is\n"
        "'ok' or 'FAILED' decides the exit status. One that 'agrees' or 'differs' puts a\n"
        "statement of the paper to a test that the paper did not define, and does not.",
    .example = "bidipack paper --json > paper.json",
    .flags = {&FLAG_JSON, &FLAG_SEED, &FLAG_TOLERANCE},
    .run = paper,
};
