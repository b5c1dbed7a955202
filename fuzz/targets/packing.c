/* [OWN-1 to OWN-5] For any coder's states, the packer refuses only what the specification does.
 * Each stream lies inside its exact interval, and each segment has the least size. The unpacker
 * takes a frame, whole or damaged, exactly if its index is good and all its bytes are there. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/targets.h"

#define MOST_STREAMS 7
#define MOST_PENDING 300
#define FRACTION 10 /* digits after a state's bytes: more than its stream can reach */

/* ---- Big integers, in base 256 and with the most significant digit first - */

/* Adds n, with its last digit before place `end`. */
static void add(uint8_t *digits, size_t end, uint64_t n)
{
    for (unsigned carry = 0; end-- > 0; n >>= 8, carry >>= 8) {
        carry += digits[end] + (unsigned)(n & 0xFF);
        digits[end] = (uint8_t)carry;
    }
}

/* Adds n / 2^bits, where 1 is the digit before place `end`. */
static void add_fraction(uint8_t *digits, size_t end, uint64_t n, unsigned bits)
{
    const unsigned shift = 64 - bits;

    add(digits, end + 8, shift < 64 ? n << shift : 0);
    add(digits, end, bits < 64 ? n >> bits : 0);
}

/* ---- What the specification says of a stream ---------------------------- */

/* The interval is [u, v), in `size` digits of which the first counts whole numbers. */
struct stream {
    bool legal, finished;
    size_t size, L;
    uint8_t *u, *v;
    bool in_set[256];
};

/* [OWN-7] Whether [s, s + 1) lies inside the interval, for the digits s[0..L]. */
static bool is_safe(const struct stream *s, const uint8_t *digits, size_t L)
{
    uint8_t *point = memcpy(allocate_exactly(s->size, 1), digits, 1 + L);
    bool safe = memcmp(s->u, point, s->size) <= 0;

    add(point, 1 + L, 1);
    safe = safe && memcmp(point, s->v, s->size) <= 0;
    free(point);
    return safe;
}

/* Tries the strings of L bytes from u on; returns whether any is safe. */
static bool fill_set(struct stream *s)
{
    uint8_t *digits = memcpy(allocate_exactly(s->size, 1), s->u, s->size);
    bool any = false;

    if (!is_safe(s, digits, s->L))
        add(digits, 1 + s->L, 1);
    for (; is_safe(s, digits, s->L); add(digits, 1 + s->L, 1))
        any = s->in_set[digits[s->L]] = true;
    free(digits);
    return any;
}

/* [OWN-1] */
static bool is_in_limits(const bdp_state *state)
{
    if (state->bits >= 64)
        return state->bits == 64;
    return state->range >= 1 && state->range <= UINT64_C(1) << state->bits &&
           state->low >> state->bits < (state->carry ? 1U : 2U);
}

static struct stream stream_of(const bdp_state *state)
{
    if (!is_in_limits(state) || state->pending > MOST_PENDING)
        return (struct stream){0};

    const size_t end = 1 + state->size + (state->has_held != 0) + (size_t)state->pending;
    struct stream s = {.size = end + FRACTION, .u = allocate_exactly(end + FRACTION, 1)};

    for (size_t j = 1; j < end; j++)
        s.u[j] = j <= state->size ? state->body[j - 1] : 0xFF;
    if (state->has_held)
        s.u[1 + state->size] = state->held;
    add(s.u, end, state->carry != 0);
    add_fraction(s.u, end, state->low, state->bits);
    s.v = memcpy(allocate_exactly(s.size, 1), s.u, s.size);
    add_fraction(s.v, end, state->range - 1, state->bits);
    add_fraction(s.v, end, 1, state->bits);

    uint8_t *one = allocate_exactly(s.size, 1);

    one[0] = 1;
    s.legal = memcmp(s.v, one, s.size) <= 0;
    free(one);
    for (s.L = end > 2 ? end - 2 : 1; s.legal && !fill_set(&s);)
        s.L++;
    return s;
}

