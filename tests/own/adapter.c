/* An adapter for the profile own-coder, from the public library and any coder of coder.h. */
#include <jansson.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "coder.h"

static void *allocate(size_t size)
{
    void *block = calloc(size + 1, 1);

    if (block == NULL)
        abort();
    return block;
}

static const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));

    return text != NULL ? text : "";
}

static json_t *refusal(const char *why)
{
    return json_pack("{s:s}", "error", why);
}

static json_t *hex_reply(const uint8_t *bytes, size_t size)
{
    char *hex = allocate(2 * size);

    for (size_t j = 0; j < 2 * size; j++)
        hex[j] = "0123456789abcdef"[j % 2 ? bytes[j / 2] % 16 : bytes[j / 2] / 16];

    json_t *reply = json_pack("{s:s}", "hex", hex);

    free(hex);
    return reply;
}

static uint8_t *hex_in(const json_t *request, size_t *size)
{
    const char *hex = text_at(request, "hex");
    uint8_t *bytes = allocate(*size = strlen(hex) / 2);

    for (size_t j = 0; j < 2 * *size; j++)
        bytes[j / 2] = (uint8_t)(16 * bytes[j / 2] + hex[j] - (hex[j] <= '9' ? '0' : 'a' - 10));
    return bytes;
}

/* The caller frees `bits`, which frees `p` too. */
static struct message message_in(const json_t *object)
{
    const json_t *p = json_object_get(object, "p");
    struct message message = {.count = json_array_size(p)};

    message.bits = allocate(2 * message.count + 1);
    message.p = (uint8_t *)message.bits + message.count + 1;
    snprintf(message.bits, message.count + 1, "%s", text_at(object, "bits"));
    for (size_t i = 0; i < message.count; i++)
        message.p[i] = (uint8_t)json_integer_value(json_array_get(p, i));
    return message;
}

/* The runner sends only names that FRAME-1 has. */
static bdp_options *options_in(const json_t *request)
{
    static const char *const NAMES[] = {"uni", "fb", "fr", "i32", "gamma", "rtc", "bic"};
    bdp_options *options = NULL;

    if (bdp_options_new(&options) != BDP_OK)
        abort();
    for (int i = 0; i < (int)(sizeof NAMES / sizeof *NAMES); i++) {
        if (strcmp(NAMES[i], text_at(request, "layout")) == 0)
            bdp_options_set(options, BDP_OPT_LAYOUT, i);
        if (strcmp(NAMES[i], text_at(request, "index")) == 0)
            bdp_options_set(options, BDP_OPT_INDEX, i - 3);
    }
    return options;
}

/* The caller frees `*out`. */
static bdp_state encode(const json_t *object, uint8_t **out)
{
    const struct message message = message_in(object);
    const size_t size = 2 * message.count + 32;
    const bdp_state state = coder_encode(&message, *out = allocate(size), size);

    free(message.bits);
    return state;
}

/* NULL if the decoder refuses. */
static json_t *decode(const json_t *object, const uint8_t *bytes, size_t size)
{
    struct message message = message_in(object);
    json_t *bits = coder_decode(&message, bytes, size) ? json_string(message.bits) : NULL;

    free(message.bits);
    return bits;
}

static json_t *own_encode(const json_t *request)
{
    uint8_t *out = NULL;

    encode(request, &out);

    json_t *reply = hex_reply(out, coder_flush());

    free(out);
    return reply;
}

static json_t *own_decode(const json_t *request)
{
    size_t size = 0;
    uint8_t *bytes = hex_in(request, &size);
    json_t *bits = decode(request, bytes, size);

    free(bytes);
    return bits != NULL ? json_pack("{s:o}", "bits", bits) : refusal("not a stream");
}

/* The packer's errors stick, so only the last status is looked at. */
static json_t *own_pack(const json_t *request)
{
    const json_t *messages = json_object_get(request, "messages");
    bdp_options *options = options_in(request);
    bdp_packer *packer = NULL;
    const uint8_t *frame = NULL;
    size_t size = 0;

    bdp_packer_new(&packer, options);
    for (size_t k = 0; k < json_array_size(messages); k++) {
        uint8_t *out = NULL;
        const bdp_state state = encode(json_array_get(messages, k), &out);

        if (state.bits > 0)
            bdp_packer_add(packer, &state, NULL);
        else
            bdp_packer_add_bytes(packer, state.body, state.size, NULL);
        free(out);
    }

    const bdp_status status = bdp_packer_finish(packer, &frame, &size, NULL);
    json_t *reply = status == BDP_OK ? hex_reply(frame, size) : refusal(bdp_status_text(status));

    bdp_packer_free(packer);
    bdp_options_free(options);
    return reply;
}

static json_t *own_unpack(const json_t *request)
{
    const json_t *messages = json_object_get(request, "messages");
    const size_t count = json_array_size(messages);
    bdp_options *options = options_in(request);
    bdp_unpacker *unpacker = NULL;
    size_t size = 0;
    uint8_t *frame = hex_in(request, &size);
    const bdp_status status =
        bdp_unpacker_new(&unpacker, options, frame, size, count, READ_AHEAD, NULL, NULL);
    json_t *reply =
        status == BDP_OK ? json_pack("{s:[]}", "bits") : refusal(bdp_status_text(status));

    for (size_t k = 0; k < count && status == BDP_OK; k++) {
        const uint8_t *bytes = NULL;

        bdp_unpacker_stream(unpacker, k, &bytes, &size);

        json_t *bits = decode(json_array_get(messages, k), bytes, size);

        json_array_append_new(json_object_get(reply, "bits"), bits != NULL ? bits : json_null());
    }
    bdp_unpacker_free(unpacker);
    bdp_options_free(options);
    free(frame);
    return reply;
}

static json_t *answer(const json_t *request)
{
    static const struct {
        const char *name;
        json_t *(*answer)(const json_t *request);
    } OPS[] = {{"own.encode", own_encode},
               {"own.decode", own_decode},
               {"own.pack", own_pack},
               {"own.unpack", own_unpack}};

    for (size_t i = 0; i < sizeof OPS / sizeof *OPS; i++) {
        if (strcmp(OPS[i].name, text_at(request, "op")) == 0)
            return OPS[i].answer(request);
    }
    if (strcmp(text_at(request, "op"), "hello") != 0)
        return json_pack("{s:b}", "unsupported", 1);
    return json_pack("{s:s, s:i, s:[s, s, s, s]}", "name", "own coder", "protocol", 1, "ops",
                     OPS[0].name, OPS[1].name, OPS[2].name, OPS[3].name);
}

int main(void)
{
    char *line = NULL;
    size_t capacity = 0;

    while (getline(&line, &capacity, stdin) > 0) {
        json_t *request = json_loads(line, 0, NULL);
        json_t *reply = answer(request);

        json_dumpf(reply, stdout, JSON_COMPACT);
        putchar('\n');
        fflush(stdout);
        json_decref(request);
        json_decref(reply);
    }
    free(line);
    return 0;
}
