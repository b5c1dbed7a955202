#include "escapes.h"

#include <math.h>

#include "support/random.h"

/* [AC-7] The slot's share of the range, and then gamma(z + 1). */
static double escape_bits(const struct table *table, int64_t x)
{
    const uint32_t width = CDF_TOTAL - table->cdf[bdp_escape_slot(table)];
    const uint64_t z = (uint64_t)(x >= 0 ? 2 * x : -2 * x - 1);

    return log2((double)CDF_TOTAL / width) + 2 * bdp_bit_length(z + 1) - 1;
}

/* [TAB-4] bdp_slot_of() is spelt out, as three calls for each symbol outweigh its decoding. */
struct escapes count_escapes(const struct pass *pass, const void *symbols, size_t step)
{
    struct escapes found = {.seen = (pass->count + step - 1) / step};
    struct random random = {0};

    /* A fixed place in each step could keep time with a pattern, such as channels. */
    for (size_t first = 0; first < pass->count; first += step) {
        const size_t room = pass->count - first < step ? pass->count - first : step;
        const size_t i = first + (room > 1 ? (size_t)random_below(&random, room) : 0);
        const int32_t x = pass->symbol_type == BDP_INT16 ? ((const int16_t *)symbols)[i]
                                                         : ((const int32_t *)symbols)[i];
        const size_t t = pass->indexes == NULL           ? 0
                         : pass->index_type == BDP_UINT8 ? ((const uint8_t *)pass->indexes)[i]
                                                         : ((const uint32_t *)pass->indexes)[i];
        const struct table *table = &pass->tables->rows[t];
        const uint64_t s = (uint64_t)((int64_t)x - table->offset);

        if (s < table->length - 2 && table->cdf[s] < table->cdf[s + 1])
            continue;
        found.count++;
        found.in_last_slot += s == bdp_escape_slot(table);
        found.bits += escape_bits(table, x);
    }
    return found;
}

void add_escapes(struct escapes *total, const struct escapes *part)
{
    total->seen += part->seen;
    total->count += part->count;
    total->in_last_slot += part->in_last_slot;
    total->bits += part->bits;
}
