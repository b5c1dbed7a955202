#include "carrier.h"

#include <stdlib.h>
#include <string.h>

#include "support/names.h"

static const char DIGITS[] = "0123456789abcdef";

static int64_t item_at(const void *list, size_t j)
{
    return json_integer_value(json_array_get(list, j));
}

static int64_t digit_at(const void *text, size_t j)
{
    const char digit = ((const char *)text)[j];

    return digit <= '9' ? digit - '0' : digit - 'a' + 10;
}

static int64_t byte_at(const void *text, size_t j)
{
    return 16 * digit_at(text, 2 * j) + digit_at(text, 2 * j + 1);
}

static bool holds_integers(const json_t *list)
{
    for (size_t j = 0, count = json_array_size(list); j < count; j++) {
        if (json_typeof(json_array_get(list, j)) != JSON_INTEGER)
            return false;
    }
    return true;
}

static bool read_text(const char *text, const char *key, enum form form, struct values *values)
{
    const size_t size = strlen(text);

    if (form == FORM_NAME) {
        values->number = find_name(find_field(key)->names, text);
        return true;
    }
    if (form == FORM_BITS) {
        *values = (struct values){text, size, digit_at, 0};
        return strspn(text, "01") == size;
    }
    *values = (struct values){text, size / 2, byte_at, 0};
    return form == FORM_HEX && size % 2 == 0 && strspn(text, DIGITS) == size;
}

static bool read_value(const json_t *value, const char *key, enum form form, struct values *values)
{
    if (json_is_string(value) && form != FORM_INTEGERS)
        return read_text(json_string_value(value), key, form, values);
    if (json_is_array(value)) {
        *values = (struct values){value, json_array_size(value), item_at, 0};
        return form == FORM_OBJECTS || (form == FORM_INTEGERS && holds_integers(value));
    }
    values->number = json_is_true(value) ? 1 : json_integer_value(value);
    return form == FORM_FLAG ? json_is_boolean(value)
                             : form == FORM_INTEGER && json_is_integer(value);
}

static enum presence get(void *state, struct holder holder, const char *key, enum form form,
                         struct values *values)
{
    const json_t *object = ((const struct exchange *)state)->request;

    if (holder.group != NULL) {
        object = json_object_get(object, holder.group);
        if (find_field(holder.group)->form == FORM_OBJECTS)
            object = json_array_get(object, holder.i);
    }

    const json_t *value = json_object_get(object, key);

    return value == NULL                          ? KEY_ABSENT
           : read_value(value, key, form, values) ? KEY_PRESENT
                                                  : KEY_MALFORMED;
}

/* Each value as `width` digits. */
static json_t *digits_json(struct values values, size_t width)
{
    char *text = malloc(values.count * width + 1);

    if (text == NULL)
        return NULL;
    for (size_t j = 0; j < values.count; j++) {
        const int64_t n = values.at(values.items, j);

        text[width * j] = DIGITS[n / 16];
        text[width * j + width - 1] = DIGITS[n % 16];
    }

    json_t *string = json_stringn_nocheck(text, values.count * width);

    free(text);
    return string;
}

json_t *json_of(enum form form, struct values values)
{
    if (form != FORM_INTEGERS)
        return digits_json(values, form == FORM_HEX ? 2 : 1);

    json_t *list = json_array();

    for (size_t j = 0; j < values.count; j++) {
        if (json_array_append_new(list, integer_of(values.at(values.items, j))) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}

static bool put(void *state, const char *key, enum form form, struct values values)
{
    json_t *reply = ((struct exchange *)state)->reply;
    json_t *list = json_object_get(reply, key);
    const int64_t n = values.number;
    json_t *value = form == FORM_INTEGER ? json_integer(n)
                    : form == FORM_FLAG  ? json_boolean(n)
                    : form == FORM_NAME  ? json_string(find_field(key)->names[n])
                                         : json_of(form, values);

    return (list != NULL ? json_array_append_new(list, value)
                         : json_object_set_new(reply, key, value)) == 0;
}

const struct carrier JSON_CARRIER = {get, put};

struct bytes hex_in(struct call *call, const json_t *object)
{
    struct exchange *exchange = call->state;
    const json_t *request = exchange->request;

    exchange->request = object;

    const struct bytes bytes = get_hex(call, TOP, "hex");

    exchange->request = request;
    return bytes;
}
