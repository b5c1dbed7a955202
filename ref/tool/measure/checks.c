/* The paper states no tolerances, so all of them are ours. */
#include "checks.h"

#include <assert.h>
#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>

#include "arrays/array.h"
#include "support/names.h"

#define BIT_TOLERANCE 0.03
#define SHARE_TOLERANCE 1.0     /* percentage points */
#define BETA_TOLERANCE 0.01     /* Table III has two decimals */
#define ABSTRACT_TOLERANCE 0.05 /* relative: its sizes are round numbers */
#define FRAME_TOLERANCE 0.15    /* relative: eq. 1 knows nothing of the sizes' spread */
#define ESTIMATE_TOLERANCE 0.25 /* bits, for "a good estimator" */
#define SPREAD_TOLERANCE 0.5    /* bits, for "consistent" and "nearly independent" */
#define ABOUT_TOLERANCE 5.0     /* percentage points, for "about 40%" */

/* Each of these starts a check: the paper's figure, and how near we must come. */
static struct check near(double paper, double ours, double tolerance)
{
    return (struct check){.paper = paper, .ours = ours, .tolerance = tolerance, .binding = true};
}

static struct check at_most(double paper, double ours)
{
    return (struct check){.paper = paper, .ours = ours, .at_most = true, .binding = true};
}

static struct check reported(struct check check)
{
    check.binding = false;
    return check;
}

PRINTF_LIKE(4)
static void add(struct checks *checks, const char *topic, struct check check, const char *name, ...)
{
    va_list arguments;

    assert(checks->count < MAX_CHECKS);
    va_start(arguments, name);
    vsnprintf(check.name, sizeof check.name, name, arguments);
    va_end(arguments);
    check.topic = topic;
    checks->list[checks->count++] = check;
}

static struct message row_name(size_t row)
{
    struct message name;

    say(&name, "%s %s", LAYOUT_NAMES[TABLE_III[row].layout], INDEX_NAMES[TABLE_III[row].index]);
    return name;
}

static void check_table_ii(struct checks *checks, const struct termination *ours)
{
    const char *const topic = "Table II";

    for (size_t layout = 0; layout < LAYOUTS; layout++) {
        add(checks, topic,
            near(TABLE_II[layout].extra_bits, ours[layout].extra_bits, BIT_TOLERANCE),
            "%s: extra bits a stream", LAYOUT_NAMES[layout]);
    }
    for (size_t layout = BDP_LAYOUT_FB; layout < LAYOUTS; layout++) {
        add(checks, topic,
            near(TABLE_II[layout].share_percent, ours[layout].share_percent, SHARE_TOLERANCE),
            "%s: pairs that share a byte, %%", LAYOUT_NAMES[layout]);
    }
}

static void check_table_iii(struct checks *checks, const struct factors *ours)
{
    const char *const topic = "Table III, from our Table II";

    for (size_t row = 0; row < TABLE_III_ROWS; row++) {
        add(checks, topic, near(TABLE_III[row].alpha, ours[row].alpha, 0), "%s: alpha",
            row_name(row).text);
        add(checks, topic, near(TABLE_III[row].beta, ours[row].beta, BETA_TOLERANCE), "%s: beta",
            row_name(row).text);
    }
}

static void check_equation_1(struct checks *checks, const struct experiments *ours)
{
    const char *const topic = "Eq. 1 and 22 on real frames, %";

    for (size_t row = 0; row < TABLE_III_ROWS; row++) {
        const struct factors paper = {TABLE_III[row].alpha, TABLE_III[row].beta};

        for (size_t size = 0; size < STREAM_SIZES; size++) {
            const struct real_frame *frame = &ours->frames[row][size];
            const double W =
                100 * estimate_overhead(paper, frame->payload_bytes, (double)frame->streams);

            add(checks, topic, near(W, 100 * frame->overhead, FRAME_TOLERANCE * W),
                "%s: %g bytes a stream", row_name(row).text, STREAM_BYTES[size]);
        }
    }
}

