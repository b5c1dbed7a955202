/* The limits of the implementation that is tested: those stated, and those that it shows. */
#ifndef BDP_RUNNER_BOUNDS_H
#define BDP_RUNNER_BOUNDS_H

#include "conformance/runner/choose/suite.h"

/* What one operation has shown so far. */
struct record {
    bool skips; /* some request that is well within the limits */
};

struct bounds {
    struct limits limits;
    struct record *records;
};

struct bounds open_bounds(const struct limits *limits);
void close_bounds(struct bounds *bounds);

/* Before a trial is sent. If it is beyond a limit, that is its outcome. */
bool is_beyond(const struct bounds *bounds, struct trial *trial);

/* After it is judged, and in the suite's order: has the last word on a refusal or a skip. */
void judge_bounds(struct bounds *bounds, struct trial *trial);

#endif
