#include "serve.h"

#include <string.h>

#include "ops.h"

static const struct {
    const char *name;
    json_t *(*run)(struct call *call);
} OPS[] = {
    {"bounded.encode", op_bounded_encode},
    {"bounded.decode", op_bounded_decode},
    {"rtc.encode", op_rtc_encode},
    {"rtc.decode", op_rtc_decode},
    {"index.encode", op_index_encode},
    {"index.decode", op_index_decode},
    {"terminate", op_terminate},
    {"join", op_join},
    {"frame.encode", op_frame_encode},
    {"frame.decode", op_frame_decode},
    {"mixed.terminate", op_mixed_terminate},
    {"mixed.join", op_mixed_join},
    {"mixed.encode", op_mixed_encode},
    {"mixed.decode", op_mixed_decode},
    {"gaussian.table", op_gaussian_table},
    {"gaussian.indexes", op_gaussian_indexes},
    {"file.encode", op_file_encode},
    {"file.decode", op_file_decode},
};

#define OP_COUNT (sizeof OPS / sizeof *OPS)

/* [PROTO-4] */
static json_t *hello(void)
{
    json_t *ops = json_array();

    for (size_t i = 0; i < OP_COUNT; i++)
        json_array_append_new(ops, json_string(OPS[i].name));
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

    for (size_t i = 0; i < OP_COUNT; i++) {
        if (strcmp(name, OPS[i].name) == 0) {
            struct call call = open_call(request, options);

            return close_call(&call, OPS[i].run(&call));
        }
    }
    return json_pack("{s:b}", "unsupported", 1);
}

json_t *serve_line(const char *line, size_t size, const bdp_options *options)
{
    json_error_t error;
    json_t *request = json_loadb(line, size, 0, &error);

    /* Jansson's own text quotes the input, which need not be UTF-8. */
    if (request == NULL)
        return json_pack(
            "{s:o}", "error",
            json_sprintf("the line is not JSON, at byte %d [PROTO-1]", error.position));

    json_t *reply = serve(request, options);

    json_decref(request);
    return reply;
}