/* ---- The calls ---------------------------------------------------------- */

/* Small numbers, and those that lie just below 2^bits or at a power of 2 times a small one. */
static uint64_t take_register(struct bytes *in, unsigned bits)
{
    const uint64_t n = take_number(in);
    const uint64_t shifted = n << take_below(in, 64);

    return (take_flag(in) ? (bits < 64 ? UINT64_C(1) << bits : 0) - shifted : shifted) +
           (uint64_t)take_signed(in);
}

static struct stream add_stream(struct bytes *in, bdp_packer *packer, bdp_status *status)
{
    const struct bytes body = take_bytes(in);
    const uint64_t flags = take_number(in);
    bdp_state state = {.body = body.data, .size = body.size, .range = 1};

    if (flags & 1) {
        *status = bdp_packer_add_bytes(packer, body.data, body.size, NULL);
    } else {
        state.has_held = flags & 2;
        state.carry = flags & 4;
        state.held = (uint8_t)take_number(in);
        state.pending = take_below(in, MOST_PENDING + 1) + (flags >> 3 == 31 ? SIZE_LIMIT : 0);
        state.bits = (uint32_t)take_below(in, 66);
        state.low = take_register(in, state.bits);
        state.range = take_register(in, state.bits);
        *status = bdp_packer_add(packer, &state, NULL);
    }

    struct stream s = stream_of(&state);

    s.finished = flags & 1;
    return s;
}

/* [OWN-5] Against the index's own decoder. NULL where the frame is refused. */
static bdp_unpacker *unpack(const bdp_options *options, struct bytes frame, size_t count,
                            size_t padding)
{
    const size_t step = options->p.layout == BDP_LAYOUT_UNI ? 1 : 2;
    uint32_t b[MOST_STREAMS] = {0};
    bdp_unpacker *unpacker = NULL;
    size_t start = 0;
    size_t used = 0;
    const bdp_status index = bdp_index_decode(options->p.index, frame.data, frame.size, b,
                                              (count + step - 1) / step, &start, NULL);
    const bdp_status status = bdp_unpacker_new(&unpacker, options, fenced(frame, BACK).data,
                                               frame.size, count, padding, &used, NULL);
    size_t end = start;

    for (size_t i = 0; i < MOST_STREAMS; i++)
        end += b[i];
    REQUIRE((status == BDP_OK) == (index == BDP_OK && end <= frame.size));
    REQUIRE(status == BDP_OK ? used == end : unpacker == NULL);

    for (size_t k = 0; k < count && status == BDP_OK; k++) {
        const size_t size = b[k / step];
        struct bytes stream = {0};

        REQUIRE(bdp_unpacker_stream(unpacker, k, &stream.data, &stream.size) == BDP_OK);
        REQUIRE(stream.size == size + padding);
        for (size_t j = 0; j < stream.size; j++) {
            const uint8_t byte = j < size ? frame.data[start + (k % step ? size - 1 - j : j)] : 0;
            const bool reversed = k % step && options->p.layout == BDP_LAYOUT_FR;

            REQUIRE(stream.data[j] == (reversed ? bdp_rho(byte) : byte));
        }
        start += k % step == step - 1 ? size : 0;
    }
    return unpacker;
}

/* [OWN-3, OWN-8] Of the segment that stream k lies in. */
static size_t least_size(const struct stream *streams, size_t count, size_t k, bdp_layout layout)
{
    if (layout == BDP_LAYOUT_UNI || (k | 1) == count)
        return streams[k].L;

    const struct stream *f = &streams[k & ~(size_t)1];
    const struct stream *b = f + 1;
    bool meet = false;

    for (unsigned z = 0; z < 256; z++)
        meet |= f->in_set[z] && b->in_set[layout == BDP_LAYOUT_FR ? bdp_rho((uint8_t)z) : z];
    return f->L + b->L - (meet && !f->finished && !b->finished);
}

