/* Random requests whose verdict is known from the way that they are made. */
#ifndef BDP_SPECIMEN_H
#define BDP_SPECIMEN_H

#include "vectors/forge/forge.h"
#include "vectors/fresh.h"

enum kind { CANONICAL, VALID, INVALID };

extern const char *const KIND_NAMES[]; /* in the order of enum kind, then NULL */

/* ---- draw.c: parts of requests ------------------------------------------
 * C leaves the order of a call's arguments open, so no expression may hold two
 * draws unless &&, || or ?: puts them in order. */

/* In low..high. */
int64_t draw(struct random *random, int64_t low, int64_t high);
bool one_in(struct random *random, unsigned n);

/* Below 2^bits: every bit length is as likely, and so are its first and last values. */
int64_t draw_magnitude(struct random *random, unsigned bits);
json_t *draw_sizes(struct random *random, size_t count, int64_t least, int64_t most);
json_t *draw_digits(struct random *random, size_t count, unsigned base);
json_t *draw_tables(struct random *random, size_t count);

/* {symbols, indexes}, which `tables` can encode. */
json_t *draw_pass(struct random *random, const json_t *tables, size_t count);

/* {low, range}, and the same with a body that can take any carry. */
json_t *draw_state(struct random *random);
json_t *draw_stream(struct random *random, size_t size);

/* ---- own.c ------------------------------------------------------------- */

void fill_pack(struct random *random, json_t *request, size_t size);
void fill_unpack(struct random *random, json_t *request, size_t size);

/* ---- requests.c -------------------------------------------------------- */

/* A request that must be accepted. For a decoding operation it is the request
 * that encodes, from which forge() then makes the code. */
json_t *draw_request(struct random *random, const char *op, size_t size);

/* ---- recipes.c --------------------------------------------------------- */

/* A twist with the verdict that follows from it, for the operations in `ops`. */
struct recipe {
    const char *ops, *name;
    enum kind kind;
    const char *clauses, *about;
    struct twist twist;
};

/* Each list ends with a NULL name. */
extern const struct recipe INDEX_RECIPES[];  /* for an index, or a whole code */
extern const struct recipe STREAM_RECIPES[]; /* for one stream */

/* Those two, a list that only large vectors take, and NULL. */
extern const struct recipe *const RECIPE_LISTS[];

/* NULL if `op` has none of that name. */
const struct recipe *find_recipe(const char *op, const char *name);

/* Whether an index in that code can take the twist; and a pair, or else a lone stream. */
bool suits_index(const struct twist *twist, const char *code);
bool suits_segment(const struct twist *twist, bool paired);

/* forge(), but NULL also where the twist changes nothing. */
json_t *forge_twisted(const json_t *request, const struct twist *twist);

/* ---- faults.c ---------------------------------------------------------- */

/* A patch that makes any good request of the operations in `ops` break one rule. */
struct fault {
    const char *ops, *name, *clauses, *about, *patch;
};

extern const struct fault FAULTS[]; /* ends with a NULL name */

json_t *with_fault(json_t *request, const struct fault *fault);

/* ---- specimen.c -------------------------------------------------------- */

struct specimen {
    enum kind kind;
    const char *clauses, *about;
    json_t *request;
    json_t *reply; /* NULL if invalid, or if it is for the reference to compute */
};

/* Those that any good request of `op` tests. */
const char *usual_clauses(const char *op);

/* A good request of `op` with the canonical code, if it has one. */
struct specimen plain_specimen(const char *op, json_t *request);

/* From an encoding request, and the code that the recipe made of it. */
struct specimen twisted_specimen(const struct recipe *recipe, json_t *request, json_t *code);

/* Any one of those that suit, each as likely; NULL if there is none. */
const struct recipe *draw_twist(struct random *random, const char *op, enum kind kind);
const struct fault *draw_fault(struct random *random, const char *op);

/* A good specimen made invalid, unless the fault is NULL. */
struct specimen faulted(struct specimen specimen, const struct fault *fault);

/* Only decoding has a VALID kind; other operations then give a CANONICAL one. */
struct specimen draw_specimen(struct random *random, const char *op, enum kind kind, size_t size);

/* ---- large/draw.c ------------------------------------------------------ */

/* The same; but beyond a small size it is made from a random recipe, and is of about that size. */
struct specimen fresh_specimen(struct random *random, const char *op, enum kind kind, size_t size);

#endif
