/* The check of an adapter's own coder, as the rest of the runner sees it. */
#ifndef BDP_RUNNER_OWN_H
#define BDP_RUNNER_OWN_H

#include "conformance/runner/talk/pool.h"

/* ---- trials.c ---------------------------------------------------------- */

/* One for own.encode and own.decode each, and for the other two one a layout. */
void add_own_trials(struct suite *suite);

/* Concludes every selected trial of a black-box operation; one that fails gets the shrunk
 * request. With --fuzz it draws from --seed for `seconds`, and else always alike. The pool must
 * be idle. Returns the figures, as the JSON report has them, or NULL if there are none. */
json_t *check_own_coder(struct pool *pool, struct suite *suite, double seconds);

/* Adds the figures, if any, to a summary: the coder's Table II beside the paper's. */
void add_own_figures(char **text, const json_t *figures);

#endif
