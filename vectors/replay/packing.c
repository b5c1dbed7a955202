/* The operations that need no tables. */
#include <stdlib.h>

#include "replay.h"

static void bounded_encode(struct run *run)
{
    const uint64_t n = unsigned_of(run, "request.n", UINT64_MAX);
    const uint64_t u = unsigned_of(run, "request.u", UINT64_MAX);
    struct bit_writer out = {0};

    if (!run->refused)
        succeeds(run, bdp_put_bounded(&out, n, u));
    expect_bits(run, "reply.bits", &out);
}

static void bounded_decode(struct run *run)
{
    const uint64_t u = unsigned_of(run, "request.u", UINT64_MAX);
    struct bit_reader in = bits_of(run, "request.bits");
    uint64_t n = 0;

    if (!run->refused)
        succeeds(run, bdp_get_bounded(&in, u, &n));
    expect_integer(run, "reply.n", n);
    expect_integer(run, "reply.used", in.used);
}

static void rtc_encode(struct run *run)
{
    const uint64_t *b = u64s_of(run, "request.sizes");
    const uint64_t T = unsigned_of(run, "request.bound", UINT64_MAX);
    struct bit_writer out = {0};

    if (!run->refused)
        succeeds(run, bdp_put_rtc(&out, b, field_of(run, "request.sizes").count, T));
    expect_bits(run, "reply.bits", &out);
}

static void rtc_decode(struct run *run)
{
    const size_t count = count_of(run, "request.count");
    const uint64_t T = unsigned_of(run, "request.bound", UINT64_MAX);
    struct bit_reader in = bits_of(run, "request.bits");
    uint64_t *b = run_memory(run, count, sizeof *b);

    if (!run->refused)
        succeeds(run, bdp_get_rtc(&in, b, count, T));
    expect_list(run, "reply.sizes", b, BDP_UINT64, count);
    expect_integer(run, "reply.used", in.used);
}

static void index_encode(struct run *run)
{
    const bdp_index code = (bdp_index)unsigned_of(run, "request.index", BDP_INDEX_BIC);
    const uint32_t *sizes = u32s_of(run, "request.sizes");
    const size_t count = field_of(run, "request.sizes").count;
    const size_t capacity = 16 * (count + 1);
    uint8_t *out = run_memory(run, capacity, 1);
    size_t size = 0;

    if (!run->refused)
        succeeds(run, bdp_index_encode(code, sizes, count, out, capacity, &size, NULL));
    expect_list(run, "reply.hex", out, BDP_UINT8, size);
}

static void index_decode(struct run *run)
{
    const bdp_index code = (bdp_index)unsigned_of(run, "request.index", BDP_INDEX_BIC);
    const size_t count = count_of(run, "request.count");
    const struct bytes in = bytes_of(run, "request.hex");
    uint32_t *sizes = run_memory(run, count, sizeof *sizes);
    size_t used = 0;

    if (!run->refused)
        succeeds(run, bdp_index_decode(code, in.data, in.size, sizes, count, &used, NULL));
    expect_list(run, "reply.sizes", sizes, BDP_UINT32, count);
    expect_integer(run, "reply.used", used);
}

static bdp_stream stream_of(struct run *run, const char *body, const char *low, const char *range)
{
    const struct bytes bytes = bytes_of(run, body);

    return (bdp_stream){bytes.data, bytes.size, (uint32_t)unsigned_of(run, low, UINT32_MAX),
                        (uint32_t)unsigned_of(run, range, UINT32_MAX)};
}

#define STREAM_OF(run, prefix) stream_of(run, prefix ".body", prefix ".low", prefix ".range")

static void terminate(struct run *run)
{
    const bdp_stream state = STREAM_OF(run, "request");
    int renormalized = 0;
    int32_t U = 0;
    int32_t V = 0;

    succeeds(run, bdp_terminate(state.low, state.range, &renormalized, &U, &V));
    expect_integer(run, "reply.renormalized", renormalized != 0);
    expect_list(run, "reply.U", &U, BDP_INT32, 1);
    expect_list(run, "reply.V", &V, BDP_INT32, 1);
}

static void join(struct run *run)
{
    const bdp_layout layout = (bdp_layout)unsigned_of(run, "request.layout", BDP_LAYOUT_FR);
    const bdp_stream forward = STREAM_OF(run, "request.forward");
    const bdp_stream backward = STREAM_OF(run, "request.backward");
    const size_t capacity = forward.size + backward.size + 4;
    uint8_t *out = run_memory(run, capacity, 1);
    size_t size = 0;
    int shared = 0;

    if (!run->refused)
        succeeds(run, bdp_join(layout, &forward, &backward, out, capacity, &size, &shared, NULL));
    expect_list(run, "reply.hex", out, BDP_UINT8, size);
    expect_integer(run, "reply.shared", shared != 0);
}

static void mixed_terminate(struct run *run)
{
    const bdp_stream state = STREAM_OF(run, "request");

    if (succeeds(run, bdp_check_state(state.range))) {
        const struct bit_ending ending = bdp_bit_ending(state.low, state.range);

        expect_integer(run, "reply.s", ending.s);
        expect_integer(run, "reply.T", ending.T);
    }
}

void expect_mixed(struct run *run, struct encoder *e)
{
    const struct bdp_vector_field bits = field_of(run, "request.raw");
    bool *raw = run_memory(run, bits.count, sizeof *raw);

    for (size_t j = 0; j < bits.count; j++)
        raw[j] = bits.bytes[j] != 0;
    if (!run->refused)
        succeeds(run, bdp_put_mixed(e, raw, bits.count));
    expect_list(run, "reply.hex", e->body.data, BDP_UINT8, e->body.size);
    free(e->body.data);
}

static void mixed_join(struct run *run)
{
    const bdp_stream stream = STREAM_OF(run, "request.forward");
    struct encoder e = {.low = stream.low, .range = stream.range};

    bdp_put_bytes(&e.body, (struct bytes){stream.body, stream.size});
    succeeds(run, bdp_check_encoder(&e));
    expect_mixed(run, &e);
}

const struct operation PACKING_OPERATIONS[] = {
    {"bounded.encode", bounded_encode},
    {"bounded.decode", bounded_decode},
    {"rtc.encode", rtc_encode},
    {"rtc.decode", rtc_decode},
    {"index.encode", index_encode},
    {"index.decode", index_decode},
    {"terminate", terminate},
    {"join", join},
    {"mixed.terminate", mixed_terminate},
    {"mixed.join", mixed_join},
    {NULL, NULL},
};
