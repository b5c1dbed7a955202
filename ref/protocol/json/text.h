/* JSON to and from text, with lists of millions of integers in mind. Jansson does all but those
 * lists, on which it would spend an allocation, and a printf or strtoll, for each entry. */
#ifndef BDP_TEXT_H
#define BDP_TEXT_H

#include <jansson.h>
#include <stdint.h>

/* As json_integer(), but a small integer is made only once, and shared by all that hold it. So
 * an integer is replaced, and never changed. For one thread only. */
json_t *integer_of(int64_t n);
#pragma GCC poison json_integer_set

/* As json_loadb(): the same values, and the same errors. */
json_t *load_json(const char *text, size_t size, size_t flags, json_error_t *error);

/* As json_dumps() of any value with JSON_COMPACT and JSON_ENSURE_ASCII, and then `ending`. NULL for
 * want of memory. */
char *dump_json(const json_t *value, const char *ending);

/* For a program that works through large requests one by one: memory that it frees is kept for the
 * next, as fresh pages cost more than filling them. */
void keep_freed_memory(void);

#endif
