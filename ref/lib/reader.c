/* Chapter 10: reading a .bdp file, from memory or from a source. */
#include <stdlib.h>

#include "internal.h"

/* A file in memory is scanned at once, so that its frames can come in any order.
 * The list grows with the blocks that are there, whatever the header claims. */
static bdp_status list_frames(bdp_reader *r, bdp_error *where)
{
    struct buffer list = {0};

    (void)bdp_reserve(&list, sizeof *r->frames);
    while (!bdp_scan_is_over(&r->scan) && !list.failed) {
        const struct file_frame frame = bdp_scan_frame(&r->scan);

        bdp_put_bytes(&list, (struct bytes){(const uint8_t *)&frame, sizeof frame});
    }
    r->frames = (void *)list.data;
    r->listed = list.size / sizeof *r->frames;
    if (list.failed)
        return BDP_ERR_MEMORY;
    *where = bdp_scan_to_end(&r->scan);
    return r->options.salvage && where->status != BDP_ERR_MEMORY ? BDP_OK : where->status;
}

static bdp_status open_reader(bdp_reader **reader, const bdp_options *options, struct input in,
                              bool has_input, bdp_error *error)
{
    bdp_error where = bdp_no_error();

    if (reader != NULL)
        *reader = NULL;
    if (reader == NULL || !has_input)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    bdp_reader *r = calloc(1, sizeof *r);

    if (r == NULL)
        return bdp_report(error, BDP_ERR_MEMORY, where);
    r->options = bdp_options_or_defaults(options);
    r->options.p.N_s = 1;
    r->scan.in = in;

    bdp_status status = bdp_parse_header(r, &where);

    if (status == BDP_OK)
        status = bdp_block_new(&r->block);
    if (status == BDP_OK && in.source == NULL)
        status = list_frames(r, &where);
    if (status == BDP_OK)
        *reader = r;
    else
        bdp_reader_free(r);
    return bdp_report(error, status, where);
}

bdp_status bdp_reader_new(bdp_reader **reader, const bdp_options *options, const uint8_t *file,
                          size_t size, bdp_error *error)
{
    return open_reader(reader, options, (struct input){.data = file, .end = size},
                       file != NULL || size == 0, error);
}

bdp_status bdp_reader_open(bdp_reader **reader, const bdp_options *options, bdp_source *source,
                           void *context, bdp_error *error)
{
    return open_reader(reader, options, (struct input){.source = source, .context = context},
                       source != NULL, error);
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

const bdp_tables *bdp_reader_tables(const bdp_reader *reader)
{
    return reader != NULL ? reader->stored : NULL;
}

/* A source is read on to frame `number`, and its bytes are copied, as it will
 * not keep them. */
static bdp_status take_frame(bdp_reader *r, uint64_t number, bdp_block *block, bdp_error *error)
{
    const bool streaming = r != NULL && r->frames == NULL;

    if (block != NULL) {
        block->writer = NULL;
        block->reader = NULL;
    }
    if (r == NULL || number >= r->header.frames || (streaming && number < r->scan.frame))
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());

    struct file_frame frame = !streaming && number < r->listed ? r->frames[number] : r->scan.fault;

    if (streaming) {
        while (r->scan.frame <= number && !bdp_scan_is_over(&r->scan))
            frame = bdp_scan_frame(&r->scan);
        r->next = number + 1;
    }
    if (frame.status != BDP_OK && !r->options.salvage)
        return bdp_report(error, frame.status, r->scan.first_fault);
    if (frame.status == BDP_OK && block != NULL && streaming) {
        block->bytes.size = 0;
        block->bytes.failed = false;
        bdp_put_bytes(&block->bytes, frame.bytes);
        frame.bytes.data = block->bytes.data;
        frame.status = block->bytes.failed ? BDP_ERR_MEMORY : BDP_OK;
    }
    if (frame.status == BDP_OK && block != NULL) {
        block->reader = r;
        block->number = number;
        block->frame = frame;
    }
    return bdp_report(error, frame.status, bdp_frame_fault(&frame, number));
}

bdp_status bdp_reader_next(bdp_reader *reader, bdp_block *block, bdp_error *error)
{
    return take_frame(reader, reader != NULL ? reader->next++ : 0, block, error);
}

bdp_status bdp_reader_frame(bdp_reader *reader, size_t frame, void *symbols, bdp_type symbol_type,
                            const void *indexes, bdp_type index_type, size_t count,
                            bdp_error *error)
{
    if (reader == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());

    /* The last frame is still at hand, as for another try with wider symbols. */
    bdp_block *block = reader->block;
    const bool held = block->reader != NULL && block->number == frame;
    const bdp_status status = held ? BDP_OK : take_frame(reader, frame, block, error);

    if (status != BDP_OK)
        return status;
    return bdp_block_decode(block, symbols, symbol_type, indexes, index_type, count, error);
}

bdp_status bdp_reader_finish(bdp_reader *reader, bdp_error *error)
{
    if (reader == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());

    const bdp_error fault = bdp_scan_to_end(&reader->scan);

    return bdp_report(error, fault.status, fault);
}

void bdp_reader_free(bdp_reader *reader)
{
    if (reader == NULL)
        return;
    bdp_tables_free(reader->stored);
    bdp_block_free(reader->block);
    bdp_scan_free(&reader->scan);
    free(reader->frames);
    free(reader);
}
