/* Seeded random requests of the adapter protocol (libfresh.a).
 *
 * Only integers are used, so a seed gives the same request with every compiler
 * and on every platform. Running out of memory ends the program. */
#ifndef BDP_FRESH_H
#define BDP_FRESH_H

#include <jansson.h>
#include <stdbool.h>

#include "support/random.h"

/* A new well-typed request for `op`. It has up
 * to about `size` sizes, symbols or bytes.
 *
 * Without `damaged` it must be accepted, though what it asks to decode need not
 * be canonical. With it, one rule is broken on purpose or some value is changed
 * blindly; the second may leave a request that is still good. */
json_t *fresh_request(struct random *random, const char *op, bool damaged, size_t size);

#endif
