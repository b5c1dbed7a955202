/* Chapter 10: writing a .bdp file. */
#include <stdlib.h>

#include "internal.h"

struct bdp_writer {
    struct file_header header;
    const bdp_tables *tables;
    size_t table_count;
    bdp_tables *built_in;
    bdp_encoder *encoder;
    uint64_t frames; /* written so far */
    struct crc crc;
    struct buffer out;
};

/* [FILE-2] */
static void put_number(struct buffer *out, uint64_t n)
{
    uint8_t bytes[MAX_NUMBER_SIZE];
    const size_t size = bdp_format_number(bytes, n);

    bdp_put_bytes(out, (struct bytes){bytes, size});
}

/* [FILE-3] */
static void put_checksum(struct buffer *out, uint32_t value)
{
    for (unsigned byte = 0; byte < 4; byte++)
        bdp_put_byte(out, (uint8_t)(value >> 8 * byte));
}

/* [FILE-3] Writes a block that holds `fields` and then `rest`; frees `fields`.
 * The checksum takes in all that was written from `start` on. */
static bdp_status put_block(bdp_writer *w, size_t start, struct buffer fields, struct bytes rest)
{
    w->out.failed |= fields.failed;
    put_number(&w->out, (uint64_t)fields.size + rest.size);
    bdp_put_bytes(&w->out, (struct bytes){fields.data, fields.size});
    bdp_put_bytes(&w->out, rest);
    free(fields.data);
    if (!w->out.failed)
        bdp_add_crc(&w->crc, (struct bytes){w->out.data + start, w->out.size - start});
    put_checksum(&w->out, w->crc.value);
    return w->out.failed ? BDP_ERR_MEMORY : BDP_OK;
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
    const struct parameters *p = &w->encoder->options.p;
    const uint8_t fixed[] = {(uint8_t)w->header.flags,   (uint8_t)p->layout,
                             (uint8_t)p->index,          (uint8_t)p->split,
                             (uint8_t)w->header.element, (uint8_t)w->header.rank};
    struct buffer fields = {0};

    bdp_put_bytes(&fields, (struct bytes){fixed, sizeof fixed});
    for (size_t i = 0; i < w->header.rank; i++)
        put_number(&fields, w->header.shape[i]);
    if (w->built_in == NULL)
        put_tables(&fields, w->tables);

    bdp_put_bytes(&w->out, (struct bytes){(const uint8_t *)FILE_MAGIC, FILE_MAGIC_SIZE});
    bdp_put_byte(&w->out, FILE_VERSION);
    bdp_start_crc(&w->crc);
    return put_block(w, 0, fields, (struct bytes){0});
}

static bdp_status start_writer(bdp_writer *w, const bdp_options *options, const bdp_tables *tables)
{
    bdp_status status = bdp_check_header(&w->header);

    if (status == BDP_OK && tables == NULL)
        status = bdp_tables_new_gaussian(&w->built_in);
    w->tables = tables != NULL ? tables : w->built_in;
    w->table_count = bdp_tables_count(w->tables);
    if (status == BDP_OK)
        status = bdp_encoder_new(&w->encoder, options);
    return status == BDP_OK ? put_header(w) : status;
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

    const bdp_status status = start_writer(w, options, tables);

    if (status == BDP_OK)
        *writer = w;
    else
        bdp_writer_free(w);
    return bdp_report(error, status, nowhere);
}

/* [FILE-7] */
static bdp_status put_frame(bdp_writer *w, size_t N_s, const struct pass *pass, const void *symbols,
                            bdp_error *where)
{
    struct buffer fields = {0};
    struct bytes frame = {0};
    bdp_status status = bdp_check_side(&w->header, pass, symbols);

    if (status == BDP_OK)
        status = bdp_check_elements(w->header.element, pass, symbols, where);
    if (status == BDP_OK)
        status = bdp_encoder_resize(w->encoder, N_s);
    if (status != BDP_OK)
        return status;

    /* Finish repeats the error of a failed pass. */
    (void)bdp_encoder_pass(w->encoder, pass->tables, symbols, pass->symbol_type, pass->indexes,
                           pass->index_type, pass->count, NULL);
    status = bdp_encoder_finish(w->encoder, &frame.data, &frame.size, where);
    if (status != BDP_OK)
        return status;

    put_number(&fields, N_s);
    if ((w->header.flags & BDP_FILE_INDEXED) != 0)
        put_checksum(&fields, bdp_side_checksum(pass));
    return put_block(w, w->out.size, fields, frame);
}

bdp_status bdp_writer_frame(bdp_writer *writer, size_t streams, const void *symbols,
                            bdp_type symbol_type, const void *indexes, bdp_type index_type,
                            size_t count, bdp_error *error)
{
    bdp_error where = bdp_no_error();

    if (writer == NULL || writer->frames == writer->header.frames)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    /* A table that was added after the header was written is not in the file. */
    if (writer->tables->count != writer->table_count)
        return bdp_report(error, BDP_ERR_ARGUMENT, where);

    const struct pass pass = {writer->tables, indexes, index_type, symbol_type, count};
    const size_t N_s = streams > 0 ? streams : writer->encoder->options.p.N_s;
    const bdp_status status = put_frame(writer, N_s, &pass, symbols, &where);

    where.frame = (int64_t)writer->frames;
    if (status == BDP_OK)
        writer->frames++;
    return bdp_report(error, status, where);
}

bdp_status bdp_writer_finish(bdp_writer *writer, const uint8_t **file, size_t *size,
                             bdp_error *error)
{
    if (writer != NULL && writer->out.failed)
        return bdp_report(error, BDP_ERR_MEMORY, bdp_no_error());
    if (writer == NULL || file == NULL || size == NULL || writer->frames != writer->header.frames)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());
    *file = writer->out.data;
    *size = writer->out.size;
    return bdp_report(error, BDP_OK, bdp_no_error());
}

void bdp_writer_free(bdp_writer *writer)
{
    if (writer == NULL)
        return;
    bdp_tables_free(writer->built_in);
    bdp_encoder_free(writer->encoder);
    free(writer->out.data);
    free(writer);
}
