/* Output that is whole or absent.
 *
 * A regular file is written under a temporary name beside it, and takes its
 * place only when all is on the disk. Until then an existing file is untouched,
 * and SIGINT, SIGTERM and SIGHUP remove the temporary one. A symbolic link is
 * followed and kept. "-" (standard output), devices and FIFOs cannot be
 * replaced, so they are written in place.
 *
 * A function that returns false has set errno, and printed nothing. */
#ifndef BDP_OUTPUT_H
#define BDP_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

struct output {
    FILE *file;               /* write here; errors come out in output_commit() */
    char *target, *temporary; /* NULL when writing in place */
};

/* Makes a closed pipe and RLIMIT_FSIZE write errors, not deaths. Call it first
 * in main(). Child processes get the usual signals. */
void guard_outputs(void);

/* At most 8 can be open at a time. */
bool output_open(struct output *out, const char *path);

/* Says whether all writes so far have arrived. Of several outputs that belong
 * together, flush each before committing any. */
bool output_flush(struct output *out);

/* Each closes the output. A commit that fails discards it. */
bool output_commit(struct output *out);
void output_discard(struct output *out);

/* Removes every temporary file, for a program that is about to exit. */
void output_abandon_all(void);

/* Open, write and commit. */
bool write_whole_file(const char *path, const void *data, size_t size);

/* Says whether all that was printed has arrived. Call it last in main(). */
bool flush_stdout(void);

#endif
