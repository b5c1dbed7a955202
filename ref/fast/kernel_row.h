/* What both kernels know of the row that they are coding. See kernels.h. */

/* A row from some lane onward. Every function that takes one is inlined, so the
 * two sizes are constants and the rest stays in registers. */
struct row {
    struct strip *strip;
    const bdp_tables *tables;
    const uint8_t *unfolded;
    size_t number, lane;
    const uint8_t *indexes;
    uint8_t *symbols;
    size_t index_size, symbol_size;
};

KERNEL uint32_t index_at(struct row row, size_t j)
{
    uint32_t wide;

    if (row.index_size == 1)
        return row.indexes[j];
    memcpy(&wide, row.indexes + j * sizeof wide, sizeof wide);
    return wide;
}

KERNEL int32_t symbol_at(struct row row, size_t j)
{
    int16_t narrow;
    int32_t wide;

    if (row.symbol_size == sizeof narrow) {
        memcpy(&narrow, row.symbols + j * sizeof narrow, sizeof narrow);
        return narrow;
    }
    memcpy(&wide, row.symbols + j * sizeof wide, sizeof wide);
    return wide;
}

KERNEL void set_symbol(struct row row, size_t j, uint32_t value)
{
    const uint16_t narrow = (uint16_t)value;

    if (row.symbol_size == sizeof narrow)
        memcpy(row.symbols + j * sizeof narrow, &narrow, sizeof narrow);
    else
        memcpy(row.symbols + j * sizeof value, &value, sizeof value);
}

/* [AC-2] */
KERNEL uint32_t cut_one(uint32_t range, uint32_t c)
{
    return (uint32_t)((uint64_t)range * c >> 16);
}

/* [AC-4] The bits to shift out of a range of at least 2^8: 0, 8 or 16. */
KERNEL unsigned shift_of(uint32_t range)
{
    return (unsigned)__builtin_clz(range) & 24;
}

/* The bounds of 0 in the tables of BATCH lanes, or else NO_BOUNDS. */
KERNEL void zero_bounds(struct row row, size_t j, lanes *bounds)
{
    const struct guide *guide = &row.tables->guide;
    const uint8_t *indexes = row.indexes + j * row.index_size;

#if LANES > 1
    if (guide->leading_suffice) {
        look_up_leading(guide, indexes, row.index_size, bounds);
        return;
    }
#endif
    UNROLLED
    for (size_t v = 0; v < BATCH / LANES; v++) {
        const lanes t = load_indexes(indexes + v * LANES * row.index_size, row.index_size);

        bounds[v] = gather(guide->zeros, sizeof *guide->zeros, minimum(t, splat(guide->count)));
    }
}
