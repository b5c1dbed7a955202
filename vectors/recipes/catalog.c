#include "catalog.h"

#include <stdlib.h>
#include <string.h>

#include "support/names.h"
#include "support/progress.h"
#include "vectors/large/make.h"

#define SEEDS 300

/* What a recipe leaves open is as the library has it, and its seed follows from its name. */
static json_t *with_defaults(json_t *recipe, const char *op, const char *name)
{
    const char *encoder = is_decoding(op) ? find_operation(op)->undoes : op;
    json_t *usual = parse("{'layout':'fr','index':'rtc','split':'interleaved','type':'int32'}");
    const char *key = NULL;
    json_t *value = NULL;

    json_object_foreach(usual, key, value)
    {
        if (has_word(find_operation(encoder)->request, key) && !json_object_get(recipe, key))
            json_object_set(recipe, key, value);
    }
    json_decref(usual);
    if (json_object_get(recipe, "seed") == NULL)
        with_value(recipe, "seed", json_integer((json_int_t)(random_for(name).state % 1000)));
    return recipe;
}

static json_t *confirmed_stub(struct catalog *catalog, const char *op, enum kind kind,
                              struct label label, json_t *recipe)
{
    const bool twisted = json_object_get(recipe, "twist") != NULL;
    char *clauses =
        format("%s %s", label.clauses, kind == INVALID || twisted ? "" : usual_clauses(op));
    json_t *stub = new_stub(op, label.name, kind, clauses + (*clauses == ' '), label.about,
                            with_defaults(recipe, op, label.name));
    json_t *vector = complete_stub(stub, SEEDS);

    if (vector == NULL)
        fail("no seed lends itself to %s", text_at(stub, "id"));
    progress_show("recipes", json_array_size(catalog->groups), 0);

    const struct recipe *twist = find_recipe(op, text_at(recipe, "twist"));
    json_t *reply = confirmed_reply(
        label.name,
        &(struct specimen){twisted ? twist->kind : kind, twisted ? twist->clauses : clauses, "",
                           json_object_get(vector, "request"), json_object_get(vector, "reply")});

    measure_vector(catalog->largest, json_object_get(vector, "request"), reply);
    json_decref(reply);
    json_decref(vector);
    free(clauses);
    return stub;
}

void add_stubs(struct catalog *catalog, const char *ops, enum kind kind, struct label label,
               json_t *recipe)
{
    json_t *group = json_array();

    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        if (has_word(ops, OPERATIONS[i].name))
            json_array_append_new(
                group, confirmed_stub(catalog, OPERATIONS[i].name, kind, label, json_copy(recipe)));
    }
    json_array_append_new(catalog->groups, group);
    json_decref(recipe);
}

void add_entries(struct catalog *catalog, enum kind kind, const struct entry *entries)
{
    for (const struct entry *entry = entries; entry->ops != NULL; entry++)
        add_stubs(catalog, entry->ops, kind, label(entry->clauses, entry->about, "%s", entry->name),
                  parse("{%s}", entry->recipe));
}

void add_follower(struct catalog *catalog, const char *op, enum kind kind, struct label label,
                  json_t *recipe)
{
    json_t *group = json_array_get(catalog->groups, json_array_size(catalog->groups) - 1);
    json_t *stub = confirmed_stub(catalog, op, kind, label, recipe);

    json_object_set(stub, "follows",
                    json_object_get(json_array_get(group, json_array_size(group) - 1), "id"));
    json_array_append_new(group, stub);
}

json_t *arranged(json_t *recipe, size_t n)
{
    json_t *names = parse("{'layout':'%s','index':'%s','split':'%s'}", LAYOUT_NAMES[n % 3],
                          INDEX_NAMES[n % 4], SPLIT_NAMES[(n + n / 4) % 2]);

    json_object_update_missing(recipe, names);
    json_decref(names);
    return recipe;
}
