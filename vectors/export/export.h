/* Vectors without JSON. Every export is made of the same *fields*: flat lists of
 * integers with names such as "request.tables.cdf". docs/vectors.md lists them. */
#ifndef BDP_EXPORT_H
#define BDP_EXPORT_H

#include "vectors/large.h"
#include "vectors/limits.h"
#include "vectors/program.h"

enum shape {
    SCALAR,   /* one integer */
    INTEGERS, /* any number */
    BYTES,
    BITS /* a 0 or a 1 each */
};

/* A new object that maps each field's name to its list. */
json_t *fields_of(const json_t *vector);
enum shape shape_of(const char *name);

/* With the entry points and each stream's bytes, and if `traced` the state after each symbol. */
json_t *hardware_fields_of(const json_t *vector, bool traced);

struct choice_of_vectors {
    char *const *inputs; /* files and folders, up to NULL; with none, the golden set */
    const json_t *ids;   /* globs; with none, every vector */
    const struct limits *limits;
    bool large, as_files;
};

/* A new list of vectors and stubs. The program fails on a glob that chooses none. */
json_t *choose_vectors(const struct choice_of_vectors *choice);

/* Each takes stubs too, and makes one at a time. */
void export_binary(const json_t *vectors, const char *folder);
void export_files(const json_t *vectors, const struct limits *limits, const char *folder);
void export_header(const json_t *vectors, const char *path);
void export_readmemh(const json_t *vectors, const char *folder);

#endif
