/* Our measurements beside the paper's figures and statements. */
#ifndef BDP_CHECKS_H
#define BDP_CHECKS_H

#include <stdbool.h>

#include "experiments.h"

#define MAX_CHECKS 64

struct check {
    const char *topic; /* the same pointer for all checks under one heading */
    char name[48];
    double paper, ours, tolerance;
    bool at_most; /* the paper gives a ceiling, so any lower value agrees */
    bool binding; /* a miss is our fault; otherwise it is a finding about the paper */
};

struct checks {
    struct check list[MAX_CHECKS];
    size_t count;
};

void make_checks(struct checks *checks, const struct experiments *ours);
bool check_holds(const struct check *check);

#endif
