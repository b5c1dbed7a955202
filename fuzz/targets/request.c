/* Chapter 12: the reference adapter answers any line with one JSON object, and
 * what it has decoded it can encode and decode again. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/targets.h"
#include "protocol/json/serve.h"

/* The operations whose reply, laid over the request, is a request for their inverse. */
static const struct inverse {
    const char *decode, *encode, *key;
} INVERSES[] = {
    {"bounded.decode", "bounded.encode", "n"},
    {"rtc.decode", "rtc.encode", "sizes"},
    {"index.decode", "index.encode", "sizes"},
    {"mixed.decode", "mixed.encode", "symbols"},
};

/* Serves `request` as `op`, and lays the reply over it. */
static void serve_in_place(json_t *request, const char *op, const bdp_options *options)
{
    json_object_set_new(request, "op", json_string(op));

    json_t *reply = serve(request, options);

    REQUIRE(reply != NULL && json_object_get(reply, "error") == NULL);
    json_object_update(request, reply);
    json_decref(reply);
}

static void require_round_trip(json_t *request, json_t *reply, const bdp_options *options)
{
    for (size_t i = 0; i < sizeof INVERSES / sizeof *INVERSES; i++) {
        const struct inverse *pair = &INVERSES[i];

        if (strcmp(json_string_value(json_object_get(request, "op")), pair->decode) == 0) {
            json_object_update(request, reply);
            serve_in_place(request, pair->encode, options);
            serve_in_place(request, pair->decode, options);
            REQUIRE(
                json_equal(json_object_get(request, pair->key), json_object_get(reply, pair->key)));
        }
    }
}

void fuzz_request(struct bytes in)
{
    bdp_options options = bdp_options_or_defaults(NULL);

    options.engine = BDP_ENGINE_REF;
    options.max_symbols = 4096;

    json_t *reply = serve_line((const char *)in.data, in.size, &options);
    char *line = json_dumps(reply, JSON_COMPACT);
    const json_t *error = json_object_get(reply, "error");

    /* [PROTO-1, PROTO-3] */
    REQUIRE(json_is_object(reply) && line != NULL && strchr(line, '\n') == NULL);
    REQUIRE(error == NULL || json_string_length(error) > 0);
    if (error == NULL) {
        json_t *request = json_loadb((const char *)in.data, in.size, 0, NULL);

        require_round_trip(request, reply, &options);
        json_decref(request);
    }
    free(line);
    json_decref(reply);
}
