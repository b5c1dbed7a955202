/* An index before real segments of the sizes that it gives; and other codes as an index. */
#include <stdlib.h>

#include "steps.h"
#include "support/names.h"
#include "support/random.h"

#define MOST_SYMBOLS (UINT64_C(1) << 20) /* [LIM-3] */
#define MOST_IDLE (UINT64_C(1) << 17)    /* bytes after an index whose segments cannot be made */
#define MOST_BOUND (UINT64_C(1) << 17)   /* of a bounded integer */

/* The values 0 to 3 take 16 bits each, and 4 to 7 take 6: too few for L to skip a byte. */
static const uint32_t FILLER[] = {0, 1, 2, 3, 4, 1028, 2052, 3076, 4100, CDF_TOTAL};

static uint64_t symbols_to_fill(uint64_t size)
{
    return size / 2 + 4;
}

bool can_fill(uint64_t count, uint64_t size)
{
    return count >= 1 && symbols_to_fill(size) <= MOST_SYMBOLS / count;
}

/* [TERM-4] Appends a stream of L bytes, and returns how many symbols that took. */
static size_t fill_stream(struct buffer *out, uint64_t L, int32_t *symbols, struct random *random)
{
    const struct table table = {0, COUNT_OF(FILLER), FILLER};
    struct encoder e = {0};
    size_t n = 0;

    bdp_start_encoder(&e);
    for (uint64_t has = 1; has < L; n++) {
        symbols[n] = (int32_t)random_below(random, 4) + (L - has < 3 ? 4 : 0);
        must(bdp_put_value(&e, &table, symbols[n]));
        has = e.body.size + bdp_ending(e.low, e.range).renormalized + 1;
    }
    if (L > 0)
        bdp_put_single(out, &e);
    free(e.body.data);
    return n;
}

/* Appends the segments, one stream each, and gives `frame` its pass. Returns the symbols. */
static json_t *fill_segments(struct buffer *out, json_t *frame, const uint64_t *b, size_t N_e,
                             uint64_t largest)
{
    const size_t room = (size_t)symbols_to_fill(largest);
    int32_t *symbols = allocate(N_e * room, sizeof *symbols);
    uint8_t *indexes = allocate(N_e * room, sizeof *indexes);
    int32_t *own = allocate(room, sizeof *own);
    struct random random = {N_e};
    size_t n = 0;

    for (size_t k = 0; k < N_e; k++) {
        const size_t count = fill_stream(out, b[k], own, &random);

        for (size_t j = 0, at = k; j < count; j++, at += N_e) {
            symbols[at] = own[j];
            indexes[at] = 1;
            n = at < n ? n : at + 1;
        }
    }

    json_t *list = json_of(FORM_INTEGERS, values_of(symbols, BDP_INT32, n));

    with_value(
        frame, "passes",
        json_pack("[{s:o}]", "indexes", json_of(FORM_INTEGERS, values_of(indexes, BDP_UINT8, n))));
    json_array_append_new(
        json_object_get(frame, "tables"),
        with_value(parse("{'offset':0}"), "cdf",
                   json_of(FORM_INTEGERS, values_of(FILLER, BDP_UINT32, COUNT_OF(FILLER)))));
    free(symbols);
    free(indexes);
    free(own);
    return list;
}

/* The sizes that a decoder finds if it checks nothing and lets them wrap at 2^31. */
static void read_unchecked(struct bit_reader *in, bdp_index code, uint64_t *b, size_t N_e)
{
    uint64_t *h = allocate(N_e + 1, sizeof *h);
    bdp_error where = bdp_no_error();

    if (code != BDP_INDEX_GAMMA)
        (void)bdp_get_index(in, code, b, h, N_e, &where);
    for (size_t i = 0; i < N_e; i++) {
        if (code == BDP_INDEX_GAMMA) {
            size_t zeros = 0;

            while (!bdp_get_bit(in) && !in->overrun)
                zeros++;
            for (b[i] = 1; zeros > 0; zeros--)
                b[i] = 2 * b[i] + bdp_get_bit(in);
        }
        b[i] %= SIZE_LIMIT;
    }
    free(h);
}

/* An invalid index gets the segments with which a decoder that lacks the check accepts the frame.
 * Where those are too long, it gets as many bytes as their wrapped sum, for one to overrun. */
