#include "facts.h"

#include <string.h>

#include "protocol/json/serve.h"
#include "support/names.h"

static void cite(json_t *clauses, const char *clause, size_t size)
{
    json_t *word = json_stringn(clause, size);
    bool known = false;

    for (size_t i = 0; i < json_array_size(clauses); i++)
        known = known || json_equal(json_array_get(clauses, i), word);
    if (!known)
        json_array_append(clauses, word);
    json_decref(word);
}

static void cite_if(json_t *clauses, bool applies, const char *clause)
{
    if (applies)
        cite(clauses, clause, strlen(clause));
}

/* The cases that the paper's printed programs leave open. */
static void cite_rtc(json_t *clauses, const json_t *sizes)
{
    const size_t count = json_array_size(sizes);
    bool all_equal = true;

    for (size_t i = 1; i < count; i++)
        all_equal = all_equal && item(sizes, i) == item(sizes, 0);
    cite_if(clauses, count > 1 && all_equal && item(sizes, 0) > 0, "RTC-4");
    cite_if(clauses, count == 1, "RTC-5");
    cite_if(clauses, (count & (count - 1)) != 0, "RTC-6");
}

static struct ending ending_at(const json_t *request, const char *key)
{
    const json_t *state = json_object_get(request, key);

    return bdp_ending((uint32_t)integer_at(state, "low"), (uint32_t)integer_at(state, "range"));
}

/* The paper shares where it can, but does not say which byte, or which T. */
static void cite_join(json_t *clauses, const json_t *request)
{
    const struct ending F = ending_at(request, "forward");
    const struct ending B = ending_at(request, "backward");
    const bool reversed = name_at(request, "layout", LAYOUT_NAMES) == BDP_LAYOUT_FR;
    unsigned ways = 0;

    for (int32_t T_b = B.U; T_b <= B.V; T_b++) {
        const uint8_t z = reversed ? bdp_rho((uint8_t)T_b) : (uint8_t)T_b;

        for (int32_t T_f = z; T_f <= F.V; T_f += 256)
            ways += T_f >= F.U;
    }
    cite_if(clauses, reversed, "TERM-5");
    cite_if(clauses, F.renormalized || B.renormalized, "TERM-3");
    cite_if(clauses, ways > 1 || (ways == 0 && (F.U < F.V || B.U < B.V)), "TERM-7");
}

static bool has_second_terminator(const json_t *request, const json_t *reply)
{
    return (integer_at(reply, "T") + 2) << (32 - integer_at(reply, "s")) <=
           integer_at(request, "low") + integer_at(request, "range");
}

/* A round trip is labelled once, with the clauses of encoding. */
static const char *for_decoding(const char *clauses)
{
    if (strncmp(clauses, "RTC-2", 5) == 0)
        return "RTC-3";
    return strncmp(clauses, "AC-2", 4) == 0 ? "AC-5" : clauses;
}

json_t *clauses_of(const struct specimen *specimen, const json_t *reply)
{
    static const char *const CODES[] = {"IDX-5", "IDX-6", "IDX-7", "IDX-8"};
    const json_t *request = specimen->request;
    const int code = name_at(request, "index", INDEX_NAMES);
    json_t *clauses = json_array();

    for (const char *rest = specimen->clauses; *rest != '\0'; rest += *rest == ' ') {
        const size_t size = strcspn(rest, " ");

        cite(clauses, is_decoding(text_at(request, "op")) ? for_decoding(rest) : rest, size);
        rest += size;
    }
    if (code >= 0 && (is_op(request, "index.encode") || is_op(request, "index.decode")))
        cite_if(clauses, true, CODES[code]);
    if (specimen->kind == INVALID)
        return clauses;

    if (is_op(request, "rtc.encode") || is_op(request, "rtc.decode"))
        cite_rtc(clauses, json_object_get(is_op(request, "rtc.encode") ? request : reply, "sizes"));
    else if (is_op(request, "terminate"))
        cite_if(clauses, json_is_true(json_object_get(reply, "renormalized")), "TERM-3");
    else if (is_op(request, "join"))
        cite_join(clauses, request);
    else if (is_op(request, "mixed.terminate"))
        cite_if(clauses, has_second_terminator(request, reply), "MIX-2");
    return clauses;
}

bool is_papers_operation(const char *op)
{
    return has_word(
        "bounded.encode bounded.decode rtc.encode rtc.decode terminate join mixed.terminate", op);
}

bool rests_on_paper(const json_t *request, const json_t *clauses)
{
    static const char PINNED[] =
        "BITS-3 RTC-1 RTC-2 RTC-3 TERM-1 TERM-2 TERM-3 TERM-4 TERM-5 TERM-6 MIX-1";
    bool pinned = is_papers_operation(text_at(request, "op"));

    for (size_t i = 0; i < json_array_size(clauses); i++)
        pinned = pinned && has_word(PINNED, json_string_value(json_array_get(clauses, i)));
    return pinned;
}

/* The paper's decoders need read only what its encoders write. */
static bool is_canonical_code(const json_t *request, const json_t *reply)
{
    json_t *source = json_deep_copy(reply);

    json_object_update_missing(source, (json_t *)request);
    with(source, "{'op':'%s'}", find_operation(text_at(request, "op"))->undoes);

    json_t *code = ask_reference(source);
    const bool same = strcmp(text_at(code, "bits"), text_at(request, "bits")) == 0;

    json_decref(source);
    json_decref(code);
    return same;
}

bool is_pinned(const json_t *request, const json_t *reply)
{
    const char *op = text_at(request, "op");

    if (!is_papers_operation(op) || json_object_get(reply, "error") != NULL)
        return false;

    json_t *clauses = clauses_of(
        &(struct specimen){.clauses = usual_clauses(op), .request = (json_t *)request}, reply);
    const bool pinned = rests_on_paper(request, clauses);

    json_decref(clauses);
    return pinned && (!is_decoding(op) || is_canonical_code(request, reply));
}
