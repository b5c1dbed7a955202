/* [PROTO-2] Comparing a reply with the expected one. Types are strict: true is not 1,
 * and neither is 1.0 or "1". */
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/quote.h"
#include "judge.h"

/* A string that is compared unit by unit. */
struct notation {
    const char *key, *alphabet, *form, *unit;
    size_t width; /* characters a unit */
};

static const struct notation NOTATIONS[] = {
    {"hex", "0123456789abcdef", "whole bytes in lower-case hex", "byte", 2},
    {"bits", "01", "a string of 0 and 1", "bit", 1},
    {"raw", "01", "a string of 0 and 1", "bit", 1},
};

static const struct notation *notation_of(const char *key, const json_t *expected)
{
    for (size_t i = 0; i < COUNT_OF(NOTATIONS); i++) {
        if (json_is_string(expected) && strcmp(key, NOTATIONS[i].key) == 0)
            return &NOTATIONS[i];
    }
    return NULL;
}

static const char *type_name(const json_t *value)
{
    return json_is_integer(value)   ? "an integer"
           : json_is_boolean(value) ? "true or false"
           : json_is_string(value)  ? "a string"
           : json_is_array(value)   ? "a list"
                                    : "of another type";
}

/* Starts the message with the value's name, as in "symbols[1][7]". */
static void name_value(struct difference *d)
{
    d->message = printable_string(d->key);
    for (size_t i = 0; i < d->depth; i++)
        add_text(&d->message, "[%zu]", d->at[i]);
}

static void report_type(struct difference *d, const json_t *found, const char *wanted)
{
    char *shown = found != NULL ? json_excerpt(found) : format("missing");

    name_value(d);
    add_text(&d->message, " is %s, but must be %s", shown, wanted);
    d->ill_typed = true;
    free(shown);
}

typedef void comparison(struct difference *d, const json_t *expected, const json_t *found);

/* Goes through the entries that two lists both have. */
static void descend(struct difference *d, const json_t *expected, const json_t *found,
                    comparison *compare_entry)
{
    for (size_t i = 0; i < json_array_size(expected) && i < json_array_size(found); i++) {
        d->at[d->depth++] = i;
        compare_entry(d, json_array_get(expected, i), json_array_get(found, i));
        if (d->message != NULL)
            return;
        d->depth--;
    }
}

static bool can_descend(const struct difference *d, const json_t *expected)
{
    return json_is_array(expected) && d->depth < COUNT_OF(d->at);
}

static bool is_written_in(const struct notation *notation, const json_t *string)
{
    const size_t length = json_string_length(string);

    return strspn(json_string_value(string), notation->alphabet) == length &&
           length % notation->width == 0;
}

static void compare_types(struct difference *d, const json_t *expected, const json_t *found)
{
    if (expected == found) /* as small integers are */
        return;

    const struct notation *notation = notation_of(d->key, expected);

    if (found == NULL || !(json_is_boolean(expected) ? json_is_boolean(found)
                                                     : json_typeof(expected) == json_typeof(found)))
        report_type(d, found, type_name(expected));
    else if (notation != NULL && !is_written_in(notation, found))
        report_type(d, found, notation->form);
    else if (can_descend(d, expected))
        descend(d, expected, found, compare_types);
}

static void compare_units(struct difference *d, const struct notation *notation,
                          const char *expected, const char *found)
{
    const size_t width = notation->width;
    const size_t wanted = strlen(expected) / width;
    const size_t given = strlen(found) / width;
    size_t at = 0;

    while (at < wanted && at < given &&
           memcmp(expected + at * width, found + at * width, width) == 0)
        at++;

    if (at < wanted && at < given)
        d->message = format("%s %zu of %s is %.*s, expected %.*s", notation->unit, at, d->key,
                            (int)width, found + at * width, (int)width, expected + at * width);
    else
        d->message = format("%s %s %s %zu", d->key, at < wanted ? "ends before" : "goes on with",
                            notation->unit, at);
    if (given != wanted)
        add_text(&d->message, " (%zu %s%s, expected %zu)", given, notation->unit, plural(given),
                 wanted);
    d->at[0] = at;
    d->depth = 1;
}

static void report_values(struct difference *d, const json_t *expected, const json_t *found)
{
    char *given = json_excerpt(found);
    char *wanted = json_excerpt(expected);

    name_value(d);
    add_text(&d->message, " is %s, expected %s", given, wanted);
    free(given);
    free(wanted);
}

static void compare_values(struct difference *d, const json_t *expected, const json_t *found)
{
    if (json_equal(expected, found))
        return;

    const struct notation *notation = notation_of(d->key, expected);

    if (notation != NULL) {
        compare_units(d, notation, json_string_value(expected), json_string_value(found));
    } else if (!can_descend(d, expected)) {
        report_values(d, expected, found);
    } else {
        descend(d, expected, found, compare_values);
        if (d->message == NULL) {
            name_value(d);
            add_text(&d->message, " has length %zu, expected %zu", json_array_size(found),
                     json_array_size(expected));
        }
    }
}

static void compare_members(struct difference *d, const json_t *expected, const json_t *reply,
                            const char *only_key, comparison *compare_member)
{
    const char *key = NULL;
    const json_t *value = NULL;

    json_object_foreach((json_t *)expected, key, value)
    {
        if (d->message == NULL && (only_key == NULL || strcmp(key, only_key) == 0)) {
            d->key = key;
            compare_member(d, value, json_object_get(reply, key));
        }
    }
}

struct difference compare(const json_t *expected, const json_t *reply, const char *chief_key)
{
    struct difference d = {0};

    if (json_equal(expected, reply))
        return d;
    compare_members(&d, expected, reply, NULL, compare_types);
    compare_members(&d, expected, reply, chief_key, compare_values);
    compare_members(&d, expected, reply, NULL, compare_values);
    return d;
}
