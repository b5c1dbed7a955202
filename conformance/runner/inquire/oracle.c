/* The reference's verdict on a request that no golden file holds. */
#include <string.h>

#include "inquire.h"
#include "support/names.h"
#include "vectors/fresh/facts.h"

#define MAX_REPLY_SIZE (32 << 20)

/* The clause that a request tests, as far as the request and its reply tell. */
static const char *clause_of(const json_t *request, const json_t *reply)
{
    static const char *const INDEX_CLAUSES[] = {"IDX-5", "IDX-6", "IDX-7", "IDX-8"};
    const char *op = text_at(request, "op");
    const int code = find_name(INDEX_NAMES, text_at(request, "index"));

    if (json_object_get(reply, "error") != NULL)
        return text_at(reply, "clause");
    if (strncmp(op, "index.", strlen("index.")) == 0 && code >= 0)
        return INDEX_CLAUSES[code];
    return find_operation(op)->clause;
}

json_t *vector_for(json_t *request)
{
    json_t *reply = ask_reference(request);
    const json_t *error = json_object_get(reply, "error");
    const char *clause = clause_of(request, reply);
    const char *kind = error != NULL                         ? "invalid"
                       : is_decoding(text_at(request, "op")) ? "valid"
                                                             : "canonical";
    json_t *vector = NULL;

    /* A request that is ill typed, or that only the reference's memory or output cap
     * stands against, has no one right answer. */
    if (*clause != '\0' && strcmp(clause, "PROTO-2") != 0 && strcmp(clause, "LIM-3") != 0 &&
        text_size(reply) <= MAX_REPLY_SIZE) {
        vector = json_pack("{s:s, s:s, s:[s], s:b, s:s, s:O, s:o}", "id", "", "about", "",
                           "clauses", clause, "paper", is_pinned(request, reply), "kind", kind,
                           "request", request, "reply",
                           error != NULL ? json_pack("{s:O}", "error", error) : json_incref(reply));
    }
    json_decref(request);
    json_decref(reply);
    return vector;
}
