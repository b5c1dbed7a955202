/* From an encoding request to its code, and to the request that decodes it. */
#include "forge.h"

#include <stdlib.h>
#include <string.h>

#include "tool/common/names.h"

bool is_op(const json_t *request, const char *op)
{
    return strcmp(text_at(request, "op"), op) == 0;
}

bool codes_bits(const json_t *request)
{
    return is_op(request, "bounded.encode") || is_op(request, "rtc.encode");
}

static json_t *forge_bits(const json_t *request, const struct twist *twist)
{
    struct bit_writer out = {0};
    bool done = true;

    if (is_op(request, "bounded.encode"))
        bdp_pack(&out, (uint64_t)integer_at(request, "n"), (uint64_t)integer_at(request, "u"));
    else
        done = forge_rtc(&out, json_object_get(request, "sizes"),
                         (uint64_t)integer_at(request, "bound"), twist);

    json_t *bits = done ? bits_json(&out) : NULL;

    free(out.bytes.data);
    return bits;
}

static json_t *forge_hex(const json_t *request, const struct twist *twist)
{
    struct buffer out = {0};
    bool done = false;

    if (is_op(request, "index.encode"))
        done = forge_index(&out, (bdp_index)name_at(request, "index", INDEX_NAMES),
                           json_object_get(request, "sizes"), twist);
    else if (is_op(request, "frame.encode"))
        done = forge_frame(&out, request, twist);
    else if (is_op(request, "mixed.encode"))
        done = forge_mixed(&out, request, twist);
    else
        done = forge_file(&out, request, twist);

    if (done)
        return hex_of(out);
    free(out.data);
    return NULL;
}

json_t *forge(const json_t *request, const struct twist *twist)
{
    json_t *whole = codes_bits(request) ? forge_bits(request, twist) : forge_hex(request, twist);
    const char *digits = json_string_value(whole);
    const size_t size = json_string_length(whole);
    const size_t cut = twist->cut * (codes_bits(request) ? 1 : 2);
    json_t *code = NULL;

    if (whole != NULL && cut <= size &&
        (!twist->cut_zeros || strspn(digits + size - cut, "0") == cut))
        code = json_sprintf("%.*s%s", (int)(size - cut), digits, twist->tail ? twist->tail : "");
    json_decref(whole);
    return code;
}

/* `to` with those of the space-separated `keys` that `from` has. */
static json_t *with_keys(json_t *to, const json_t *from, const char *keys)
{
    const char *key = NULL;
    json_t *value = NULL;

    json_object_foreach((json_t *)from, key, value)
    {
        if (has_word(keys, key))
            with_value(to, key, json_deep_copy(value));
    }
    return to;
}

/* One entry for each pass: its symbols, or an object with its indexes. */
static json_t *each_pass(const json_t *request, bool symbols)
{
    json_t *list = json_array();

    for (size_t i = 0; i < length_at(request, "passes"); i++) {
        const json_t *pass = json_array_get(json_object_get(request, "passes"), i);

        json_array_append_new(list, symbols ? json_deep_copy(json_object_get(pass, "symbols"))
                                            : with_keys(json_object(), pass, "indexes"));
    }
    return list;
}

json_t *decoding_request(const json_t *request, json_t *code)
{
    const char *op = text_at(request, "op");
    json_t *inverse = parse("{'op':'%.*s.decode'}", (int)strcspn(op, "."), op);

    with_keys(inverse, request,
              is_op(request, "file.encode") ? "indexes"
                                            : "u bound layout index split streams tables indexes");
    if (is_op(request, "rtc.encode") || is_op(request, "index.encode"))
        with(inverse, "{'count':%zu}", length_at(request, "sizes"));
    else if (is_op(request, "mixed.encode"))
        with(inverse, "{'count':%zu}", strlen(text_at(request, "raw")));
    else if (is_op(request, "frame.encode"))
        with_value(inverse, "passes", each_pass(request, false));
    return with_value(inverse, codes_bits(request) ? "bits" : "hex", code);
}

json_t *decoding_reply(const json_t *request, const json_t *code, size_t tail)
{
    const size_t digits = json_string_length(code) - tail;
    json_t *reply = with_keys(json_object(), request, "n sizes type shape symbols raw");

    if (is_op(request, "mixed.encode") || is_op(request, "file.encode"))
        return reply;
    if (is_op(request, "frame.encode"))
        with_value(reply, "symbols", each_pass(request, true));
    return with(reply, "{'used':%zu}", codes_bits(request) ? digits : digits / 2);
}
