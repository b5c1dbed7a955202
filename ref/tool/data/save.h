/* Writing the files that a command makes, whole or not at all. */
#ifndef BDP_SAVE_H
#define BDP_SAVE_H

#include "tool/call.h"
#include "tool/common/output.h"

struct saving {
    const char *path;
    struct output out;
};

/* The path of -o, which must not be an input or put binary on a terminal. */
const char *output_path(const struct call *call);

struct saving start_saving(const char *path);
void save_bytes(struct saving *saving, const void *data, size_t size);

/* A .npy file is its header, and then all its elements in as many parts as suit. */
void save_npy_header(struct saving *saving, bdp_type type, const struct shape *shape);
void save_elements(struct saving *saving, bdp_type type, const void *elements, size_t count);

/* Puts the files in place, once all of them are written. */
void finish_saving(struct saving *savings, size_t count);

#endif
