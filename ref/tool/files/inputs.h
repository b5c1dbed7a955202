/* The files that a call names. */
#ifndef BDP_INPUTS_H
#define BDP_INPUTS_H

#include "arrays/read.h"
#include "tool/cli/flags.h"

#define MANY_FILES                                                                                 \
    "one call codes one array. To code many files as a sequence, save them with "                  \
    "numpy.save(\"all.npy\", numpy.stack(arrays)) and give --frames; to code each alone, loop "    \
    "in the shell: for f in *.npy; do bidipack encode \"$f\" -o \"${f%.npy}.bdp\"; done"

/* Refuses wrong input flags before any file is read. */
void check_input_flags(const struct call *call);

/* The FILE of a path that may be FILE:NAME, to free. */
char *file_of(const char *path);

/* In either case, and with its dot. */
bool has_extension(const char *path, const char *extension);

struct array_file {
    const char *name;
    struct feed file;
    struct dtype raw;
    struct stored array;
};

/* `path` may be FILE:NAME. `dtype` is the flag that would make it raw binary. The
 * caller fills in what `reading` says of the values. */
struct array_file *open_input(const struct call *call, const char *path, const struct flag *dtype,
                              struct reading reading);
void close_input(struct array_file *input);

/* Before any element is read: makes sure that they can be read more than once. */
void hold_input(struct array_file *input);

/* Whether a flag names a pipe. */
bool has_piped_input(const struct call *call);

/* The tables of --tables, or NULL. */
bdp_tables *load_tables(const struct call *call);

#endif
