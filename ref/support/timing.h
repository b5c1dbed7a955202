/* Times whole frames through the public interface, with the tables ready. */
#ifndef BDP_TIMING_H
#define BDP_TIMING_H

#include "lib/internal.h"

struct workload {
    bdp_options options;
    struct pass frame;  /* all of the frame's symbols, as if they were one pass */
    size_t pass_length; /* the symbols in each real pass; 0 for just one */
    const void *symbols;
};

/* The best runs so far, in millions of symbols a second. Start from {0}. */
struct speeds {
    double encode, decode;
    size_t bytes; /* of the frame */
};

/* Calls run(context) at least twice and for at least `seconds`, and raises
 * `*best` to the speed of the fastest call. */
void time_best(double *best, void (*run)(void *), void *context, size_t symbols, double seconds);

/* Spends `seconds` on each direction. Returns the encoder's refusal, if any, and
 * stops the program if the symbols do not come back. */
bdp_error time_workload(const struct workload *workload, double seconds, struct speeds *speeds);

/* The symbols as int16, to free; or NULL if one does not fit. */
int16_t *narrow_symbols(const int32_t *symbols, size_t count);

/* The engine that does the work: for BDP_ENGINE_FAST, the one that it picks. */
bdp_engine resolve_engine(bdp_engine engine);

#endif
