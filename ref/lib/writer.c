/* Chapter 10: writing a .bdp file. */
#include <stdlib.h>

#include "internal.h"

/* [FILE-2] */
static void put_number(struct buffer *out, uint64_t n)
{
    uint8_t bytes[MAX_NUMBER_SIZE];
    const size_t size = bdp_format_number(bytes, n);

    bdp_put_bytes(out, (struct bytes){bytes, size});
}

/* [FILE-3] */
static void format_checksum(uint8_t out[CHECKSUM_SIZE], uint32_t value)
{
    for (unsigned byte = 0; byte < CHECKSUM_SIZE; byte++)
        out[byte] = (uint8_t)(value >> 8 * byte);
}

/* [FILE-3] Writes a block that holds `fields` and then `rest`. The checksum takes
 * in all that was written from `start` on. */
static bdp_status put_block(bdp_writer *w, size_t start, struct bytes fields, struct bytes rest)
{
    uint8_t checksum[CHECKSUM_SIZE];

    (void)bdp_reserve(&w->out, MAX_NUMBER_SIZE + fields.size + rest.size + sizeof checksum);
    put_number(&w->out, (uint64_t)fields.size + rest.size);
    bdp_put_bytes(&w->out, fields);
    bdp_put_bytes(&w->out, rest);
    if (w->out.failed)
        return BDP_ERR_MEMORY;
    w->crc = bdp_crc(w->crc, (struct bytes){w->out.data + start, w->out.size - start});
    format_checksum(checksum, w->crc);
    bdp_put_bytes(&w->out, (struct bytes){checksum, sizeof checksum});
    return BDP_OK;
}

/* [FILE-6] */
static void put_tables(struct buffer *out, const bdp_tables *tables)
{
    put_number(out, tables->count);
    for (size_t t = 0; t < tables->count; t++) {
        const struct table *table = &tables->rows[t];
        const int64_t offset = table->offset;

        put_number(out, (uint64_t)(offset >= 0 ? 2 * offset : -2 * offset - 1));
        put_number(out, table->length - 1);
        for (size_t s = 1; s < table->length; s++)
            put_number(out, table->cdf[s] - table->cdf[s - 1]);
    }
}

/* [FILE-1, FILE-4, FILE-5] */
static bdp_status put_header(bdp_writer *w)
{
    const struct parameters *p = &w->options.p;
    const uint8_t fixed[] = {(uint8_t)w->header.flags,   (uint8_t)p->layout,
                             (uint8_t)p->index,          (uint8_t)p->split,
                             (uint8_t)w->header.element, (uint8_t)w->header.rank};
    struct buffer fields = {0};

    bdp_put_bytes(&fields, (struct bytes){fixed, sizeof fixed});
    for (size_t i = 0; i < w->header.rank; i++)
        put_number(&fields, w->header.shape[i]);
    if (w->stored != NULL)
        put_tables(&fields, w->stored);

    bdp_put_bytes(&w->out, (struct bytes){(const uint8_t *)FILE_MAGIC, FILE_MAGIC_SIZE});
    bdp_put_byte(&w->out, FILE_VERSION);
    w->out.failed |= fields.failed;

    const bdp_status status =
        put_block(w, 0, (struct bytes){fields.data, fields.size}, (struct bytes){0});

    free(fields.data);
    return status;
}

bdp_status bdp_writer_new(bdp_writer **writer, const bdp_options *options, const bdp_tables *tables,
                          bdp_type element, const uint64_t *shape, size_t rank, unsigned flags,
                          bdp_error *error)
{
    const bdp_error nowhere = bdp_no_error();

    if (writer == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, nowhere);
    *writer = NULL;
    if (shape == NULL && rank > 0)
        return bdp_report(error, BDP_ERR_ARGUMENT, nowhere);
    if (rank > MAX_RANK)
        return bdp_report(error, BDP_ERR_FILE_SHAPE, nowhere);
    if (flags >= FILE_STORED_TABLES)
        return bdp_report(error, BDP_ERR_FILE_FLAGS, nowhere);

    bdp_writer *w = calloc(1, sizeof *w);

    if (w == NULL)
        return bdp_report(error, BDP_ERR_MEMORY, nowhere);
    w->header.flags = flags | (tables != NULL ? FILE_STORED_TABLES : 0);
    w->header.element = element;
    w->header.rank = rank;
    for (size_t i = 0; i < rank; i++)
        w->header.shape[i] = shape[i];
    w->options = bdp_options_or_defaults(options);
    w->stored = tables;
    w->table_count = bdp_tables_count(tables);

    bdp_status status = bdp_check_header(&w->header);

    if (status == BDP_OK)
        status = bdp_block_new(&w->block);
    if (status == BDP_OK)
        status = put_header(w);
    if (status == BDP_OK)
        *writer = w;
    else
        bdp_writer_free(w);
    return bdp_report(error, status, nowhere);
}

/* Frames without symbols depend on their parameters alone, so one is coded for all. */
static bool holds_empty_frame(const bdp_block *block, const struct parameters *p)
{
    if (block->writer == NULL || !block->is_empty)
        return false;

    const struct parameters *held = &block->encoder->frame.p;

    return held->N_s == p->N_s && held->layout == p->layout && held->index == p->index;
}

