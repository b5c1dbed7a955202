/* The vectors of a run, and what became of each. A fault in a file or a filter ends
 * the program as a wrong call. */
#ifndef BDP_RUNNER_SUITE_H
#define BDP_RUNNER_SUITE_H

#include "conformance/runner/outcome.h"
#include "options.h"
#include "protocol/json/inverse.h"
#include "protocol/json/serve.h"
#include "vectors/large.h"

/* The runner's own checks of PROTO-4, whose replies no file can hold. */
#define HELLO_ID "protocol-hello"
#define UNKNOWN_OP_ID "protocol-unknown-op"

struct trial {
    json_t *vector; /* owned, and perhaps a stub; the next five point into it, or into `made` */
    const char *id, *op;
    const json_t *clauses, *request, *expected;
    json_t
        *made;  /* owned; what a stub expands to while the trial is open, and then a little of it */
    char *file; /* owned; what --vectors must name to find it, or NULL */
    bool selected;
    bool known;    /* to fail */
    bool at_limit; /* made for the adapter's limits */

    /* Known once it has been opened. */
    size_t size;           /* of its request and reply, as text */
    uint64_t file_symbols; /* of a valid file */

    struct trial *wrapped; /* owned; with --decoder, its file while it is open, or NULL */

    const struct trial *before; /* the last that the same process was asked, or NULL */
    struct outcome outcome;
    struct trial *shrunk; /* owned; a smaller failure of the same sort, or NULL */
};

/* Start from {0}. */
struct suite {
    struct trial *trials;
    size_t count, capacity;
    size_t left_out; /* by --quick */
};

/* ---- trial.c ----------------------------------------------------------- */

/* Takes over `vector`. */
struct trial trial_of(json_t *vector, const char *file);
void free_trial(struct trial *trial);

/* Between these two the request and the expected reply are whole. */
void open_trial(struct trial *trial);
void close_trial(struct trial *trial);

/* Whether the trial must go to the same process as `other`, right after it. */
bool follows(const struct trial *trial, const struct trial *other);

/* Whether it is for own/ to judge. Such trials come last in a suite. */
bool is_black_box(const struct trial *trial);

/* ---- suite.c ----------------------------------------------------------- */

/* Takes over `vector`. The pointer lasts until the next one is added. */
struct trial *add_trial(struct suite *suite, json_t *vector, const char *file);
struct trial *add_protocol_trial(struct suite *suite, const char *id, const char *op,
                                 const char *about, json_t *expected);

/* Small vectors come first, and among them lower layers, so that the first failure is the one to
 * mend first. */
void load_suite(struct suite *suite, const struct options *options);

/* Adds those exactly at the limits, and names the limits at which there can be none. */
void add_limit_trials(struct suite *suite, const struct limits *limits, struct message *unreached);
void free_suite(struct suite *suite);

/* A file's text, however it was saved. `what` names its role. */
char *read_text(const char *what, const char *path);

/* ---- locate.c ---------------------------------------------------------- */

/* The folder of the golden vectors, to free. */
char *locate_vectors(const char *program);

/* ---- select.c ---------------------------------------------------------- */

bool in_profile(const struct trial *trial, enum profile profile);

/* Whether the operation is tried only because the adapter offers it. */
bool is_unasked(const char *op, const struct options *options);

/* Whether --op and the profile's side admit the operation. */
bool is_wanted(const struct operation *operation, const struct options *options);

void select_trials(struct suite *suite, const struct options *options);
void mark_known_failures(struct suite *suite, const char *path);

#endif
