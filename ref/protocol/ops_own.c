/* The operations of chapter 13. The own.* four use chapter 5's coder as a user would use theirs. */
#include <stdlib.h>

#include "ops.h"

#define MAX_PENDING 65535 /* [OWN-1] in a request */
#define MAX_PADDING 255   /* [OWN-5] likewise */

/* ---- Frames, whatever their streams hold -------------------------------- */

static void get_layout_and_index(struct call *call)
{
    call->options.p.layout = (bdp_layout)get_name(call, "layout", "FRAME-1");
    call->options.p.index = (bdp_index)get_name(call, "index", "FRAME-1");
}

/* Packs a stream for each object under `key`. */
static void pack(struct call *call, const char *key,
                 void (*add)(struct call *call, bdp_packer *packer, struct holder object))
{
    const size_t count = count_objects(call, key);
    bdp_packer *packer = NULL;
    struct bytes frame = {0};

    get_layout_and_index(call);
    passes(call, bdp_packer_new(&packer, &call->options));
    for (size_t k = 0; k < count && !call->refused; k++)
        add(call, packer, (struct holder){key, k});
    if (!call->refused &&
        passes(call, bdp_packer_finish(packer, &frame.data, &frame.size, &call->where)))
        put_bytes(call, "hex", frame);
    bdp_packer_free(packer);
}

/* The request's frame, to free; NULL after a refusal. */
static bdp_unpacker *unpack(struct call *call, size_t count, size_t padding, size_t *used)
{
    const struct bytes frame = get_hex(call, TOP, "hex");
    bdp_unpacker *unpacker = NULL;

    get_layout_and_index(call);
    if (!call->refused)
        passes(call, bdp_unpacker_new(&unpacker, &call->options, frame.data, frame.size, count,
                                      padding, used, &call->where));
    return unpacker;
}

static struct bytes stream_in(struct call *call, const bdp_unpacker *unpacker, size_t k)
{
    struct bytes stream = {0};

    passes(call, bdp_unpacker_stream(unpacker, k, &stream.data, &stream.size));
    return stream;
}

/* ---- Any coder's states ------------------------------------------------- */

/* A number of up to 65 bits. */
struct wide {
    uint64_t rest;
    bool top, too_wide;
};

/* From bytes, the most significant first. */
static struct wide get_wide(struct call *call, struct holder object, const char *key)
{
    const struct bytes digits = get_hex(call, object, key);
    struct wide n = {0};

    for (size_t j = 0; j < digits.size; j++)
        n = (struct wide){n.rest << 8 | digits.data[j], n.rest >> 56 > 0,
                          n.too_wide || n.top || n.rest >> 56 > 1};
    return n;
}

/* [OWN-1] Refuses here only what a bdp_state cannot say. */
static void add_state(struct call *call, bdp_packer *packer, struct holder object)
{
    const struct bytes body = get_hex(call, object, "body");
    const struct bytes held = get_hex(call, object, "held");
    const struct wide low = get_wide(call, object, "wide_low");
    const struct wide range = get_wide(call, object, "wide_range");
    bdp_state state = {.body = body.data, .size = body.size, .low = low.rest, .range = range.rest};

    if (get_values(call, object, "finished", FORM_FLAG).number) {
        passes(call, bdp_packer_add_bytes(packer, body.data, body.size, &call->where));
        return;
    }
    state.has_held = held.size > 0;
    state.held = state.has_held ? held.data[0] : 0;
    state.carry = low.top;
    state.pending =
        (uint64_t)get_integer(call, object, "pending", (struct span){0, MAX_PENDING, "OWN-1"});
    state.bits =
        (uint32_t)get_integer(call, object, "precision", (struct span){0, UINT32_MAX, "OWN-1"});
    if (held.size > 1)
        refuse(call, "OWN-1", "held", "has more than one byte");
    if (low.too_wide || (low.top && state.bits < 64))
        refuse(call, "OWN-1", "wide_low", "holds more than one carry");
    if (range.too_wide || range.top != (range.rest == 0))
        refuse(call, "OWN-1", "wide_range", "is not in 1..2^precision");
    if (!call->refused)
        passes(call, bdp_packer_add(packer, &state, &call->where));
}

void op_pack(struct call *call)
{
    pack(call, "states", add_state);
}

