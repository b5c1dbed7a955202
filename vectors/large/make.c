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
    found.twist.frames_after = (size_t)setting(recipe, "frames_after", 0, 0, MOST_ITEMS);
    return found;
}

static json_t *reply_to(const json_t *request)
{
    if (decoder_of(text_at(request, "op")) == NULL)
        return ask_reference(request);
    return with_value(json_object(), code_key(request), forge(request, &(struct twist){0}));
}

struct specimen make_specimen(const char *op, enum kind kind, const json_t *recipe)
{
    const struct recipe stray = twist_of(op, kind, recipe);
    const char *encoder = is_decoding(op) ? find_operation(op)->undoes : op;
    struct specimen specimen = {kind, .request = make_request(encoder, recipe, &stray.twist)};

    if (specimen.request == NULL)
        return specimen;
    specimen.request = with_edits(with_edits(specimen.request, recipe, "set"), recipe, "add");
    if (is_decoding(op)) {
        json_t *code = kind == VALID ? forge_twisted(specimen.request, &stray.twist)
                                     : forge(specimen.request, &stray.twist);

        if (code == NULL) {
            json_decref(specimen.request);
            return (struct specimen){0};
        }
        specimen = twisted_specimen(&stray, specimen.request, code);
    } else if (kind != INVALID) {
        specimen.reply = reply_to(specimen.request);
    }
    specimen.request = with_edits(specimen.request, recipe, "spoil");
    return specimen;
}