json_t *frame_from_index(const json_t *request, const json_t *reply)
{
    const int code = name_at(request, "index", INDEX_NAMES);
    const uint64_t N_e = (uint64_t)integer_at(request, "count");

    if (code < 0 || N_e < 1 || N_e > (code == BDP_INDEX_GAMMA ? MOST_IDLE : MAX_COUNT))
        return NULL;

    json_t *frame = parse("{'op':'frame.decode','layout':'uni','index':'%s','split':'interleaved',"
                          "'streams':%zu,'tables':[" CERTAIN_TABLE "],'passes':[]}",
                          INDEX_NAMES[code], (size_t)N_e);
    uint64_t *b = allocate(N_e, sizeof *b);
    struct buffer out = {0};
    json_t *symbols = NULL;
    uint64_t largest = 0;
    uint64_t sum = 0;

    put_hex(&out, text_at(request, "hex"));

    struct bit_reader in = {.data = out.data, .size = 8 * (uint64_t)out.size};

    read_unchecked(&in, (bdp_index)code, b, (size_t)N_e);
    out.size = (size_t)((in.used + 7) / 8);
    for (size_t i = 0; i < N_e && !in.overrun; i++) {
        largest = b[i] > largest ? b[i] : largest;
        sum = (sum + b[i]) % SIZE_LIMIT;
    }
    if (!in.overrun && can_fill(N_e, largest))
        symbols = fill_segments(&out, frame, b, (size_t)N_e, largest);
    for (uint64_t j = 0; symbols == NULL && sum <= MOST_IDLE && j < sum; j++)
        bdp_put_byte(&out, 0);
    free(b);

    json_t *result = is_refusal(reply) ? json_incref((json_t *)reply)
                                       : json_pack("{s:[O], s:I}", "symbols", symbols, "used",
                                                   (json_int_t)out.size);

    with_value(frame, "hex", hex_of(out));
    json_decref(symbols);
    if (result != NULL)
        return exchange_of(frame, result);
    json_decref(frame);
    return NULL;
}

/* [IDX-7] The bits of the tree's nodes stay as they are, under a bound of 2^k. They code only
 * differences, so all sizes can be raised by 1 where b_min is 0 [IDX-1]. */
static struct buffer rtc_as_index(struct bit_reader in, uint64_t T, size_t count)
{
    const uint64_t a_1 = bdp_unpack(&in, T);
    const uint64_t b_min = count > 1 ? bdp_unpack(&in, a_1) : a_1;
    const uint64_t raised = b_min == 0;
    const unsigned k = bdp_bit_length(a_1 + raised);
    struct bit_writer out = {0};

    if (k >= 32 || (a_1 == 0 && count > 1))
        return out.bytes;
    bdp_pack(&out, k, 32);
    bdp_pack(&out, a_1 + raised, UINT64_C(1) << k);
    if (count > 1)
        bdp_pack(&out, b_min + raised, a_1 + raised);
    while (in.used < in.size)
        bdp_put_bit(&out, bdp_get_bit(&in));
    return out.bytes;
}

static json_t *index_of(const char *code, json_t *sizes)
{
    return forged_exchange(
        with_value(parse("{'op':'index.encode','index':'%s'}", code), "sizes", sizes),
        &(struct twist){0});
}

json_t *index_from_rtc(const json_t *request, const json_t *reply)
{
    struct call call = REFERENCE_CALL(request);
    const struct bit_reader start = get_bits(&call, TOP, "bits");
    const size_t count = get_count(&call, "count", "RTC-7");
    const uint64_t T =
        (uint64_t)get_integer(&call, TOP, "bound", (struct span){1, PROTOCOL_MAX, "RTC-7"});
    uint64_t *b = allocate(count, sizeof *b);
    struct bit_reader in = start;
    const bdp_status status = bdp_get_rtc(&in, b, count, T);
    json_t *exchange = NULL;

    if (!call.refused && (status == BDP_OK || status == BDP_ERR_RTC_PADDING)) {
        const struct buffer index =
            rtc_as_index((struct bit_reader){.data = start.data, .size = in.used}, T, count);

        if (index.size > 0)
            exchange = exchange_of(
                with_value(parse("{'op':'index.decode','index':'rtc','count':%zu}", count), "hex",
                           hex_of(index)),
                json_incref((json_t *)reply));
        else if (b[0] == 0 && status == BDP_OK)
            exchange = index_of("rtc", repeated(1, count));
    }
    free(b);
    close_call(&call);
    return exchange;
}

/* [IDX-8] With these two sizes, the walk is pack(n, u). */
json_t *index_from_bounded(const json_t *request, const json_t *reply)
{
    const json_int_t n = integer_at(reply, "n");
    const json_int_t u = integer_at(request, "u");

    if (is_refusal(reply) || n < 0 || n >= u || (uint64_t)u > MOST_BOUND)
        return NULL;
    return index_of("bic", json_pack("[I, I]", n + 1, u - n));
}
