/* Vectors that are made from recipes when they are needed (libfresh.a).
 *
 * A stub is a vector without its bytes. It has "id", "about", "clauses", "paper" and "kind" as
 * usual, a "request" that holds only "op", no "reply", and:
 *
 *   "recipe"   what to make
 *   "size"     about the bytes of its request and reply as text
 *   "needs"    what it takes of each limit (limits.h)
 *   "digest"   of its request and reply
 *   "follows"  perhaps: the id of the stub just before it in the list, whose request differs from
 *              this one's only deep inside. Send the two to one process, with none between. */
#ifndef BDP_LARGE_H
#define BDP_LARGE_H

#include <jansson.h>
#include <stdbool.h>

#define RECIPES_FILE "large.recipes"

/* The stubs in a folder's RECIPES_FILE, smallest first; an empty list if it has none. */
json_t *read_stubs(const char *folder);

bool is_stub(const json_t *vector);

/* Whether a quick run has it: every ordinary vector, and the tiny stubs. */
bool is_quick(const json_t *vector);

/* The ordinary vector, which is new; or for one that is no stub, itself once more. Its lists
 * and integers may be shared, so change only a deep copy. The program fails if the recipe is
 * malformed or the digest differs. */
json_t *expand_stub(const json_t *stub);

#endif
