/* Step 1: vectors code the zeros. See kernels.h. */

/* A struct part in each lane. */
struct parts {
    lanes below, width;
};

KERNEL struct parts parts_of(lanes range, lanes bounds)
{
    const lanes below = cut(range, bounds & 0xFFFF);

    return (struct parts){below, cut(range, bounds >> 16) - below};
}

/* The bounds of 0 in the tables of BATCH lanes, or else NO_BOUNDS. */
KERNEL void look_up_batch(struct row row, lanes *bounds)
{
    const struct guide *guide = &row.tables->guide;
    uint32_t places[BATCH];

    if (LIKELY(guide->likely <= LEADING_TABLES)) {
        look_up_leading(guide, row.indexes, row.index_size, bounds);
        return;
    }
    for (size_t j = 0; j < BATCH; j += LANES) {
        const lanes t = load_indexes(from_lane(row, j).indexes, row.index_size);

        store(places + j, minimum(t, splat(guide->count)));
    }
    for (size_t j = 0; j < BATCH; j += LANES)
        bounds[j / LANES] = gather(guide->zeros, sizeof *guide->zeros, places + j);
}

/* The same for `count` lanes. The rest of their last vector gets NO_BOUNDS, so
 * that its states stay as they are. */
KERNEL void look_up_zeros(struct row row, size_t count, lanes *bounds)
{
    look_up_batch(row, bounds);
    if (count > BATCH)
        look_up_batch(from_lane(row, BATCH), bounds + BATCH / LANES);
    if (count % LANES != 0)
        bounds[count / LANES] =
            choose(mask_of((1U << count % LANES) - 1), bounds[count / LANES], splat(NO_BOUNDS));
}

/* The lanes in which code_zero() would fail. */
KERNEL mask zero_fails(struct row row, lanes point, lanes moved, lanes width)
{
    if (row.decoding)
        return at_least(maximum(moved, splat(STEP - 1)), width);

    const mask zero = is_zero(load_symbols(row.symbols, row.symbol_size));

    return (mask) ~(zero & at_least(width, splat(STEP)) & at_least(moved, point));
}

/* code_zero() in each lane. Returns the lanes that it leaves as they were. */
KERNEL uint64_t code_zeros(struct row row, lanes bounds)
{
    const lanes point = load(row.state + POINT);
    const lanes range = load(row.state + RANGE);
    const struct parts parts = parts_of(range, bounds);
    const lanes moved = row.decoding ? point - parts.below : point + parts.below;
    const mask left = zero_fails(row, point, moved, parts.width);

    store(row.state + POINT, choose(left, point, moved));
    store(row.state + RANGE, choose(left, range, parts.width));
    return set_of(left);
}

/* The same for BATCH lanes. A decoder first sets all their symbols to 0. */
KERNEL uint64_t skim_batch(struct row row, const lanes *bounds)
{
    const size_t written = row.decoding ? BATCH * row.symbol_size : 0;
    uint64_t left = 0;

#pragma GCC unroll 4
    for (size_t byte = 0; byte < written; byte += sizeof(lanes))
        store(row.symbols + byte, splat(0));
#pragma GCC unroll 4
    for (size_t j = 0; j < BATCH; j += LANES)
        left |= code_zeros(from_lane(row, j), bounds[j / LANES]) << j;
    return left;
}

/* And for `count` lanes, at most two batches. */
KERNEL uint64_t skim(struct row row, size_t count, const lanes *bounds)
{
    const size_t rest = count % BATCH;
    uint64_t left = 0;

    if (LIKELY(count >= BATCH))
        left = skim_batch(row, bounds);
    if (LIKELY(count == CHUNK))
        return left | skim_batch(from_lane(row, BATCH), bounds + BATCH / LANES) << BATCH;
    if (rest == 0)
        return left;

    if (row.decoding)
        memset(from_lane(row, count - rest).symbols, 0, rest * row.symbol_size);
    for (size_t j = count - rest; j < count; j += LANES)
        left |= code_zeros(from_lane(row, j), bounds[j / LANES]) << j;
    return left & ((UINT64_C(1) << count) - 1);
}
