/* What a code really puts the coder through, whatever clauses its vector cites. */
#ifndef BDP_RUNNER_WALK_H
#define BDP_RUNNER_WALK_H

#include "conformance/runner/choose/suite.h"

/* Sets of them are bit masks. Those before CARRY belong to one symbol. */
enum trait {
    ESCAPE,
    NEGATIVE_ESCAPE,
    LONG_ESCAPE,
    LONGER_ESCAPE,
    LONGEST_ESCAPE,
    NEAR_EDGE,
    ON_EDGE,
    CARRY,
    ENCODED,
    DECODED,
    PAIR,
    REVERSED_PAIR,
    LONE_LAST,
    BLOCKS,
    UNEVEN_BLOCKS,
    INTERLEAVED,
    RAGGED_ROW,
    LATER_PASS,
    TRAIT_COUNT
};

#define SYMBOL_TRAITS ((1U << CARRY) - 1)

extern const struct trait_name {
    const char *clause, *words;
} TRAITS[TRAIT_COUNT];

struct step {
    int64_t value; /* outside int32 where decoding broke down */
    uint32_t stream, table, traits;
};

struct walk {
    struct step *steps; /* to free; one for each symbol, in the request's order */
    size_t count;
    uint32_t traits; /* of them all, and of their frames */
};

/* Whether the operation's code holds symbols. */
bool has_symbols(const char *op);

/* Decodes the "hex" of `holder`, with the rest from the trial's request, as far as that goes. */
struct walk walk_code(const struct trial *trial, const json_t *holder);

/* The same for the code that the vector itself holds. */
struct walk walk_vector(const struct trial *trial);

#endif
