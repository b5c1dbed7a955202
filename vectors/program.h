/* What the files of bidipack-vectors share. Any failure ends the program, through
 * fail(), and leaves no half-written file. */
#ifndef BDP_VECTORS_PROGRAM_H
#define BDP_VECTORS_PROGRAM_H

#include "support/output.h"
#include "vectors/cases/suite.h"
#include "vectors/limits.h"

/* ---- files.c ----------------------------------------------------------- */

/* "folder/namesuffix", to free. */
char *path_in(const char *folder, const char *name, const char *suffix);

/* With its parents; it may exist already. */
void make_folder(const char *path);

struct output open_output(const char *path);
void close_output(struct output *out, const char *path);

/* For the parts of an export, which are too many to wait for the disk on each. The file that
 * lists them is written last and whole, so its presence vouches for them. */
FILE *open_part(const char *path);
void close_part(FILE *file, const char *path);

/* A file of vectors is written one vector a line; add_to_file() takes its vector over. */
void begin_file(FILE *file, const char *layer);
void add_to_file(FILE *file, json_t *vector, bool first);
void end_file(FILE *file);
void write_layer(const char *path, const char *layer, const json_t *vectors);

/* Appends the vectors of a file, or of each .json file in a folder. */
void load_vectors(json_t *vectors, const char *path);

/* Whether one of a list of globs matches, or the list is empty. */
bool matches_any(const json_t *globs, const char *name);

/* That no two are alike. */
void check_ids(const json_t *vectors);

/* ---- generate.c -------------------------------------------------------- */

/* With limits: the vectors within them, and device.json with those that are made for them. */
void write_golden(const char *folder, const struct limits *limits);
void add_golden(json_t *vectors);

/* Those of the golden set's large vectors (large.h), smallest first. */
json_t *golden_stubs(void);

/* As limit_stubs(), with a remark on any limit that none is at. */
json_t *stubs_at(const struct limits *limits);

struct fresh_plan {
    uint64_t seed, count, size;
    json_t *ops;    /* globs; with none, every operation */
    unsigned kinds; /* a bit for each enum kind, which are taken in turn; 0 for all */
    struct limits limits;
};

/* How many of the operations the plan takes, with those in `ops` unless that is NULL. */
size_t planned_ops(const struct fresh_plan *plan, const char **ops);
void write_fresh(const struct fresh_plan *plan, const char *path);

#endif
