/* The entry-point index, in all four codes: what is accepted obeys the limits,
 * has the model's bytes, and decodes from every valid form. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/plan.h"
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

/* [IDX-2] These two codes can express any sum. */
static void require_refusal(bdp_index code, const uint32_t *sizes, size_t count)
{
    bool expressible = code <= BDP_INDEX_GAMMA && count >= 1 && count <= MAX_COUNT;

    for (size_t i = 0; i < count; i++)
        expressible = expressible && (sizes[i] > 0 || code == BDP_INDEX_I32);
    if (!expressible)
        return;

    const struct buffer index = model_index(code, sizes, count, 0);
    uint32_t *decoded = allocate_exactly(count, sizeof *decoded);

    REQUIRE(bdp_index_decode(code, index.data, index.size, decoded, count, NULL, NULL) != BDP_OK);
    free(decoded);
    free(index.data);
}

/* [RTC-4, RTC-6] Asked for fewer sizes of the same tree, a decoder takes the rest for padding. */
static void require_padding(struct bytes canonical, const uint32_t *sizes, size_t count,
                            uint64_t seed)
{
    size_t half = 1;

    while (2 * half < count)
        half *= 2;
    if (count <= half + 1)
        return;

    const size_t fewer = count - 1 - (size_t)(seed % (count - half - 1));
    uint32_t *decoded = allocate_exactly(fewer, sizeof *decoded);
    bool padded = true;
    bool all_equal = true;

    for (size_t i = 0; i < count; i++) {
        padded = padded && (i < fewer ? sizes[i] >= sizes[fewer] : sizes[i] == sizes[fewer]);
        all_equal = all_equal && sizes[i] == sizes[0];
    }
    REQUIRE(bdp_index_decode(BDP_INDEX_RTC, canonical.data, canonical.size, decoded, fewer, NULL,
                             NULL) == (padded && !all_equal ? BDP_OK : BDP_ERR_RTC_PADDING));
    free(decoded);
}

/* An encoder refuses exactly the sizes that a decoder would. */
static void encode(bdp_index code, const uint32_t *sizes, size_t count, uint64_t seed)
{
    size_t size = 0;
    const bdp_status status = bdp_index_encode(code, sizes, count, NULL, 0, &size, NULL);

    REQUIRE(status != BDP_OK && (status == BDP_ERR_CAPACITY) == is_legal(code, sizes, count));
    if (status != BDP_ERR_CAPACITY) {
        require_refusal(code, sizes, count);
        return;
    }

    const struct buffer canonical = model_index(code, sizes, count, 0);
    const struct buffer loose = model_index(code, sizes, count, seed);
    uint8_t *index = allocate_exactly(size, 1);

    REQUIRE(bdp_index_encode(code, sizes, count, index, size, &size, NULL) == BDP_OK);
    REQUIRE(same_bytes((struct bytes){index, size}, bytes_of(canonical)));
    require_sizes(code, bytes_of(loose), sizes, count);
    if (code == BDP_INDEX_RTC)
        require_padding(bytes_of(canonical), sizes, count, seed);
    free(index);
    free(loose.data);
    free(canonical.data);
}

static void decode(bdp_index code, struct bytes index, uint32_t *sizes, size_t count)
{
    size_t used = 0;

    if (bdp_index_decode(code, index.data, index.size, sizes, count, &used, NULL) != BDP_OK)
        return;
    REQUIRE(is_legal(code, sizes, count) && used <= index.size);
    require_sizes(code, (struct bytes){index.data, used}, sizes, count);
    encode(code, sizes, count, 0);
}

enum origin { ENCODED, GIVEN, EDITED, ORIGINS };

void fuzz_index(struct bytes in)
{
    const bdp_index code = (bdp_index)take_below(&in, BDP_INDEX_BIC + 2);
    const enum origin origin = (enum origin)take_below(&in, ORIGINS);
    size_t count = 0;
    uint32_t *sizes = take_sizes(&in, MAX_COUNT + 1, &count);

    if (origin == GIVEN) {
        decode(code, in, sizes, count);
    } else if (origin == EDITED && is_legal(code, sizes, count)) {
        struct buffer index = model_index(code, sizes, count, take_number(&in));

        take_edits(&in, &index);

        const struct buffer exact = copy_of(bytes_of(index));

        decode(code, bytes_of(exact), sizes, count);
        free(exact.data);
        free(index.data);
    } else {
        encode(code, sizes, count, take_number(&in));
    }
    free(sizes);
}
