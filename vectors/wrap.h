/* Vectors as .bdp files, for a decoder that takes nothing else (libfresh.a). */
#ifndef BDP_WRAP_H
#define BDP_WRAP_H

#include "protocol/json/values.h"

/* The cases that a vector or a stub (large.h) gives such a decoder, as a new list: none, itself,
 * or frames that are rebuilt from it. `ids` has a key for each vector of the suite. */
json_t *file_cases(const json_t *vector, const json_t *ids);

/* Whether as_file() takes any vector of the operation. */
bool is_wrapped(const char *op);

/* A new vector of file.decode with the same id and verdict, or NULL if no file can carry it. It
 * has "indexes" if and only if the file is indexed. */
json_t *as_file(const json_t *vector);

/* A list of integers as the decoder reads or writes it: 32 bits each, little-endian. */
struct buffer raw_words(const json_t *list);

#endif
