/* Building JSON, and printing it. Jansson hands on a lack of memory as NULL; these stop at it. */
#ifndef BDP_PRINT_JSON_H
#define BDP_PRINT_JSON_H

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

/* Both take over `value`. */
void set(json_t *object, const char *key, json_t *value);
void append(json_t *list, json_t *value);

json_t *whole(uint64_t n);

/* null for what is not finite, or not known. */
json_t *real(double x);
json_t *real_if(bool known, double x);

/* Prints a value, with no newline after it, and releases it. */
void print_json(json_t *value, size_t jansson_flags);

/* Prints an object, one line for each member and for each row of a list, and releases it. */
void print_rows(json_t *object);

#endif
