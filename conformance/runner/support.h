/* Messages, memory and strings, for all of the runner. */
#ifndef BDP_RUNNER_SUPPORT_H
#define BDP_RUNNER_SUPPORT_H

#include <jansson.h>
#include <stdbool.h>
#include <stddef.h>

#include "vectors/forge/values.h"

/* EXIT_FAILURE is kept for verdicts on the adapter. */
#define EXIT_WRONG_CALL 2

/* A line on standard error; refuse_call() then exits with EXIT_WRONG_CALL. */
PRINTF_LIKE(1) void warn(const char *pattern, ...);
PRINTF_LIKE(1) _Noreturn void refuse_call(const char *pattern, ...);

/* Where memory runs out these end the run, so neither returns NULL. */
__attribute__((returns_nonnull)) void *needed(void *memory);
__attribute__((returns_nonnull)) PRINTF_LIKE(1) char *format(const char *pattern, ...);

/* Adds to a string from format(), or starts one from NULL. */
PRINTF_LIKE(2) void add_text(char **text, const char *pattern, ...);

/* The bytes that a list or object takes as text. */
size_t text_size(const json_t *value);

/* The string at a place in a list, or "". */
const char *word_at(const json_t *list, size_t i);
bool list_has(const json_t *list, const char *word);

#endif
