/* Chapters 2 and 3, for any sizes, k and b_min. */
#include <stdlib.h>

#include "forge.h"

static uint64_t smaller(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

static uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

static uint64_t extreme(const json_t *sizes, uint64_t (*pick)(uint64_t, uint64_t))
{
    uint64_t size = (uint64_t)item(sizes, 0);

    for (size_t i = 1; i < json_array_size(sizes); i++)
        size = pick(size, (uint64_t)item(sizes, i));
    return size;
}

/* Step 3 of RTC-2, for the leaves in a[N..2N-1]. */
static void put_nodes(struct bit_writer *out, uint64_t *a, size_t N, uint64_t b_min)
{
    for (size_t i = N - 1; i > 0; i--)
        a[i] = larger(a[2 * i], a[2 * i + 1]);
    for (size_t i = 1; i < N; i++) {
        if (a[i] == b_min)
            continue;
        bdp_put_bit(out, a[2 * i] == a[i]);
        if (a[2 * i] == a[i])
            bdp_pack(out, a[i] - a[2 * i + 1], a[i] - b_min + 1);
        else
            bdp_pack(out, a[i] - a[2 * i] - 1, a[i] - b_min);
    }
}

bool forge_rtc(struct bit_writer *out, const json_t *sizes, uint64_t T, const struct twist *twist)
{
    const size_t count = json_array_size(sizes);
    const size_t N = (size_t)1 << bdp_bit_length(count - 1);
    const uint64_t top = extreme(sizes, larger);
    const uint64_t tight = smaller(extreme(sizes, smaller), larger(top, 1) - 1);
    const uint64_t b_min = tight - smaller(tight, twist->looseness);

    if (twist->raised_leaf != 0 && (count == N || top == 0))
        return false;
    bdp_pack(out, top, T);
    if (N == 1)
        return true;
    bdp_pack(out, b_min, top);

    uint64_t *a = allocate(2 * N, sizeof *a);

    for (size_t i = 0; i < N; i++)
        a[N + i] = i < count ? (uint64_t)item(sizes, i) : b_min;
    if (twist->raised_leaf != 0)
        a[twist->raised_leaf > 0 ? N + count : 2 * N - 1]++;
    put_nodes(out, a, N, b_min);
    free(a);
    return true;
}

static uint64_t put_k(struct bit_writer *out, uint64_t largest, const struct twist *twist)
{
    const uint64_t k = smaller(bdp_bit_length(largest) + twist->extra_k, 31);

    bdp_pack(out, k, 32);
    return UINT64_C(1) << k;
}

/* IDX-8's walk, on spare[n] = h_n - n. */
static void put_walk(struct bit_writer *out, const uint64_t *spare, size_t l, size_t r)
{
    const size_t m = (l + r) / 2;

    if (m > l) {
        bdp_pack(out, spare[m] - spare[l], spare[r] - spare[l] + 1);
        put_walk(out, spare, l, m);
        put_walk(out, spare, m, r);
    }
}

static void put_bic(struct bit_writer *out, const json_t *sizes, const struct twist *twist)
{
    const size_t N_e = json_array_size(sizes);
    uint64_t *spare = allocate(N_e + 1, sizeof *spare);

    for (size_t i = 0; i < N_e; i++)
        spare[i + 1] = spare[i] + (uint64_t)item(sizes, i) - 1;

    const uint64_t total = spare[N_e] + N_e;

    bdp_pack(out, total, put_k(out, total, twist));
    if (total >= N_e)
        put_walk(out, spare, 0, N_e);
    free(spare);
}

static void put_plain(struct bit_writer *out, bdp_index code, uint64_t size)
{
    if (code == BDP_INDEX_GAMMA) {
        bdp_put_gamma(out, size);
        return;
    }
    for (unsigned j = 0; j < 32; j++)
        bdp_put_bit(out, (size >> (j ^ 7)) & 1);
}

bool forge_index(struct buffer *out, bdp_index code, const json_t *sizes, const struct twist *twist)
{
    struct bit_writer bits = {0};
    bool done = twist->raised_leaf == 0;

    if (code == BDP_INDEX_RTC) {
        done = forge_rtc(&bits, sizes, put_k(&bits, extreme(sizes, larger), twist), twist);
    } else if (code == BDP_INDEX_BIC) {
        put_bic(&bits, sizes, twist);
    } else {
        for (size_t i = 0; i < json_array_size(sizes); i++)
            put_plain(&bits, code, (uint64_t)item(sizes, i));
    }

    if (twist->padding_bit != 0) {
        done = done && bits.used % 8 != 0;
        while (twist->padding_bit < 0 && bits.used % 8 != 7)
            bdp_put_bit(&bits, false);
        bdp_put_bit(&bits, true);
    }
    bdp_put_bytes(out, (struct bytes){bits.bytes.data, bits.bytes.size});
    free(bits.bytes.data);
    return done;
}
