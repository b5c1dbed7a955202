/* Output that is whole or absent.
 *
 * A regular file is written as a temporary one in its folder, which takes its
 * place, owner and mode only when all is on the disk. Until then an existing file
 * is untouched. The temporary file has no name where the system allows it, and is
 * otherwise removed on each fatal signal that can be caught. A symbolic link is
 * followed and kept. "-" (standard output), /dev/fd/N, devices and FIFOs cannot be
 * replaced, so they are written in place.
 *
 * A function that returns false has set errno, and printed nothing. */
#ifndef BDP_OUTPUT_H
#define BDP_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

struct output {
    FILE *file;              /* write here; errors come out in output_commit() */
    char *target;            /* NULL when writing in place */
    char *temporary;         /* its name, if it has one */
    struct courier *courier; /* the thread of output_hurry() */
    int fault;               /* the errno of the first that failed */
};

/* Makes a closed pipe and RLIMIT_FSIZE write errors, not deaths. Call it first
 * in main(). Child processes get the usual signals. */
void guard_outputs(void);

/* At most 8 can be open at a time. */
bool output_open(struct output *out, const char *path);

/* Has a thread wait for what is written so far to reach the disk, so that the commit waits less. */
void output_hurry(struct output *out);

/* Says whether all writes so far have arrived. Of several outputs that belong
 * together, flush each before committing any. */
bool output_flush(struct output *out);

/* Each closes the output. A commit that fails discards it. */
bool output_commit(struct output *out);
void output_discard(struct output *out);

/* Removes every temporary file, for a program that is about to exit. */
void output_abandon_all(void);

/* The descriptor of a file in $TMPDIR that has no name, to write and read; or -1. */
int open_scratch(void);

/* Open, write and commit. */
bool write_whole_file(const char *path, const void *data, size_t size);

/* Says whether all that was printed has arrived. Call it last in main(). */
bool flush_stdout(void);

#endif
