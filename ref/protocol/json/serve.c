#include "serve.h"

#include <string.h>

#include "protocol/operations.h"
#include "support/messages.h"

static void add_place(json_t *refusal, const char *key, int64_t place)
{
    if (place >= 0)
        json_object_set_new(refusal, key, json_integer(place));
}

json_t *refusal_of(const struct call *call)
{
    const bdp_status status = call->where.status;

    if (call->why != NULL)
        return json_pack("{s:o, s:s}", "error",
                         json_sprintf("\"%s\" %s [%s]", call->key, call->why, call->clause),
                         "clause", call->clause);

    json_t *refusal =
        json_pack("{s:s, s:s, s:s*}", "error", error_text(&call->where).text, "status",
                  bdp_status_name(status), "clause", bdp_status_clause(status));

    add_place(refusal, "stream", call->where.stream);
    add_place(refusal, "position", call->where.position);
    add_place(refusal, "offset", call->where.offset);
    return refusal;
}

/* [PROTO-4] */
static json_t *hello(void)
{
    json_t *ops = json_array();

    for (size_t i = 0; i < OPERATION_COUNT; i++)
        json_array_append_new(ops, json_string(OPERATIONS[i].name));
    return json_pack("{s:s, s:i, s:o}", "name", "bidipack " BDP_VERSION, "protocol", 1, "ops", ops);
}

/* [PROTO-3, PROTO-4] */
json_t *serve(const json_t *request, const bdp_options *options)
{
    const char *name = json_string_value(json_object_get(request, "op"));

    if (name == NULL)
        return json_pack("{s:s}", "error", "a request is an object with the key \"op\" [PROTO-1]");
    if (strcmp(name, "hello") == 0)
        return hello();
    if (!is_operation(name))
        return json_pack("{s:b}", "unsupported", 1);

    struct exchange exchange = {request, json_object()};
    struct call call = open_call(&JSON_CARRIER, &exchange, options);

    find_operation(name)->answer(&call);
    close_call(&call);
    if (!call.refused)
        return exchange.reply;
    json_decref(exchange.reply);
    return refusal_of(&call);
}

json_t *serve_line(const char *line, size_t size, const bdp_options *options)
{
    json_error_t error;
    json_t *request = load_json(line, size, 0, &error);

    /* Jansson's own text quotes the input, which need not be UTF-8. */
    if (request == NULL)
        return json_pack(
            "{s:o}", "error",
            json_sprintf("the line is not JSON, at byte %d [PROTO-1]", error.position));

    json_t *reply = serve(request, options);

    json_decref(request);
    return reply;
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

struct call reference_call(struct exchange *exchange)
{
    const bdp_options options = reference_options();

    return open_call(&JSON_CARRIER, exchange, &options);
}
