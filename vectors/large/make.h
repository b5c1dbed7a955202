/* From a recipe to a request. docs/vectors.md lists a recipe's keys.
 *
 * As in fresh/, only integers are used, and no expression holds two draws in an open order. */
#ifndef BDP_MAKE_H
#define BDP_MAKE_H

#include "vectors/fresh/specimen.h"
#include "vectors/large.h"

/* ---- tables.c ----------------------------------------------------------- */

/* A prime, so that an index that has lost its high bits names another table. */
#define MOST_DISTINCT 251

/* A recipe's tables. Table t is rows[t % MOST_DISTINCT]. */
struct model {
    size_t count, distinct;
    struct table *rows;
    size_t *likeliest; /* slot of each row */
    json_t *list;      /* as a request has them */
};

struct model make_model(struct random *random, const json_t *recipe);
void free_model(struct model *model);

/* The slot, never an empty one, whose span holds c. */
size_t slot_at(const struct table *table, uint32_t c);

/* The integer under a key, which must be in least..most; or `usual` if there is none. */
int64_t setting(const json_t *recipe, const char *key, int64_t usual, int64_t least, int64_t most);

/* The place in `names` of the word under a key; 0 if there is none. */
int named_setting(const json_t *recipe, const char *key, const char *const *names);

/* The words of a recipe's "style", "draw" and "end", each list ending with NULL. */
extern const char *const STYLES[], *const MANNERS[], *const OUTLETS[];

#define MOST_ITEMS (INT64_C(1) << 26) /* in any list of a recipe */

/* ---- symbols.c, ending.c ------------------------------------------------ */

enum manner { FLAT, BY_MASS, CALM, ESCAPES };

/* The symbols of one frame or mixed segment, with its passes run together. */
struct content {
    struct random *random;
    const struct model *model;
    struct parameters p;
    size_t pass_count;
    const size_t *lengths;
    int32_t *symbols;
    uint32_t *indexes;

    unsigned bits;             /* of an escape's magnitude */
    const struct twist *twist; /* of this frame, or NULL */
    uint64_t bytes;            /* that the segment of the twist's stream must have, or 0 */
    unsigned trials;           /* that settle_ending() may take */
};

void draw_content(const struct content *content, const json_t *recipe);
int32_t draw_symbol(const struct content *content, enum manner manner, uint32_t t);

/* Draws the last symbols of the twisted stream and its partner until the twist suits them and
 * the segment has its size. False if none are found. */
bool settle_ending(const struct content *content);

#define ENDING_ROOM 24 /* bytes that are left to those last symbols */

/* ---- request.c ---------------------------------------------------------- */

/* The request of `op`, which does not decode. NULL if no symbols suit the recipe. */
json_t *make_request(const char *op, const json_t *recipe, const struct twist *twist);

/* ---- make.c ------------------------------------------------------------- */

/* The specimen's request and reply; an invalid one has no reply. Its request is NULL if the
 * recipe, with its seed, does not lend itself to its twist or size. */
struct specimen make_specimen(const char *op, enum kind kind, const json_t *recipe);

/* ---- stubs.c ------------------------------------------------------------ */

/* A stub with the id "op/name", which takes the recipe over. A recipe with a twist has that
 * twist's kind, clauses and sentence, and then those given. */
json_t *new_stub(const char *op, const char *name, enum kind kind, const char *clauses,
                 const char *about, json_t *recipe);

/* Gives a new stub its size, needs and digest, trying up to `seeds` seeds from the recipe's on.
 * Returns the vector, or NULL if no seed will do. */
json_t *complete_stub(json_t *stub, unsigned seeds);

#endif
