/* Chapter 5: the arithmetic coder.
 *
 * The interval of eq. 10 is [u, v) = [low, low + range) / 2^32. A decoder
 * keeps `code`, the distance from low to the stream's own value, in its place. */
#include "codec.h"

/* [AC-7] The model of each bit that follows an escape. */
static const uint32_t EVEN[] = {0, CDF_TOTAL / 2, CDF_TOTAL};

/* [AC-2] How much of the range lies below c. The product needs 48 bits. */
static uint32_t cut(uint32_t range, uint32_t c)
{
    return (uint32_t)((uint64_t)range * c / CDF_TOTAL);
}

/* ---- Encoding ---------------------------------------------------------- */

/* [AC-1] Keeps the memory of an earlier body. */
void bdp_start_encoder(struct encoder *e)
{
    e->body.size = 0;
    e->body.failed = false;
    e->low = 0;
    e->range = UINT32_MAX;
}

/* [AC-3] Adds 1 to the body. A byte turns from FF to 00 at most once for each
 * time that it was written or raised, so carries take linear time in all. */
void bdp_carry(struct buffer *body)
{
    for (size_t j = body->size; j-- > 0;) {
        if (++body->data[j] != 0)
            break;
    }
}

/* [AC-4] */
void bdp_shift_out(struct encoder *e)
{
    bdp_put_byte(&e->body, (uint8_t)(e->low / STEP));
    e->low <<= 8;
    e->range <<= 8;
}

/* [AC-2, AC-3, AC-4] Slot s is not empty, so at least 2^8 of the range is left. */
static void put_slot(struct encoder *e, const uint32_t *cdf, size_t s)
{
    const uint32_t below = cut(e->range, cdf[s]);
    const uint64_t low = (uint64_t)e->low + below;

    e->range = cut(e->range, cdf[s + 1]) - below;
    e->low = (uint32_t)low;
    if (low >= ONE)
        bdp_carry(&e->body);
    while (e->range < STEP)
        bdp_shift_out(e);
}

/* [AC-7] gamma(z + 1) of [BITS-5], a slot for each bit. */
static void put_escaped(struct encoder *e, int64_t x)
{
    const uint64_t z = (uint64_t)(x >= 0 ? 2 * x : -2 * x - 1);
    const unsigned length = bdp_bit_length(z + 1);

    for (unsigned i = 1; i < length; i++)
        put_slot(e, EVEN, 0);
    for (unsigned i = length; i-- > 0;)
        put_slot(e, EVEN, ((z + 1) >> i) & 1);
}

/* [AC-7, AC-8] */
bdp_status bdp_put_value(struct encoder *e, const struct table *table, int32_t x)
{
    const size_t s = bdp_slot_of(table, x);

    if (table->cdf[s] == table->cdf[s + 1])
        return BDP_ERR_NO_ESCAPE;

    put_slot(e, table->cdf, s);
    if (s == bdp_escape_slot(table))
        put_escaped(e, x);
    return BDP_OK;
}

/* ---- Decoding ---------------------------------------------------------- */

/* [TERM-5] The bit reversal of eq. 16, four bits at a time. */
uint8_t bdp_rho(uint8_t n)
{
    static const uint8_t reversed[] = {0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15};

    return (uint8_t)(16 * reversed[n % 16] + reversed[n / 16]);
}

/* [FRAME-2, FRAME-8] Byte j of a stream, and 0 outside its segment. Every read
 * of a stream comes through here. */
uint8_t bdp_stream_byte(const struct source *in, uint64_t j)
{
    if (j >= in->segment.size)
        return 0;
    if (in->direction == FORWARD)
        return in->segment.data[j];

    const uint8_t stored = in->segment.data[in->segment.size - 1 - j];

    return in->direction == BACKWARD_REVERSED ? bdp_rho(stored) : stored;
}

/* [AC-5] The four bytes that line up with low. */
static uint32_t window(const struct decoder *d)
{
    uint32_t value = 0;

    for (unsigned j = 0; j < 4; j++)
        value = value << 8 | bdp_stream_byte(&d->in, d->shifted + j);
    return value;
}

/* [AC-5, AC-6] From here on code < range, whatever the bytes. */
bdp_status bdp_start_decoder(struct decoder *d, struct source in)
{
    d->in = in;
    d->shifted = 0;
    d->range = UINT32_MAX;
    d->code = window(d);
    return d->code < d->range ? BDP_OK : BDP_ERR_STREAM_START;
}

/* [AC-5] Bisects with cut(cdf[s]) <= code < cut(cdf[end]) until end = s + 1. */
static size_t get_slot(struct decoder *d, const uint32_t *cdf, size_t slots)
{
    size_t s = 0;

    for (size_t end = slots; end - s > 1;) {
        const size_t m = (s + end) / 2;

        if (cut(d->range, cdf[m]) <= d->code)
            s = m;
        else
            end = m;
    }

    const uint32_t below = cut(d->range, cdf[s]);

    d->range = cut(d->range, cdf[s + 1]) - below;
    d->code -= below;
    while (d->range < STEP) {
        d->code = d->code << 8 | bdp_stream_byte(&d->in, d->shifted + 4);
        d->range <<= 8;
        d->shifted++;
    }
    return s;
}

/* [AC-7, AC-9] */
static bdp_status get_escaped(struct decoder *d, int32_t *x)
{
    unsigned zeros = 0;
    uint64_t n = 1;

    while (get_slot(d, EVEN, 2) == 0) {
        if (++zeros > 32)
            return BDP_ERR_ESCAPE_RANGE;
    }
    while (zeros-- > 0)
        n = 2 * n + get_slot(d, EVEN, 2);

    const int64_t z = (int64_t)n - 1;

    if (z > UINT32_MAX)
        return BDP_ERR_ESCAPE_RANGE;
    *x = (int32_t)(z % 2 == 0 ? z / 2 : -(z + 1) / 2);
    return BDP_OK;
}

/* [AC-7, AC-10] */
bdp_status bdp_get_value(struct decoder *d, const struct table *table, int32_t *x)
{
    const size_t escape = bdp_escape_slot(table);
    const size_t s = get_slot(d, table->cdf, escape + 1);

    if (s != escape) {
        *x = table->offset + (int32_t)s; /* fits, by [TAB-3] */
        return BDP_OK;
    }

    const bdp_status status = get_escaped(d, x);

    if (status != BDP_OK)
        return status;
    return bdp_slot_of(table, *x) == escape ? BDP_OK : BDP_ERR_ESCAPE_NEEDLESS;
}

/* [FRAME-6] The encoder's low, modulo 2^32 as the encoder keeps it. */
uint32_t bdp_decoder_low(const struct decoder *d)
{
    return window(d) - d->code;
}
