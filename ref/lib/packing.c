/* The index, termination and joining, for callers with their own coder. */
#include <stdlib.h>
#include <string.h>

#include "internal.h"

/* Hands over and frees what a call made. */
static bdp_status deliver(struct buffer made, bdp_status status, uint8_t *out, size_t capacity,
                          size_t *size)
{
    if (status == BDP_OK && made.failed)
        status = BDP_ERR_MEMORY;
    if (status == BDP_OK) {
        *size = made.size;
        if (made.size > capacity)
            status = BDP_ERR_CAPACITY;
        else if (made.size > 0)
            memcpy(out, made.data, made.size);
    }
    free(made.data);
    return status;
}

/* Room for b and, from `count` on, h. Past MAX_COUNT the codec refuses before it
 * looks at either. */
static uint64_t *new_index_arrays(size_t *count)
{
    if (*count > MAX_COUNT)
        *count = MAX_COUNT + 1;
    return calloc(2 * *count + 1, sizeof(uint64_t));
}

bdp_status bdp_index_encode(bdp_index code, const uint32_t *sizes, size_t count, uint8_t *out,
                            size_t capacity, size_t *size, bdp_error *error)
{
    struct bit_writer index = {0};
    bdp_error where = bdp_no_error();

    if ((sizes == NULL && count > 0) || (out == NULL && capacity > 0) || size == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    uint64_t *b = new_index_arrays(&count);

    if (b == NULL)
        return bdp_report(error, BDP_ERR_MEMORY, where);
    for (size_t i = 0; i < count; i++)
        b[i] = sizes[i];

    const bdp_status status = bdp_put_index(&index, code, b, b + count, count, &where);

    free(b);
    return bdp_report(error, deliver(index.bytes, status, out, capacity, size), where);
}

bdp_status bdp_index_decode(bdp_index code, const uint8_t *in, size_t size, uint32_t *sizes,
                            size_t count, size_t *used, bdp_error *error)
{
    struct bit_reader index = {.data = in, .size = 8 * (uint64_t)size};
    bdp_error where = bdp_no_error();

    if ((in == NULL && size > 0) || (sizes == NULL && count > 0))
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    uint64_t *b = new_index_arrays(&count);

    if (b == NULL)
        return bdp_report(error, BDP_ERR_MEMORY, where);

    const bdp_status status = bdp_get_index(&index, code, b, b + count, count, &where);
    const size_t reached = (size_t)((index.used + 7) / 8);

    for (size_t i = 0; i < count && status == BDP_OK; i++)
        sizes[i] = (uint32_t)b[i];
    if (used != NULL && status == BDP_OK)
        *used = reached;
    free(b);
    where.offset = (int64_t)reached - (status == BDP_ERR_BITS_END ? 0 : 1);
    return bdp_report(error, status, where);
}

bdp_status bdp_terminate(uint32_t low, uint32_t range, int *renormalized, int32_t *U, int32_t *V)
{
    if (renormalized == NULL || U == NULL || V == NULL)
        return BDP_ERR_ARGUMENT;

    const bdp_status status = bdp_check_state(range);

    if (status == BDP_OK) {
        const struct ending ending = bdp_ending(low, range);

        *renormalized = ending.renormalized;
        *U = ending.U;
        *V = ending.V;
    }
    return status;
}

/* Copies the body, since termination may carry into it. */
static bdp_status adopt(struct encoder *e, const bdp_stream *stream)
{
    if (stream == NULL || (stream->body == NULL && stream->size > 0))
        return BDP_ERR_ARGUMENT;
    e->low = stream->low;
    e->range = stream->range;
    bdp_put_bytes(&e->body, (struct bytes){stream->body, stream->size});
    return e->body.failed ? BDP_ERR_MEMORY : bdp_check_encoder(e);
}

/* [TERM-8] */
bdp_status bdp_join(bdp_layout layout, const bdp_stream *forward, const bdp_stream *backward,
                    uint8_t *out, size_t capacity, size_t *size, int *shared, bdp_error *error)
{
    struct encoder pair[2] = {0};
    struct buffer segment = {0};
    bdp_error where = bdp_no_error();
    bool is_shared = false;

    if ((out == NULL && capacity > 0) || size == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);
    if ((unsigned)layout > BDP_LAYOUT_FR)
        return bdp_report(error, BDP_ERR_LAYOUT, where);
    if (backward != NULL && layout == BDP_LAYOUT_UNI)
        return bdp_report(error, BDP_ERR_JOIN_LAYOUT, where);

    bdp_status status = adopt(&pair[0], forward);

    if (status != BDP_OK) {
        where.stream = 0;
    } else if (backward == NULL) {
        bdp_put_single(&segment, &pair[0]);
    } else {
        status = adopt(&pair[1], backward);
        if (status != BDP_OK)
            where.stream = 1;
        else
            is_shared = bdp_put_pair(&segment, &pair[0], &pair[1], layout);
    }
    if (shared != NULL)
        *shared = is_shared;
    free(pair[0].body.data);
    free(pair[1].body.data);
    return bdp_report(error, deliver(segment, status, out, capacity, size), where);
}
