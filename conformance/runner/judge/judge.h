/* Whether a reply is right; and if it is not, where it goes wrong. */
#ifndef BDP_RUNNER_JUDGE_H
#define BDP_RUNNER_JUDGE_H

#include "conformance/runner/choose/suite.h"

/* ---- judge.c ----------------------------------------------------------- */

/* Completes the trial's outcome. With `validity`, any valid encoding passes. */
void judge(struct trial *trial, const json_t *reply, bool validity);

/* ---- compare.c --------------------------------------------------------- */

/* The first place where a reply is not as expected. */
struct difference {
    char *message; /* to free; NULL if there is none */
    const char *key;
    size_t at[2]; /* the places in nested lists; or the byte of hex, or the bit */
    size_t depth; /* how many of those apply */
    bool ill_typed;
};

/* Keys that `expected` lacks are ignored [PROTO-2]. A value of the wrong type is
 * reported before any other difference, and that under `chief_key` next. */
struct difference compare(const json_t *expected, const json_t *reply, const char *chief_key);

/* ---- validity.c -------------------------------------------------------- */

struct assessment {
    bool valid;
    const char *clause;  /* if valid, the one that says what is canonical */
    int64_t wasted_bits; /* if valid; below 0 where it beats the canonical encoding */
    char *objection;     /* if not; to free, and NULL where nothing can be added */
};

/* `reply` is well typed, and differs from the trial's result, which is the reference's.
 * Operations that leave
 * an encoder no freedom find none valid. */
struct assessment assess(const struct trial *trial, const json_t *reply);

/* ---- place.c ----------------------------------------------------------- */

/* Gives the trial's outcome what the expected reply, which is the reference's, holds at a
 * difference: the place, and the clause or the traits that this points to. */
void find_place(struct trial *trial, const json_t *reply, const struct difference *difference);

#endif
