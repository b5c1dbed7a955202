/* A child process on three pipes. It leads a process group of its own, and the
 * whole group ends when it is stopped, when the runner exits, or when a signal
 * ends the runner. */
#ifndef BDP_RUNNER_CHILD_H
#define BDP_RUNNER_CHILD_H

#include <sys/types.h>

#include "protocol/json/values.h"

#define MAX_CHILDREN 256

struct child {
    pid_t pid;        /* 0 where none runs */
    int in, out, err; /* its standard streams: never blocking, and -1 once closed */
};

/* Once, before the first child and before any file is opened. */
void prepare_for_children(void);

/* To be called once they have been ended, also from a signal handler. There is one such hook. */
void after_children(void (*hook)(void));

/* Returns 0, or the errno that kept the command from running. */
int start_child(struct child *child, char *const *command);

/* Whether it has ended, or does so within `seconds`. */
bool child_ends(const struct child *child, double seconds);

/* Kills what is left of the group, and returns the child's wait status. */
int stop_child(struct child *child);

void close_stream(int *stream);

/* "exited with status 3", or "was killed by signal 11 (Segmentation fault)". */
char *describe_end(int status);

/* ---- script.c ---------------------------------------------------------- */

/* The program's real path, found as a shell would: to free, or NULL. */
char *search_path(const char *program);

/* What is wrong with the #! line of a command: to free, or NULL. */
char *script_fault(const char *program);

/* Ends the program as a wrong call, for an error of start_child(). */
_Noreturn void fail_to_start(const char *program, int error);

#endif
