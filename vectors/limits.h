/* What a device holds at most, and what a vector needs of it (libfresh.a). */
#ifndef BDP_VECTORS_LIMITS_H
#define BDP_VECTORS_LIMITS_H

#include <jansson.h>
#include <stdint.h>

#include "support/messages.h"

enum limit {
    LIMIT_STREAMS,
    LIMIT_SYMBOLS,
    LIMIT_SEGMENT_BYTES,
    LIMIT_TABLES,
    LIMIT_TABLE_SLOTS,
    LIMIT_PASSES,
    LIMIT_LAYOUTS, /* this and the next two have a bit for each name that is admitted */
    LIMIT_INDEX_CODES,
    LIMIT_SPLITS,
    LIMIT_BUILTIN_TABLES, /* 1: those only */
    LIMIT_COUNT
};

extern const char *const LIMIT_NAMES[]; /* then NULL */

/* 0 stands for no limit, so start from {0}. */
struct limits {
    uint64_t of[LIMIT_COUNT];
};

/* ---- limits/limits.c ---------------------------------------------------- */

/* Both only ever tighten: from "streams=64", "layouts=fb,fr" or "builtin_tables=true", and from
 * the `limits` of a greeting, whose unknown keys are ignored. */
bool parse_limit(struct limits *limits, const char *word, struct message *why);
bool read_limits(struct limits *limits, const json_t *object, struct message *why);

bool has_limits(const struct limits *limits);

/* As a greeting has them; and as the words of parse_limit(), between spaces. */
json_t *limits_json(const struct limits *limits);
struct message limits_text(const struct limits *limits);

/* The names that a limit chooses among; NULL if it is no choice. */
const char *const *choices_of(enum limit limit);

/* Whether the name with that number is among the layouts, index codes or splits. */
bool admits(const struct limits *limits, enum limit choice, int number);

/* ---- limits/needs.c ----------------------------------------------------- */

/* The least limits that hold a request, in the form of limits_json(). The sizes of an index
 * without a frame are counted as "segments". `reply` is the right one, or NULL to work it out. */
json_t *needs_of(const json_t *request, const json_t *reply);

/* What such needs take of a limit that is a number. A segment takes two streams where `uni` is
 * not admitted. */
int64_t needed_of(const struct limits *limits, const json_t *needs, enum limit limit);

/* The name of a limit that a vector or a stub is beyond, or NULL. */
const char *exceeded_limit(const struct limits *limits, const json_t *vector);

/* ---- limits/edges.c ----------------------------------------------------- */

/* A list of stubs (large.h) within all the limits: exactly at each, for each operation that it
 * bounds. `unreached`, unless NULL, names the limits that no vector can be at. */
json_t *limit_stubs(const struct limits *limits, struct message *unreached);

#endif
