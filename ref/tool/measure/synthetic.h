/* Made-up latents that resemble a hyperprior codec's. */
#ifndef BDP_SYNTHETIC_H
#define BDP_SYNTHETIC_H

#include "arrays/array.h"

enum rate { RATE_LOW, RATE_MID, RATE_HIGH };

extern const char *const RATE_NAMES[];

struct synthetic {
    size_t count;
    int16_t *symbols;
    float *scales;
    uint8_t *indexes; /* of the built-in tables */
};

/* The last two axes are rows and columns; those before them count channels. */
struct synthetic make_synthetic(const struct shape *shape, enum rate rate, uint64_t seed);
void free_synthetic(struct synthetic *latents);

#endif
