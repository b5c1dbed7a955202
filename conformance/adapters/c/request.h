/* [PROTO-2] A request's values as C values, and C values as a reply's.
 *
 * The first refusal sticks, and getters then return harmless zeros, so an
 * operation reads all its keys and checks once. What they allocate lasts until
 * close_call(). */
#ifndef BDP_REQUEST_H
#define BDP_REQUEST_H

#include <jansson.h>

#include "lib/lib.h"

#define PROTOCOL_MAX ((INT64_C(1) << 53) - 1)

struct call {
    const json_t *request;
    bdp_options options;
    bool refused;
    json_t *refusal;
    bdp_error where;    /* for the library to fill */
    bdp_tables *tables; /* made by get_tables() */
    struct block *blocks;
};

struct call open_call(const json_t *request, const bdp_options *options);

/* Returns the refusal if there is one, or else `reply`. */
json_t *close_call(struct call *call, json_t *reply);

/* Refuses the value under `key`, for breaking `clause`. */
void refuse(struct call *call, const char *clause, const char *key, const char *why);

/* Refuses unless `status` is BDP_OK; returns whether the call is still good. */
bool passes(struct call *call, bdp_status status);

/* Zeroed, and NULL only after a refusal. */
void *scratch(struct call *call, size_t count, size_t size);

/* The values that a C type or a clause admits, and the clause that says so. */
struct span {
    int64_t min, max;
    const char *clause;
};

int64_t get_integer(struct call *call, const json_t *object, const char *key, struct span span);
const json_t *get_list(struct call *call, const json_t *object, const char *key);
uint64_t *get_u64s(struct call *call, const json_t *object, const char *key, const char *clause,
                   size_t *count);
uint32_t *get_u32s(struct call *call, const json_t *object, const char *key, const char *clause,
                   size_t *count);
int32_t *get_symbols(struct call *call, const json_t *object, size_t *count);
struct bytes get_hex(struct call *call, const json_t *object, const char *key);

/* These read the request itself. A count above MAX_COUNT, which the library
 * refuses, comes back as MAX_COUNT + 1. */
size_t get_count(struct call *call, const char *key, const char *clause);
int get_name(struct call *call, const char *key, const char *const *names, const char *clause);
struct bit_reader get_bits(struct call *call, const char *key);
void get_tables(struct call *call);
void get_arrangement(struct call *call); /* layout, index and split, into the options */

/* Refuses the list under `key` unless it has the length wanted. */
void expect_length(struct call *call, const char *key, size_t length, uint64_t wanted);

json_t *hex_json(struct bytes bytes);
json_t *bits_json(const struct bit_writer *bits);

/* `values` is an array of BDP_UINT8, BDP_INT32, BDP_UINT32 or BDP_UINT64. */
json_t *list_json(const void *values, bdp_type type, size_t count);

#endif
