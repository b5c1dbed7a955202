/* What became of one request. */
#ifndef BDP_RUNNER_OUTCOME_H
#define BDP_RUNNER_OUTCOME_H

#include <stdint.h>

#include "protocol/json/values.h"

/* From FAIL on, each is a failure. From CRASH on there was no usable reply, and
 * the adapter is started afresh. */
enum verdict { NOT_RUN, PASS, UNSUPPORTED, BEYOND, FAIL, CRASH, TIMEOUT, GARBLED, VERDICT_COUNT };

extern const char *const VERDICT_NAMES[VERDICT_COUNT];

/* It owns its strings. Each is fit for a report (see quote.h), or NULL. */
struct outcome {
    enum verdict verdict;
    char *message; /* what went wrong */
    char *place;   /* what lies where the reply first differs */
    char *reply;   /* the start of the adapter's line */
    char *log;     /* the last lines of its standard error */

    /* A static string, where the reply itself shows which clause is broken. */
    const char *clause;

    /* Where some symbol is the first that is wrong: the traits (judge/walk.h) that bear on it. */
    uint32_t traits;

    bool refused;  /* the request is valid, and the adapter refused it */
    bool declined; /* it skipped a large vector, and has stated no limits */

    /* What a rerun needs first: a list of vectors, which is owned; or all of the run. */
    json_t *earlier;
    bool needs_run;

    /* For a valid encoding that is not the canonical one. */
    bool departs;
    int64_t wasted_bits;
};

/* Takes over `message`. */
void conclude(struct outcome *outcome, enum verdict verdict, char *message);

bool is_failure(enum verdict verdict);

/* Frees the strings, and leaves NOT_RUN. */
void clear_outcome(struct outcome *outcome);

#endif
