/* Requests for differential fuzzing, where the reference gives the verdict. */
#include <stdlib.h>
#include <string.h>

#include "specimen.h"

/* A near miss, or a value at the edge of a machine type. */
static json_t *damaged_integer(struct random *random, const json_t *value)
{
    static const int64_t EDGES[] = {0, INT32_MIN, INT64_C(1) << 31, INT64_C(1) << 32};
    const int64_t base = one_in(random, 4) ? EDGES[random_below(random, COUNT_OF(EDGES))]
                                           : json_integer_value(value);
    const int64_t changed = base + draw(random, -2, 2);

    return integer_of(changed > PROTOCOL_MAX ? PROTOCOL_MAX : changed);
}

/* Changes, drops or repeats one bit or one byte, or cuts the rest off. */
static void damage_digits(struct random *random, json_t *value, unsigned base)
{
    const int unit = base == 2 ? 1 : 2;
    const char *old = json_string_value(value);
    const int size = (int)json_string_length(value);
    const int at = unit * (int)draw(random, 0, size / unit);
    const int after = at < size ? at + unit : size;
    const char *const rests[] = {old + after, old + after, old + at, ""};
    const char *rest = rests[random_below(random, COUNT_OF(rests))];
    json_t *middle = draw_digits(random, one_in(random, 4) ? 0 : (size_t)unit, base);
    json_t *changed = json_sprintf("%.*s%s%s", at, old, json_string_value(middle), rest);

    json_string_set(value, json_string_value(changed));
    json_decref(changed);
    json_decref(middle);
}

static json_t *damage(struct random *random, const char *key, json_t *value);

static void damage_list(struct random *random, const char *key, json_t *list)
{
    const size_t i = (size_t)random_below(random, json_array_size(list));

    if (one_in(random, 8))
        json_array_remove(list, i);
    else if (one_in(random, 8))
        json_array_insert_new(list, i, json_deep_copy(json_array_get(list, i)));
    else
        json_array_set_new(list, i, damage(random, key, json_array_get(list, i)));
}

static void damage_object(struct random *random, json_t *object)
{
    const char *chosen = "";
    const char *key = NULL;
    json_t *value = NULL;
    unsigned seen = 0;

    json_object_foreach(object, key, value)
    {
        if (find_field(key) != NULL && find_field(key)->form != FORM_NAME && one_in(random, ++seen))
            chosen = key;
    }
    if (json_object_get(object, "hex") != NULL && one_in(random, 2))
        chosen = "hex";
    json_object_set_new(object, chosen, damage(random, chosen, json_object_get(object, chosen)));
}

/* Returns a new reference to what takes the value's place, which keeps its type. */
static json_t *damage(struct random *random, const char *key, json_t *value)
{
    if (json_is_object(value))
        damage_object(random, value);
    else if (json_array_size(value) > 0)
        damage_list(random, key, value);
    else if (json_is_integer(value))
        return damaged_integer(random, value);
    else if (json_is_string(value))
        damage_digits(random, value, digits_in(key) == 1 ? 2 : 16);
    return json_incref(value);
}

json_t *fresh_request(struct random *random, const char *op, bool damaged, size_t size)
{
    const bool blindly = damaged && one_in(random, 2);
    const enum kind good = one_in(random, 2) ? CANONICAL : VALID;
    const struct specimen specimen =
        fresh_specimen(random, op, damaged && !blindly ? INVALID : good, size);

    json_decref(specimen.reply);
    if (blindly)
        damage_object(random, specimen.request);
    return specimen.request;
}
