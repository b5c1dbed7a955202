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

/* What is wrong with the library's reply, or NULL. */
const char *replay_vector(const struct bdp_vector *vector, const bdp_options *options);

#endif
