/* The files that a call names, read into memory. */
#ifndef BDP_INPUTS_H
#define BDP_INPUTS_H

#include "arrays/read.h"
#include "tool/cli/flags.h"

/* Refuses wrong input flags before any file is read. */
void check_input_flags(const struct call *call);

/* Free its `data`. */
struct buffer load_file(const char *path);

/* `path` may be FILE:NAME. `dtype` is the flag that would make it raw binary. The
 * caller fills in the `whole` and `most_useful` of `reading`. */
struct array load_array(const struct call *call, const char *path, const struct flag *dtype,
                        struct reading reading);

/* The tables of --tables, or NULL. */
bdp_tables *load_tables(const struct call *call);

#endif
