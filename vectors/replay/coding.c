/* The operations on tables and symbols. */
#include <string.h>

#include "lib/file.h"
#include "replay.h"

/* Reads what both frame operations share, and returns the lengths of the passes. */
static struct bdp_vector_field read_frame(struct run *run)
{
    read_arrangement(run);
    run->options.p.N_s = count_of(run, "request.streams");
    read_tables(run);
    return field_of(run, "request.passes.indexes.lengths");
}

static void frame_encode(struct run *run)
{
    const struct bdp_vector_field lengths = read_frame(run);
    const struct bdp_vector_field counts = field_of(run, "request.passes.symbols.lengths");
    const int32_t *symbols = i32s_of(run, "request.passes.symbols");
    const uint32_t *indexes = u32s_of(run, "request.passes.indexes");
    bdp_encoder *encoder = NULL;
    struct bytes frame = {0};

    if (run->refused || !succeeds(run, bdp_encoder_new(&encoder, &run->options)))
        return;
    for (size_t i = 0, at = 0; i < lengths.count; i++) {
        const size_t n = (size_t)lengths.integers[i];

        if (require(run, counts.integers[i] == lengths.integers[i]))
            succeeds(run, bdp_encoder_pass(encoder, run->tables, symbols + at, BDP_INT32,
                                           indexes + at, BDP_UINT32, n, NULL));
        at += n;
    }
    succeeds(run, bdp_encoder_finish(encoder, &frame.data, &frame.size, NULL));
    expect_list(run, "reply.hex", frame.data, BDP_UINT8, frame.size);
    bdp_encoder_free(encoder);
}

static void frame_decode(struct run *run)
{
    const struct bdp_vector_field lengths = read_frame(run);
    const struct bytes frame = bytes_of(run, "request.hex");
    const uint32_t *indexes = u32s_of(run, "request.passes.indexes");
    const size_t count = field_of(run, "request.passes.indexes").count;
    int32_t *symbols = run_memory(run, count, sizeof *symbols);
    bdp_decoder *decoder = NULL;
    size_t used = 0;

    if (run->refused || !succeeds(run, bdp_decoder_new(&decoder, &run->options)))
        return;
    succeeds(run, bdp_decoder_start(decoder, frame.data, frame.size, NULL));
    for (size_t i = 0, at = 0; i < lengths.count; i++) {
        const size_t n = (size_t)lengths.integers[i];

        succeeds(run, bdp_decoder_pass(decoder, run->tables, symbols + at, BDP_INT32, indexes + at,
                                       BDP_UINT32, n, NULL));
        at += n;
    }
    succeeds(run, bdp_decoder_finish(decoder, &used, NULL));
    expect_list(run, "reply.symbols", symbols, BDP_INT32, count);
    expect_integer(run, "reply.used", used);
    bdp_decoder_free(decoder);
}

static struct pass read_mixed_pass(struct run *run)
{
    read_tables(run);
    return (struct pass){run->tables, u32s_of(run, "request.indexes"), BDP_UINT32, BDP_INT32,
                         field_of(run, "request.indexes").count};
}

static void mixed_encode(struct run *run)
{
    const struct pass pass = read_mixed_pass(run);
    const int32_t *symbols = i32s_of(run, "request.symbols");
    struct encoder e = {0};
    struct frame_encoder f = {.p = {.N_s = 1}, .streams = &e};
    bdp_error where = bdp_no_error();

    require(run, field_of(run, "request.symbols").count == pass.count);
    bdp_start_encoder(&e);
    for (size_t i = 0; i < pass.count && !run->refused; i++)
        succeeds(run, bdp_encode_symbol(&f, &pass, symbols, i, &where));
    expect_mixed(run, &e);
}

static void mixed_decode(struct run *run)
{
    const struct pass pass = read_mixed_pass(run);
    const struct bytes segment = bytes_of(run, "request.hex");
    const uint64_t r = unsigned_of(run, "request.count", UINT64_MAX);
    int32_t *symbols = run_memory(run, pass.count, sizeof *symbols);
    struct decoder d;
    struct frame_decoder f = {.p = {.N_s = 1}, .streams = &d};
    struct bit_writer raw = {0};
    bdp_error where = bdp_no_error();

    succeeds(run, bdp_start_decoder(&d, (struct source){segment, FORWARD}));
    for (size_t i = 0; i < pass.count && !run->refused; i++)
        succeeds(run, bdp_decode_symbol(&f, &pass, symbols, i, &where));
    if (run->refused || !succeeds(run, bdp_check_mixed(&d, r)))
        return;
    for (uint64_t j = 0; j < r; j++)
        bdp_put_bit(&raw, bdp_get_raw_bit(segment, j));
    expect_list(run, "reply.symbols", symbols, BDP_INT32, pass.count);
    expect_bits(run, "reply.raw", &raw);
}

