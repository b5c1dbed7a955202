/* The words for parameters, on the command line and in JSON. */
#ifndef BDP_NAMES_H
#define BDP_NAMES_H

#include "bidipack.h"

/* Each list is in the order of its enumeration and ends with NULL. */
extern const char *const LAYOUT_NAMES[];
extern const char *const INDEX_NAMES[];
extern const char *const SPLIT_NAMES[];
extern const char *const ENGINE_NAMES[];
extern const char *const TYPE_NAMES[];
extern const char *const TYPE_CODES[]; /* NumPy's, less the byte order: "i2" */

size_t type_size(bdp_type type);

/* The place of `word` in `names`, or -1. */
int find_name(const char *const *names, const char *word);

#endif
