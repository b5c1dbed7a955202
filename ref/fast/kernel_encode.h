/* The encoder's steps. See kernels.h. */

/* [AC-2] Codes the symbols that are 0 and need neither a carry nor a shift.
 * Returns the lanes that it leaves as they were. */
KERNEL uint64_t encode_zeros(struct row row, size_t j, lanes bounds, mask present)
{
    uint32_t *lows = row.strip->point + row.lane + j;
    uint32_t *ranges = row.strip->range + row.lane + j;
    const lanes low = load(lows);
    const lanes range = load(ranges);
    const lanes below = cut(range, bounds & 0xFFFF);
    const lanes width = cut(range, bounds >> 16) - below;
    const mask zero = is_zero(load_symbols(row.symbols + j * row.symbol_size, row.symbol_size));
    const mask plain = at_least(width, splat(STEP)) & at_least(low + below, low);
    const mask done = zero & plain & present;

    store(lows, choose(done, low + below, low));
    store(ranges, choose(done, width, range));
    return set_of(done) ^ ALL_LANES;
}

/* [AC-2, AC-3, AC-4] Codes any symbol. Carries and shifts come at random, so
 * they take no branch: two bytes are always written, and 0 to 2 of them count. */
KERNEL void encode_lane(struct row row, size_t j)
{
    struct strip *strip = row.strip;
    const size_t lane = row.lane + j;
    struct buffer *body = &strip->encoders[lane].body;
    const size_t size = body->size;
    const uint32_t t = index_at(row, j);

    if (UNLIKELY(t >= row.tables->count || body->capacity - size < 2)) {
        bdp_defer_encode(strip, lane, row.number);
        return;
    }

    /* By [TAB-3], no value below the offset wraps around to a slot. */
    const struct table *table = &row.tables->rows[t];
    const size_t s = (uint32_t)symbol_at(row, j) - (uint32_t)table->offset;

    if (UNLIKELY(s >= table->length - 2 || table->cdf[s] == table->cdf[s + 1])) {
        bdp_defer_encode(strip, lane, row.number);
        return;
    }

    const uint32_t below = cut_one(strip->range[lane], table->cdf[s]);
    const uint32_t width = cut_one(strip->range[lane], table->cdf[s + 1]) - below;
    const uint32_t low = strip->point[lane] + below;
    const unsigned carry = low < below;
    const unsigned shift = shift_of(width);
    uint8_t *end = body->data + size;

    end[0] = (uint8_t)(low >> 24);
    end[1] = (uint8_t)(low >> 16);

    uint8_t *carried = end - carry;
    const unsigned sum = *carried + carry;

    if (UNLIKELY(sum > 0xFF))
        bdp_carry(body);
    else
        *carried = (uint8_t)sum;
    body->size = size + shift / 8;
    strip->point[lane] = low << shift;
    strip->range[lane] = width << shift;
}