static void check_frame(const bdp_options *options, struct bytes frame,
                        const struct stream *streams, size_t count)
{
    bdp_unpacker *unpacker = unpack(options, frame, count, 0);

    for (size_t k = 0; k < count; k++) {
        struct bytes read = {0};

        REQUIRE(bdp_unpacker_stream(unpacker, k, &read.data, &read.size) == BDP_OK);
        REQUIRE(read.size == least_size(streams, count, k, options->p.layout));

        const struct buffer digits = joined((struct bytes){(const uint8_t[]){0}, 1}, read);

        REQUIRE(is_safe(&streams[k], digits.data, streams[k].L));
        free(digits.data);
    }
    REQUIRE(bdp_unpacker_stream(unpacker, count, &frame.data, &frame.size) == BDP_ERR_ARGUMENT);
    bdp_unpacker_free(unpacker);
}

/* Each loses the packer's frame, if it has one. */
static bdp_status call_wrongly(bdp_packer *packer, uint64_t which)
{
    bdp_unpacker *unpacker = NULL;

    REQUIRE(bdp_packer_new(NULL, NULL) == BDP_ERR_ARGUMENT);
    REQUIRE(bdp_packer_add(NULL, NULL, NULL) == BDP_ERR_ARGUMENT);
    REQUIRE(bdp_packer_finish(packer, NULL, NULL, NULL) == BDP_ERR_ARGUMENT);
    REQUIRE(bdp_unpacker_new(NULL, NULL, NULL, 0, 1, 0, NULL, NULL) == BDP_ERR_ARGUMENT);
    REQUIRE(bdp_unpacker_new(&unpacker, NULL, NULL, 1, 1, 0, NULL, NULL) == BDP_ERR_ARGUMENT);
    bdp_packer_free(NULL);
    if (which == 0)
        return bdp_packer_add_bytes(packer, NULL, 1, NULL);
    return bdp_packer_add(packer, &(bdp_state){.range = 1, .size = which == 1, .reserved = {0, 1}},
                          NULL);
}

void fuzz_packing(struct bytes in)
{
    bdp_options options = bdp_options_or_defaults(NULL);
    struct stream streams[MOST_STREAMS];
    bdp_packer *packer = NULL;
    struct bytes frame = {0};
    bool legal = true;

    options.p.layout = (bdp_layout)take_below(&in, BDP_LAYOUT_FR + 1);
    options.p.index = (bdp_index)take_below(&in, BDP_INDEX_BIC + 1);

    const size_t count = (size_t)take_below(&in, MOST_STREAMS + 1);

    REQUIRE(bdp_packer_new(&packer, &options) == BDP_OK);
    if (take_below(&in, 16) == 15) {
        REQUIRE(call_wrongly(packer, count % 3) == BDP_ERR_ARGUMENT);
        REQUIRE(bdp_packer_finish(packer, &frame.data, &frame.size, NULL) == BDP_ERR_ARGUMENT);
    }
    for (size_t k = 0; k < count; k++) {
        bdp_status status = BDP_OK;

        streams[k] = add_stream(&in, packer, &status);
        legal = legal && streams[k].legal;
        REQUIRE((status == BDP_OK) == legal);
    }
    legal = legal && count > 0;
    REQUIRE((bdp_packer_finish(packer, &frame.data, &frame.size, NULL) == BDP_OK) == legal);
    if (legal)
        check_frame(&options, frame, streams, count);

    struct buffer damaged = copy_of(legal ? frame : take_bytes(&in));

    take_edits(&in, &damaged);
    bdp_unpacker_free(unpack(&options, bytes_of(damaged), count, (size_t)take_below(&in, 20)));
    free(damaged.data);
    for (size_t k = 0; k < count; k++) {
        free(streams[k].u);
        free(streams[k].v);
    }
    bdp_packer_free(packer);
}
