/* Copies of the adapter, started when they are needed and again after a breakdown. */
#ifndef BDP_RUNNER_POOL_H
#define BDP_RUNNER_POOL_H

#include "channel.h"
#include "conformance/runner/judge/bounds.h"

struct job {
    struct trial *trial;      /* NULL while idle */
    const struct trial *last; /* that its process has answered in this run of trials */
    bool greeting;            /* the adapter is new, and hello goes first */
};

struct pool {
    const struct options *options;
    struct channel *channels; /* one for each job */
    struct job *jobs;
    size_t width;         /* the jobs in use */
    json_t *hello;        /* the first adapter's reply */
    struct bounds bounds; /* from that, and from the options */

    /* The next trial's request, written out while the adapters work; or NULL. */
    struct trial *upcoming;
    char *upcoming_line;
};

/* Starts one adapter and greets it. On failure `outcome` says why. Either way the
 * pool must be closed. */
bool open_pool(struct pool *pool, const struct options *options, struct outcome *outcome);

bool offers(const struct pool *pool, const char *op);

/* What no profile asked for and the adapter does not offer is not even a skip. */
bool is_left_out(const struct pool *pool, const char *op);

/* One exchange outside a run of trials; it takes over `line`. A new reference; or NULL, with the
 * cause in `outcome`. */
json_t *ask_adapter(struct pool *pool, char *line, struct outcome *outcome);

/* The seconds that an open trial may take. */
double time_for(const struct options *options, const struct trial *trial);

/* Sees each outcome in the suite's order, and says whether to go on. */
typedef bool observer(const struct trial *trial, void *context);

/* Runs the selected trials. Those after the one at which `observe` stops stay NOT_RUN
 * even if another job got that far, so the number of jobs changes no report. */
void run_trials(struct pool *pool, struct suite *suite, observer *observe, void *context);

/* Ends the adapters; further trials would start new ones. Returns NULL, or what one
 * did in place of exiting cleanly. */
char *dismiss_adapters(struct pool *pool);

void close_pool(struct pool *pool);

#endif
