/* Further questions to an adapter that has failed, for a report that helps. The pool must be idle.
 */
#ifndef BDP_RUNNER_INQUIRE_H
#define BDP_RUNNER_INQUIRE_H

#include "conformance/runner/talk/pool.h"

/* The effort of one run, which is counted and not timed, so that the report stays the same. Start
 * from a pool and zeros. */
struct inquiry {
    struct pool *pool;
    size_t starts, bytes; /* of new adapters, and sent to them */
    size_t alone;         /* failures that needed no earlier request */
    size_t shrinks;

    /* Symbols of a plain file, to encode and to decode: the most accepted; the least refused, or 0.
     */
    uint64_t accepted[2], refused[2];

    bool stateful; /* some failure did */
    bool hung;     /* a time-out was tried again */
};

static inline bool can_go_on(const struct inquiry *inquiry)
{
    return inquiry->starts < 400 && inquiry->bytes < (size_t)400 << 20;
}

/* ---- inquire.c: the failures of a run of vectors ------------------------ */

/* Whether a trial, the latest of its suite to be judged, is worth inquire(). */
bool wants_inquiry(const struct inquiry *inquiry, const struct suite *suite, struct trial *trial);
void inquire(struct inquiry *inquiry, const struct suite *suite, struct trial *trial);

/* ---- cap.c ------------------------------------------------------------- */

bool accepts_plain_file(struct pool *pool, uint64_t symbols, bool decoding);

/* ---- history.c --------------------------------------------------------- */

bool fails_alone(struct pool *pool, const struct trial *trial);

/* Whether a failure depends on what its process was asked before. If so the outcome says that, and
 * what a rerun needs. */
bool trace_history(struct inquiry *inquiry, struct trial *trial);

/* ---- shrink.c, shorten.c ------------------------------------------------ */

/* Replaces a failed trial's vector, which is no stub, and its outcome with those of the smallest
 * request found that fails in the same way. Returns whether there was one. */
bool shrink(struct pool *pool, struct trial *trial, double seconds);

/* A new copy of an object with only the first `count` units under `key`, and of all that must be
 * as long. */
json_t *shortened(const json_t *object, const char *key, size_t count);

/* The request that encodes what a valid vector decodes, files included; or NULL. */
json_t *source_of(const struct trial *trial);

/* ---- oracle.c, finding.c ------------------------------------------------ */

/* A vector with the reference's reply; it takes over `request`. NULL if the request is
 * one on which the specification leaves the reply open. */
json_t *vector_for(json_t *request);

/* Makes the folder for findings, or exits as on a wrong call. */
void prepare_findings(const char *folder);

/* Names the trial after its request, and saves it with the earlier requests that it needs. */
void save_finding(const char *folder, struct trial *trial, const char *about);

#endif
