/* An implementation to fuzz: the index in the gamma code [IDX-6], for a device with 4,096
 * streams. -DPLANTED gives its decoder a sum that wraps. */
#include <bidipack-fuzz.h>
#include <string.h>

#ifdef PLANTED
typedef uint32_t total;
#else
typedef uint64_t total;
#endif

const char *bdp_fuzz_limits(void)
{
    return "streams=4096 index_codes=gamma";
}

int64_t bdp_fuzz_index_encode(bdp_index code, const uint32_t *sizes, size_t count, uint8_t *out,
                              size_t capacity)
{
    uint64_t sum = 0;
    size_t bit = 0;

    (void)code;
    memset(out, 0, capacity);
    for (size_t i = 0; i < count; i++) {
        unsigned top = 0;

        sum += sizes[i];
        if (sizes[i] == 0 || sum > INT32_MAX)
            return BDP_FUZZ_REFUSED;
        while (sizes[i] >> top > 1)
            top++;
        bit += top;
        for (unsigned j = top + 1; j-- > 0; bit++)
            out[bit / 8] |= (uint8_t)((sizes[i] >> j & 1) << (7 - bit % 8));
    }
    return count > 0 ? (int64_t)(bit + 7) / 8 : BDP_FUZZ_REFUSED;
}

/* Ones lie past the end. */
static unsigned bit_at(const uint8_t *in, size_t size, size_t bit)
{
    return bit / 8 < size ? in[bit / 8] >> (7 - bit % 8) & 1 : 1;
}

int64_t bdp_fuzz_index_decode(bdp_index code, const uint8_t *in, size_t size, uint32_t *sizes,
                              size_t count)
{
    total sum = 0;
    size_t bit = 0;

    (void)code;
    for (size_t i = 0; i < count; i++) {
        unsigned zeros = 0;

        while (bit_at(in, size, bit++) == 0)
            zeros++;
        if (zeros > 30)
            return BDP_FUZZ_REFUSED;
        for (sizes[i] = 1; zeros > 0; zeros--)
            sizes[i] = 2 * sizes[i] + bit_at(in, size, bit++);
        sum += sizes[i];
    }
    for (; bit % 8 != 0; bit++) {
        if (bit_at(in, size, bit) != 0)
            return BDP_FUZZ_REFUSED;
    }
    return count > 0 && bit / 8 <= size && sum <= INT32_MAX ? (int64_t)bit / 8 : BDP_FUZZ_REFUSED;
}
