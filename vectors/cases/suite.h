/* A list of vectors as it is built. Each is put to the reference as it comes in,
 * and the program gives up if that disagrees with what the vector was made to be.
 *
 * As in forge/values.h, a `json_t *` argument that is not const is taken over. */
#ifndef BDP_SUITE_H
#define BDP_SUITE_H

#include <inttypes.h>

#include "vectors/fresh/specimen.h"

#define D PRId64

/* A vector's id is its operation, a slash and `name`. */
struct label {
    const char *clauses, *about;
    char name[96];
};

struct label label(const char *clauses, const char *about, const char *name, ...) PRINTF_LIKE(3);

/* Draws that depend on the name alone, so that no vector changes when others are added. */
struct random random_for(const char *name);

/* ---- suite.c ----------------------------------------------------------- */

/* The reference's reply, once it has agreed with the specimen. */
json_t *confirmed_reply(const char *name, const struct specimen *specimen);

json_t *make_vector(const char *name, struct specimen specimen);

/* A good request with the reply that it must get, or NULL for the reference's. */
void add_answered(json_t *suite, struct label label, json_t *request, json_t *reply);
void add_valid(json_t *suite, struct label label, json_t *request, json_t *reply);
void add_refused(json_t *suite, struct label label, json_t *request);

/* The next four take a request that encodes. */

/* The request that decodes `code`, or for NULL the canonical code. */
json_t *decoding_of(json_t *request, json_t *code);

/* The request itself, and the decoding of its canonical code. */
void add_round_trip(json_t *suite, struct label label, json_t *request);

/* The request breaks a rule, and so does the code that the forge makes of it. */
void add_refused_both_ways(json_t *suite, struct label label, json_t *request);

/* Only the decoding, of the code under `twist`. */
void add_twisted(json_t *suite, struct label label, enum kind kind, json_t *request,
                 struct twist twist);

/* A good request spoilt by each of FAULTS in turn, and the same for its decoding. */
void add_faults(json_t *suite, json_t *request);

/* A request to encode one pass, with gamma and interleaved. */
json_t *frame_of(const char *layout, size_t streams, json_t *tables, json_t *pass);

/* A pass whose symbols all use table 0. */
json_t *pass_of(json_t *symbols);

/* ---- search.c ---------------------------------------------------------- */

/* A random request of `op` with the keys of `fixed` put in. */
json_t *varied(struct random *random, const char *op, size_t size, const json_t *fixed);

/* Searches those for one that lends itself to the recipe, in stream `stream`. */
void add_found(json_t *suite, const struct recipe *recipe, const char *op, const char *variant,
               size_t stream, json_t *fixed);

/* Every recipe in `recipes` that `op` has and the index code in `fixed` allows. */
void add_recipes(json_t *suite, const struct recipe *recipes, const char *op, const char *variant,
                 json_t *fixed);

/* `count` random requests of `op`, as round trips where it encodes. */
void add_random(json_t *suite, const char *op, size_t count, size_t size, const char *clauses);

/* ---- The layers of the golden set, a file each -------------------------- */

void add_bounded_cases(json_t *suite);
void add_rtc_cases(json_t *suite);
void add_index_cases(json_t *suite);
void add_table_cases(json_t *suite);
void add_coder_cases(json_t *suite);
void add_escape_cases(json_t *suite); /* part of the coder's */
void add_terminate_cases(json_t *suite);
void add_join_cases(json_t *suite);
void add_mixed_cases(json_t *suite);
void add_frame_cases(json_t *suite);
void add_gaussian_cases(json_t *suite);
void add_file_cases(json_t *suite);
void add_file_structure_cases(json_t *suite); /* part of the file's */
void add_limit_cases(json_t *suite);
void add_own_cases(json_t *suite);

#endif
