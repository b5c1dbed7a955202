/* The public decoder: memory, the order of calls, and the byte that is to blame. */
#include <stdlib.h>
#include <string.h>

#include "internal.h"

bdp_status bdp_decoder_resize(bdp_decoder *decoder, size_t N_s)
{
    struct frame_decoder frame = decoder->frame;

    frame.p.N_s = N_s;

    const bdp_status status = bdp_check_parameters(&frame.p);

    if (status != BDP_OK)
        return status;
    if (N_s > decoder->capacity) {
        /* One block: the streams, then b and h. */
        frame.streams = calloc(N_s + 1, sizeof *frame.streams + 2 * sizeof *frame.b);
        if (frame.streams == NULL)
            return BDP_ERR_MEMORY;
        frame.b = (uint64_t *)(frame.streams + N_s);
        frame.h = frame.b + N_s;
        free(decoder->frame.streams);
        decoder->capacity = N_s;
    }
    decoder->frame = frame;
    return BDP_OK;
}

/* With no frame open, every call but start is out of order. */
static void close_frame(bdp_decoder *decoder)
{
    decoder->error = bdp_no_error();
    decoder->error.status = BDP_ERR_ARGUMENT;
    bdp_stop_engine(&decoder->engine);
}

bdp_status bdp_decoder_new(bdp_decoder **decoder, const bdp_options *options)
{
    if (decoder == NULL)
        return BDP_ERR_ARGUMENT;
    *decoder = calloc(1, sizeof **decoder);
    if (*decoder == NULL)
        return BDP_ERR_MEMORY;

    bdp_decoder *d = *decoder;

    d->options = bdp_options_or_defaults(options);
    d->frame.p = d->options.p;
    d->engine = bdp_engine_of(d->options.engine, d->options.threads);
    close_frame(d);

    const bdp_status status = bdp_decoder_resize(d, d->options.p.N_s);

    if (status != BDP_OK) {
        bdp_decoder_free(d);
        *decoder = NULL;
    }
    return status;
}

uint64_t bdp_frame_offset(const struct frame_decoder *f, size_t k, uint64_t j)
{
    const size_t i = bdp_segment_of(&f->p, k);
    const uint64_t last = f->b[i] - 1;
    const uint64_t depth = j < last ? j : last;

    return f->index_size + f->h[i] + (f->streams[k].in.direction == FORWARD ? depth : last - depth);
}

/* Records how a step ended. Where a stream is at fault, so is the byte that it
 * has reached. */
static void settle(bdp_decoder *decoder, bdp_status status)
{
    bdp_error *where = &decoder->error;

    where->status = status;
    if (status == BDP_OK || status == BDP_ERR_TABLE_INDEX || where->stream < 0)
        return;

    const size_t k = (size_t)where->stream;
    const struct decoder *d = &decoder->frame.streams[k];
    const bool at_end = status == BDP_ERR_TERMINATOR || status == BDP_ERR_SEGMENT_SIZE;

    where->offset = (int64_t)bdp_frame_offset(&decoder->frame, k,
                                              at_end ? bdp_stream_end(d).L - 1 : d->shifted);
}

bdp_status bdp_decoder_start(bdp_decoder *decoder, const uint8_t *frame, size_t size,
                             bdp_error *error)
{
    if (decoder == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());
    close_frame(decoder);
    if (frame == NULL && size > 0)
        return bdp_report(error, BDP_ERR_ARGUMENT, decoder->error);

    bdp_error *where = &decoder->error;

    settle(decoder, bdp_open_frame(&decoder->frame, (struct bytes){frame, size}, where));
    if (where->status == BDP_OK)
        bdp_take_decoders(&decoder->engine, &decoder->frame);
    else if (where->status == BDP_ERR_BITS_END || where->status == BDP_ERR_FRAME_TRUNCATED)
        where->offset = (int64_t)size;
    else if (where->status != BDP_ERR_MEMORY && where->stream < 0)
        where->offset = (int64_t)decoder->frame.index_size - 1;
    return bdp_report(error, where->status, *where);
}

static bdp_status decode_apart(bdp_decoder *decoder, const struct pass *pass, void *symbols)
{
    bdp_status status = BDP_OK;

    if (bdp_engine_suits(&decoder->engine, pass))
        return bdp_fast_decode(&decoder->engine, &decoder->frame, pass, symbols, &decoder->error);
    for (size_t i = 0; i < pass->count && status == BDP_OK; i++)
        status = bdp_decode_symbol(&decoder->frame, pass, symbols, i, &decoder->error);
    return status;
}

/* Engines read and write in different orders, so none may see indexes that the
 * symbols will replace. */
static bdp_status decode_pass(bdp_decoder *decoder, struct pass pass, void *symbols)
{
    const bdp_status checked = bdp_check_pass(&pass, symbols);
    const size_t symbols_size = pass.count * (pass.symbol_type == BDP_INT16 ? 2 : 4);
    const size_t indexes_size = pass.count * (pass.index_type == BDP_UINT8 ? 1 : 4);
    const uintptr_t gap = (uintptr_t)pass.indexes - (uintptr_t)symbols;

    if (checked != BDP_OK || pass.count == 0)
        return checked;
    if (pass.indexes == NULL || (gap >= symbols_size && 0 - gap >= indexes_size))
        return decode_apart(decoder, &pass, symbols);

    void *copy = malloc(indexes_size);

    if (copy == NULL)
        return BDP_ERR_MEMORY;
    pass.indexes = memcpy(copy, pass.indexes, indexes_size);

    const bdp_status status = decode_apart(decoder, &pass, symbols);

    free(copy);
    return status;
}

bdp_status bdp_decoder_pass(bdp_decoder *decoder, const bdp_tables *tables, void *symbols,
                            bdp_type symbol_type, const void *indexes, bdp_type index_type,
                            size_t count, bdp_error *error)
{
    const struct pass pass = {tables, indexes, index_type, symbol_type, count};

    if (decoder == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());
    if (decoder->error.status == BDP_OK)
        settle(decoder, decode_pass(decoder, pass, symbols));
    return bdp_report(error, decoder->error.status, decoder->error);
}

bdp_status bdp_decoder_finish(bdp_decoder *decoder, size_t *used, bdp_error *error)
{
    if (decoder == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());

    const struct frame_decoder *f = &decoder->frame;

    bdp_return_decoders(&decoder->engine, &decoder->frame);
    if (decoder->error.status == BDP_OK)
        settle(decoder, bdp_end_check(f, &decoder->error));
    if (decoder->error.status != BDP_OK)
        return bdp_report(error, decoder->error.status, decoder->error);

    if (used != NULL)
        *used = f->index_size + (size_t)f->h[bdp_segment_count(&f->p)];
    close_frame(decoder);
    return bdp_report(error, BDP_OK, decoder->error);
}

void bdp_decoder_free(bdp_decoder *decoder)
{
    if (decoder == NULL)
        return;
    bdp_engine_free(&decoder->engine);
    free(decoder->frame.streams);
    free(decoder);
}
