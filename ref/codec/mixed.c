/* Chapter 7: one segment with an arithmetic stream forward and raw bits
 * backward (the paper's section III-A). Frames do not use it. */
#include "codec.h"

/* [MIX-1] Eq. 11, 2^s u <= T < T + 1 <= 2^s v, multiplied by 2^(32 - s). */
static bool fits(uint32_t low, uint32_t range, unsigned s, uint64_t T)
{
    const uint64_t step = ONE >> s;

    return low <= T * step && (T + 1) * step <= (uint64_t)low + range;
}

/* [MIX-1, MIX-2] The least s of eq. 11, with T = ceil(2^s u). Eq. 12 gives
 * s >= 1, and v - u >= 2^-8 gives s <= 9. */
struct bit_ending bdp_bit_ending(uint32_t low, uint32_t range)
{
    for (unsigned s = 1;; s++) {
        const uint64_t step = ONE >> s;
        const uint64_t T = (low + step - 1) / step;

        if (fits(low, range, s, T))
            return (struct bit_ending){.s = s, .T = (uint32_t)T};
    }
}

/* [MIX-2, MIX-3] Turns the encoder's body into the segment: s bits of T, a gap
 * of zeros, and the r raw bits from last to first. */
bdp_status bdp_put_mixed(struct encoder *e, const bool *raw, size_t r)
{
    const struct bit_ending ending = bdp_bit_ending(e->low, e->range);

    if (ending.T >= UINT32_C(1) << ending.s)
        bdp_carry(&e->body);

    struct bit_writer out = {.bytes = e->body, .used = 8 * (uint64_t)e->body.size};

    for (unsigned i = ending.s; i-- > 0;)
        bdp_put_bit(&out, (ending.T >> i) & 1);
    while ((out.used + r) % 8 != 0)
        bdp_put_bit(&out, false);
    for (size_t j = r; j-- > 0;)
        bdp_put_bit(&out, raw[j]);

    e->body = out.bytes;
    return e->body.failed ? BDP_ERR_MEMORY : BDP_OK;
}

/* [MIX-3] Raw bit j, and 0 outside the segment. It can be read at any time. */
bool bdp_get_raw_bit(struct bytes segment, uint64_t j)
{
    const struct source in = {segment, BACKWARD};

    return (bdp_stream_byte(&in, j / 8) >> j % 8) & 1;
}

/* [MIX-4, MIX-5] The end check, after the last symbol and r raw bits. */
bdp_status bdp_check_mixed(const struct decoder *d, uint64_t r)
{
    const uint32_t low = bdp_decoder_low(d);
    const unsigned s = bdp_bit_ending(low, d->range).s;
    const uint64_t T = ((uint64_t)low + d->code) >> (32 - s);

    if (d->in.segment.size != d->shifted + (s + r + 7) / 8)
        return BDP_ERR_MIXED_SIZE;
    return fits(low, d->range, s, T) ? BDP_OK : BDP_ERR_MIXED_TERMINATOR;
}
