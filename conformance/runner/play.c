/* A run of vectors: each outcome is looked into, reported and counted in its turn. */
#include <unistd.h>

#include "conformance/runner/inquire/inquire.h"
#include "conformance/runner/report/report.h"
#include "support/progress.h"

struct watch {
    struct run *run;
    struct inquiry inquiry;
    struct trial *pending; /* a failure for which the run has paused */
    size_t done, total;
    size_t timeouts, crashes; /* a garbled reply counts as a crash */
    bool shows_progress;
};

/* Returns whether to go on. */
static bool record(struct watch *watch, const struct trial *trial)
{
    struct run *run = watch->run;
    const enum verdict verdict = trial->outcome.verdict;

    watch->done++;
    if (run->options->format == TAP) {
        write_tap_through(run, trial);
        if (fflush(run->out) != 0)
            return false;
    }
    if (watch->shows_progress)
        progress_show("vectors", watch->done, watch->total);

    if (is_new_failure(trial) && watch->done < watch->total) {
        watch->timeouts += verdict == TIMEOUT;
        watch->crashes += verdict == CRASH || verdict == GARBLED;
        run->stopped = reason_to_stop(run->options, watch->timeouts, watch->crashes);
    }
    return run->stopped == NULL;
}

static bool observe(const struct trial *seen, void *context)
{
    struct watch *watch = context;
    struct suite *suite = &watch->run->suite;
    struct trial *trial = &suite->trials[seen - suite->trials];

    if (!wants_inquiry(&watch->inquiry, suite, trial))
        return record(watch, trial);
    watch->pending = trial;
    return false;
}

static void play_vectors(struct watch *watch, struct pool *pool, struct suite rest)
{
    do {
        watch->pending = NULL;
        run_trials(pool, &rest, observe, watch);
        if (watch->pending == NULL)
            return;
        inquire(&watch->inquiry, &watch->run->suite, watch->pending);
        progress_clear();
        rest.count -= (size_t)(watch->pending + 1 - rest.trials);
        rest.trials = watch->pending + 1;
    } while (record(watch, watch->pending));
}

void play(struct run *run, struct pool *pool)
{
    struct suite vectors = run->suite;

    /* TAP on a terminal shows progress by itself. */
    struct watch watch = {.run = run,
                          .inquiry = {.pool = pool},
                          .total = count_trials(&run->suite, NULL).selected,
                          .shows_progress =
                              run->options->format != TAP || !isatty(fileno(run->out))};

    while (vectors.count > 0 && is_black_box(&vectors.trials[vectors.count - 1]))
        vectors.count--;
    play_vectors(&watch, pool, vectors);
    if (run->stopped == NULL && !ferror(run->out))
        run->own_coder = check_own_coder(pool, &run->suite, 0);
}
