/* The files that a call names, read into memory. */
#ifndef BDP_LOAD_H
#define BDP_LOAD_H

#include "flags.h"

/* Refuses wrong input flags before any file is read. */
void check_input_flags(const struct call *call);

/* Free its `data`. */
struct buffer load_file(const char *path);

/* `path` may be FILE:NAME. `dtype` is the flag that would make it raw binary. */
struct array load_array(const struct call *call, const char *path, const struct flag *dtype,
                        bool whole);

/* The tables of --tables, or NULL. */
bdp_tables *load_tables(const struct call *call);

#endif
