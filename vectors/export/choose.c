/* The vectors of an export. */
#include <fnmatch.h>

#include "export.h"
#include "vectors/wrap.h"

/* Takes over `more`. */
static void extend(json_t *vectors, json_t *more)
{
    json_array_extend(vectors, more);
    json_decref(more);
}

static json_t *marked_large(json_t *stubs)
{
    for (size_t i = 0; i < json_array_size(stubs); i++)
        with_value(json_array_get(stubs, i), "large", json_true());
    return stubs;
}

static json_t *gather(const struct choice_of_vectors *choice)
{
    json_t *all = json_array();

    if (*choice->inputs == NULL) {
        add_golden(all);
        extend(all, stubs_at(choice->limits));
        extend(all, marked_large(golden_stubs()));
    }
    for (char *const *input = choice->inputs; *input != NULL; input++) {
        load_vectors(all, *input);
        extend(all, marked_large(read_stubs(*input)));
    }
    return all;
}

/* Takes over `all`. */
static json_t *cases_for_files(json_t *all)
{
    json_t *ids = json_object();
    json_t *cases = json_array();

    for (size_t i = 0; i < json_array_size(all); i++)
        with_value(ids, text_at(json_array_get(all, i), "id"), json_true());
    for (size_t i = 0; i < json_array_size(all); i++)
        extend(cases, file_cases(json_array_get(all, i), ids));
    json_decref(ids);
    json_decref(all);
    return cases;
}

/* Why the vector is left out, or NULL. */
static const char *objection(const struct choice_of_vectors *choice, const json_t *vector)
{
    if (!choice->large && json_object_get(vector, "large") != NULL)
        return "is large; add --large";
    return exceeded_limit(choice->limits, vector) != NULL ? "is beyond a limit" : NULL;
}

/* A glob that chooses nothing is a typing slip, which must not pass for an export. */
static void check_glob(const struct choice_of_vectors *choice, const json_t *all, const char *glob)
{
    const char *why = NULL;

    for (size_t i = 0; i < json_array_size(all); i++) {
        if (fnmatch(glob, text_at(json_array_get(all, i), "id"), 0) == 0) {
            why = objection(choice, json_array_get(all, i));
            if (why == NULL)
                return;
        }
    }
    if (why != NULL)
        fail("the vector that matches '%s' %s", glob, why);
    fail("no vector's id matches '%s'%s", glob,
         choice->as_files ? ", of those that a file can carry" : "");
}

json_t *choose_vectors(const struct choice_of_vectors *choice)
{
    json_t *all = choice->as_files ? cases_for_files(gather(choice)) : gather(choice);
    json_t *chosen = json_array();

    for (size_t i = 0; i == 0 || i < json_array_size(choice->ids); i++)
        check_glob(choice, all, json_array_size(choice->ids) > 0 ? word_at(choice->ids, i) : "*");
    for (size_t i = 0; i < json_array_size(all); i++) {
        json_t *vector = json_array_get(all, i);

        if (matches_any(choice->ids, text_at(vector, "id")) && objection(choice, vector) == NULL)
            json_array_append(chosen, vector);
    }
    check_ids(chosen);
    json_decref(all);
    return chosen;
}
