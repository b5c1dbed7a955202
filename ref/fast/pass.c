/* A caller's typed arrays, fed to the readable codec one symbol at a time. */
#include "fast.h"

/* So far into a pass, a stream that leaves its segment is left to the end check. */
#define PATIENT_SYMBOLS 65536

bdp_error bdp_no_error(void)
{
    return (bdp_error){BDP_OK, -1, -1, -1, -1, -1, {-1, -1, -1, -1}};
}

/* [LIM-1] */
bdp_status bdp_check_pass(const struct pass *pass, const void *symbols)
{
    if (pass->symbol_type != BDP_INT16 && pass->symbol_type != BDP_INT32)
        return BDP_ERR_ARGUMENT;
    if (pass->indexes != NULL && pass->index_type != BDP_UINT8 && pass->index_type != BDP_UINT32 &&
        pass->index_type != BDP_INT32)
        return BDP_ERR_ARGUMENT;
    if (pass->count > 0 && (symbols == NULL || pass->tables == NULL))
        return BDP_ERR_ARGUMENT;

    const uint64_t count = pass->count;

    return count > MAX_SYMBOLS ? BDP_ERR_PASS_LENGTH : BDP_OK;
}

/* A negative int32 reads as 2^31 or more, which names no table. */
uint32_t bdp_index_at(const struct pass *pass, size_t i)
{
    if (pass->indexes == NULL)
        return 0;
    if (pass->index_type == BDP_UINT8)
        return ((const uint8_t *)pass->indexes)[i];
    return ((const uint32_t *)pass->indexes)[i];
}

int32_t bdp_symbol_at(const struct pass *pass, const void *symbols, size_t i)
{
    if (pass->symbol_type == BDP_INT16)
        return ((const int16_t *)symbols)[i];
    return ((const int32_t *)symbols)[i];
}

static bdp_status store_symbol(const struct pass *pass, void *symbols, size_t i, int32_t x)
{
    if (pass->symbol_type == BDP_INT32)
        ((int32_t *)symbols)[i] = x;
    else if (x >= INT16_MIN && x <= INT16_MAX)
        ((int16_t *)symbols)[i] = (int16_t)x;
    else
        return BDP_ERR_SYMBOL_TYPE;
    return BDP_OK;
}

static void blame(bdp_error *where, size_t k, uint32_t table, size_t i)
{
    where->stream = (int64_t)k;
    where->table = table;
    where->position = (int64_t)i;
}

/* [FRAME-5, TAB-5] */
bdp_status bdp_encode_symbol(struct frame_encoder *f, const struct pass *pass, const void *symbols,
                             size_t i, bdp_error *where)
{
    const size_t k = bdp_stream_of(&f->p, i, pass->count);
    const uint32_t t = bdp_index_at(pass, i);
    const bdp_status status =
        t < pass->tables->count
            ? bdp_put_value(&f->streams[k], &pass->tables->rows[t], bdp_symbol_at(pass, symbols, i))
            : BDP_ERR_TABLE_INDEX;

    if (status != BDP_OK)
        blame(where, k, t, i);
    return status;
}

/* [FRAME-5, TAB-5] A stream has at least one byte more than it has shifted, so one that
 * has shifted its whole segment cannot pass [FRAME-7], however long the pass goes on. */
bdp_status bdp_decode_symbol(struct frame_decoder *f, const struct pass *pass, void *symbols,
                             size_t i, bdp_error *where)
{
    const size_t k = bdp_stream_of(&f->p, i, pass->count);
    const uint32_t t = bdp_index_at(pass, i);
    struct decoder *d = &f->streams[k];
    const uint64_t shifted = d->shifted;
    int32_t x = 0;
    bdp_status status = t < pass->tables->count ? bdp_get_value(d, &pass->tables->rows[t], &x)
                                                : BDP_ERR_TABLE_INDEX;

    if (d->shifted >= d->in.segment.size && d->shifted > shifted && i >= PATIENT_SYMBOLS &&
        status == BDP_OK)
        status = BDP_ERR_SEGMENT_SIZE;
    if (status == BDP_OK)
        status = store_symbol(pass, symbols, i, x);
    if (status != BDP_OK)
        blame(where, k, t, i);
    return status;
}
