/* Seeded pseudo-random numbers (SplitMix64). Start from {seed}. The integer
 * draws are the same on every platform; committed vectors depend on that. */
#ifndef BDP_RANDOM_H
#define BDP_RANDOM_H

#include <stdint.h>

struct random {
    uint64_t state;
};

uint64_t random_next(struct random *random);

/* In 0..bound-1, for bound >= 1. */
uint64_t random_below(struct random *random, uint64_t bound);

/* In (0, 1). */
double random_uniform(struct random *random);

/* Mean 0, deviation 1. Its last bits depend on libm. */
double random_normal(struct random *random);

#endif
