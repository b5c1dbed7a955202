/* Stubs: making them, reading them, and expanding them against their digests. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "make.h"
#include "support/input.h"
#include "support/names.h"
#include "vectors/limits.h"

#define QUICK_SIZE 4096

static uint64_t mixed(uint64_t state, uint64_t word)
{
    state = (state ^ word) * UINT64_C(0x9E3779B97F4A7C15) + 1;
    return state ^ state >> 32;
}

static uint64_t digest_of_text(const char *text, size_t size)
{
    uint64_t state = mixed(1, size);

    for (size_t at = 0; at < size; at += 8) {
        uint64_t word = 0;

        for (size_t j = at; j < at + 8 && j < size; j++)
            word = word << 8 | (unsigned char)text[j];
        state = mixed(state, word);
    }
    return state;
}

/* It guards against accidents, not against forgers. The order of an object's keys plays no part.
 * About the bytes that the value takes as text are added to `*size`. */
static uint64_t digest_of(const json_t *value, uint64_t *size)
{
    if (json_is_integer(value)) {
        const int64_t n = json_integer_value(value);

        *size += n >= 0 && n < 10 ? 2 : n > -100 && n < 1000 ? 3 : n > -99999 && n < 99999 ? 6 : 11;
        return (uint64_t)n;
    }
    *size += 4 + json_string_length(value);
    if (json_is_string(value))
        return digest_of_text(json_string_value(value), json_string_length(value));

    const size_t count = json_array_size(value);
    uint64_t state = mixed(json_is_object(value) ? 2 : json_is_true(value) ? 3 : 4, count);
    const char *key = NULL;
    json_t *member = NULL;

    for (size_t i = 0; i < count; i++)
        state = mixed(state, digest_of(json_array_get(value, i), size));
    json_object_foreach((json_t *)value, key, member)
    {
        *size += strlen(key) + 3;
        state += mixed(digest_of_text(key, strlen(key)), digest_of(member, size));
    }
    return state;
}

static json_t *digest_of_vector(const json_t *vector, uint64_t *size)
{
    const uint64_t request = digest_of(json_object_get(vector, "request"), size);
    const uint64_t reply = digest_of(json_object_get(vector, "reply"), size);

    return needed(json_sprintf("%016" PRIx64, mixed(mixed(0, request), reply)));
}

static void cite(json_t *list, const char *clauses)
{
    for (; *clauses != '\0'; clauses += *clauses == ' ') {
        char *clause = format("%.*s", (int)strcspn(clauses, " "), clauses);

        if (!list_has(list, clause))
            json_array_append_new(list, json_string(clause));
        clauses += strlen(clause);
        free(clause);
    }
}

json_t *new_stub(const char *op, const char *name, enum kind kind, const char *clauses,
                 const char *about, json_t *recipe)
{
    const struct recipe *twist = find_recipe(op, text_at(recipe, "twist"));
    json_t *list = json_array();

    cite(list, twist != NULL ? twist->clauses : "");
    cite(list, clauses);
    return needed(json_pack("{s:s++, s:s++, s:o, s:b, s:s, s:{s:s}, s:o}", "id", op, "/", name,
                            "about", twist != NULL ? twist->about : "", twist != NULL ? " " : "",
                            about, "clauses", list, "paper", false, "kind",
                            KIND_NAMES[twist != NULL ? twist->kind : kind], "request", "op", op,
                            "recipe", recipe));
}

/* NULL if the recipe gives nothing. */
static json_t *vector_of(const json_t *stub)
{
    static const char *const KEPT[] = {"id", "about", "clauses", "paper", "kind"};
    const enum kind kind = (enum kind)named_setting(stub, "kind", KIND_NAMES);
    const struct specimen specimen = make_specimen(text_at(json_object_get(stub, "request"), "op"),
                                                   kind, json_object_get(stub, "recipe"));
    const char *clause = word_at(json_object_get(stub, "clauses"), 0);

    if (specimen.request == NULL)
        return NULL;

    json_t *vector = json_object();

    for (size_t i = 0; i < COUNT_OF(KEPT); i++)
        json_object_set(vector, KEPT[i], json_object_get(stub, KEPT[i]));
    with_value(vector, "request", specimen.request);
    return with_value(vector, "reply",
                      kind == INVALID ? json_pack("{s:s}", "error", clause) : specimen.reply);
}

json_t *complete_stub(json_t *stub, unsigned seeds)
{
    json_t *recipe = json_object_get(stub, "recipe");
    json_t *vector = vector_of(stub);
    uint64_t size = 0;

    for (; vector == NULL && seeds > 1; seeds--) {
        with_value(recipe, "seed", json_integer(integer_at(recipe, "seed") + 1));
        vector = vector_of(stub);
    }
    if (vector == NULL)
        return NULL;

    json_t *digest = digest_of_vector(vector, &size);

    with_value(stub, "size", json_integer((json_int_t)size));
    with_value(stub, "needs",
               needs_of(json_object_get(vector, "request"), json_object_get(vector, "reply")));
    with_value(stub, "digest", digest);
    return vector;
}

bool is_stub(const json_t *vector)
{
    return json_object_get(vector, "recipe") != NULL && json_object_get(vector, "reply") == NULL;
}

bool is_quick(const json_t *vector)
{
    return !is_stub(vector) || integer_at(vector, "size") <= QUICK_SIZE;
}

json_t *expand_stub(const json_t *stub)
{
    if (!is_stub(stub))
        return json_incref((json_t *)stub);

    uint64_t size = 0;
    json_t *vector = vector_of(stub);
    json_t *digest = vector != NULL ? digest_of_vector(vector, &size) : NULL;

    if (!json_equal(digest, json_object_get(stub, "digest")))
        fail("the recipe of %s does not give the digest %s: either %s is damaged or of another "
             "release, or this program is at fault. The implementation under test is not",
             text_at(stub, "id"), text_at(stub, "digest"), RECIPES_FILE);
    json_decref(digest);
    return vector;
}

static bool is_whole(const json_t *stub)
{
    return is_stub(stub) && *text_at(stub, "id") != '\0' && *text_at(stub, "digest") != '\0' &&
           length_at(stub, "clauses") > 0 && json_is_object(json_object_get(stub, "needs")) &&
           is_operation(text_at(json_object_get(stub, "request"), "op"));
}

static json_t *stubs_in(const char *path, const struct buffer *contents)
{
    char *text = decode_text(contents->data, contents->size);
    json_error_t error;

    if (text == NULL)
        fail("cannot read %s as text: %s", path, strerror(errno));

    json_t *file = json_loads(text, 0, &error);
    json_t *stubs = json_incref(json_object_get(file, "vectors"));

    if (file == NULL)
        fail("%s:%d: not JSON: %s", path, error.line, error.text);
    if (integer_at(file, "format") != 1 || !json_is_array(stubs))
        fail("%s is not a file of recipes in format 1", path);
    for (size_t i = 0; i < json_array_size(stubs); i++) {
        if (!is_whole(json_array_get(stubs, i)))
            fail("%s: vectors[%zu] needs an id, clauses, an op, a recipe, needs and a digest", path,
                 i);
    }
    json_decref(file);
    free(text);
    return stubs;
}

json_t *read_stubs(const char *folder)
{
    char *path = format("%s/%s", folder, RECIPES_FILE);
    struct buffer contents = {0};
    const bool found = read_whole_file(path, &contents);

    if (!found && errno != ENOENT && errno != ENOTDIR)
        fail("cannot read %s: %s", path, strerror(errno));

    json_t *stubs = found ? stubs_in(path, &contents) : json_array();

    free(contents.data);
    free(path);
    return stubs;
}