static size_t place_of(const double *list, double value)
{
    size_t i = 0;

    while (list[i] != value)
        i++;
    return i;
}

/* The abstract names no layout; its sizes are those of fb (spec/errata.md). */
static void check_abstract(struct checks *checks, const struct experiments *ours)
{
    const char *const topic = "The abstract";
    const size_t fb_row = 2;
    const size_t fr_row = 3;

    for (size_t i = 0; i < ABSTRACT_CLAIMS; i++) {
        const double bytes = ABSTRACT[i].bytes;
        const double percent = ABSTRACT[i].percent;
        const double needed = estimate_stream_bytes(ours->factors[fb_row], percent / 100);
        const struct real_frame *frame = &ours->frames[fr_row][place_of(STREAM_BYTES, bytes)];

        add(checks, topic, near(bytes, needed, ABSTRACT_TOLERANCE * bytes),
            "fb rtc: bytes for %g%%, by eq. 22", percent);
        add(checks, topic, at_most(percent, 100 * frame->overhead),
            "fr rtc: real %% at %g bytes a stream", bytes);
    }
}

struct extent {
    double least, most;
};

static void extend(struct extent *extent, double x)
{
    *extent = (struct extent){fmin(extent->least, x), fmax(extent->most, x)};
}

/* That a figure does not depend on something is a spread of 0. */
static struct check no_spread(struct extent extent)
{
    return near(0, extent.most - extent.least, SPREAD_TOLERANCE);
}

static void check_redundancy(struct checks *checks, const struct redundancies *ours)
{
    static const double plotted[] = {0.2, 0.4};
    const char *const topic = "Redundancy, bits (ideally 0)";
    const struct extent empty = {DBL_MAX, -DBL_MAX};
    struct extent over_sigma = empty;
    double misfit = 0;

    for (size_t s = 0; s < SIGMAS; s++) {
        extend(&over_sigma, ours->average[s].rtc);
        misfit = fmax(misfit, fabs(ours->average[s].bic - ours->average[s].estimate));
    }
    add(checks, topic, near(0, misfit, ESTIMATE_TOLERANCE), "bic: off eq. 6, at the worst sigma");
    for (size_t i = 0; i < sizeof plotted / sizeof *plotted; i++) {
        struct extent rtc = empty;
        struct extent bic = empty;

        for (size_t m = 0; m < MEANS; m++) {
            extend(&rtc, ours->at[place_of(SIGMA, plotted[i])][m].rtc);
            extend(&bic, ours->at[place_of(SIGMA, plotted[i])][m].bic);
        }
        add(checks, topic, no_spread(bic), "bic: spread over means, sigma %g", plotted[i]);
        add(checks, topic, no_spread(rtc), "rtc: spread over means, sigma %g", plotted[i]);
    }
    add(checks, topic, reported(no_spread(over_sigma)), "rtc: spread over sigma, %g to %g",
        SIGMA[0], SIGMA[SIGMAS - 1]);
}

/* The paper says these of its videos. We have only sizes like theirs, so none binds. */
static void check_pairing(struct checks *checks, const struct pairing *ours)
{
    const char *const topic = "Table I's lessons, on drawn sizes";

    add(checks, topic, reported(at_most(1.5, ours->redundancy_single)),
        "rtc less entropy, 64 entry points");
    add(checks, topic, reported(at_most(1.5, ours->redundancy_paired)),
        "rtc less entropy, 32 entry points");
    add(checks, topic, reported(near(40, 100 * ours->saving, ABOUT_TOLERANCE)),
        "index saved by pairing, %%");
}

void make_checks(struct checks *checks, const struct experiments *ours)
{
    checks->count = 0;
    check_table_ii(checks, ours->termination);
    check_table_iii(checks, ours->factors);
    check_equation_1(checks, ours);
    check_abstract(checks, ours);
    check_redundancy(checks, &ours->redundancy);
    check_pairing(checks, &ours->pairing);
}

bool check_holds(const struct check *check)
{
    const double excess = check->ours - check->paper;

    return (check->at_most ? excess : fabs(excess)) <= check->tolerance;
}
