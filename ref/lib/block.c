/* One frame of a file, with the coder and the tables that it needs. */
#include <stdlib.h>

#include "internal.h"

bdp_status bdp_block_new(bdp_block **block)
{
    if (block == NULL)
        return BDP_ERR_ARGUMENT;
    *block = calloc(1, sizeof **block);
    return *block != NULL ? BDP_OK : BDP_ERR_MEMORY;
}

double bdp_block_measure(const bdp_block *block, bdp_measure measure)
{
    if (block == NULL || (block->writer == NULL && block->reader == NULL))
        return -1;

    switch (measure) {
    case BDP_MEASURE_STREAMS:
        return (double)block->frame.N_s;
    case BDP_MEASURE_BYTES:
        return (double)block->frame.bytes.size;
    case BDP_MEASURE_PAYLOAD_BITS:
        return block->writer != NULL ? block->payload_bits : -1;
    default:
        return -1;
    }
}

void bdp_block_free(bdp_block *block)
{
    if (block == NULL)
        return;
    bdp_encoder_free(block->encoder);
    bdp_decoder_free(block->decoder);
    bdp_tables_free(block->built_in);
    free(block->bytes.data);
    free(block);
}

/* [FILE-6, FILE-8] Checks a frame's arrays, and gives the pass its tables. Most of
 * the built-in set's cost is in wide tables that few frames use, so a block makes
 * only those up to its largest index. */
bdp_status bdp_block_prepare(bdp_block *block, const struct file_header *header,
                             const bdp_tables *stored, struct pass *pass, const void *symbols,
                             uint32_t *side_checksum)
{
    bdp_status status = BDP_OK;

    if (stored == NULL && block->built_in == NULL)
        status = bdp_tables_new(&block->built_in);
    pass->tables = stored != NULL ? stored : block->built_in;
    if (status == BDP_OK)
        status = bdp_check_side(header, pass, symbols);
    if (status != BDP_OK)
        return status;

    const struct side_summary side = bdp_summarize_side(pass);

    *side_checksum = side.checksum;
    return stored != NULL ? BDP_OK : bdp_extend_gaussian(block->built_in, side.largest);
}

static bool same_engine(const bdp_options *a, const bdp_options *b)
{
    return a->engine == b->engine && a->threads == b->threads;
}

/* ---- Encoding ---------------------------------------------------------- */

bdp_status bdp_block_encoder(bdp_block *block, const bdp_options *options)
{
    if (block->encoder != NULL && same_engine(&block->encoder->options, options)) {
        block->encoder->options = *options;
        block->encoder->frame.p = options->p;
        return BDP_OK;
    }
    bdp_encoder_free(block->encoder);
    return bdp_encoder_new(&block->encoder, options);
}

bdp_status bdp_block_try(bdp_block *block, size_t N_s, const struct pass *pass, const void *symbols,
                         double *payload_bits, bdp_error *where)
{
    struct bytes frame;
    const bdp_status status = bdp_encoder_resize(block->encoder, N_s);

    if (status != BDP_OK)
        return status;

    /* Finish repeats the error of a failed pass. */
    (void)bdp_encoder_pass(block->encoder, pass->tables, symbols, pass->symbol_type, pass->indexes,
                           pass->index_type, pass->count, NULL);
    *payload_bits = bdp_encoder_payload(block->encoder);
    return bdp_encoder_finish(block->encoder, &frame.data, &frame.size, where);
}

void bdp_block_keep(bdp_block *block, double payload_bits)
{
    const struct buffer frame = block->encoder->out;

    block->encoder->out = block->bytes;
    block->bytes = frame;
    block->frame.bytes = (struct bytes){frame.data, frame.size};
    block->frame.N_s = block->encoder->frame.p.N_s;
    block->payload_bits = payload_bits;
}

/* ---- Decoding ---------------------------------------------------------- */

static bdp_status suit_decoder(bdp_block *block, const bdp_options *options)
{
    if (block->decoder != NULL && same_engine(&block->decoder->options, options)) {
        block->decoder->options = *options;
        block->decoder->frame.p = options->p;
        return BDP_OK;
    }
    bdp_decoder_free(block->decoder);
    return bdp_decoder_new(&block->decoder, options);
}

/* [FILE-7] */
static bdp_status decode_frame(bdp_block *block, const struct pass *pass, void *symbols,
                               bdp_error *where)
{
    const struct file_frame *frame = &block->frame;
    const bdp_options *options = &block->reader->options;
    size_t used = 0;

    /* Salvage goes on after a refusal, so it must not pay for streams that have no bytes. */
    if (options->salvage && frame->N_s > 2 * (uint64_t)frame->bytes.size) {
        where->offset = (int64_t)(frame->offset + frame->bytes.size);
        return BDP_ERR_FRAME_TRUNCATED;
    }

    bdp_status status = suit_decoder(block, options);

    if (status == BDP_OK)
        status = bdp_decoder_resize(block->decoder, frame->N_s);
    if (status != BDP_OK)
        return status;

    /* Finish repeats the error of a failed start or pass. */
    (void)bdp_decoder_start(block->decoder, frame->bytes.data, frame->bytes.size, NULL);
    (void)bdp_decoder_pass(block->decoder, pass->tables, symbols, pass->symbol_type, pass->indexes,
                           pass->index_type, pass->count, NULL);
    status = bdp_decoder_finish(block->decoder, &used, where);

    if (status == BDP_OK && used != frame->bytes.size) {
        status = BDP_ERR_FILE_FRAME_SIZE;
        where->offset = (int64_t)used;
    }
    if (where->offset >= 0)
        where->offset += (int64_t)frame->offset;
    return status;
}

/* [FILE-8, FILE-9] */
bdp_status bdp_block_decode(bdp_block *block, void *symbols, bdp_type symbol_type,
                            const void *indexes, bdp_type index_type, size_t count,
                            bdp_error *error)
{
    bdp_error where = bdp_no_error();

    if (block == NULL || block->reader == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    const struct file_header *header = &block->reader->header;
    struct pass pass = {NULL, indexes, index_type, symbol_type, count};
    uint32_t checksum = 0;
    bdp_status status =
        bdp_block_prepare(block, header, block->reader->stored, &pass, symbols, &checksum);

    if (status == BDP_OK && checksum != block->frame.side_checksum)
        status = BDP_ERR_SIDE_DIFFERS;
    if (status == BDP_OK)
        status = decode_frame(block, &pass, symbols, &where);
    if (status == BDP_OK)
        status = bdp_check_elements(header->element, &pass, symbols, &where);

    where.frame = (int64_t)block->number;
    return bdp_report(error, status, where);
}
