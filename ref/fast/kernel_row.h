/* What every step knows of the row that it is coding. See kernels.h. */

/* A row from some stream onward; that stream is in lane 0. Every function that
 * takes one is inlined, so the first three are constants. */
struct row {
    bool decoding;
    size_t index_size, symbol_size;
    struct strip *strip;
    const bdp_tables *tables;
    const uint8_t *unfolded;
    size_t number;
    uint32_t *state;
    const uint8_t *indexes;
    uint8_t *symbols;
};

KERNEL struct row from_lane(struct row row, size_t j)
{
    row.state += j;
    row.indexes += j * row.index_size;
    row.symbols += j * row.symbol_size;
    return row;
}

/* Lane 0's place in the strip. */
KERNEL size_t column_of(struct row row)
{
    return (size_t)(row.state - row.strip->state);
}

KERNEL struct encoder *encoders_of(struct row row)
{
    return row.decoding ? NULL : row.strip->encoders + column_of(row);
}

KERNEL uint32_t index_at(struct row row, size_t j)
{
    return row.index_size == 1 ? row.indexes[j] : ((const uint32_t *)row.indexes)[j];
}

KERNEL int32_t symbol_at(struct row row, size_t j)
{
    if (row.symbol_size == sizeof(int16_t))
        return ((const int16_t *)row.symbols)[j];
    return ((const int32_t *)row.symbols)[j];
}

/* The value is taken modulo 2^32, and fits the type. */
KERNEL void set_symbol(struct row row, size_t j, uint32_t value)
{
    if (row.symbol_size == sizeof(int16_t))
        ((uint16_t *)row.symbols)[j] = (uint16_t)value;
    else
        ((uint32_t *)row.symbols)[j] = value;
}

KERNEL struct row next_row(struct row row, const struct tile *tile)
{
    row.number++;
    row.indexes += tile->index_stride;
    row.symbols += tile->symbol_stride;
    return row;
}
