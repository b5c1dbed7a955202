/* What there is to encode: symbols, their side information and their tables. */
#ifndef BDP_SYMBOLS_H
#define BDP_SYMBOLS_H

#include "side_information.h"

struct latents {
    const char *name; /* of the symbols' file */
    bdp_type element; /* as that file had them */
    struct shape shape;
    size_t count;
    int32_t *symbols;
    struct side side;
    bdp_tables *tables;
    bool built_in; /* the tables are the Gaussian ones */
};

/* Reads the call's operand, as LATENTS_FLAGS say. With neither side information
 * nor tables, it fits one table to the symbols. */
struct latents load_latents(const struct call *call);
void free_latents(struct latents *latents);

struct framing {
    size_t frames, symbols; /* in each */
};

/* One frame, or with --frames one for each place on the first axis. */
struct framing divide_into_frames(const struct call *call, const struct latents *latents);

/* Fails with an error of the pass that starts at symbol `first`. */
_Noreturn void refuse_latents(const struct latents *latents, size_t first, const bdp_error *error);

#endif