/* [FILE-7, FILE-8, FILE-9] */
static bdp_status encode_frame(bdp_block *block, const bdp_writer *w, size_t streams,
                               struct pass *pass, const void *symbols, bdp_error *where)
{
    const bool searching = streams == 0 && w->options.max_overhead > 0;
    bdp_options options = w->options;
    double payload_bits = 0;
    bdp_status status =
        bdp_block_prepare(block, &w->header, w->stored, pass, symbols, &block->frame.side_checksum);

    options.p.N_s = searching ? 1 : streams > 0 ? streams : options.p.N_s;
    if (status == BDP_OK && pass->count == 0 && holds_empty_frame(block, &options.p))
        return BDP_OK;
    if (status == BDP_OK)
        status = bdp_check_elements(w->header.element, pass, symbols, where);
    if (status == BDP_OK)
        status = bdp_block_encoder(block, &options);
    if (status != BDP_OK)
        return status;
    if (searching && pass->count > 0)
        return block->number > 0 && !w->has_begun
                   ? BDP_ERR_ARGUMENT
                   : bdp_search_streams(block, w, pass, symbols, where);

    status = bdp_block_try(block, options.p.N_s, pass, symbols, &payload_bits, where);
    if (status == BDP_OK)
        bdp_block_keep(block, payload_bits);
    return status;
}

bdp_status bdp_block_encode(bdp_block *block, const bdp_writer *writer, uint64_t frame,
                            size_t streams, const void *symbols, bdp_type symbol_type,
                            const void *indexes, bdp_type index_type, size_t count,
                            bdp_error *error)
{
    struct pass pass = {NULL, indexes, index_type, symbol_type, count};
    bdp_error where = bdp_no_error();
    bdp_status status = BDP_ERR_ARGUMENT;

    if (block == NULL)
        return bdp_report(error, status, where);
    block->reader = NULL;
    block->number = frame;
    block->correction = 1;

    /* A table that was added after the header was written is not in the file. */
    if (writer != NULL && frame < writer->header.frames &&
        bdp_tables_count(writer->stored) == writer->table_count) {
        status = encode_frame(block, writer, streams, &pass, symbols, &where);
        where.frame = (int64_t)frame;
    }
    block->writer = status == BDP_OK ? writer : NULL;
    block->is_empty = count == 0;
    return bdp_report(error, status, where);
}

/* [FILE-7] */
bdp_status bdp_writer_put(bdp_writer *writer, const bdp_block *block, bdp_error *error)
{
    bdp_error where = bdp_no_error();
    uint8_t fields[MAX_NUMBER_SIZE + CHECKSUM_SIZE];

    if (writer == NULL || block == NULL || block->writer != writer ||
        block->number != writer->frames)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    size_t size = bdp_format_number(fields, block->frame.N_s);

    if ((writer->header.flags & BDP_FILE_INDEXED) != 0) {
        format_checksum(fields + size, block->frame.side_checksum);
        size += CHECKSUM_SIZE;
    }

    const bdp_status status =
        put_block(writer, writer->out.size, (struct bytes){fields, size}, block->frame.bytes);

    where.frame = (int64_t)writer->frames;
    if (status == BDP_OK && writer->frames++ == 0) {
        writer->correction = block->correction;
        writer->has_begun = true;
    }
    return bdp_report(error, status, where);
}

bdp_status bdp_writer_frame(bdp_writer *writer, size_t streams, const void *symbols,
                            bdp_type symbol_type, const void *indexes, bdp_type index_type,
                            size_t count, bdp_error *error)
{
    if (writer == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());

    const bdp_status status =
        bdp_block_encode(writer->block, writer, writer->frames, streams, symbols, symbol_type,
                         indexes, index_type, count, error);

    return status == BDP_OK ? bdp_writer_put(writer, writer->block, error) : status;
}

static bdp_status hand_over(const bdp_writer *writer, bool in_order, const uint8_t **bytes,
                            size_t *size, bdp_error *error)
{
    if (writer != NULL && writer->out.failed)
        return bdp_report(error, BDP_ERR_MEMORY, bdp_no_error());
    if (writer == NULL || bytes == NULL || size == NULL || !in_order)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());
    *bytes = writer->out.data;
    *size = writer->out.size;
    return bdp_report(error, BDP_OK, bdp_no_error());
}

bdp_status bdp_writer_take(bdp_writer *writer, const uint8_t **bytes, size_t *size,
                           bdp_error *error)
{
    const bdp_status status = hand_over(writer, true, bytes, size, error);

    if (writer != NULL && status == BDP_OK)
        writer->out.size = 0;
    return status;
}

bdp_status bdp_writer_finish(bdp_writer *writer, const uint8_t **file, size_t *size,
                             bdp_error *error)
{
    return hand_over(writer, writer != NULL && writer->frames == writer->header.frames, file, size,
                     error);
}

void bdp_writer_free(bdp_writer *writer)
{
    if (writer == NULL)
        return;
    bdp_block_free(writer->block);
    free(writer->out.data);
    free(writer);
}
