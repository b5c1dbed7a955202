/* replay: runs the C export of the vectors against the library. It needs only
 * libc, so it goes where Jansson does not: cross builds, MemorySanitizer, mutants.
 *
 * It runs the C adapter's own operations, so both reach the same verdicts. */
#ifndef BDP_REPLAY_H
#define BDP_REPLAY_H

#include "protocol/operations.h"

/* As `bidipack-vectors export --format c` declares them. */
enum bdp_vector_kind { BDP_VECTOR_CANONICAL, BDP_VECTOR_VALID, BDP_VECTOR_INVALID };

struct bdp_vector_field {
    const char *name;
    size_t count;
    const int64_t *integers;
    const uint8_t *bytes;
};

struct bdp_vector {
    const char *id, *op, *clauses;
    enum bdp_vector_kind kind;
    int paper;
    const struct bdp_vector_field *fields;
};

extern const struct bdp_vector bdp_vectors[];
extern const size_t bdp_vector_count;

/* The state of FIELD_CARRIER: one vector as it runs. */
struct run {
    const struct bdp_vector *vector;
    size_t *taken;       /* of each field's values, and of the entry that ends them */
    const char *differs; /* the first field of the reply that does */
};

extern const struct carrier FIELD_CARRIER;

/* After the call: the first field of the reply that differs or was not put whole, or NULL. */
const char *first_difference(const struct run *run);

#endif
