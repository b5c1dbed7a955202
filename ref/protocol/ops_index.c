/* The operations of chapters 1 to 3. */
#include "ops.h"

static uint64_t get_unsigned(struct call *call, const char *key, const char *clause)
{
    return (uint64_t)get_integer(call, TOP, key, (struct span){0, PROTOCOL_MAX, clause});
}

void op_bounded_encode(struct call *call)
{
    const uint64_t n = get_unsigned(call, "n", "BITS-4");
    const uint64_t u = get_unsigned(call, "u", "BITS-4");
    struct bit_writer out = {0};

    if (!call->refused)
        passes(call, bdp_put_bounded(&out, n, u));
    put_bits(call, "bits", &out);
}

void op_bounded_decode(struct call *call)
{
    const uint64_t u = get_unsigned(call, "u", "BITS-4");
    struct bit_reader in = get_bits(call, TOP, "bits");
    uint64_t n = 0;

    if (call->refused || !passes(call, bdp_get_bounded(&in, u, &n)))
        return;
    put_scalar(call, "n", (int64_t)n);
    put_scalar(call, "used", (int64_t)in.used);
}

void op_rtc_encode(struct call *call)
{
    size_t count = 0;
    const uint64_t *b = get_u64s(call, TOP, "sizes", "RTC-7", &count);
    const uint64_t T = get_unsigned(call, "bound", "RTC-7");
    struct bit_writer out = {0};

    if (!call->refused)
        passes(call, bdp_put_rtc(&out, b, count, T));
    put_bits(call, "bits", &out);
}

void op_rtc_decode(struct call *call)
{
    const size_t count = get_count(call, "count", "RTC-7");
    const uint64_t T = get_unsigned(call, "bound", "RTC-7");
    struct bit_reader in = get_bits(call, TOP, "bits");
    uint64_t *b = scratch(call, count, sizeof *b);

    if (call->refused || !passes(call, bdp_get_rtc(&in, b, count, T)))
        return;
    put_list(call, "sizes", b, BDP_UINT64, count);
    put_scalar(call, "used", (int64_t)in.used);
}

/* The sizes as the library takes them. One that is out of its reach becomes the
 * nearest within, which breaks the same rule. */
static uint32_t *get_segment_sizes(struct call *call, size_t *count)
{
    const struct values list = get_values(call, TOP, "sizes", FORM_INTEGERS);
    uint32_t *sizes = scratch(call, list.count, sizeof *sizes);

    *count = sizes != NULL ? list.count : 0;
    for (size_t i = 0; i < *count; i++) {
        const int64_t size = list.at(list.items, i);

        sizes[i] = size < 0 ? 0 : size > UINT32_MAX ? UINT32_MAX : (uint32_t)size;
    }
    return sizes;
}

void op_index_encode(struct call *call)
{
    const bdp_index code = (bdp_index)get_name(call, "index", "IDX-3");
    size_t count = 0;
    const uint32_t *sizes = get_segment_sizes(call, &count);
    const size_t capacity = 16 * (count + 1); /* no code takes 128 bits a size */
    uint8_t *out = scratch(call, capacity, 1);
    size_t size = 0;

    if (call->refused ||
        !passes(call, bdp_index_encode(code, sizes, count, out, capacity, &size, &call->where)))
        return;
    put_bytes(call, "hex", (struct bytes){out, size});
}

void op_index_decode(struct call *call)
{
    const bdp_index code = (bdp_index)get_name(call, "index", "IDX-3");
    const size_t count = get_count(call, "count", "IDX-3");
    const struct bytes in = get_hex(call, TOP, "hex");
    uint32_t *sizes = scratch(call, count, sizeof *sizes);
    size_t used = 0;

    if (call->refused ||
        !passes(call, bdp_index_decode(code, in.data, in.size, sizes, count, &used, &call->where)))
        return;
    put_list(call, "sizes", sizes, BDP_UINT32, count);
    put_scalar(call, "used", (int64_t)used);
}
