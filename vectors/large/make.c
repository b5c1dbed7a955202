/* From a recipe to a request and its reply: the request that encodes, changed in single places,
 * then the forge's code of it, and for a decoding operation the way back. */
#include <stdlib.h>
#include <string.h>

#include "make.h"
#include "protocol/json/serve.h"

/* `value` with one place changed, such as "tables/2/cdf/-1", where -1 is the last. What lies on
 * the way is copied, since it may be shared. */
static json_t *edited(const json_t *value, const char *path, json_t *change, bool adds)
{
    if (*path == '\0')
        return adds ? json_integer(json_integer_value(value) + json_integer_value(change))
                    : json_incref(change);

    const size_t size = strcspn(path, "/");
    const char *rest = path + size + (path[size] == '/');
    const long place = strtol(path, NULL, 10);
    const size_t i = (size_t)place + (place < 0 ? json_array_size(value) : 0);
    const json_t *inner =
        json_is_array(value) ? json_array_get(value, i) : json_object_getn(value, path, size);

    if (inner == NULL)
        fail("a recipe changes \"%s\", which its request lacks", path);

    json_t *copy = needed(json_copy((json_t *)value));

    if (json_is_array(value))
        json_array_set_new(copy, i, edited(inner, rest, change, adds));
    else
        json_object_setn_new(copy, path, size, edited(inner, rest, change, adds));
    return copy;
}

static json_t *with_edits(json_t *request, const json_t *recipe, const char *key)
{
    const char *path = NULL;
    json_t *change = NULL;

    json_object_foreach(json_object_get(recipe, key), path, change)
    {
        json_t *changed = edited(request, path, change, strcmp(key, "add") == 0);

        json_decref(request);
        request = changed;
    }
    return request;
}

static struct recipe twist_of(const char *op, enum kind kind, const json_t *recipe)
{
    const char *name = text_at(recipe, "twist");
    const struct recipe *named = *name != '\0' ? find_recipe(op, name) : &(struct recipe){0};

    if (named == NULL)
        fail("a recipe has the twist \"%s\", which %s lacks", name, op);

    struct recipe found = *named;

    found.kind = kind;
    found.twist.stream = (size_t)setting(recipe, "stream", 0, 0, MAX_COUNT - 1);
    found.twist.earlier = (size_t)setting(recipe, "earlier", 0, 0, MOST_ITEMS);
    found.twist.frames_after = (size_t)setting(recipe, "frames_after", 0, 0, MOST_ITEMS);
    return found;
}

/* The last request that was made to encode, with its code. Its decoding usually comes next. */
static struct {
    json_t *recipe, *request, *code;
} kept;

static void keep(json_t *recipe, json_t *request, json_t *code)
{
    json_decref(kept.recipe);
    json_decref(kept.request);
    json_decref(kept.code);
    kept.recipe = recipe;
    kept.request = json_incref(request);
    kept.code = json_incref(code);
}

static json_t *edited_request(const char *op, const json_t *recipe, const struct twist *twist)
{
    json_t *request = make_request(op, recipe, twist);

    return request != NULL ? with_edits(with_edits(request, recipe, "set"), recipe, "add") : NULL;
}

static struct specimen make_decoding(const char *encoder, const struct recipe *stray,
                                     const json_t *recipe)
{
    const bool known = json_equal(recipe, kept.recipe) && is_op(kept.request, encoder);
    json_t *request = known ? json_incref(kept.request) : NULL;
    json_t *code = known ? json_incref(kept.code) : NULL;

    keep(NULL, NULL, NULL);
    if (!known)
        request = edited_request(encoder, recipe, &stray->twist);
    if (!known && request != NULL)
        code = (stray->name != NULL ? forge_twisted : forge)(request, &stray->twist);
    if (code != NULL)
        return twisted_specimen(stray, request, code);
    json_decref(request);
    return (struct specimen){0};
}

static struct specimen make_encoding(const char *op, const struct recipe *stray,
                                     const json_t *recipe)
{
    keep(NULL, NULL, NULL);

    struct specimen specimen = {stray->kind, .request = edited_request(op, recipe, &stray->twist)};

    if (specimen.request == NULL || stray->kind == INVALID)
        return specimen;
    if (decoder_of(op) == NULL) {
        specimen.reply = ask_reference(specimen.request);
    } else {
        json_t *code = forge(specimen.request, &stray->twist);

        specimen.reply = with_value(json_object(), code_key(specimen.request), code);
        keep(json_deep_copy(recipe), specimen.request, code);
    }
    return specimen;
}

struct specimen make_specimen(const char *op, enum kind kind, const json_t *recipe)
{
    const struct recipe stray = twist_of(op, kind, recipe);
    struct specimen specimen = is_decoding(op)
                                   ? make_decoding(find_operation(op)->undoes, &stray, recipe)
                                   : make_encoding(op, &stray, recipe);

    if (specimen.request != NULL)
        specimen.request = with_edits(specimen.request, recipe, "spoil");
    return specimen;
}
