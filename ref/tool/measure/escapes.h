/* The symbols that have no slot in their table, and what they cost. */
#ifndef BDP_ESCAPES_H
#define BDP_ESCAPES_H

#include "lib/internal.h"

/* Start from {0}. */
struct escapes {
    uint64_t seen, count;
    uint64_t in_last_slot; /* of the value that the escape's slot would stand for */
    double bits;           /* of the escape's slot, and of the value that follows it */
};

/* Looks at one in every `step` symbols of a pass that has been coded. */
struct escapes count_escapes(const struct pass *pass, const void *symbols, size_t step);

void add_escapes(struct escapes *total, const struct escapes *part);

#endif
