/* The vectors of a run, and what became of each. A fault in a file or a filter ends
 * the program as a wrong call. */
#ifndef BDP_RUNNER_SUITE_H
#define BDP_RUNNER_SUITE_H

#include "conformance/runner/outcome.h"
#include "options.h"
#include "protocol/json/inverse.h"
#include "protocol/json/serve.h"

/* The runner's own checks of PROTO-4, whose replies no file can hold. */
#define HELLO_ID "protocol-hello"
#define UNKNOWN_OP_ID "protocol-unknown-op"

struct trial {
    json_t *vector; /* owned; the next five point into it */
    const char *id, *op;
    const json_t *clauses, *request, *expected;
    char *file; /* owned; what --vectors must name to find it, or NULL */
    bool selected;
    bool known; /* to fail */
    struct outcome outcome;
};

/* Start from {0}. */
struct suite {
    struct trial *trials;
    size_t count, capacity;
};

/* ---- suite.c ----------------------------------------------------------- */

/* Takes over `vector`. The pointer lasts until the next one is added. */
struct trial *add_trial(struct suite *suite, json_t *vector, const char *file);
struct trial *add_protocol_trial(struct suite *suite, const char *id, const char *op,
                                 const char *about, json_t *expected);

/* Lower layers come first, so that the first failure is the one to mend first. */
void load_suite(struct suite *suite, const struct options *options);
void free_suite(struct suite *suite);

/* A file's text, however it was saved. `what` names its role. */
char *read_text(const char *what, const char *path);

/* ---- locate.c ---------------------------------------------------------- */

/* The folder of the golden vectors, to free. */
char *locate_vectors(const char *program);

/* ---- select.c ---------------------------------------------------------- */

bool in_profile(const struct trial *trial, enum profile profile);

/* Whether --op and the profile's side admit the operation. */
bool is_wanted(const struct operation *operation, const struct options *options);

void select_trials(struct suite *suite, const struct options *options);
void mark_known_failures(struct suite *suite, const char *path);

#endif
