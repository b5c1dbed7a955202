/* What can be said of a vector from its request and reply. */
#ifndef BDP_FACTS_H
#define BDP_FACTS_H

#include "vectors/fresh/specimen.h"

/* The specimen's clauses, and then those of our own choices that decide its reply. */
json_t *clauses_of(const struct specimen *specimen, const json_t *reply);

/* Whether every implementation of the paper, whatever its coder, must agree. */
bool rests_on_paper(const json_t *request, const json_t *clauses);

/* Whether any request of the operation can. */
bool is_papers_operation(const char *op);

/* The same as rests_on_paper(), for a request of unknown making and the reference's reply. */
bool is_pinned(const json_t *request, const json_t *reply);

#endif
