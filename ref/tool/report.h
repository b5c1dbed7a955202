/* Telling the user, and giving up. */
#ifndef BDP_REPORT_H
#define BDP_REPORT_H

#include <jansson.h>

#include "read/array.h"

/* Exits, leaving no unfinished output behind. */
_Noreturn void stop(int status);

/* Each prints a line on standard error; fail() then stops with status 1. */
PRINTF_LIKE(1) void remark(const char *format, ...);
PRINTF_LIKE(1) _Noreturn void fail(const char *format, ...);

/* Fails with the library's words for a status other than BDP_OK. */
void must(bdp_status status);

/* The cause, clause and place of an error. */
struct message error_text(const bdp_error *error);

/* Zeroed memory, never NULL. */
void *allocate(uint64_t count, size_t size);

/* Stops if what was printed has not arrived; quietly if the reader has left. */
void check_stdout(void);

/* Prints a value, with no newline after it, and releases it. NULL, which is how
 * Jansson runs out of memory, fails. */
void print_json(json_t *value, size_t jansson_flags);

/* A path as messages name it: "standard input" for "-". */
const char *input_name(const char *path);

#endif
