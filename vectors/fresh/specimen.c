/* A random request of a chosen kind, with its verdict. */
#include "specimen.h"

#include <string.h>

/* How often a recipe is tried before another is drawn. */
#define ATTEMPTS 16

const char *const KIND_NAMES[] = {"canonical", "valid", "invalid", NULL};

const char *usual_clauses(const char *op)
{
    static const char *const CLAUSES[][2] = {
        {"bounded.encode bounded.decode", "BITS-3"},
        {"rtc.encode", "RTC-2 RTC-1"},
        {"rtc.decode", "RTC-3 RTC-1"},
        {"index.encode index.decode", ""}, /* the index code's own clause is added later */
        {"terminate", "TERM-2"},
        {"join", "TERM-6 TERM-4"},
        {"frame.encode", "FRAME-4 FRAME-2 FRAME-5 AC-2"},
        {"frame.decode", "FRAME-4 FRAME-2 FRAME-5 AC-5"},
        {"mixed.terminate", "MIX-1"},
        {"mixed.join mixed.encode mixed.decode", "MIX-3 MIX-1"},
        {"gaussian.table", "GAUSS-3"},
        {"gaussian.indexes", "GAUSS-2"},
        {"pack", "OWN-4 OWN-2"},
        {"unpack", "OWN-5"},
        {"file.encode file.decode", "FILE-7 FILE-4"},
    };
    size_t i = 0;

    while (i + 1 < COUNT_OF(CLAUSES) && !has_word(CLAUSES[i][0], op))
        i++;
    return CLAUSES[i][1];
}

struct specimen twisted_specimen(const struct recipe *recipe, json_t *request, json_t *code)
{
    const size_t tail = recipe->twist.tail != NULL ? strlen(recipe->twist.tail) : 0;
    struct specimen specimen = {recipe->kind, recipe->clauses, recipe->about, NULL, NULL};

    if (code == NULL)
        fail("no code for \"%s\"", recipe->name);
    if (recipe->kind != INVALID)
        specimen.reply = decoding_reply(request, code, tail);
    specimen.request = decoding_request(request, code);
    json_decref(request);
    return specimen;
}

struct specimen plain_specimen(const char *op, json_t *request)
{
    const struct recipe plain = {
        .name = op, .clauses = usual_clauses(op), .about = "A random input."};

    if (is_decoding(op))
        return twisted_specimen(&plain, request, forge(request, &plain.twist));
    return (struct specimen){CANONICAL, plain.clauses, plain.about, request, NULL};
}

const struct recipe *draw_twist(struct random *random, const char *op, enum kind kind)
{
    const struct recipe *const lists[] = {INDEX_RECIPES, STREAM_RECIPES, NULL};
    const struct recipe *chosen = NULL;
    unsigned seen = 0;

    for (size_t i = 0; lists[i] != NULL; i++) {
        for (const struct recipe *recipe = lists[i]; recipe->name != NULL; recipe++) {
            if (recipe->kind == kind && has_word(recipe->ops, op) && one_in(random, ++seen))
                chosen = recipe;
        }
    }
    return chosen;
}

const struct fault *draw_fault(struct random *random, const char *op)
{
    const struct fault *chosen = NULL;
    unsigned seen = 0;

    for (const struct fault *fault = FAULTS; fault->name != NULL; fault++) {
        if (has_word(fault->ops, op) && one_in(random, ++seen))
            chosen = fault;
    }
    return chosen;
}

static bool try_recipe(struct random *random, const char *op, const struct recipe *recipe,
                       size_t size, struct specimen *specimen)
{
    json_t *request = draw_request(random, op, size);
    const int64_t streams = integer_at(request, "streams");
    struct twist twist = recipe->twist;

    twist.stream = (size_t)draw(random, 0, streams > 0 ? streams - 1 : 0);
    twist.earlier = (size_t)draw_magnitude(random, 2);

    json_t *code = forge_twisted(request, &twist);

    if (code != NULL)
        *specimen = twisted_specimen(recipe, request, code);
    else
        json_decref(request);
    return code != NULL;
}

struct specimen faulted(struct specimen specimen, const struct fault *fault)
{
    if (fault == NULL)
        return specimen;
    json_decref(specimen.reply);
    return (struct specimen){INVALID, fault->clauses, fault->about,
                             with_fault(specimen.request, fault), NULL};
}

struct specimen draw_specimen(struct random *random, const char *op, enum kind kind, size_t size)
{
    const struct fault *fault = kind == INVALID ? draw_fault(random, op) : NULL;
    struct specimen specimen;

    /* Tiny requests may lend themselves to no recipe, so the size creeps up. */
    for (size_t grown = size; fault == NULL || !one_in(random, 4); grown++) {
        const struct recipe *recipe = draw_twist(random, op, kind);

        if (recipe == NULL)
            break;
        for (unsigned i = 0; i < ATTEMPTS; i++) {
            if (try_recipe(random, op, recipe, grown, &specimen))
                return specimen;
        }
    }
    return faulted(plain_specimen(op, draw_request(random, op, size)), fault);
}