void op_unpack(struct call *call)
{
    const size_t count = get_count(call, "streams", "FRAME-1");
    const size_t padding =
        (size_t)get_integer(call, TOP, "padding", (struct span){0, MAX_PADDING, "OWN-5"});
    size_t used = 0;
    bdp_unpacker *unpacker = unpack(call, count, padding, &used);
    uint64_t *sizes = scratch(call, count, sizeof *sizes);
    struct buffer all = {0};

    for (size_t k = 0; k < count && !call->refused; k++) {
        const struct bytes stream = stream_in(call, unpacker, k);

        bdp_put_bytes(&all, stream);
        sizes[k] = stream.size;
    }
    passes(call, all.failed ? BDP_ERR_MEMORY : BDP_OK);
    put_bytes(call, "hex", (struct bytes){all.data, all.size});
    put_list(call, "sizes", sizes, BDP_UINT64, count);
    put_scalar(call, "used", (int64_t)used);
    free(all.data);
    bdp_unpacker_free(unpacker);
}

/* ---- Messages ----------------------------------------------------------- */

/* [OWN-6] The values 0 and 1, and an empty escape. */
struct model {
    uint32_t cdf[4];
};

static struct model model_of(struct call *call, struct values p, size_t i)
{
    const int64_t zero = p.at(p.items, i);

    if (zero < 1 || zero > 255)
        refuse(call, "OWN-6", "p", "holds a value out of range");
    return (struct model){{0, call->refused ? 1 : 256 * (uint32_t)zero, CDF_TOTAL, CDF_TOTAL}};
}

/* The caller frees the body. */
static struct encoder encode(struct call *call, struct holder message)
{
    const struct values bits = get_values(call, message, "bits", FORM_BITS);
    const struct values p = get_values(call, message, "p", FORM_INTEGERS);
    struct encoder e = {0};

    expect_length(call, "p", p.count, bits.count);
    bdp_start_encoder(&e);
    for (size_t i = 0; i < p.count && !call->refused; i++) {
        const struct model model = model_of(call, p, i);

        passes(call, bdp_put_value(&e, &(struct table){0, 4, model.cdf},
                                   (int32_t)bits.at(bits.items, i)));
    }
    passes(call, e.body.failed ? BDP_ERR_MEMORY : BDP_OK);
    return e;
}

static void decode(struct call *call, struct holder message, struct bytes stream)
{
    const struct values p = get_values(call, message, "p", FORM_INTEGERS);
    struct bit_writer bits = {0};
    struct decoder d;

    passes(call, bdp_start_decoder(&d, (struct source){stream, FORWARD}));
    for (size_t i = 0; i < p.count && !call->refused; i++) {
        const struct model model = model_of(call, p, i);
        int32_t bit = 0;

        passes(call, bdp_get_value(&d, &(struct table){0, 4, model.cdf}, &bit));
        bdp_put_bit(&bits, bit);
    }
    put_bits(call, "bits", &bits);
}

void op_own_encode(struct call *call)
{
    struct encoder e = encode(call, TOP);
    struct buffer stream = {0};

    bdp_put_single(&stream, &e);
    passes(call, stream.failed ? BDP_ERR_MEMORY : BDP_OK);
    put_bytes(call, "hex", (struct bytes){stream.data, stream.size});
    free(stream.data);
    free(e.body.data);
}

void op_own_decode(struct call *call)
{
    decode(call, TOP, get_hex(call, TOP, "hex"));
}

static void add_message(struct call *call, bdp_packer *packer, struct holder message)
{
    const struct encoder e = encode(call, message);
    const bdp_state state = {
        .body = e.body.data, .size = e.body.size, .low = e.low, .range = e.range, .bits = 32};

    if (!call->refused)
        passes(call, bdp_packer_add(packer, &state, &call->where));
    free(e.body.data);
}

void op_own_pack(struct call *call)
{
    pack(call, "messages", add_message);
}

void op_own_unpack(struct call *call)
{
    const size_t count = count_objects(call, "messages");
    bdp_unpacker *unpacker = unpack(call, count, 0, NULL);

    put_list(call, "bits", NULL, BDP_INT32, 0); /* for the messages' bits to join */
    for (size_t k = 0; k < count && !call->refused; k++)
        decode(call, (struct holder){"messages", k}, stream_in(call, unpacker, k));
    bdp_unpacker_free(unpacker);
}
