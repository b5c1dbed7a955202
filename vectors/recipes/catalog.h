/* The golden recipes as they are listed. Each is expanded and put to the reference as it comes in,
 * and the program gives up if that disagrees with what it was made to be. */
#ifndef BDP_CATALOG_H
#define BDP_CATALOG_H

#include "quantities.h"
#include "vectors/cases/suite.h"

struct catalog {
    json_t *groups; /* lists of stubs that stay together */
    struct quantities *largest;
};

/* A recipe as text, for each of `ops`. Its clauses come before the operation's usual ones. */
struct entry {
    const char *ops, *name, *clauses, *about, *recipe;
};

#define FRAMES "frame.encode frame.decode"
#define FILES "file.encode file.decode"
#define MIXED "mixed.encode mixed.decode"

/* One table, whose value costs next to nothing and whose escape two bytes. */
#define CHEAP "'tables':1,'first':{'offset':0,'cdf':[0,65535,65536]}"

/* ---- catalog.c ---------------------------------------------------------- */

/* One stub for each of `ops`. A twist in the recipe decides the kind itself. */
void add_stubs(struct catalog *catalog, const char *ops, enum kind kind, struct label label,
               json_t *recipe);
void add_entries(struct catalog *catalog, enum kind kind, const struct entry *entries);

/* A stub that must be sent straight after the last one added. */
void add_follower(struct catalog *catalog, const char *op, enum kind kind, struct label label,
                  json_t *recipe);

/* The recipe with the nth of all 24 arrangements, of which any few in a row differ widely. */
json_t *arranged(json_t *recipe, size_t n);

/* ---- The recipes, a file for each subject ------------------------------- */

void add_index_recipes(struct catalog *catalog);
void add_long_recipes(struct catalog *catalog);
void add_lane_recipes(struct catalog *catalog);
void add_file_recipes(struct catalog *catalog);
void add_late_recipes(struct catalog *catalog);
void add_twin_recipes(struct catalog *catalog);

#endif
