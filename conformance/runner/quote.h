/* Foreign text, made fit for a report. Whatever comes in, what comes out is UTF-8
 * that a terminal, JSON and XML can all hold. The caller frees it. */
#ifndef BDP_RUNNER_QUOTE_H
#define BDP_RUNNER_QUOTE_H

#include "protocol/json/values.h"

/* How much of a request, reply or message a report shows. */
#define EXCERPT_SIZE 300

/* At most EXCERPT_SIZE bytes of `text`, on one line, with \xNN for what cannot be shown. */
char *printable(const char *text, size_t size);
char *printable_string(const char *text);
char *printable_member(const json_t *object, const char *key);
char *json_excerpt(const json_t *value);

/* A new value with each long list or string cut short, and ended by "... (N in all)". */
json_t *abridged(const json_t *value);

/* Whether `text` needs no \xNN. */
bool is_printable(const char *text);

/* Adds a space and `word`, such that a POSIX shell reads back that one word. The
 * command stays on one line. */
void append_shell_word(char **command, const char *word);

#endif
