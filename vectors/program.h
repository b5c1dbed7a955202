/* What the files of bidipack-vectors share. Any failure ends the program, through
 * fail(), and leaves no half-written file. */
#ifndef BDP_VECTORS_PROGRAM_H
#define BDP_VECTORS_PROGRAM_H

#include "support/output.h"
#include "vectors/cases/suite.h"

/* ---- files.c ----------------------------------------------------------- */

/* "folder/namesuffix", to free. */
char *path_in(const char *folder, const char *name, const char *suffix);

/* With its parents; it may exist already. */
void make_folder(const char *path);

struct output open_output(const char *path);
void close_output(struct output *out, const char *path);

/* A file of vectors is written one vector a line; add_to_file() takes its vector over. */
void begin_file(FILE *file, const char *layer);
void add_to_file(FILE *file, json_t *vector, bool first);
void end_file(FILE *file);
void write_layer(const char *path, const char *layer, const json_t *vectors);

/* Appends the vectors of a file, or of each .json file in a folder. */
void load_vectors(json_t *vectors, const char *path);

/* That no two are alike. */
void check_ids(const json_t *vectors);

/* ---- generate.c -------------------------------------------------------- */

void write_golden(const char *folder);
void add_golden(json_t *vectors);

/* Those of the golden set's large vectors (large.h), smallest first. */
json_t *golden_stubs(void);

struct fresh_plan {
    uint64_t seed, count, size;
    const char *ops; /* a glob */
    int kind;        /* an enum kind, or -1 for each in turn */
};

/* How many of the operations the plan takes, with those in `ops` unless that is NULL. */
size_t planned_ops(const struct fresh_plan *plan, const char **ops);
void write_fresh(const struct fresh_plan *plan, const char *path);

#endif