static void gaussian_table(struct run *run)
{
    const size_t index = count_of(run, "request.table");
    struct table table = {0};

    if (succeeds(run, bdp_tables_new_gaussian(&run->tables)))
        succeeds(run, bdp_tables_get(run->tables, index, &table.offset, &table.cdf, &table.length));
    expect_list(run, "reply.offset", &table.offset, BDP_INT32, 1);
    expect_list(run, "reply.cdf", table.cdf, BDP_UINT32, table.length);
}

static void gaussian_indexes(struct run *run)
{
    const size_t count = field_of(run, "request.scales").count;
    float *scales = run_memory(run, count, sizeof *scales);
    uint8_t *indexes = run_memory(run, count, 1);

    memcpy(scales, u32s_of(run, "request.scales"), count * sizeof *scales);
    succeeds(run, bdp_scale_indexes(scales, count, indexes, NULL));
    expect_list(run, "reply.indexes", indexes, BDP_UINT8, count);
}

/* NULL where the request has none. */
static const uint32_t *read_side(struct run *run, uint64_t elements)
{
    const struct bdp_vector_field field = field_of(run, "request.indexes");

    if (field.name == NULL)
        return NULL;
    require(run, field.count == elements);
    return u32s_of(run, "request.indexes");
}

static struct file_header read_header(struct run *run)
{
    struct file_header header = {.flags = (unsigned)unsigned_of(run, "request.sequence", 1),
                                 .rank = field_of(run, "request.shape").count};

    header.element = (bdp_type)unsigned_of(run, "request.type", BDP_FLOAT64);
    if (require(run, header.rank <= MAX_RANK)) {
        memcpy(header.shape, u64s_of(run, "request.shape"), header.rank * sizeof *header.shape);
        succeeds(run, bdp_check_header(&header));
    }
    return header;
}

static void file_encode(struct run *run)
{
    const struct file_header header = read_header(run);
    const size_t n = (size_t)header.frame_symbols;
    const size_t count = field_of(run, "request.symbols").count;
    const uint32_t *streams = u32s_of(run, "request.streams");
    const int32_t *symbols = i32s_of(run, "request.symbols");
    const uint32_t *indexes = read_side(run, count);
    const unsigned flags = header.flags | (indexes != NULL ? BDP_FILE_INDEXED : 0);
    bdp_writer *writer = NULL;
    struct bytes file = {0};

    read_arrangement(run);
    if (field_of(run, "request.tables").name != NULL)
        read_tables(run);
    if (!require(run, field_of(run, "request.streams").count == header.frames &&
                          count == header.frames * header.frame_symbols) ||
        !succeeds(run, bdp_writer_new(&writer, &run->options, run->tables, header.element,
                                      header.shape, header.rank, flags, NULL)))
        return;
    for (size_t i = 0; i < header.frames && require(run, streams[i] > 0); i++)
        succeeds(run, bdp_writer_frame(writer, streams[i], symbols + i * n, BDP_INT32,
                                       indexes ? indexes + i * n : NULL, BDP_UINT32, n, NULL));
    succeeds(run, bdp_writer_finish(writer, &file.data, &file.size, NULL));
    expect_list(run, "reply.hex", file.data, BDP_UINT8, file.size);
    bdp_writer_free(writer);
}

static void file_decode(struct run *run)
{
    const struct bytes file = bytes_of(run, "request.hex");
    bdp_reader *reader = NULL;
    size_t rank = 0;

    if (!succeeds(run, bdp_reader_new(&reader, &run->options, file.data, file.size, NULL)))
        return;

    const size_t frames = (size_t)bdp_reader_info(reader, BDP_INFO_FRAMES);
    const size_t n = (size_t)bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS);
    const uint32_t *indexes = read_side(run, frames * n);
    const uint64_t *shape = bdp_reader_shape(reader, &rank);
    int32_t *symbols = run_memory(run, frames * n, sizeof *symbols);

    for (size_t i = 0; i < frames && !run->refused; i++)
        succeeds(run, bdp_reader_frame(reader, i, symbols + i * n, BDP_INT32,
                                       indexes ? indexes + i * n : NULL, BDP_UINT32, n, NULL));
    expect_integer(run, "reply.type", (uint64_t)bdp_reader_info(reader, BDP_INFO_ELEMENT));
    expect_list(run, "reply.shape", shape, BDP_UINT64, rank);
    expect_list(run, "reply.symbols", symbols, BDP_INT32, frames * n);
    bdp_reader_free(reader);
}

const struct operation CODING_OPERATIONS[] = {
    {"frame.encode", frame_encode},
    {"frame.decode", frame_decode},
    {"mixed.encode", mixed_encode},
    {"mixed.decode", mixed_decode},
    {"gaussian.table", gaussian_table},
    {"gaussian.indexes", gaussian_indexes},
    {"file.encode", file_encode},
    {"file.decode", file_decode},
    {NULL, NULL},
};
