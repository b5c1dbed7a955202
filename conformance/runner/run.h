/* One run of the program: what it tried, what came of it, and what that amounts to. */
#ifndef BDP_RUNNER_RUN_H
#define BDP_RUNNER_RUN_H

#include <stdio.h>

#include "conformance/runner/own/own.h"

struct run {
    const struct options *options;
    struct suite suite;
    FILE *out;       /* for the report */
    size_t written;  /* trials that TAP has reported so far */
    size_t tap_next; /* the place in the suite from which it goes on */

    struct limits limits;     /* of the options and the greeting together */
    struct message unreached; /* those of them that no vector is at */

    /* Each is owned, and may be NULL. */
    char *adapter;  /* the name that it gave */
    char *stopped;  /* why some vectors were not run */
    char *farewell; /* what the adapter did in place of exiting cleanly */

    size_t fuzzed;     /* random requests that were answered */
    json_t *own_coder; /* its figures, or NULL */
};

/* ---- play.c ------------------------------------------------------------ */

void play(struct run *run, struct pool *pool);

/* ---- fuzz/ ------------------------------------------------------------- */

/* Exits on a wrong call. */
void prepare_fuzzing(const struct options *options);

/* Leaves one trial for each operation: its finding, or else a pass or a skip. */
void fuzz(struct run *run, struct pool *pool);

/* ---- tally.c ----------------------------------------------------------- */

struct tally {
    size_t selected;
    size_t verdicts[VERDICT_COUNT]; /* without the known failures */
    size_t failed;                  /* the sum of those from FAIL on */
    size_t known, fixed;            /* listed to fail: those that do, and those that pass */
    size_t capped, declined;        /* large files that were refused, and large requests skipped */
    size_t departures;              /* passes that are valid but not canonical */
    int64_t wasted_bits;            /* by those */
};

/* Of the selected trials; with `op`, of those that have it. */
struct tally count_trials(const struct suite *suite, const char *op);

bool is_new_failure(const struct trial *trial);
bool is_fixed(const struct trial *trial);

/* The clause that a trial is reported under. */
const char *chief_clause(const struct trial *trial);

/* Of all a profile's vectors, selected or not. */
struct standing {
    size_t total, passed, failed, skipped, beyond;
};

struct standing standing_in(const struct suite *suite, enum profile profile);
bool is_met(struct standing standing);

/* Whether the trial shows anything of an implementation. */
bool has_run(const struct trial *trial);

/* What --strict has against a trial, or NULL. */
const char *strict_objection(const struct run *run, const struct trial *trial);

/* Returns NULL for a run that passes, or else why it does not. */
const char *objection_to(const struct run *run);

/* After a new failure: NULL to go on, or else why not, as a string to free. */
char *reason_to_stop(const struct options *options, size_t timeouts, size_t crashes);

/* The new failures, smallest request first, as a list to free that ends with NULL. */
const struct trial **smallest_failures(const struct suite *suite);

/* The shell command, to free, that runs this trial, and no more than it needs to fail. */
char *rerun_command(const struct run *run, const struct trial *trial);

/* ---- suspects.c -------------------------------------------------------- */

struct suspect {
    const char *clause, *op;
    const char *trait;    /* in words; or NULL, for a clause that the vectors cite */
    size_t failed, tried; /* of the vectors that have the trait, or the operation's that cite it */
    double measure;       /* Ochiai's, up to 1: high if most failures test it, and few passes */
};

#define MAX_SUSPECTS 6

/* The clauses most likely at fault, the likeliest first. Returns how many. */
size_t find_suspects(const struct suite *suite, struct suspect suspects[MAX_SUSPECTS]);

/* Whether an operation, or with NULL any, has a new failure that a quick run would have too. */
bool fails_when_small(const struct suite *suite, const char *op);

/* What all of an operation's failures share, as in "the layout fr": to free, or NULL. */
char *common_parameters(const struct suite *suite, const char *op);

#endif
