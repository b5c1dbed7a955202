/* Short ways to build and read JSON. A function that takes a `json_t *` that is
 * not const takes over that reference, so that calls can be nested. */
#ifndef BDP_VALUES_H
#define BDP_VALUES_H

#include <jansson.h>

#include "conformance/adapters/c/request.h"
#include "tool/common/complain.h"

#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Says why, removes unfinished outputs, and exits with status 1. */
_Noreturn void give_up(const char *format, ...) PRINTF_LIKE(1);

/* Zeroed, and never NULL. */
void *allocate(size_t count, size_t size);

/* JSON from a printf format, in which ' stands for ". */
json_t *parse(const char *format, ...) PRINTF_LIKE(1);

/* `object` with the keys of a parse() format set, or with one key set. */
json_t *with(json_t *object, const char *format, ...) PRINTF_LIKE(2);
json_t *with_value(json_t *object, const char *key, json_t *value);

/* `object` with `patch` merged in: objects merge, lists grow, the rest is replaced. */
json_t *patched(json_t *object, const json_t *patch);

void append(json_t *list, int64_t value);
json_t *repeated(int64_t value, size_t count);

int64_t integer_at(const json_t *object, const char *key);
const char *text_at(const json_t *object, const char *key);
int name_at(const json_t *object, const char *key, const char *const *names);
size_t length_at(const json_t *object, const char *key);
int64_t item(const json_t *list, size_t i);

/* Whether `word` is one of the space-separated `words`. */
bool has_word(const char *words, const char *word);

/* Appends the bytes that pairs of hex digits give; returns where those end. */
const char *put_hex(struct buffer *out, const char *hex);

/* Frees `bytes`. */
json_t *hex_of(struct buffer bytes);

#endif
