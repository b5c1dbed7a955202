/* Steps 1 and 3 for one lane, j. See kernels.h. */

/* A slot's part of the range. It holds a code exactly when code - below < width,
 * for a code under `below` wraps around [AC-5]. */
struct part {
    uint32_t below, width;
};

/* [AC-2] */
KERNEL struct part part_between(uint32_t range, uint32_t start, uint32_t end)
{
    const uint32_t below = (uint32_t)((uint64_t)range * start >> 16);

    return (struct part){below, (uint32_t)((uint64_t)range * end >> 16) - below};
}

KERNEL struct part part_of(uint32_t range, uint32_t bounds)
{
    return part_between(range, bounds & 0xFFFF, bounds >> 16);
}

/* [AC-4] The bytes to shift out of a range of at least 2^8. */
KERNEL unsigned shift_of(uint32_t range)
{
    return (unsigned)(range < STEP) + (range < STEP >> 8);
}

/* Codes the symbol if it is 0 and needs neither a carry nor a shift. */
KERNEL bool code_zero(struct row row, size_t j)
{
    const struct guide *guide = &row.tables->guide;
    const uint32_t t = index_at(row, j);
    const uint32_t point = row.state[POINT + j];

    if (t >= guide->count || (!row.decoding && symbol_at(row, j) != 0))
        return false;

    const struct part part = part_of(row.state[RANGE + j], guide->zeros[t]);
    const uint32_t moved = row.decoding ? point - part.below : point + part.below;

    if (UNLIKELY(part.width < STEP || (row.decoding ? moved >= part.width : moved < point)))
        return false;
    row.state[POINT + j] = moved;
    row.state[RANGE + j] = part.width;
    if (row.decoding)
        set_symbol(row, j, 0);
    return true;
}

/* ---- Encoding ---------------------------------------------------------- */

#define GROWTH 16 /* spares a short body its first few reallocations */

/* [AC-3, AC-4] Carries and shifts come at random, so they take no branch: two
 * bytes are always written, and `shift` of them count. An empty body gets no
 * carry, so any byte can stand in for its last. */
KERNEL void put_bytes(struct buffer *body, uint32_t low, unsigned carry, unsigned shift)
{
    /* A body remembers that memory ran out, and finishing reports it. */
    if (UNLIKELY(body->capacity - body->size < 2) && !bdp_reserve(body, GROWTH))
        return;

    const size_t size = body->size;
    uint8_t *end = body->data + size;
    uint8_t *last = end - (size > 0);

    end[0] = (uint8_t)(low >> 24);
    end[1] = (uint8_t)(low >> 16);

    const unsigned sum = *last + carry;

    if (UNLIKELY(sum > 0xFF))
        bdp_carry(body);
    else
        *last = (uint8_t)sum;
    body->size = size + shift;
}

/* Codes any symbol. By [TAB-3], none below the offset wraps around to a slot. */
KERNEL void encode_lane(struct row row, struct encoder *encoders, size_t j)
{
    struct buffer *body = &encoders[j].body;
    const uint32_t t = index_at(row, j);

    if (LIKELY(t < row.tables->count)) {
        const struct table *table = &row.tables->rows[t];
        const size_t s = (uint32_t)symbol_at(row, j) - (uint32_t)table->offset;

        if (LIKELY(s < table->length - 2 && table->cdf[s] != table->cdf[s + 1])) {
            const struct part part =
                part_between(row.state[RANGE + j], table->cdf[s], table->cdf[s + 1]);
            const uint32_t low = row.state[POINT + j] + part.below;
            const unsigned shift = shift_of(part.width);

            row.state[POINT + j] = low << 8 * shift;
            row.state[RANGE + j] = part.width << 8 * shift;
            put_bytes(body, low, low < part.below, shift);
            return;
        }
    }
    bdp_defer_encode(row.strip, column_of(row) + j, row.number);
}

/* ---- Decoding ---------------------------------------------------------- */

/* [AC-5] Narrows the lane to the part that holds its code, unless that would take the
 * stream to the end of its segment. */
KERNEL bool take_part(struct row row, size_t j, uint32_t code, struct part part)
{
    const unsigned shift = shift_of(part.width);
    const uint32_t next = row.state[NEXT + j];
    const uint8_t *bytes = row.unfolded + next;
    const uint64_t longer =
        (uint64_t)(code - part.below) << 16 | (unsigned)(bytes[0] << 8 | bytes[1]);

    if (UNLIKELY(next + shift >= row.state[LIMIT + j]))
        return false;
    row.state[POINT + j] = (uint32_t)(longer << 8 * shift >> 16);
    row.state[RANGE + j] = part.width << 8 * shift;
    row.state[NEXT + j] = next + shift;
    return true;
}

/* Decodes any symbol, by a search of its table. */
KERNEL uint32_t search_lane(struct row row, size_t j)
{
    const uint32_t t = index_at(row, j);
    const uint32_t code = row.state[POINT + j];
    const uint32_t range = row.state[RANGE + j];

    if (t < row.tables->count) {
        const struct table *table = &row.tables->rows[t];
        const size_t s = bdp_find_slot(row.tables, t, code, range);
        const uint32_t value = (uint32_t)table->offset + (uint32_t)s;
        const bool fits = row.symbol_size == sizeof(int32_t) || value + 0x8000 <= 0xFFFF;

        if (s < table->length - 2 && fits &&
            take_part(row, j, code, part_between(range, table->cdf[s], table->cdf[s + 1])))
            return value;
    }
    return (uint32_t)bdp_defer_decode(row.strip, column_of(row) + j, row.number);
}

/* Decodes any symbol, most of them by their guess. The quotient is the code's
 * bucket or, very near its lower edge, the one before. */
KERNEL void decode_lane(struct row row, size_t j)
{
    const struct guide *guide = &row.tables->guide;
    const uint32_t t = index_at(row, j);
    const uint32_t code = row.state[POINT + j];
    const uint32_t range = row.state[RANGE + j];

    if (LIKELY(t < guide->prepared)) {
        const uint32_t bucket = code / ((range >> BUCKET_BITS) + 1);
        const struct guess guess = guide->lookups[t].guesses[bucket];
        const struct part part = part_of(range, guess.bounds);

        if (LIKELY(code - part.below < part.width) && take_part(row, j, code, part)) {
            set_symbol(row, j, guess.value);
            return;
        }
    }
    set_symbol(row, j, search_lane(row, j));
}
