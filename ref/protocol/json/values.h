/* Short ways to build and read JSON. A function that takes a `json_t *` that is
 * not const takes over that reference, so that calls can be nested. */
#ifndef BDP_VALUES_H
#define BDP_VALUES_H

#include <jansson.h>

#include "carrier.h"
#include "protocol/operations.h"
#include "support/messages.h"

/* JSON from a printf format, in which ' stands for ". */
json_t *parse(const char *format, ...) PRINTF_LIKE(1);

/* `object` with the keys of a parse() format set, or with one key set. */
json_t *with(json_t *object, const char *format, ...) PRINTF_LIKE(2);
json_t *with_value(json_t *object, const char *key, json_t *value);

/* As json_deep_copy(), but cheap: the integers are shared (text.h). */
json_t *clone_of(const json_t *value);

/* `object` with `patch` merged in: objects merge, lists grow, the rest is replaced. */
json_t *patched(json_t *object, const json_t *patch);

void append(json_t *list, int64_t value);
json_t *repeated(int64_t value, size_t count);

int64_t integer_at(const json_t *object, const char *key);
const char *text_at(const json_t *object, const char *key);
int name_at(const json_t *object, const char *key, const char *const *names);
size_t length_at(const json_t *object, const char *key);
int64_t item(const json_t *list, size_t i);

/* The bytes that a value takes as text. */
size_t text_size(const json_t *value);

/* The string at a place in a list, or "". */
const char *word_at(const json_t *list, size_t i);
bool list_has(const json_t *list, const char *word);

/* Whether `word` is one of the space-separated `words`. */
bool has_word(const char *words, const char *word);

const struct operation *operation_of(const json_t *request);
bool is_op(const json_t *request, const char *op);

/* The digits in one unit of `used`, for the key of a code: 2 for hex, and 1 for bits. */
size_t digits_in(const char *key);

/* Appends the bytes that pairs of hex digits give; returns where those end. */
const char *put_hex(struct buffer *out, const char *hex);

/* Frees `bytes`. */
json_t *hex_of(struct buffer bytes);

#endif
