/* The steps that code a vector of lanes at a time. See kernels.h. */

/* A struct part in each lane. */
struct parts {
    lanes below, width;
};

KERNEL struct parts parts_of(lanes range, lanes bounds)
{
    const lanes below = cut(range, bounds & 0xFFFF);

    return (struct parts){below, cut(range, bounds >> 16) - below};
}

/* ---- Zeros ------------------------------------------------------------- */

/* The bounds of 0 in the tables of BATCH lanes, or else NO_BOUNDS. */
KERNEL void zero_bounds(struct row row, bool leading, lanes *bounds)
{
    const struct guide *guide = &row.tables->guide;

    if (leading) {
        look_up_leading(guide, row.indexes, row.index_size, bounds);
        return;
    }

    uint32_t places[BATCH];

    for (size_t j = 0; j < BATCH; j += LANES)
        store(places + j, minimum(load_indexes(from_lane(row, j).indexes, row.index_size),
                                  splat(guide->count)));
    for (size_t j = 0; j < BATCH; j += LANES)
        bounds[j / LANES] = gather(guide->zeros, sizeof *guide->zeros, places + j);
}

/* code_zero() in each lane. Returns the lanes that it leaves as they were. */
KERNEL uint64_t code_zeros(struct row row, lanes bounds)
{
    const lanes point = load(row.state + POINT);
    const lanes range = load(row.state + RANGE);
    const struct parts parts = parts_of(range, bounds);
    const lanes moved = row.decoding ? point - parts.below : point + parts.below;
    const mask left = row.decoding
                          ? at_least(maximum(moved, splat(STEP - 1)), parts.width)
                          : (mask) ~(is_zero(load_symbols(row.symbols, row.symbol_size)) &
                                     at_least(parts.width, splat(STEP)) & at_least(moved, point));

    store(row.state + POINT, choose(left, point, moved));
    store(row.state + RANGE, choose(left, range, parts.width));
    return set_of(left);
}

/* The same for those of BATCH lanes that are `present`, though it reads them all. */
KERNEL uint64_t code_batch(struct row row, bool leading, uint64_t present)
{
    lanes bounds[BATCH / LANES];
    uint64_t left = 0;

    zero_bounds(row, leading, bounds);
#pragma GCC unroll 4
    for (size_t j = 0; j < BATCH; j += LANES) {
        const lanes own = present == UINT32_MAX && __builtin_constant_p(present)
                              ? bounds[j / LANES]
                              : choose(mask_of(present >> j), bounds[j / LANES], splat(NO_BOUNDS));

        left |= code_zeros(from_lane(row, j), own) << j;
    }
    return left & present;
}

/* ---- Guesses ----------------------------------------------------------- */

/* What a vector of decoders needs from memory to try its guesses. */
struct fetched {
    lanes bounds, values, bytes;
};

/* Where each lane's guess is. The quotient is rounded, which at worst makes the
 * guess a wrong one. */
KERNEL lanes guess_places(struct row row)
{
    const uint32_t guessed = row.tables->guide.guessed;
    const lanes t = minimum(load_indexes(row.indexes, row.index_size), splat(guessed));
    const lanes bucket =
        quotient(load(row.state + POINT) >> 1, load(row.state + RANGE) >> (BUCKET_BITS + 1));

    return minimum(t * BUCKETS + minimum(bucket, splat(BUCKETS - 1)), splat(guessed * BUCKETS));
}

/* Decodes those of the `wanted` lanes whose guess is right, and returns them. */
KERNEL uint64_t decode_guesses(struct row row, const struct fetched *fetched, mask wanted)
{
    const lanes code = load(row.state + POINT);
    const lanes range = load(row.state + RANGE);
    const struct parts parts = parts_of(range, fetched->bounds);
    const mask done = wanted & (mask)~at_least(code - parts.below, parts.width);

    /* The other lanes keep a range that needs no shift. */
    const lanes new_code = choose(done, code - parts.below, code);
    const lanes new_range = choose(done, parts.width, range);
    const lanes bits = shift_bits(new_range);
    const lanes next = load(row.state + NEXT) + (bits >> 3);

    store(row.state + POINT, new_code << bits | fetched->bytes >> 16 >> (16 - bits));
    store(row.state + RANGE, new_range << bits);
    store(row.state + NEXT, minimum(next, load(row.state + LIMIT)));
    store_symbols(row.symbols, row.symbol_size, choose(done, fetched->values, splat(0)));
    return set_of(done);
}

/* Tries the guesses of the lanes that are `left` in the first few vectors, and
 * returns those that still are. Each loop's waits overlap. */
KERNEL uint64_t decode_crowd(struct row row, size_t vectors, uint64_t left)
{
    struct fetched fetched[CHUNK / LANES];
    uint32_t places[CHUNK];

    for (size_t v = 0; v < vectors; v++) {
        store(places + v * LANES, guess_places(from_lane(row, v * LANES)));
        fetched[v].bytes = swap_bytes(gather(row.unfolded, 1, row.state + NEXT + v * LANES));
    }
    for (size_t v = 0; v < vectors; v++)
        gather_guesses(row.tables->guide.guesses, places + v * LANES, &fetched[v].bounds,
                       &fetched[v].values);
    for (size_t j = 0; j < vectors * LANES; j += LANES)
        left ^= decode_guesses(from_lane(row, j), &fetched[j / LANES], mask_of(left >> j)) << j;
    return left;
}
