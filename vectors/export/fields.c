/* A vector's request and reply as flat fields. */
#include <stdlib.h>
#include <string.h>

#include "export.h"
#include "support/names.h"

/* Each table has an offset, and each state these numbers, so those are lists; so is a trace. */
enum shape shape_of(const char *name)
{
    static const enum shape SHAPES[] = {
        [FORM_INTEGER] = SCALAR,    [FORM_FLAG] = SCALAR,      [FORM_NAME] = SCALAR,
        [FORM_INTEGERS] = INTEGERS, [FORM_SEVERAL] = INTEGERS, [FORM_HEX] = BYTES,
        [FORM_BITS] = BITS,         [FORM_OBJECT] = INTEGERS,  [FORM_OBJECTS] = SCALAR};
    const struct field *known = find_field(strrchr(name, '.') + 1);

    if (known == NULL || has_word("offset finished pending precision", known->key) ||
        strncmp(name, "trace.", 6) == 0)
        return INTEGERS;
    return SHAPES[known->form];
}

static json_t *field(json_t *fields, const char *name, const char *suffix)
{
    const struct label whole = label("", "", "%s%s", name, suffix);

    if (json_object_get(fields, whole.name) == NULL)
        with_value(fields, whole.name, json_array());
    return json_object_get(fields, whole.name);
}

/* Digits, or else a name, which becomes its number in FILE-4, or -1. */
static bool flatten_text(json_t *values, const char *name, const char *text)
{
    const char *const *names = find_field(strrchr(name, '.') + 1)->names;
    struct buffer bytes = {0};

    if (shape_of(name) == BYTES) {
        text = put_hex(&bytes, text);
        for (size_t j = 0; j < bytes.size; j++)
            append(values, bytes.data[j]);
        free(bytes.data);
    } else if (shape_of(name) == BITS) {
        for (; *text == '0' || *text == '1'; text++)
            append(values, *text - '0');
    } else {
        if (names != NULL)
            append(values, find_name(names, text));
        return names != NULL;
    }
    return *text == '\0' && !bytes.failed;
}

static bool flatten(json_t *fields, const char *name, const json_t *value, bool listed);

static bool flatten_object(json_t *fields, const char *name, const json_t *object, bool listed)
{
    const char *key = NULL;
    json_t *value = NULL;

    json_object_foreach((json_t *)object, key, value)
    {
        if (find_field(key) != NULL &&
            !flatten(fields, label("", "", "%s.%s", name, key).name, value, listed))
            return false;
    }
    return true;
}

/* Lists that are `listed` in another are run together, so their lengths are kept
 * too. So is that of `indexes`, which tells an empty list from an absent one. */
static bool flatten_list(json_t *fields, const char *name, const json_t *list, bool listed)
{
    const size_t count = json_array_size(list);
    json_t *values = field(fields, name, "");
    bool good = true;

    if (shape_of(name) == SCALAR)
        append(values, (int64_t)count);
    else if (listed || strcmp(name, "request.indexes") == 0)
        append(field(fields, name, ".lengths"), (int64_t)count);
    for (size_t i = 0; i < count && good; i++) {
        if (json_is_integer(json_array_get(list, i)))
            good = json_array_append(values, json_array_get(list, i)) == 0;
        else
            good = flatten(fields, name, json_array_get(list, i), true);
    }
    return good;
}

static bool flatten(json_t *fields, const char *name, const json_t *value, bool listed)
{
    if (json_is_object(value))
        return flatten_object(fields, name, value, listed);
    if (json_is_array(value))
        return shape_of(name) <= INTEGERS && flatten_list(fields, name, value, listed);
    if (json_is_string(value) && listed)
        append(field(fields, name, ".lengths"),
               (int64_t)json_string_length(value) / (shape_of(name) == BYTES ? 2 : 1));
    if (json_is_string(value))
        return flatten_text(field(fields, name, ""), name, json_string_value(value));
    append(field(fields, name, ""), json_is_true(value) ? 1 : json_integer_value(value));
    return shape_of(name) <= INTEGERS && (json_is_integer(value) || json_is_boolean(value));
}

json_t *fields_of(const json_t *vector)
{
    json_t *fields = json_object();

    if (!flatten_object(fields, "request", json_object_get(vector, "request"), false) ||
        !flatten_object(fields, "reply", json_object_get(vector, "reply"), false))
        fail("%s holds a value that is not well formed [PROTO-2]", text_at(vector, "id"));
    return fields;
}
