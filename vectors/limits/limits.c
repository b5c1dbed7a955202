/* Limits as words and as JSON. */
#include "vectors/limits.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/json/values.h"
#include "support/names.h"
#include "support/number.h"

const char *const LIMIT_NAMES[] = {
    "streams", "symbols",     "segment_bytes", "tables",         "table_slots", "passes",
    "layouts", "index_codes", "splits",        "builtin_tables", NULL};

const char *const *choices_of(enum limit limit)
{
    static const char *const *const CHOICES[LIMIT_COUNT] = {[LIMIT_LAYOUTS] = LAYOUT_NAMES,
                                                            [LIMIT_INDEX_CODES] = INDEX_NAMES,
                                                            [LIMIT_SPLITS] = SPLIT_NAMES};

    return CHOICES[limit];
}

static void say_names(struct message *why, const char *const *names)
{
    for (size_t i = 0; names[i] != NULL; i++)
        say_more(why, "%s%s", i > 0 ? ", " : "", names[i]);
}

static bool narrow_choice(uint64_t *held, enum limit limit, const json_t *list, struct message *why)
{
    uint64_t chosen = 0;

    for (size_t i = 0; i == 0 || i < json_array_size(list); i++) {
        const int number = find_name(choices_of(limit), word_at(list, i));

        if (number < 0) {
            say(why, "the limit %s takes a list of one or more of ", LIMIT_NAMES[limit]);
            say_names(why, choices_of(limit));
            return false;
        }
        chosen |= UINT64_C(1) << number;
    }
    if (*held != 0 && (*held & chosen) == 0)
        return REFUSE(why, "the limit %s is given twice, with no name in common",
                      LIMIT_NAMES[limit]);
    *held = *held != 0 ? *held & chosen : chosen;
    return true;
}

static bool tighten(struct limits *limits, enum limit limit, const json_t *value,
                    struct message *why)
{
    const int64_t least = limit == LIMIT_TABLE_SLOTS ? 2 : 1; /* [TAB-1] */
    const int64_t n = json_integer_value(value);
    uint64_t *held = &limits->of[limit];

    if (choices_of(limit) != NULL)
        return narrow_choice(held, limit, value, why);
    if (limit == LIMIT_BUILTIN_TABLES) {
        *held |= json_is_true(value);
        return json_is_boolean(value) ||
               REFUSE(why, "the limit %s is true or false", LIMIT_NAMES[limit]);
    }
    if (n < least || n > PROTOCOL_MAX)
        return REFUSE(why, "the limit %s is a whole number from %" PRId64 " to 2^53 - 1",
                      LIMIT_NAMES[limit], least);
    if (*held == 0 || (uint64_t)n < *held)
        *held = (uint64_t)n;
    return true;
}

/* What a greeting would have for the text after the "=". */
static json_t *value_of(const char *text)
{
    uint64_t n = 0;

    if (parse_unsigned(text, 0, PROTOCOL_MAX, &n))
        return json_integer((json_int_t)n);
    if (strcmp(text, "true") == 0 || strcmp(text, "false") == 0)
        return json_boolean(*text == 't');

    json_t *names = json_array();

    do {
        const size_t size = strcspn(text, ",");

        json_array_append_new(names, json_stringn_nocheck(text, size));
        text += size;
    } while (*text++ != '\0');
    return names;
}

bool parse_limit(struct limits *limits, const char *word, struct message *why)
{
    const size_t size = strcspn(word, "=");
    char *key = format("%.*s", (int)size, word);
    const int limit = find_name(LIMIT_NAMES, key);

    free(key);
    if (limit < 0 || word[size] != '=') {
        say(why, "a limit is KEY=VALUE, with one of the keys ");
        say_names(why, LIMIT_NAMES);
        return false;
    }

    json_t *value = value_of(word + size + 1);
    const bool good = tighten(limits, (enum limit)limit, value, why);

    json_decref(value);
    return good;
}

bool read_limits(struct limits *limits, const json_t *object, struct message *why)
{
    if (object != NULL && !json_is_object(object))
        return REFUSE(why, "\"limits\" is not an object");
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++) {
        const json_t *value = json_object_get(object, LIMIT_NAMES[limit]);

        if (value != NULL && !tighten(limits, limit, value, why))
            return false;
    }
    return true;
}

bool has_limits(const struct limits *limits)
{
    return memcmp(limits, &(struct limits){0}, sizeof *limits) != 0;
}

bool admits(const struct limits *limits, enum limit choice, int number)
{
    return limits->of[choice] == 0 || (number >= 0 && (limits->of[choice] >> number & 1) != 0);
}

json_t *limits_json(const struct limits *limits)
{
    json_t *object = json_object();

    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++) {
        const char *const *names = choices_of(limit);

        if (limits->of[limit] == 0)
            continue;

        json_t *value = names != NULL                   ? json_array()
                        : limit == LIMIT_BUILTIN_TABLES ? json_true()
                                                        : json_integer((int64_t)limits->of[limit]);

        for (int i = 0; names != NULL && names[i] != NULL; i++) {
            if (admits(limits, limit, i))
                json_array_append_new(value, json_string(names[i]));
        }
        with_value(object, LIMIT_NAMES[limit], value);
    }
    return object;
}

struct message limits_text(const struct limits *limits)
{
    struct message text = {0};
    json_t *object = limits_json(limits);
    const char *key = NULL;
    json_t *value = NULL;

    json_object_foreach(object, key, value)
    {
        say_more(&text, "%s%s=%s", *text.text != '\0' ? " " : "", key,
                 json_is_true(value) ? "true" : "");
        if (json_is_integer(value))
            say_more(&text, "%" PRId64, (int64_t)json_integer_value(value));
        for (size_t i = 0; i < json_array_size(value); i++)
            say_more(&text, "%s%s", i > 0 ? "," : "", word_at(value, i));
    }
    json_decref(object);
    return text;
}
