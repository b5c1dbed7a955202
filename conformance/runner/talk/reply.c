#include "reply.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "codec/codec.h"
#include "protocol/json/inverse.h"
#include "protocol/json/serve.h"

#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define LONGEST_INTEGER 18 /* digits that always fit Jansson's 64 bits */

/* Jansson rejects a whole line for an integer beyond 64 bits, for half a surrogate
 * pair, or for text that is not UTF-8. Those may stand in an error's wording or under
 * an unknown key, where they must not matter. This makes such an integer a real and
 * such a character a '?', neither of which equals an expected value. */
static struct buffer tamed(const char *text, size_t size)
{
    struct buffer out = {0};
    bool in_string = false;

    for (size_t at = 0; at < size;) {
        const bool escape = in_string && text[at] == '\\' && at + 1 < size;
        size_t end = at + (escape ? 2 : 1);

        while (!in_string && isdigit((uint8_t)text[at]) && end < size &&
               isdigit((uint8_t)text[end]))
            end++;
        in_string ^= text[at] == '"';

        const bool surrogate =
            escape && end < size && text[at + 1] == 'u' && tolower((uint8_t)text[end]) == 'd';
        const bool in_real =
            (at > 0 && text[at - 1] == '.') || (end < size && strchr(".eE", text[end]) != NULL);

        if (in_string && (surrogate || (uint8_t)text[at] >= 0x80))
            bdp_put_byte(&out, '?');
        else
            bdp_put_bytes(&out, (struct bytes){(const uint8_t *)text + at, end - at});
        if (end - at > LONGEST_INTEGER && !in_real)
            bdp_put_bytes(&out, (struct bytes){(const uint8_t *)".0", 2});
        at = end;
    }
    needed(out.failed ? NULL : &out);
    return out;
}

static json_t *parse_line(const char *text, size_t size)
{
    const size_t flags = JSON_DECODE_ANY | JSON_ALLOW_NUL;
    json_t *value = load_json(text, size, flags, NULL);

    if (value == NULL) {
        const struct buffer line = tamed(text, size);

        value = load_json((const char *)line.data, line.size, flags, NULL);
        free(line.data);
    }
    return value;
}

/* Serializers write null or false for a field that is not set. */
static bool is_set(const json_t *value)
{
    return value != NULL && !json_is_null(value) && !json_is_false(value);
}

static const char *form_fault(const json_t *reply)
{
    const json_t *error = json_object_get(reply, "error");
    const json_t *unsupported = json_object_get(reply, "unsupported");

    if (reply == NULL)
        return "the reply is not JSON; anything else belongs on standard error";
    if (!json_is_object(reply))
        return "the reply is not a JSON object";
    if (is_set(error) && !json_is_string(error))
        return "the reply's \"error\" is not a string";
    if (is_set(unsupported) && !json_is_true(unsupported))
        return "the reply's \"unsupported\" is neither true nor false";
    return NULL;
}

json_t *parse_reply(const char *text, size_t size, struct outcome *outcome)
{
    const size_t mark = strlen(BYTE_ORDER_MARK);
    const size_t start = size >= mark && memcmp(text, BYTE_ORDER_MARK, mark) == 0 ? mark : 0;
    const char *end = memchr(text, '\n', size);
    json_t *reply = parse_line(text + start, (end != NULL ? (size_t)(end - text) : size) - start);
    const char *fault = form_fault(reply);

    if (fault == NULL && end != NULL)
        fault = "one request got more than one line";
    if (fault == NULL)
        return reply;
    conclude(outcome, GARBLED, format("%s", fault));
    json_decref(reply);
    return NULL;
}

enum reply_kind kind_of(const json_t *reply, const char *op)
{
    const json_t *error = json_object_get(reply, "error");
    const bool has_result = is_set(json_object_get(reply, find_operation(op)->result));

    if (json_is_true(json_object_get(reply, "unsupported")))
        return SKIP;
    return json_is_string(error) && (json_string_length(error) > 0 || !has_result) ? REFUSAL
                                                                                   : RESULT;
}

/* [PROTO-4] */
const char *greeting_fault(const json_t *reply)
{
    const json_t *ops = json_object_get(reply, "ops");

    if (integer_at(reply, "protocol") != 1)
        return "the reply lacks \"protocol\": 1";
    if (!json_is_string(json_object_get(reply, "name")))
        return "the reply lacks the string \"name\"";
    if (!json_is_array(ops))
        return "the reply lacks the list \"ops\"";
    for (size_t i = 0; i < json_array_size(ops); i++) {
        if (!json_is_string(json_array_get(ops, i)))
            return "the reply's \"ops\" holds what is not a string";
    }
    return NULL;
}
