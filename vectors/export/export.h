/* Vectors without JSON. Every export is made of the same *fields*: flat lists of
 * integers with names such as "request.tables.cdf". docs/vectors.md lists them. */
#ifndef BDP_EXPORT_H
#define BDP_EXPORT_H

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

/* Adds the coder's state after each symbol, for a vector that has symbols and a code. */
void add_trace(json_t *fields, const json_t *vector);

void export_binary(const json_t *vectors, const char *folder);
void export_header(const json_t *vectors, const char *path);
void export_readmemh(const json_t *vectors, const char *folder);

#endif
