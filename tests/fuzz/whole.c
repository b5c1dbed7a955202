/* Every function of the kit, on the installed library, as a device with small limits that
 * aborts when it is asked for more. It is C and C++ alike, and has names that the kit uses too. */
#include <bidipack-fuzz.h>
#include <stdlib.h>

#define STREAMS 40
#define TABLES 70

int parse, append, account;

const char *bdp_fuzz_limits(void)
{
    return "streams=40 symbols=3000 tables=70 passes=3 layouts=fb,fr";
}

static int64_t verdict(bdp_status status, size_t size)
{
    return status == BDP_OK ? (int64_t)size : (int64_t)BDP_FUZZ_REFUSED;
}

static bdp_options *options_of(bdp_layout layout, bdp_index index, bdp_split split, size_t streams)
{
    bdp_options *options = NULL;

    if (bdp_options_new(&options) != BDP_OK || layout == BDP_LAYOUT_UNI || streams > STREAMS)
        abort();
    bdp_options_set(options, BDP_OPT_LAYOUT, layout);
    bdp_options_set(options, BDP_OPT_INDEX, index);
    bdp_options_set(options, BDP_OPT_SPLIT, split);
    bdp_options_set(options, BDP_OPT_STREAMS, (int64_t)streams);
    return options;
}

static bdp_tables *tables_of(const bdp_fuzz_table *rows, size_t count)
{
    bdp_tables *tables = NULL;

    if (count > TABLES || (rows != NULL && bdp_tables_new(&tables) != BDP_OK))
        abort();
    for (size_t t = 0; rows != NULL && t < count; t++)
        bdp_tables_add(tables, rows[t].offset, rows[t].cdf, rows[t].length, NULL);
    return tables;
}

static int64_t deliver(bdp_status status, const uint8_t *code, size_t size, uint8_t *out)
{
    for (size_t j = 0; status == BDP_OK && j < size; j++)
        out[j] = code[j];
    return verdict(status, size);
}

int64_t bdp_fuzz_index_encode(bdp_index code, const uint32_t *sizes, size_t count, uint8_t *out,
                              size_t capacity)
{
    size_t size = 0;
    const bdp_status status = bdp_index_encode(code, sizes, count, out, capacity, &size, NULL);

    return verdict(status, size);
}

int64_t bdp_fuzz_index_decode(bdp_index code, const uint8_t *in, size_t size, uint32_t *sizes,
                              size_t count)
{
    const bdp_status status = bdp_index_decode(code, in, size, sizes, count, &size, NULL);

    if (count > STREAMS / 2)
        abort();
    return verdict(status, size);
}

int64_t bdp_fuzz_join(bdp_layout layout, const bdp_stream *forward, const bdp_stream *backward,
                      uint8_t *out, size_t capacity)
{
    size_t size = 0;
    const bdp_status status = bdp_join(layout, forward, backward, out, capacity, &size, NULL, NULL);

    return verdict(status, size);
}

int64_t bdp_fuzz_frame_encode(const bdp_fuzz_frame *frame, uint8_t *out, size_t capacity)
{
    bdp_options *options = options_of(frame->layout, frame->index, frame->split, frame->streams);
    bdp_tables *tables = tables_of(frame->tables, frame->table_count);
    bdp_encoder *encoder = NULL;
    const uint8_t *code = NULL;

    bdp_encoder_new(&encoder, options);
    for (const bdp_fuzz_pass *p = frame->passes; p < frame->passes + frame->pass_count; p++)
        bdp_encoder_pass(encoder, tables, p->symbols, BDP_INT32, p->indexes, BDP_UINT32, p->count,
                         NULL);

    const bdp_status status = bdp_encoder_finish(encoder, &code, &capacity, NULL);
    const int64_t size = deliver(status, code, capacity, out);

    bdp_encoder_free(encoder);
    bdp_tables_free(tables);
    bdp_options_free(options);
    return size;
}

int64_t bdp_fuzz_frame_decode(const bdp_fuzz_frame *frame, const uint8_t *in, size_t size)
{
    bdp_options *options = options_of(frame->layout, frame->index, frame->split, frame->streams);
    bdp_tables *tables = tables_of(frame->tables, frame->table_count);
    bdp_decoder *decoder = NULL;

    bdp_decoder_new(&decoder, options);
    bdp_decoder_start(decoder, in, size, NULL);
    for (const bdp_fuzz_pass *p = frame->passes; p < frame->passes + frame->pass_count; p++)
        bdp_decoder_pass(decoder, tables, p->symbols, BDP_INT32, p->indexes, BDP_UINT32, p->count,
                         NULL);

    const bdp_status status = bdp_decoder_finish(decoder, &size, NULL);

    bdp_decoder_free(decoder);
    bdp_tables_free(tables);
    bdp_options_free(options);
    return verdict(status, size);
}

int64_t bdp_fuzz_file_encode(const bdp_fuzz_file *file, uint8_t *out, size_t capacity)
{
    const bdp_fuzz_array *a = &file->array;
    const size_t n = file->frame_count > 0 ? a->count / file->frame_count : 0;
    const unsigned flags = (file->sequence ? 1U : 0) | (a->indexes != NULL ? 2U : 0);
    bdp_options *options = options_of(file->layout, file->index, file->split, 1);
    bdp_tables *tables = tables_of(file->tables, file->table_count);
    bdp_writer *writer = NULL;
    const uint8_t *code = NULL;

    bdp_writer_new(&writer, options, tables, a->element, a->shape, a->rank, flags, NULL);
    for (size_t f = 0; f < file->frame_count; f++)
        bdp_writer_frame(writer, file->streams[f], a->symbols + f * n, BDP_INT32,
                         a->indexes != NULL ? a->indexes + f * n : NULL, BDP_UINT32, n, NULL);

    const bdp_status status = bdp_writer_finish(writer, &code, &capacity, NULL);
    const int64_t size = deliver(status, code, capacity, out);

    bdp_writer_free(writer);
    bdp_tables_free(tables);
    bdp_options_free(options);
    return size;
}

int64_t bdp_fuzz_file_decode(const uint8_t *in, size_t size, bdp_fuzz_array *a)
{
    bdp_reader *reader = NULL;
    bdp_status status = bdp_reader_new(&reader, NULL, in, size, NULL);
    const size_t frames = (size_t)bdp_reader_info(reader, BDP_INFO_FRAMES);
    const size_t n = (size_t)bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS);
    const uint64_t *shape = bdp_reader_shape(reader, &a->rank);

    a->element = status == BDP_OK ? (bdp_type)bdp_reader_info(reader, BDP_INFO_ELEMENT) : BDP_INT8;
    for (size_t i = 0; i < a->rank; i++)
        a->shape[i] = shape[i];
    if (frames * n > a->count)
        status = BDP_ERR_OUTPUT_CAP;
    for (size_t f = 0; f < frames && status == BDP_OK; f++)
        status =
            bdp_reader_frame(reader, f, a->symbols + f * n, BDP_INT32,
                             a->indexes != NULL ? a->indexes + f * n : NULL, BDP_UINT32, n, NULL);
    bdp_reader_free(reader);
    return verdict(status, frames * n);
}
