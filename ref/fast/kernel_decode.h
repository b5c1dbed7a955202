/* The decoder's steps. See kernels.h.
 *
 * Each tests a slot in the same way [AC-5]: it holds the code exactly when
 * code - below < width, where a code under `below` wraps around and fails. */

/* Decodes the symbols that are 0 and need no shift. Returns the lanes that it
 * leaves as they were. */
KERNEL uint64_t decode_zeros(struct row row, size_t j, lanes bounds, mask present)
{
    uint32_t *codes = row.strip->point + row.lane + j;
    uint32_t *ranges = row.strip->range + row.lane + j;
    const lanes code = load(codes);
    const lanes range = load(ranges);
    const lanes below = cut(range, bounds & 0xFFFF);
    const lanes width = cut(range, bounds >> 16) - below;
    const mask left = at_least(maximum(code - below, splat(STEP - 1)), width) | (mask)~present;

    store(codes, choose(left, code, code - below));
    store(ranges, choose(left, range, width));
    return set_of(left);
}

#if LANES > 1
/* What a vector of lanes needs from memory to try its guesses. */
struct fetched {
    lanes bounds, values, bytes;
};

/* The quotient is rounded, which at worst makes for a wrong guess. */
KERNEL struct fetched fetch_guesses(struct row row, size_t j)
{
    const struct strip *strip = row.strip;
    const struct guide *guide = &row.tables->guide;
    const size_t lane = row.lane + j;
    const lanes t = load_indexes(row.indexes + j * row.index_size, row.index_size);
    const lanes bucket = minimum(
        quotient(load(strip->point + lane) >> 1, load(strip->range + lane) >> (BUCKET_BITS + 1)),
        splat(BUCKETS - 1));
    const lanes place = minimum(t, splat(guide->guessed)) * BUCKETS + bucket;
    struct fetched fetched;

    gather_guesses(guide->guesses, minimum(place, splat(guide->guessed * BUCKETS)), &fetched.bounds,
                   &fetched.values);
    fetched.bytes = swap_bytes(gather(row.unfolded, 1, load(strip->next + lane)));
    return fetched;
}

/* Decodes those of the `wanted` lanes whose guess is right, and returns them. */
KERNEL uint64_t decode_guesses(struct row row, size_t j, struct fetched fetched, mask wanted)
{
    struct strip *strip = row.strip;
    const size_t lane = row.lane + j;
    const lanes code = load(strip->point + lane);
    const lanes range = load(strip->range + lane);
    const lanes below = cut(range, fetched.bounds & 0xFFFF);
    const lanes width = cut(range, fetched.bounds >> 16) - below;
    const mask done = wanted & (mask)~at_least(code - below, width);

    /* The other lanes keep a range that needs no shift. */
    const lanes new_code = choose(done, code - below, code);
    const lanes new_range = choose(done, width, range);
    const lanes shift = shifts_of(new_range);
    const lanes next = load(strip->next + lane) + (shift >> 3);

    store(strip->point + lane, new_code << shift | fetched.bytes >> 16 >> (16 - shift));
    store(strip->range + lane, new_range << shift);
    store(strip->next + lane, minimum(next, load(strip->limit + lane)));
    store_symbols(row.symbols + j * row.symbol_size, row.symbol_size,
                  choose(done, fetched.values, splat(0)));
    return set_of(done);
}

/* Tries the guesses of the lanes that are `left` among the first `count`, a
 * multiple of LANES. All loads go first, so that their waits overlap. */
KERNEL uint64_t decode_crowd(struct row row, size_t count, uint64_t left)
{
    struct fetched fetched[CHUNK / LANES];

    for (size_t j = 0; j < count; j += LANES)
        fetched[j / LANES] = fetch_guesses(row, j);
    for (size_t j = 0; j < count; j += LANES)
        left ^= decode_guesses(row, j, fetched[j / LANES], mask_of(left >> j)) << j;
    return left;
}
#endif

/* [AC-5] Narrows a lane to a slot and shifts, without a branch. */
KERNEL void take_slot(struct row row, size_t lane, uint32_t code, uint32_t width)
{
    struct strip *strip = row.strip;
    const unsigned shift = shift_of(width);
    const uint8_t *bytes = row.unfolded + strip->next[lane];
    const uint32_t ahead =
        (uint32_t)bytes[0] << 24 | (uint32_t)bytes[1] << 16 | (uint32_t)bytes[2] << 8 | bytes[3];
    const uint32_t next = strip->next[lane] + shift / 8;

    strip->point[lane] = (uint32_t)(((uint64_t)code << 32 | ahead) << shift >> 32);
    strip->range[lane] = width << shift;
    strip->next[lane] = next < strip->limit[lane] ? next : strip->limit[lane];
}

/* Decodes any symbol, by a search of its table. */
KERNEL uint32_t search_lane(struct row row, size_t lane, uint32_t t)
{
    const uint32_t code = row.strip->point[lane];
    const uint32_t range = row.strip->range[lane];

    if (t < row.tables->count) {
        const struct table *table = &row.tables->rows[t];
        const size_t s = bdp_find_slot(row.tables, t, code, range);
        const uint32_t value = (uint32_t)table->offset + (uint32_t)s;
        const uint32_t below = cut_one(range, table->cdf[s]);
        const bool fits = row.symbol_size == sizeof(int32_t) || value + 0x8000 <= 0xFFFF;

        if (s < table->length - 2 && fits) {
            take_slot(row, lane, code - below, cut_one(range, table->cdf[s + 1]) - below);
            return value;
        }
    }
    return (uint32_t)bdp_defer_decode(row.strip, lane, row.number);
}

/* Decodes any symbol, most of them by their guess. */
KERNEL void decode_lane(struct row row, size_t j)
{
    const struct guide *guide = &row.tables->guide;
    const size_t lane = row.lane + j;
    const uint32_t code = row.strip->point[lane];
    const uint32_t range = row.strip->range[lane];
    const uint32_t t = index_at(row, j);

    if (!UNLIKELY(t >= guide->guessed)) {
        const struct guess guess = guide->guesses[t * BUCKETS + bucket_of(code, range)];
        const uint32_t below = cut_one(range, guess.bounds & 0xFFFF);
        const uint32_t width = cut_one(range, guess.bounds >> 16) - below;

        if (!UNLIKELY(code - below >= width)) {
            take_slot(row, lane, code - below, width);
            set_symbol(row, j, guess.value);
            return;
        }
    }
    set_symbol(row, j, search_lane(row, lane, t));
}
