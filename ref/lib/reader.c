/* Chapter 10: decoding the frames of a .bdp file. */
#include <stdlib.h>

#include "internal.h"

bdp_status bdp_reader_new(bdp_reader **reader, const bdp_options *options, const uint8_t *file,
                          size_t size, bdp_error *error)
{
    bdp_error where = bdp_no_error();

    if (reader == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);
    *reader = NULL;
    if (file == NULL && size > 0)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    bdp_reader *r = calloc(1, sizeof *r);

    if (r == NULL)
        return bdp_report(error, BDP_ERR_MEMORY, where);
    r->options = bdp_options_or_defaults(options);
    r->options.p.N_s = 1;

    bdp_status status = bdp_parse_file(r, (struct bytes){file, size}, &where);

    if (status == BDP_OK)
        status = bdp_decoder_new(&r->decoder, &r->options);
    if (status == BDP_OK)
        *reader = r;
    else
        bdp_reader_free(r);
    return bdp_report(error, status, where);
}

int64_t bdp_reader_info(const bdp_reader *reader, bdp_info info)
{
    if (reader == NULL)
        return -1;

    switch (info) {
    case BDP_INFO_VERSION:
        return FILE_VERSION;
    case BDP_INFO_FLAGS:
        return reader->header.flags & (BDP_FILE_SEQUENCE | BDP_FILE_INDEXED);
    case BDP_INFO_ELEMENT:
        return reader->header.element;
    case BDP_INFO_LAYOUT:
        return reader->options.p.layout;
    case BDP_INFO_INDEX:
        return reader->options.p.index;
    case BDP_INFO_SPLIT:
        return reader->options.p.split;
    case BDP_INFO_FRAMES:
        return (int64_t)reader->header.frames;
    case BDP_INFO_FRAME_SYMBOLS:
        return (int64_t)reader->header.frame_symbols;
    case BDP_INFO_STORED_TABLES:
        return (reader->header.flags & FILE_STORED_TABLES) != 0;
    default:
        return -1;
    }
}

const uint64_t *bdp_reader_shape(const bdp_reader *reader, size_t *rank)
{
    if (rank != NULL)
        *rank = reader != NULL ? reader->header.rank : 0;
    return reader != NULL ? reader->header.shape : NULL;
}

/* [FILE-7] */
static bdp_status decode_frame(bdp_decoder *decoder, const struct file_frame *frame,
                               const struct pass *pass, void *symbols, bdp_error *where)
{
    size_t used = 0;
    bdp_status status = bdp_decoder_resize(decoder, frame->N_s);

    if (status != BDP_OK)
        return status;

    /* Finish repeats the error of a failed start or pass. */
    (void)bdp_decoder_start(decoder, frame->bytes.data, frame->bytes.size, NULL);
    (void)bdp_decoder_pass(decoder, pass->tables, symbols, pass->symbol_type, pass->indexes,
                           pass->index_type, pass->count, NULL);
    status = bdp_decoder_finish(decoder, &used, where);

    if (status == BDP_OK && used != frame->bytes.size) {
        status = BDP_ERR_FILE_FRAME_SIZE;
        where->offset = (int64_t)used;
    }
    if (where->offset >= 0)
        where->offset += (int64_t)frame->offset;
    return status;
}

/* [FILE-8, FILE-9] */
bdp_status bdp_reader_frame(bdp_reader *reader, size_t frame, void *symbols, bdp_type symbol_type,
                            const void *indexes, bdp_type index_type, size_t count,
                            bdp_error *error)
{
    bdp_error where = bdp_no_error();

    if (reader == NULL || frame >= reader->header.frames)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    const struct pass pass = {reader->tables, indexes, index_type, symbol_type, count};
    bdp_status status = bdp_check_side(&reader->header, &pass, symbols);

    if (status == BDP_OK && (reader->header.flags & BDP_FILE_INDEXED) != 0 &&
        bdp_side_checksum(&pass) != reader->frames[frame].side_checksum)
        status = BDP_ERR_SIDE_DIFFERS;
    if (status == BDP_OK)
        status = decode_frame(reader->decoder, &reader->frames[frame], &pass, symbols, &where);
    if (status == BDP_OK)
        status = bdp_check_elements(reader->header.element, &pass, symbols, &where);

    where.frame = (int64_t)frame;
    return bdp_report(error, status, where);
}

void bdp_reader_free(bdp_reader *reader)
{
    if (reader == NULL)
        return;
    bdp_tables_free(reader->tables);
    bdp_decoder_free(reader->decoder);
    free(reader->frames);
    free(reader);
}
