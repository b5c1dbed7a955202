/* The entry-point index, in all four codes: what is accepted obeys the limits,
 * and survives encoding and decoding again. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/targets.h"

/* [IDX-1, IDX-2, IDX-3] */
static bool is_legal(bdp_index code, const uint32_t *sizes, size_t count)
{
    uint64_t sum = 0;

    for (size_t i = 0; i < count; i++) {
        if (sizes[i] == 0)
            return false;
        sum += sizes[i];
    }
    return code <= BDP_INDEX_BIC && count >= 1 && count <= 65536 && sum <= INT32_MAX;
}

/* [IDX-4] An index needs all of its bytes, and none after them. */
static void require_sizes(bdp_index code, struct bytes index, const uint32_t *sizes, size_t count)
{
    uint32_t *decoded = allocate_exactly(count, sizeof *decoded);
    struct bytes in = fenced(index, BACK);
    size_t used = 0;

    REQUIRE(bdp_index_decode(code, in.data, in.size, decoded, count, &used, NULL) == BDP_OK);
    REQUIRE(used == index.size && memcmp(decoded, sizes, count * sizeof *sizes) == 0);

    in = fenced((struct bytes){index.data, index.size - 1}, BACK);
    REQUIRE(bdp_index_decode(code, in.data, in.size, decoded, count, &used, NULL) ==
            BDP_ERR_BITS_END);
    free(decoded);
}

/* An encoder refuses exactly the sizes that a decoder would. */
static void encode(bdp_index code, const uint32_t *sizes, size_t count)
{
    size_t size = 0;
    const bdp_status status = bdp_index_encode(code, sizes, count, NULL, 0, &size, NULL);

    REQUIRE(status != BDP_OK && (status == BDP_ERR_CAPACITY) == is_legal(code, sizes, count));
    if (status != BDP_ERR_CAPACITY)
        return;

    uint8_t *index = allocate_exactly(size, 1);

    REQUIRE(bdp_index_encode(code, sizes, count, index, size, &size, NULL) == BDP_OK);
    require_sizes(code, (struct bytes){index, size}, sizes, count);
    free(index);
}

static void decode(bdp_index code, struct bytes index, uint32_t *sizes, size_t count)
{
    size_t used = 0;

    if (bdp_index_decode(code, index.data, index.size, sizes, count, &used, NULL) != BDP_OK)
        return;
    REQUIRE(is_legal(code, sizes, count) && used <= index.size);
    require_sizes(code, (struct bytes){index.data, used}, sizes, count);
    encode(code, sizes, count);
}

/* Longer lists reach no other code and would take nearly all of the time, so the
 * next count after these is the first that is too large. */
static size_t take_count(struct bytes *in)
{
    const size_t count = (size_t)take_below(in, 1026);

    return count <= 1024 ? count : MAX_COUNT + 1;
}

void fuzz_index(struct bytes in)
{
    const bdp_index code = (bdp_index)take_below(&in, BDP_INDEX_BIC + 2);
    const size_t count = take_count(&in);
    uint32_t *sizes = allocate_exactly(count, sizeof *sizes);

    if (take_flag(&in)) {
        decode(code, in, sizes, count);
    } else {
        for (size_t i = 0; i < count; i++)
            sizes[i] = in.size > 0 || i == 0 ? (uint32_t)take_number(&in) : sizes[i - 1];
        encode(code, sizes, count);
    }
    free(sizes);
}
