/* What there is to encode: symbols, their side information and their tables. */
#ifndef BDP_SYMBOLS_H
#define BDP_SYMBOLS_H

#include "side_information.h"

struct framing {
    size_t frames, symbols; /* in each */
};

struct latents {
    const char *name; /* of the symbols' file */
    bdp_type element; /* as that file has them */
    struct shape shape;
    uint64_t count;
    struct framing framing; /* one frame, or with --frames one for each place on the first axis */
    struct array_file *input;
    struct side side;
    bdp_tables *tables; /* NULL for the built-in ones, until load_latents() */

    /* Only after load_latents(): all frames. */
    int32_t *symbols;
    struct side_room indexes;
};

/* Opens the call's operand, as LATENTS_FLAGS say. With neither side information
 * nor tables, it fits one table to the symbols. */
struct latents open_latents(const struct call *call);

/* The same, and reads all into memory. */
struct latents load_latents(const struct call *call);
void free_latents(struct latents *latents);

/* Gives BDP_INT32 or the element's integer_type(). In a relay it takes TURN_SYMBOLS as needed. */
void read_symbols(const struct latents *latents, uint64_t first, size_t count, bdp_type type,
                  void *to);

/* The pass of `count` loaded symbols that starts at symbol `first`. */
struct pass pass_of(const struct latents *latents, size_t first, size_t count);

/* Fails with an error of a pass that starts at symbol `first`, and holds these symbols. */
_Noreturn void refuse_latents(const struct latents *latents, uint64_t first,
                              const struct pass *pass, const void *symbols, const bdp_error *error);

#endif
