/* The public packer and unpacker: memory, arguments and sticky errors. */
#include <stdlib.h>

#include "codec/own.h"
#include "internal.h"

struct bdp_packer {
    struct parameters p;   /* N_s counts the streams added so far */
    struct buffer streams; /* of struct open_stream */
    struct buffer out;
    bdp_error error;
};

struct bdp_unpacker {
    size_t count;
    struct buffer streams[];
};

/* Checks the parameters, and makes room for b and h. The caller frees b. */
static bdp_status start_frame(struct own_frame *f)
{
    const bdp_status status = bdp_check_parameters(&f->p);

    if (status != BDP_OK)
        return status;
    f->b = calloc(2 * f->p.N_s + 1, sizeof *f->b);
    if (f->b == NULL)
        return BDP_ERR_MEMORY;
    f->h = f->b + f->p.N_s;
    return BDP_OK;
}

/* ---- Packing ----------------------------------------------------------- */

static struct open_stream *streams_of(const bdp_packer *packer)
{
    return (void *)packer->streams.data;
}

static void empty_packer(bdp_packer *packer)
{
    for (size_t k = 0; k < packer->streams.size / sizeof(struct open_stream); k++)
        free(streams_of(packer)[k].body.data);
    free(packer->streams.data);
    packer->streams = (struct buffer){0};
    packer->p.N_s = 0;
    packer->error = bdp_no_error();
}

bdp_status bdp_packer_new(bdp_packer **packer, const bdp_options *options)
{
    if (packer == NULL)
        return BDP_ERR_ARGUMENT;
    *packer = calloc(1, sizeof **packer);
    if (*packer == NULL)
        return BDP_ERR_MEMORY;
    (*packer)->p = bdp_options_or_defaults(options).p;
    empty_packer(*packer);
    return BDP_OK;
}

/* Takes a stream that was opened with `status`, unless the frame is lost. */
static bdp_status add(bdp_packer *packer, struct open_stream stream, bdp_status status,
                      bdp_error *error)
{
    if (packer == NULL || packer->error.status != BDP_OK) {
        free(stream.body.data);
        return packer == NULL ? bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error())
                              : bdp_report(error, packer->error.status, packer->error);
    }
    packer->p.N_s++;
    if (status == BDP_OK)
        status = bdp_check_parameters(&packer->p);
    if (status == BDP_OK && !bdp_reserve(&packer->streams, sizeof stream))
        status = BDP_ERR_MEMORY;
    if (status == BDP_OK) {
        bdp_put_bytes(&packer->streams, (struct bytes){(const uint8_t *)&stream, sizeof stream});
    } else {
        free(stream.body.data);
        packer->error.status = status;
        packer->error.stream = (int64_t)packer->p.N_s - 1;
    }
    return bdp_report(error, status, packer->error);
}

static bool is_well_formed(const bdp_state *state)
{
    if (state == NULL || (state->body == NULL && state->size > 0))
        return false;
    for (size_t i = 0; i < sizeof state->reserved / sizeof *state->reserved; i++) {
        if (state->reserved[i] != 0)
            return false;
    }
    return true;
}

bdp_status bdp_packer_add(bdp_packer *packer, const bdp_state *state, bdp_error *error)
{
    struct open_stream stream = {0};
    const bdp_status status =
        is_well_formed(state) ? bdp_open_state(&stream, state) : BDP_ERR_ARGUMENT;

    return add(packer, stream, status, error);
}

bdp_status bdp_packer_add_bytes(bdp_packer *packer, const uint8_t *bytes, size_t size,
                                bdp_error *error)
{
    struct open_stream stream = {0};
    const bdp_status status = bytes != NULL || size == 0
                                  ? bdp_open_bytes(&stream, (struct bytes){bytes, size})
                                  : BDP_ERR_ARGUMENT;

    return add(packer, stream, status, error);
}

bdp_status bdp_packer_finish(bdp_packer *packer, const uint8_t **frame, size_t *size,
                             bdp_error *error)
{
    if (packer == NULL || frame == NULL || size == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());

    struct own_frame f = {.p = packer->p};
    bdp_error where = packer->error;
    bdp_status status = where.status == BDP_OK ? start_frame(&f) : where.status;

    packer->out.size = 0;
    packer->out.failed = false;
    if (status == BDP_OK)
        status = bdp_put_own_frame(&packer->out, &f, streams_of(packer), &where);
    free(f.b);
    empty_packer(packer);
    *frame = status == BDP_OK ? packer->out.data : NULL;
    *size = status == BDP_OK ? packer->out.size : 0;
    return bdp_report(error, status, where);
}

void bdp_packer_free(bdp_packer *packer)
{
    if (packer == NULL)
        return;
    empty_packer(packer);
    free(packer->out.data);
    free(packer);
}

/* ---- Unpacking --------------------------------------------------------- */

/* The byte to blame: the first that is missing, or else the last that the index reached. */
static int64_t offset_of(bdp_status status, const struct own_frame *f, size_t size)
{
    if (status == BDP_ERR_BITS_END || status == BDP_ERR_FRAME_TRUNCATED)
        return (int64_t)size;
    return status == BDP_ERR_MEMORY ? -1 : (int64_t)f->index_size - 1;
}

bdp_status bdp_unpacker_new(bdp_unpacker **unpacker, const bdp_options *options,
                            const uint8_t *frame, size_t size, size_t count, size_t padding,
                            size_t *used, bdp_error *error)
{
    struct own_frame f = {.p = bdp_options_or_defaults(options).p};
    bdp_error where = bdp_no_error();
    bdp_unpacker *u = NULL;

    if (unpacker == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);
    f.p.N_s = count;

    bdp_status status = frame != NULL || size == 0 ? start_frame(&f) : BDP_ERR_ARGUMENT;

    if (status == BDP_OK) {
        u = calloc(1, sizeof *u + count * sizeof *u->streams);
        status = BDP_ERR_MEMORY;
    }
    if (u != NULL) {
        u->count = count;
        status = bdp_get_own_frame((struct bytes){frame, size}, &f, u->streams, padding, &where);
        where.offset = offset_of(status, &f, size);
    }
    if (status != BDP_OK)
        bdp_unpacker_free(u);
    else if (used != NULL)
        *used = f.index_size + (size_t)f.h[bdp_segment_count(&f.p)];
    *unpacker = status == BDP_OK ? u : NULL;
    free(f.b);
    return bdp_report(error, status, where);
}

bdp_status bdp_unpacker_stream(const bdp_unpacker *unpacker, size_t stream, const uint8_t **bytes,
                               size_t *size)
{
    if (unpacker == NULL || stream >= unpacker->count || bytes == NULL || size == NULL)
        return BDP_ERR_ARGUMENT;
    *bytes = unpacker->streams[stream].data;
    *size = unpacker->streams[stream].size;
    return BDP_OK;
}

void bdp_unpacker_free(bdp_unpacker *unpacker)
{
    for (size_t k = 0; unpacker != NULL && k < unpacker->count; k++)
        free(unpacker->streams[k].data);
    free(unpacker);
}
