/* Chapter 3: the entry-point index (the paper's section IV). */
#include "codec.h"

#define K_BOUND 32 /* k, the bit length of a size, is below this */

/* [IDX-3] */
static bdp_status check_arguments(bdp_index code, size_t N_e)
{
    if ((unsigned)code > BDP_INDEX_BIC)
        return BDP_ERR_INDEX_CODE;
    return N_e < 1 || N_e > MAX_COUNT ? BDP_ERR_INDEX_COUNT : BDP_OK;
}

/* [IDX-1, IDX-2] Eq. 2: h_0 = 0 and h_n = h_(n-1) + b_n. A size is compared
 * with the room that is left, so no sum can wrap. */
static bdp_status entry_points(const uint64_t *b, uint64_t *h, size_t N_e, bdp_error *where)
{
    h[0] = 0;
    for (size_t i = 0; i < N_e; i++) {
        if (b[i] < 1 || b[i] >= SIZE_LIMIT - h[i]) {
            where->position = (int64_t)i;
            return b[i] < 1 ? BDP_ERR_SIZE_ZERO : BDP_ERR_SIZE_SUM;
        }
        h[i + 1] = h[i] + b[i];
    }
    return BDP_OK;
}

/* [IDX-5] Four bytes a size, the least significant first. */
static void put_i32(struct bit_writer *out, uint64_t size)
{
    for (unsigned byte = 0; byte < 4; byte++) {
        for (unsigned bit = 8; bit-- > 0;)
            bdp_put_bit(out, (size >> (8 * byte + bit)) & 1);
    }
}

/* [IDX-5] */
static uint64_t get_i32(struct bit_reader *in)
{
    uint64_t size = 0;

    for (unsigned byte = 0; byte < 4; byte++) {
        for (unsigned bit = 8; bit-- > 0;)
            size |= (uint64_t)bdp_get_bit(in) << (8 * byte + bit);
    }
    return size;
}

/* [IDX-7, IDX-9] Writes k, the bit length of `largest`, and returns the bound 2^k. */
static uint64_t put_bound(struct bit_writer *out, uint64_t largest)
{
    const unsigned k = bdp_bit_length(largest);

    bdp_pack(out, k, K_BOUND);
    return UINT64_C(1) << k;
}

/* [IDX-7, IDX-9] */
static uint64_t get_bound(struct bit_reader *in)
{
    return UINT64_C(1) << bdp_unpack(in, K_BOUND);
}

/* [IDX-7] */
static bdp_status put_rtc_index(struct bit_writer *out, const uint64_t *b, size_t N_e)
{
    uint64_t largest = 0;

    for (size_t i = 0; i < N_e; i++) {
        if (b[i] > largest)
            largest = b[i];
    }
    return bdp_put_rtc(out, b, N_e, put_bound(out, largest));
}

/* [IDX-8] Binary interpolative coding (eq. 6 estimates its rate) of the entry
 * points between h_l and h_r. Each segment takes at least a byte; the bytes
 * beyond that are spare, and what is coded is how many lie left of h_m. */
static void put_walk(struct bit_writer *out, const uint64_t *h, size_t l, size_t r)
{
    if (r - l > 1) {
        const size_t m = (l + r) / 2;
        const uint64_t spare = h[r] - h[l] - (r - l);

        bdp_pack(out, h[m] - h[l] - (m - l), spare + 1);
        put_walk(out, h, l, m);
        put_walk(out, h, m, r);
    }
}

/* [IDX-8] */
static void get_walk(struct bit_reader *in, uint64_t *h, size_t l, size_t r)
{
    if (r - l > 1) {
        const size_t m = (l + r) / 2;
        const uint64_t spare = h[r] - h[l] - (r - l);

        h[m] = h[l] + (m - l) + bdp_unpack(in, spare + 1);
        get_walk(in, h, l, m);
        get_walk(in, h, m, r);
    }
}

/* [IDX-1, IDX-8] */
static bdp_status get_bic_index(struct bit_reader *in, uint64_t *b, uint64_t *h, size_t N_e)
{
    h[0] = 0;
    h[N_e] = bdp_unpack(in, get_bound(in));
    if (h[N_e] < N_e)
        return BDP_ERR_SIZE_ZERO;

    get_walk(in, h, 0, N_e);
    for (size_t i = 0; i < N_e; i++)
        b[i] = h[i + 1] - h[i];
    return BDP_OK;
}

/* [IDX-4, IDX-6, IDX-8] The sizes in one of the four codes. The writer leaves
 * the rest of its last byte zero, which is the padding. */
bdp_status bdp_put_index(struct bit_writer *out, bdp_index code, const uint64_t *b, uint64_t *h,
                         size_t N_e, bdp_error *where)
{
    bdp_status status = check_arguments(code, N_e);

    if (status == BDP_OK)
        status = entry_points(b, h, N_e, where);
    if (status != BDP_OK)
        return status;

    if (code == BDP_INDEX_I32) {
        for (size_t i = 0; i < N_e; i++)
            put_i32(out, b[i]);
    } else if (code == BDP_INDEX_GAMMA) {
        for (size_t i = 0; i < N_e; i++)
            bdp_put_gamma(out, b[i]);
    } else if (code == BDP_INDEX_RTC) {
        status = put_rtc_index(out, b, N_e);
    } else {
        bdp_pack(out, h[N_e], put_bound(out, h[N_e]));
        put_walk(out, h, 0, N_e);
    }
    return out->bytes.failed ? BDP_ERR_MEMORY : status;
}

/* [IDX-6, IDX-7] The sizes as coded, not yet checked. */
static bdp_status get_sizes(struct bit_reader *in, bdp_index code, uint64_t *b, uint64_t *h,
                            size_t N_e)
{
    if (code == BDP_INDEX_RTC)
        return bdp_get_rtc(in, b, N_e, get_bound(in));
    if (code == BDP_INDEX_BIC)
        return get_bic_index(in, b, h, N_e);
    for (size_t i = 0; i < N_e; i++)
        b[i] = code == BDP_INDEX_I32 ? get_i32(in) : bdp_get_gamma(in);
    return BDP_OK;
}

/* [IDX-4] Reads and checks an index. The reader holds whole bytes, of which
 * the index takes ceil(in->used / 8). */
bdp_status bdp_get_index(struct bit_reader *in, bdp_index code, uint64_t *b, uint64_t *h,
                         size_t N_e, bdp_error *where)
{
    bdp_status status = check_arguments(code, N_e);

    if (status == BDP_OK)
        status = get_sizes(in, code, b, h, N_e);
    if (in->overrun)
        return BDP_ERR_BITS_END;
    if (status == BDP_OK)
        status = entry_points(b, h, N_e, where);
    if (status != BDP_OK)
        return status;

    while (in->used % 8 != 0) {
        if (bdp_get_bit(in))
            return BDP_ERR_INDEX_PADDING;
    }
    return BDP_OK;
}
