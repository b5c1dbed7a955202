/* [PROTO-2] A request's values as C values, and C values as a reply's.
 *
 * A carrier holds both: JSON (json/), or the flat fields of an export
 * (vectors/replay). So the operations are written once, and need only libc.
 *
 * The first refusal sticks. Getters then return harmless zeros and nothing is
 * put, so an operation reads all its keys and checks once. */
#ifndef BDP_CALL_H
#define BDP_CALL_H

#include "fields.h"
#include "lib/internal.h"

/* Where a key stands: in the request itself, in the object under `group`, or in
 * object i of the list there. */
struct holder {
    const char *group;
    size_t i;
};

#define TOP ((struct holder){NULL, 0})

/* A value of any form. A list, hex or bits is `count` items, and objects have only a count.
 * The others are a `number`: 0 or 1 for a flag, and -1 for an unknown name. */
struct values {
    const void *items;
    size_t count;
    int64_t (*at)(const void *items, size_t j);
    int64_t number;
};

enum presence { KEY_ABSENT, KEY_MALFORMED, KEY_PRESENT };

struct carrier {
    enum presence (*get)(void *state, struct holder holder, const char *key, enum form form,
                         struct values *values);

    /* Where the key holds a list already, the value joins it. False for want of memory. */
    bool (*put)(void *state, const char *key, enum form form, struct values values);
};

struct call {
    const struct carrier *carrier;
    void *state; /* the carrier's */
    bdp_options options;
    bdp_tables *tables; /* made by get_tables() */
    struct buffer blocks;

    bool refused;
    bdp_error where;                /* for the library to fill */
    const char *clause, *key, *why; /* NULL where it is the library that refused */
};

struct call open_call(const struct carrier *carrier, void *state, const bdp_options *options);

/* Frees all that the getters and scratch() have allocated. */
void close_call(struct call *call);

/* Refuses the value under `key`, for breaking `clause`. */
void refuse(struct call *call, const char *clause, const char *key, const char *why);

/* Refuses unless `status` is BDP_OK; returns whether the call is still good. */
bool passes(struct call *call, bdp_status status);

/* Of exactly that size and not cleared, so that sanitizers see stray reads. NULL only
 * after a refusal. */
void *scratch(struct call *call, size_t count, size_t size);

/* ---- The request -------------------------------------------------------- */

/* The values that a C type or a clause admits, and the clause that says so. */
struct span {
    int64_t min, max;
    const char *clause;
};

struct values get_values(struct call *call, struct holder holder, const char *key, enum form form);
int64_t get_integer(struct call *call, struct holder holder, const char *key, struct span span);
uint64_t *get_u64s(struct call *call, struct holder holder, const char *key, const char *clause,
                   size_t *count);
uint32_t *get_u32s(struct call *call, struct holder holder, const char *key, const char *clause,
                   size_t *count);
int32_t *get_symbols(struct call *call, struct holder holder, size_t *count);
struct bytes get_hex(struct call *call, struct holder holder, const char *key);
struct bit_reader get_bits(struct call *call, struct holder holder, const char *key);

/* These read the request itself. A count above MAX_COUNT, which the library
 * refuses, comes back as MAX_COUNT + 1. */
bool has_key(struct call *call, const char *key);
size_t get_count(struct call *call, const char *key, const char *clause);
size_t count_objects(struct call *call, const char *key);
int get_name(struct call *call, const char *key, const char *clause);
void get_tables(struct call *call);
void get_arrangement(struct call *call); /* layout, index and split, into the options */

/* The arrangement, the streams and the tables. Returns the number of passes. */
size_t get_frame(struct call *call);

/* Refuses the list under `key` unless it has the length wanted. */
void expect_length(struct call *call, const char *key, size_t length, uint64_t wanted);

/* ---- The reply ---------------------------------------------------------- */

/* `items` is an array of BDP_UINT8, BDP_INT32, BDP_UINT32 or BDP_UINT64. */
struct values values_of(const void *items, bdp_type type, size_t count);
struct values bits_of(const struct bit_writer *bits);

/* An integer, a flag or a name, as FIELDS has it. */
void put_scalar(struct call *call, const char *key, int64_t n);
void put_list(struct call *call, const char *key, const void *items, bdp_type type, size_t count);
void put_bytes(struct call *call, const char *key, struct bytes bytes);

/* Frees `bits`. */
void put_bits(struct call *call, const char *key, struct bit_writer *bits);

#endif
