/* Seeded random requests of the adapter protocol (libfresh.a).
 *
 * Only integers are used, so a seed gives the same request with every compiler
 * and on every platform. Running out of memory ends the program. */
#ifndef BDP_FRESH_H
#define BDP_FRESH_H

#include <jansson.h>
#include <stdbool.h>

#include "support/random.h"

#define MOST_FRESH_SIZE ((size_t)1 << 22)

/* In 1..most, on a log scale, and half the time within a few of a power of two. */
size_t draw_size(struct random *random, size_t most);

/* Mostly small, where the rare cases lie closest together. One in twelve is drawn as above up to
 * MOST_FRESH_SIZE, though less often the larger it is. */
size_t usual_size(struct random *random);

/* A new well-typed request for `op`. It has up to about `size` sizes, symbols or bytes.
 *
 * Without `damaged` it must be accepted, though what it asks to decode need not
 * be canonical. With it, one rule is broken on purpose or some value is changed
 * blindly; the second may leave a request that is still good. */
json_t *fresh_request(struct random *random, const char *op, bool damaged, size_t size);

#endif
