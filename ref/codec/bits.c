/* Chapter 1: bits and bounded integers. */
#include <stdlib.h>
#include <string.h>

#include "codec.h"

/* Makes room for `more` bytes. Growing by half keeps appends linear in time. */
bool bdp_reserve(struct buffer *out, size_t more)
{
    if (out->failed || more <= out->capacity - out->size)
        return !out->failed;

    const bool fits = more <= SIZE_MAX / 2 - out->size;
    const size_t capacity = out->size + more + out->size / 2;
    uint8_t *data = fits ? realloc(out->data, capacity) : NULL;

    out->failed = data == NULL;
    if (out->failed)
        return false;
    out->data = data;
    out->capacity = capacity;
    return true;
}

void bdp_put_byte(struct buffer *out, uint8_t byte)
{
    if (bdp_reserve(out, 1))
        out->data[out->size++] = byte;
}

void bdp_put_bytes(struct buffer *out, struct bytes bytes)
{
    if (bytes.size > 0 && bdp_reserve(out, bytes.size)) {
        memcpy(out->data + out->size, bytes.data, bytes.size);
        out->size += bytes.size;
    }
}

/* [BITS-1] A byte fills from its most significant end. */
void bdp_put_bit(struct bit_writer *out, bool bit)
{
    if (out->used % 8 == 0)
        bdp_put_byte(&out->bytes, 0);
    if (bit && !out->bytes.failed)
        out->bytes.data[out->used / 8] |= 0x80 >> out->used % 8;
    out->used++;
}

/* [BITS-1, BITS-2] */
bool bdp_get_bit(struct bit_reader *in)
{
    if (in->used >= in->size) {
        in->overrun = true;
        return false;
    }
    const uint64_t j = in->used++;

    return (in->data[j / 8] & (0x80 >> j % 8)) != 0;
}

/* [BITS-3] The appendix's pack(n, u): bisect [a, b) until only n is left. */
void bdp_pack(struct bit_writer *out, uint64_t n, uint64_t u)
{
    uint64_t a = 0;
    uint64_t b = u;

    for (uint64_t m = u / 2; a != m; m = (a + b) / 2) {
        bdp_put_bit(out, n < m);
        if (n < m)
            b = m;
        else
            a = m;
    }
}

/* [BITS-3] The appendix's unpack(u). Whatever the bits, the result is below u,
 * or 0 where u = 0. */
uint64_t bdp_unpack(struct bit_reader *in, uint64_t u)
{
    uint64_t a = 0;
    uint64_t b = u;

    for (uint64_t m = u / 2; a != m; m = (a + b) / 2) {
        if (bdp_get_bit(in))
            b = m;
        else
            a = m;
    }
    return a;
}

/* [BITS-4] A bounded integer on its own, eq. 23. */
bdp_status bdp_put_bounded(struct bit_writer *out, uint64_t n, uint64_t u)
{
    if (n >= u)
        return BDP_ERR_BOUND;
    bdp_pack(out, n, u);
    return out->bytes.failed ? BDP_ERR_MEMORY : BDP_OK;
}

/* [BITS-2, BITS-4] */
bdp_status bdp_get_bounded(struct bit_reader *in, uint64_t u, uint64_t *n)
{
    if (u < 1)
        return BDP_ERR_BOUND;
    *n = bdp_unpack(in, u);
    return in->overrun ? BDP_ERR_BITS_END : BDP_OK;
}

/* floor(log2 n) + 1, and 0 for 0. */
unsigned bdp_bit_length(uint64_t n)
{
    unsigned length = 0;

    for (; n > 0; n /= 2)
        length++;
    return length;
}

/* [BITS-5] Elias's gamma code of n >= 1, whose length is eq. 5. */
void bdp_put_gamma(struct bit_writer *out, uint64_t n)
{
    const unsigned length = bdp_bit_length(n);

    for (unsigned i = 1; i < length; i++)
        bdp_put_bit(out, false);
    for (unsigned i = length; i-- > 0;)
        bdp_put_bit(out, (n >> i) & 1);
}

/* [BITS-5] No size reaches 2^31, so a code that does is cut short and given as
 * 2^31, which the index then refuses. */
uint64_t bdp_get_gamma(struct bit_reader *in)
{
    unsigned zeros = 0;
    uint64_t n = 1;

    while (!bdp_get_bit(in)) {
        if (++zeros == 31)
            return SIZE_LIMIT;
    }
    while (zeros-- > 0)
        n = 2 * n + bdp_get_bit(in);
    return n;
}
