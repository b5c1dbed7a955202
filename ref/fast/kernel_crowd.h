/* Step 2: vectors code a crowd of other symbols. See kernels.h.
 *
 * encode_crowd() and decode_crowd() take the lanes that are `left` among the
 * first `count`, a multiple of LANES, and return those that still are. They work
 * in several loops, so that the waits within each overlap. */

/* Where each lane's look-ups begin, in entries of `size` bytes. */
KERNEL lanes lookup_places(struct row row, size_t size)
{
    const lanes t = load_indexes(row.indexes, row.index_size);

    return minimum(t, splat(row.tables->guide.prepared)) *
           (uint32_t)(sizeof(struct lookups) / size);
}

/* ---- Encoding ---------------------------------------------------------- */

/* Where the bounds of each lane's symbol are, or else those of no table. */
KERNEL lanes near_places(struct row row)
{
    const uint32_t none =
        row.tables->guide.prepared * (uint32_t)(sizeof(struct lookups) / sizeof(uint32_t));
    const lanes entry = load_symbols(row.symbols, row.symbol_size) + NEAR;

    return choose(at_least(entry, splat(2 * NEAR)), splat(none),
                  lookup_places(row, sizeof(uint32_t)) + entry);
}

/* The arguments of put_bytes() for a chunk, and the lanes that need it called. */
struct output {
    uint32_t lows[CHUNK], carries[CHUNK], shifts[CHUNK];
    uint64_t due;
};

/* Encodes those of the `wanted` lanes from j on that have bounds, and returns them. */
KERNEL uint64_t encode_near(struct row row, size_t j, lanes bounds, mask wanted,
                            struct output *output)
{
    const lanes low = load(row.state + POINT + j);
    const lanes range = load(row.state + RANGE + j);
    const struct parts parts = parts_of(range, bounds);
    const mask done = wanted & (mask)~is_zero(parts.width);

    /* The other lanes keep a range that needs no shift. */
    const lanes new_low = choose(done, low + parts.below, low);
    const lanes new_range = choose(done, parts.width, range);
    const lanes carry = choose(at_least(new_low, low), splat(0), splat(1));
    const lanes bits = shift_bits(new_range);

    store(row.state + POINT + j, new_low << bits);
    store(row.state + RANGE + j, new_range << bits);
    store(output->lows + j, new_low);
    store(output->carries + j, carry);
    store(output->shifts + j, bits >> 3);
    output->due |= set_of((mask)~is_zero(carry | bits)) << j;
    return set_of(done) << j;
}

KERNEL uint64_t encode_crowd(struct row row, size_t count, uint64_t left)
{
    struct encoder *encoders = encoders_of(row);
    uint32_t places[CHUNK];
    lanes bounds[CHUNK / LANES];
    struct output output;

    output.due = 0;
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j += LANES)
        store(places + j, near_places(from_lane(row, j)));
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j += LANES)
        bounds[j / LANES] =
            gather((const uint8_t *)row.tables->guide.lookups + offsetof(struct lookups, near),
                   sizeof(uint32_t), places + j);
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j += LANES)
        left ^= encode_near(row, j, bounds[j / LANES], mask_of(left >> j), &output);
    for (uint64_t due = output.due; due != 0; due &= due - 1) {
        const size_t j = (size_t)__builtin_ctzll(due);

        put_bytes(&encoders[j].body, output.lows[j], output.carries[j], output.shifts[j]);
    }
    return left;
}

/* ---- Decoding ---------------------------------------------------------- */

/* What a vector of decoders needs from memory to try its guesses. */
struct fetched {
    lanes bounds, values, bytes;
};

/* Where each lane's guess is. The quotient is rounded, which at worst makes the
 * guess a wrong one. */
KERNEL lanes guess_places(struct row row)
{
    const lanes bucket =
        quotient(load(row.state + POINT) >> 1, load(row.state + RANGE) >> (BUCKET_BITS + 1));

    return lookup_places(row, sizeof(struct guess)) + minimum(bucket, splat(BUCKETS - 1));
}

/* Decodes those of the `wanted` lanes whose guess is right, and returns them. It leaves
 * out those that a shift could take to the end of their segment. */
KERNEL uint64_t decode_guesses(struct row row, const struct fetched *fetched, mask wanted)
{
    const lanes code = load(row.state + POINT);
    const lanes range = load(row.state + RANGE);
    const lanes next = load(row.state + NEXT);
    const lanes usable = choose(at_least(load(row.state + LIMIT), next + 3), range, splat(0));
    const struct parts parts = parts_of(usable, fetched->bounds);
    const mask done = wanted & (mask)~at_least(code - parts.below, parts.width);

    /* The other lanes keep a range that needs no shift. */
    const lanes new_code = choose(done, code - parts.below, code);
    const lanes new_range = choose(done, parts.width, range);
    const lanes bits = shift_bits(new_range);

    store(row.state + POINT, new_code << bits | fetched->bytes >> 16 >> (16 - bits));
    store(row.state + RANGE, new_range << bits);
    store(row.state + NEXT, next + (bits >> 3));
    store_symbols(row.symbols, row.symbol_size, choose(done, fetched->values, splat(0)));
    return set_of(done);
}

KERNEL uint64_t decode_crowd(struct row row, size_t count, uint64_t left)
{
    struct fetched fetched[CHUNK / LANES];
    uint32_t places[CHUNK];

#pragma GCC unroll 4
    for (size_t j = 0; j < count; j += LANES) {
        store(places + j, guess_places(from_lane(row, j)));
        fetched[j / LANES].bytes = swap_bytes(gather(row.unfolded, 1, row.state + NEXT + j));
    }
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j += LANES)
        gather_guesses(row.tables->guide.lookups, places + j, &fetched[j / LANES].bounds,
                       &fetched[j / LANES].values);
#pragma GCC unroll 4
    for (size_t j = 0; j < count; j += LANES)
        left ^= decode_guesses(from_lane(row, j), &fetched[j / LANES], mask_of(left >> j)) << j;
    return left;
}
