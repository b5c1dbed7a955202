#include "operations.h"

#include <string.h>

#include "conformance/adapters/c/serve.h"
#include "vectors/forge/forge.h"

const struct operation OPERATIONS[OPERATION_COUNT + 1] = {
    {"bounded.encode", ENCODER, "bits", "BITS-3"},
    {"bounded.decode", DECODER, "n", "BITS-3"},
    {"rtc.encode", ENCODER, "bits", "RTC-2"},
    {"rtc.decode", DECODER, "sizes", "RTC-3"},
    {"index.encode", ENCODER, "hex", "IDX-3"},
    {"index.decode", DECODER, "sizes", "IDX-3"},
    {"terminate", ENCODER, "U", "TERM-2"},
    {"join", ENCODER, "hex", "TERM-6"},
    {"frame.encode", ENCODER, "hex", "FRAME-4"},
    {"frame.decode", DECODER, "symbols", "FRAME-4"},
    {"mixed.terminate", ENCODER, "T", "MIX-1"},
    {"mixed.join", ENCODER, "hex", "MIX-3"},
    {"mixed.encode", ENCODER, "hex", "MIX-3"},
    {"mixed.decode", DECODER, "symbols", "MIX-3"},
    {"gaussian.table", ENCODER | DECODER, "cdf", "GAUSS-3"},
    {"gaussian.indexes", ENCODER | DECODER, "indexes", "GAUSS-2"},
    {"file.encode", ENCODER, "hex", "FILE-7"},
    {"file.decode", DECODER, "symbols", "FILE-7"},
    {"", 0, "", "PROTO-4"},
};

const struct operation *find_operation(const char *name)
{
    size_t i = 0;

    while (i < OPERATION_COUNT && strcmp(OPERATIONS[i].name, name) != 0)
        i++;
    return &OPERATIONS[i];
}

static bdp_options reference_options(void)
{
    bdp_options options = bdp_options_or_defaults(NULL);

    options.engine = BDP_ENGINE_REF;
    return options;
}

json_t *ask_reference(const json_t *request)
{
    const bdp_options options = reference_options();

    return needed(serve(request, &options));
}

struct call open_reference_call(const json_t *request)
{
    const bdp_options options = reference_options();

    return open_call(request, &options);
}

static void copy_member(json_t *to, const json_t *from, const char *key)
{
    json_object_set_new(to, key, json_deep_copy(json_object_get(from, key)));
}

json_t *request_to_decode(const json_t *request, const json_t *encoded)
{
    const char *key = find_operation(text_at(request, "op"))->result;

    return decoding_request(request, json_deep_copy(json_object_get(encoded, key)));
}

json_t *request_to_encode(const json_t *request, const json_t *decoded)
{
    static const char *const CODED[] = {"bits", "hex", "count"};
    const char *op = text_at(request, "op");

    /* A file's parameters are inside it, and no reply gives them. */
    if (strstr(op, ".decode") == NULL || strcmp(op, "file.decode") == 0)
        return NULL;

    json_t *encoding = json_deep_copy(request);
    const json_t *passes = json_object_get(encoding, "passes");
    const json_t *symbols = json_object_get(decoded, "symbols");

    json_object_set_new(encoding, "op", json_sprintf("%.*s.encode", (int)strcspn(op, "."), op));
    for (size_t i = 0; i < COUNT_OF(CODED); i++)
        json_object_del(encoding, CODED[i]);
    for (size_t i = 0; i < json_array_size(passes); i++)
        json_object_set_new(json_array_get(passes, i), "symbols",
                            json_deep_copy(json_array_get(symbols, i)));
    if (passes == NULL)
        copy_member(encoding, decoded, find_operation(op)->result);
    if (json_object_get(decoded, "raw") != NULL)
        copy_member(encoding, decoded, "raw");
    return encoding;
}
