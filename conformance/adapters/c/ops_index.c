/* The operations of chapters 1 to 3. */
#include <stdlib.h>

#include "ops.h"
#include "tool/common/names.h"

static uint64_t get_unsigned(struct call *call, const char *key, const char *clause)
{
    return (uint64_t)get_integer(call, call->request, key, (struct span){0, PROTOCOL_MAX, clause});
}

/* Frees `out`. */
static json_t *reply_bits(struct call *call, bdp_status status, struct bit_writer *out)
{
    json_t *reply = passes(call, status) ? json_pack("{s:o}", "bits", bits_json(out)) : NULL;

    free(out->bytes.data);
    return reply;
}

json_t *op_bounded_encode(struct call *call)
{
    const uint64_t n = get_unsigned(call, "n", "BITS-4");
    const uint64_t u = get_unsigned(call, "u", "BITS-4");
    struct bit_writer out = {0};

    return call->refused ? NULL : reply_bits(call, bdp_put_bounded(&out, n, u), &out);
}

json_t *op_bounded_decode(struct call *call)
{
    const uint64_t u = get_unsigned(call, "u", "BITS-4");
    struct bit_reader in = get_bits(call, "bits");
    uint64_t n = 0;

    if (call->refused || !passes(call, bdp_get_bounded(&in, u, &n)))
        return NULL;
    return json_pack("{s:I, s:I}", "n", (json_int_t)n, "used", (json_int_t)in.used);
}

json_t *op_rtc_encode(struct call *call)
{
    size_t count = 0;
    const uint64_t *b = get_u64s(call, call->request, "sizes", "RTC-7", &count);
    const uint64_t T = get_unsigned(call, "bound", "RTC-7");
    struct bit_writer out = {0};

    return call->refused ? NULL : reply_bits(call, bdp_put_rtc(&out, b, count, T), &out);
}

json_t *op_rtc_decode(struct call *call)
{
    const size_t count = get_count(call, "count", "RTC-7");
    const uint64_t T = get_unsigned(call, "bound", "RTC-7");
    struct bit_reader in = get_bits(call, "bits");
    uint64_t *b = scratch(call, count, sizeof *b);

    if (call->refused || !passes(call, bdp_get_rtc(&in, b, count, T)))
        return NULL;
    return json_pack("{s:o, s:I}", "sizes", list_json(b, BDP_UINT64, count), "used",
                     (json_int_t)in.used);
}

/* The sizes as the library takes them. One that is out of its reach becomes the
 * nearest within, which breaks the same rule. */
static uint32_t *get_segment_sizes(struct call *call, size_t *count)
{
    const json_t *list = get_list(call, call->request, "sizes");
    uint32_t *sizes = scratch(call, json_array_size(list), sizeof *sizes);

    *count = sizes != NULL ? json_array_size(list) : 0;
    for (size_t i = 0; i < *count; i++) {
        const json_int_t size = json_integer_value(json_array_get(list, i));

        sizes[i] = size < 0 ? 0 : size > UINT32_MAX ? UINT32_MAX : (uint32_t)size;
    }
    return sizes;
}

json_t *op_index_encode(struct call *call)
{
    const bdp_index code = (bdp_index)get_name(call, "index", INDEX_NAMES, "IDX-3");
    size_t count = 0;
    const uint32_t *sizes = get_segment_sizes(call, &count);
    const size_t capacity = 16 * (count + 1); /* no code takes 128 bits a size */
    uint8_t *out = scratch(call, capacity, 1);
    size_t size = 0;

    if (call->refused ||
        !passes(call, bdp_index_encode(code, sizes, count, out, capacity, &size, &call->where)))
        return NULL;
    return json_pack("{s:o}", "hex", hex_json((struct bytes){out, size}));
}

json_t *op_index_decode(struct call *call)
{
    const bdp_index code = (bdp_index)get_name(call, "index", INDEX_NAMES, "IDX-3");
    const size_t count = get_count(call, "count", "IDX-3");
    const struct bytes in = get_hex(call, call->request, "hex");
    uint32_t *sizes = scratch(call, count, sizeof *sizes);
    size_t used = 0;

    if (call->refused ||
        !passes(call, bdp_index_decode(code, in.data, in.size, sizes, count, &used, &call->where)))
        return NULL;
    return json_pack("{s:o, s:I}", "sizes", list_json(sizes, BDP_UINT32, count), "used",
                     (json_int_t)used);
}
