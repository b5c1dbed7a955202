/* Telling the user, and giving up; and the memory and strings whose lack is a reason to. */
#ifndef BDP_MESSAGES_H
#define BDP_MESSAGES_H

#include <stdarg.h>
#include <stdbool.h>
#include <stdio.h>

#include "bidipack.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Argument n is a format for those after it. */
#define PRINTF_LIKE(n) __attribute__((__format__(__printf__, (n), (n) + 1)))
#define NEVER_NULL __attribute__((returns_nonnull))

/* ---- Sentences ---------------------------------------------------------- */

/* A sentence for the user. Start from {0}; what does not fit is cut. */
struct message {
    char text[640];
};

PRINTF_LIKE(2) void say(struct message *message, const char *pattern, ...);
PRINTF_LIKE(2) void say_more(struct message *message, const char *pattern, ...);

/* For `return REFUSE(message, "why");`. */
#define REFUSE(...) (say(__VA_ARGS__), false)

/* The cause, clause and place of an error. */
struct message error_text(const bdp_error *error);

/* "s", unless the count is 1. */
const char *plural(uint64_t count);

/* A path as messages name it: "standard input" for "-". */
const char *input_name(const char *path);

/* ---- Standard error, and the exit --------------------------------------- */

#define EXIT_USAGE 2

struct program {
    const char *name;
    int failure;            /* the status that fail() exits with */
    void (*clean_up)(void); /* for stop() to call, or NULL */
};

/* First in main(). It also calls guard_outputs(). */
void start_program(struct program program);

/* Exits, leaving no unfinished output behind. */
_Noreturn void stop(int status);

/* Each prints "program: message" on standard error; fail() then stops. */
__attribute__((__format__(__printf__, 1, 0))) void complain(const char *pattern, va_list arguments);
PRINTF_LIKE(1) void remark(const char *pattern, ...);
PRINTF_LIKE(1) _Noreturn void fail(const char *pattern, ...);

/* Fails with the library's words for a status other than BDP_OK. */
void must(bdp_status status);

/* Stops if what was printed has not arrived; quietly if the reader has left. */
void check_stdout(void);

/* ---- Memory, or else fail() --------------------------------------------- */

NEVER_NULL void *allocate(uint64_t count, size_t size); /* zeroed */
NEVER_NULL void *needed(void *memory);
NEVER_NULL PRINTF_LIKE(1) char *format(const char *pattern, ...);

/* Adds to a string from format(), or starts one from NULL. */
PRINTF_LIKE(2) void add_text(char **text, const char *pattern, ...);

#endif
