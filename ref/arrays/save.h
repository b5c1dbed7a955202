/* Writing bytes and .npy files, whole or not at all. A fault ends the program. */
#ifndef BDP_SAVE_H
#define BDP_SAVE_H

#include "array.h"
#include "support/feed.h"
#include "support/output.h"

struct saving {
    const char *path;
    struct output out;
    uint64_t size; /* so far */
    bool withheld; /* the bytes wait in `held` until the finish */
    struct feed held;
};

struct saving start_saving(const char *path);

/* Whether bytes cannot be taken back once saved, as in a pipe. */
bool is_irrevocable(const struct saving *saving);

void save_bytes(struct saving *saving, const void *data, size_t size);
void save_zeros(struct saving *saving, uint64_t size);

/* A .npy file is its header, and then all its elements in as many parts as suit. */
void save_npy_header(struct saving *saving, bdp_type type, const struct shape *shape);
void save_elements(struct saving *saving, bdp_type type, const void *elements, size_t count);

/* Puts the files in place, once all of them are written. */
void finish_saving(struct saving *savings, size_t count);

#endif
