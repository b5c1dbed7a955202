/* Vectors that are found among random requests. */
#include <string.h>

#include "suite.h"

#define MOST_ATTEMPTS 1000000
#define SEARCH_SIZE 12

json_t *varied(struct random *random, const char *op, size_t size, const json_t *fixed)
{
    json_t *request = draw_request(random, op, size);

    json_object_update(request, (json_t *)fixed);
    return request;
}

/* A frame whose streams are mostly empty would test little. */
static bool is_busy(const json_t *request)
{
    size_t most = 0;

    for (size_t i = 0; i < length_at(request, "passes"); i++) {
        const size_t n =
            length_at(json_array_get(json_object_get(request, "passes"), i), "symbols");

        most = n > most ? n : most;
    }
    return (int64_t)most >= integer_at(request, "streams");
}

void add_found(json_t *suite, const struct recipe *recipe, const char *op, const char *variant,
               size_t stream, json_t *fixed)
{
    const struct label found = label(recipe->clauses, recipe->about, "%s%s%s", recipe->name,
                                     *variant != '\0' ? "-" : "", variant);
    struct random random = random_for(found.name);
    struct twist twist = recipe->twist;

    twist.stream = stream;
    for (unsigned attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        json_t *request = varied(&random, op, SEARCH_SIZE, fixed);
        json_t *code = NULL;

        if (is_busy(request))
            code =
                recipe->kind == CANONICAL ? forge(request, &twist) : forge_twisted(request, &twist);
        if (code != NULL) {
            if (recipe->kind == CANONICAL)
                add_round_trip(suite, found, request);
            else
                add_twisted(suite, found, recipe->kind, request, twist);
            json_decref(code);
            json_decref(fixed);
            return;
        }
        json_decref(request);
    }
    fail("no request of %s lends itself to %s", op, found.name);
}

void add_recipes(json_t *suite, const struct recipe *recipes, const char *op, const char *variant,
                 json_t *fixed)
{
    const char *code = text_at(fixed, "index");

    for (const struct recipe *recipe = recipes; recipe->name != NULL; recipe++) {
        if (has_word(recipe->ops, op) && (*code == '\0' || suits_index(&recipe->twist, code)))
            add_found(suite, recipe, op, variant, 0, json_incref(fixed));
    }
    json_decref(fixed);
}

void add_random(json_t *suite, const char *op, size_t count, size_t size, const char *clauses)
{
    for (size_t i = 1; i <= count; i++) {
        const struct label drawn = label(clauses, "A random input.", "random-%zu", i);
        struct random random = random_for(drawn.name);
        json_t *request = draw_request(&random, op, size);

        if (decoder_of(op) != NULL)
            add_round_trip(suite, drawn, request);
        else
            add_answered(suite, drawn, request, NULL);
    }
}
