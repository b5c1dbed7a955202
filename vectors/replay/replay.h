/* replay: runs the C export of the vectors against the library. It needs only
 * libc, so it goes where Jansson does not: cross builds, MemorySanitizer, mutants.
 *
 * It gives the library what the C adapter would, so both reach the same verdicts. */
#ifndef BDP_REPLAY_H
#define BDP_REPLAY_H

#include "lib/lib.h"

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

#define MOST_BLOCKS 16

/* One vector as it runs. A refusal sticks, and later checks are then skipped. */
struct run {
    const struct bdp_vector *vector;
    bdp_options options;
    bool refused;
    const char *differs; /* the first field of the reply that does */
    bdp_tables *tables;
    void *blocks[MOST_BLOCKS];
    size_t block_count;
};

/* ---- fields.c ---------------------------------------------------------- */

/* Refuses unless `condition` holds; returns whether the run is still good. */
bool require(struct run *run, bool condition);
bool succeeds(struct run *run, bdp_status status);

/* Of exactly that size and not cleared, so that sanitizers see stray reads. */
void *run_memory(struct run *run, size_t count, size_t size);

/* With a NULL name and no values if the vector has none. */
struct bdp_vector_field field_of(const struct run *run, const char *name);

/* These refuse a value that the C type cannot hold. */
uint64_t unsigned_of(struct run *run, const char *name, uint64_t most);
size_t count_of(struct run *run, const char *name); /* MAX_COUNT + 1 for any above */
uint32_t *u32s_of(struct run *run, const char *name);
uint64_t *u64s_of(struct run *run, const char *name);
int32_t *i32s_of(struct run *run, const char *name);
struct bytes bytes_of(struct run *run, const char *name);
struct bit_reader bits_of(struct run *run, const char *name);
void read_tables(struct run *run);
void read_arrangement(struct run *run);

/* `values` is an array of BDP_UINT8, BDP_INT32, BDP_UINT32 or BDP_UINT64. */
void expect_list(struct run *run, const char *name, const void *values, bdp_type type,
                 size_t count);
void expect_integer(struct run *run, const char *name, uint64_t value);
void expect_bits(struct run *run, const char *name, struct bit_writer *bits); /* frees them */

/* ---- packing.c, coding.c: the operations -------------------------------- */

struct operation {
    const char *name;
    void (*run)(struct run *run);
};

/* Each ends with a NULL name. */
extern const struct operation PACKING_OPERATIONS[];
extern const struct operation CODING_OPERATIONS[];

/* Ends a mixed segment with the request's raw bits, checks it, and frees it. */
void expect_mixed(struct run *run, struct encoder *e);

#endif
