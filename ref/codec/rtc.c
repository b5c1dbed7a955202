/* Chapter 2: Range-Tree Compression (the paper's section IV-B and appendix).
 *
 * The tree has N leaves. Node i has the children 2i and 2i + 1, a[i] is the
 * largest size below it, and x = 1 says that the left child has that size. The
 * appendix calls a and x `v` and `y`. */
#include <stdlib.h>

#include "codec.h"

/* [RTC-7] */
static bdp_status check_arguments(size_t count, uint64_t T)
{
    if (count < 1 || count > MAX_COUNT)
        return BDP_ERR_RTC_COUNT;
    return T < 1 ? BDP_ERR_RTC_BOUND : BDP_OK;
}

/* [RTC-6] The power of two that the sizes are padded to. */
static size_t leaf_count(size_t count)
{
    size_t N = 1;

    while (N < count)
        N *= 2;
    return N;
}

/* [RTC-4] Eq. 3's minimum, lowered by one where it would equal the maximum:
 * pack(b_min, a_1) needs b_min < a_1. */
static uint64_t choose_b_min(const uint64_t *b, size_t count)
{
    uint64_t least = b[0];
    bool all_equal = true;

    for (size_t i = 1; i < count; i++) {
        all_equal = all_equal && b[i] == b[0];
        if (b[i] < least)
            least = b[i];
    }
    return all_equal && least > 0 ? least - 1 : least;
}

/* [RTC-1, RTC-2] Eq. 7 from the leaves up, then eq. 8 and 9 from the root down. */
static void put_tree(struct bit_writer *out, uint64_t *a, size_t N, uint64_t b_min, uint64_t T)
{
    for (size_t i = N - 1; i >= 1; i--)
        a[i] = a[2 * i] >= a[2 * i + 1] ? a[2 * i] : a[2 * i + 1];

    bdp_pack(out, a[1], T);
    if (N == 1) /* [RTC-5] */
        return;
    bdp_pack(out, b_min, a[1]);

    for (size_t i = 1; i < N; i++) {
        if (a[i] != b_min) {
            const bool x = a[i] == a[2 * i];

            bdp_put_bit(out, x);
            bdp_pack(out, a[i] - a[2 * i + x] + x - 1, a[i] - b_min + x);
        }
    }
}

/* [RTC-3] Fills a[1..2N-1] and returns b_min. By eq. 9 no node falls below
 * b_min, whatever the bits, so nothing wraps. */
static uint64_t get_tree(struct bit_reader *in, uint64_t *a, size_t N, uint64_t T)
{
    a[1] = bdp_unpack(in, T);
    if (N == 1) /* [RTC-5] */
        return a[1];

    const uint64_t b_min = bdp_unpack(in, a[1]);

    for (size_t i = 1; i < N; i++) {
        a[2 * i] = a[2 * i + 1] = a[i];
        if (a[i] != b_min) {
            const bool x = bdp_get_bit(in);

            a[2 * i + x] -= bdp_unpack(in, a[i] - b_min + x) + 1 - x;
        }
    }
    return b_min;
}

/* [RTC-2, RTC-6, RTC-7] The appendix's RTC_encode, for any count of sizes. */
bdp_status bdp_put_rtc(struct bit_writer *out, const uint64_t *b, size_t count, uint64_t T)
{
    const bdp_status status = check_arguments(count, T);

    if (status != BDP_OK)
        return status;
    for (size_t i = 0; i < count; i++) {
        if (b[i] >= T)
            return BDP_ERR_RTC_BOUND;
    }

    const size_t N = leaf_count(count);
    const uint64_t b_min = choose_b_min(b, count);
    uint64_t *a = calloc(2 * N, sizeof *a);

    if (a == NULL)
        return BDP_ERR_MEMORY;
    for (size_t i = 0; i < N; i++)
        a[N + i] = i < count ? b[i] : b_min;
    put_tree(out, a, N, b_min, T);
    free(a);
    return out->bytes.failed ? BDP_ERR_MEMORY : BDP_OK;
}

/* [RTC-3, RTC-6, RTC-7] The appendix's RTC_decode, for any count of sizes. */
bdp_status bdp_get_rtc(struct bit_reader *in, uint64_t *b, size_t count, uint64_t T)
{
    bdp_status status = check_arguments(count, T);

    if (status != BDP_OK)
        return status;

    const size_t N = leaf_count(count);
    uint64_t *a = calloc(2 * N, sizeof *a);

    if (a == NULL)
        return BDP_ERR_MEMORY;

    const uint64_t b_min = get_tree(in, a, N, T);

    for (size_t i = 0; i < N; i++) {
        if (i < count)
            b[i] = a[N + i];
        else if (a[N + i] != b_min)
            status = BDP_ERR_RTC_PADDING;
    }
    free(a);
    return in->overrun ? BDP_ERR_BITS_END : status;
}
