#include "inverse.h"

#include <string.h>

const char *code_key(const json_t *request)
{
    return operation_of(request)->result;
}

/* `to` with those of the space-separated `keys` that `from` has. */
static json_t *with_keys(json_t *to, const json_t *from, const char *keys)
{
    const char *key = NULL;
    json_t *value = NULL;

    json_object_foreach((json_t *)from, key, value)
    {
        if (has_word(keys, key) && strcmp(key, "passes") != 0)
            with_value(to, key, clone_of(value));
    }
    return to;
}

/* One entry for each pass: its symbols, or an object with its indexes. */
static json_t *each_pass(const json_t *request, bool symbols)
{
    json_t *list = json_array();

    for (size_t i = 0; i < length_at(request, "passes"); i++) {
        const json_t *pass = json_array_get(json_object_get(request, "passes"), i);

        json_array_append_new(list, symbols ? clone_of(json_object_get(pass, "symbols"))
                                            : with_keys(json_object(), pass, "indexes"));
    }
    return list;
}

json_t *decoding_request(const json_t *request, json_t *code)
{
    const struct operation *decoder = decoder_of(text_at(request, "op"));
    json_t *inverse = parse("{'op':'%s'}", decoder->name);

    with_keys(with_keys(inverse, request, decoder->request), request, decoder->optional);
    if (has_word(decoder->request, "count"))
        with(inverse, "{'count':%zu}",
             has_word(decoder->reply, "raw") ? strlen(text_at(request, "raw"))
                                             : length_at(request, "sizes"));
    if (has_word(decoder->request, "passes"))
        with_value(inverse, "passes", each_pass(request, false));
    return with_value(inverse, code_key(request), code);
}

json_t *decoding_reply(const json_t *request, const json_t *code, size_t tail)
{
    const struct operation *decoder = decoder_of(text_at(request, "op"));
    const size_t digits = json_string_length(code) - tail;
    json_t *reply = with_keys(json_object(), request, decoder->reply);

    if (has_word(decoder->request, "passes"))
        with_value(reply, "symbols", each_pass(request, true));
    if (has_word(decoder->reply, "used"))
        with(reply, "{'used':%zu}", digits / digits_in(code_key(request)));
    return reply;
}

json_t *encoding_request(const json_t *request, const json_t *decoded)
{
    /* A file's parameters are inside it, and no reply gives them. */
    if (!is_decoding(text_at(request, "op")) || is_op(request, "file.decode"))
        return NULL;

    const struct operation *encoder = find_operation(operation_of(request)->undoes);
    json_t *encoding = with(clone_of(request), "{'op':'%s'}", encoder->name);
    const json_t *passes = json_object_get(encoding, "passes");

    json_object_del(encoding, encoder->result);
    json_object_del(encoding, "count");
    for (size_t i = 0; i < json_array_size(passes); i++)
        json_object_set_new(json_array_get(passes, i), "symbols",
                            clone_of(json_array_get(json_object_get(decoded, "symbols"), i)));
    return with_keys(encoding, decoded, encoder->request);
}
