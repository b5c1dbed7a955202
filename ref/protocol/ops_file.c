/* The operations of chapters 9 and 10. */
#include <string.h>

#include "ops.h"

/* [LIM-3] A reply takes up to some 40 bytes of memory a symbol, and nearly as much for a stream
 * that has none, of which a request can ask for 65,536 in six bytes. */
#define REPLY_SYMBOLS_CAP (UINT64_C(1) << 24)
#define IDLE_STREAMS_CAP (UINT64_C(1) << 21)

void op_gaussian_table(struct call *call)
{
    const size_t index =
        (size_t)get_integer(call, TOP, "table", (struct span){0, GAUSSIAN_TABLES - 1, "GAUSS-3"});
    int32_t offset = 0;
    const uint32_t *cdf = NULL;
    size_t length = 0;

    if (!passes(call, bdp_tables_new_gaussian(&call->tables)) ||
        !passes(call, bdp_tables_get(call->tables, index, &offset, &cdf, &length)))
        return;
    put_scalar(call, "offset", offset);
    put_list(call, "cdf", cdf, BDP_UINT32, length);
}

void op_gaussian_indexes(struct call *call)
{
    size_t count = 0;
    const uint32_t *patterns = get_u32s(call, TOP, "scales", "PROTO-2", &count);
    float *scales = scratch(call, count, sizeof *scales);
    uint8_t *indexes = scratch(call, count, sizeof *indexes);

    if (call->refused)
        return;
    memcpy(scales, patterns, count * sizeof *scales);
    if (!passes(call, bdp_scale_indexes(scales, count, indexes, &call->where)))
        return;
    put_list(call, "indexes", indexes, BDP_UINT8, count);
}

/* NULL where the request has none. */
static const uint32_t *get_side(struct call *call, uint64_t elements)
{
    size_t count = 0;

    if (!has_key(call, "indexes"))
        return NULL;

    const uint32_t *indexes = get_u32s(call, TOP, "indexes", "TAB-5", &count);

    expect_length(call, "indexes", count, elements);
    return indexes;
}

static struct file_header get_header(struct call *call)
{
    struct file_header header = {0};
    const uint64_t *shape = get_u64s(call, TOP, "shape", "FILE-5", &header.rank);

    header.element = (bdp_type)get_name(call, "type", "FILE-4");
    header.flags = get_values(call, TOP, "sequence", FORM_FLAG).number ? BDP_FILE_SEQUENCE : 0;
    if (passes(call, header.rank > MAX_RANK ? BDP_ERR_FILE_SHAPE : BDP_OK)) {
        memcpy(header.shape, shape, header.rank * sizeof *shape);
        passes(call, bdp_check_header(&header));
    }
    return header;
}

static void cap_streams(struct call *call, const uint32_t *streams, size_t frames, size_t symbols)
{
    uint64_t sum = 0;

    for (size_t i = 0; i < frames; i++)
        sum += streams[i] <= MAX_COUNT ? streams[i] : 0; /* else FRAME-1 refuses it */
    if (sum > symbols + IDLE_STREAMS_CAP)
        refuse(call, "LIM-3", "streams",
               "add up to over 2^21 more than the symbols, which is this adapter's cap");
}

void op_file_encode(struct call *call)
{
    const struct file_header header = get_header(call);
    const size_t n = (size_t)header.frame_symbols;
    size_t frames = 0;
    size_t count = 0;
    const uint32_t *streams = get_u32s(call, TOP, "streams", "FRAME-1", &frames);
    const int32_t *symbols = get_symbols(call, TOP, &count);
    const uint32_t *indexes = get_side(call, count);
    const unsigned flags = header.flags | (indexes != NULL ? BDP_FILE_INDEXED : 0);
    bdp_writer *writer = NULL;
    struct bytes file = {0};

    expect_length(call, "streams", frames, header.frames);
    expect_length(call, "symbols", count, header.frames * header.frame_symbols);
    cap_streams(call, streams, frames, count);
    get_arrangement(call);
    if (has_key(call, "tables"))
        get_tables(call);
    if (call->refused ||
        !passes(call, bdp_writer_new(&writer, &call->options, call->tables, header.element,
                                     header.shape, header.rank, flags, &call->where)))
        return;

    for (size_t i = 0; i < frames && !call->refused; i++) {
        const uint32_t *side = indexes != NULL ? indexes + i * n : NULL;

        /* To the library, 0 streams means the default. */
        if (passes(call, streams[i] > 0 ? BDP_OK : BDP_ERR_STREAM_COUNT))
            passes(call, bdp_writer_frame(writer, streams[i], symbols + i * n, BDP_INT32, side,
                                          BDP_UINT32, n, &call->where));
    }
    if (!call->refused &&
        passes(call, bdp_writer_finish(writer, &file.data, &file.size, &call->where)))
        put_bytes(call, "hex", file);
    bdp_writer_free(writer);
}

static void decode_frames(struct call *call, bdp_reader *reader)
{
    const size_t frames = (size_t)bdp_reader_info(reader, BDP_INFO_FRAMES);
    const size_t n = (size_t)bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS);
    const uint32_t *indexes = get_side(call, frames * n);
    int32_t *symbols = scratch(call, frames * n, sizeof *symbols);
    size_t rank = 0;
    const uint64_t *shape = bdp_reader_shape(reader, &rank);

    for (size_t i = 0; i < frames && !call->refused; i++) {
        const uint32_t *side = indexes != NULL ? indexes + i * n : NULL;

        passes(call, bdp_reader_frame(reader, i, symbols + i * n, BDP_INT32, side, BDP_UINT32, n,
                                      &call->where));
    }
    put_scalar(call, "type", bdp_reader_info(reader, BDP_INFO_ELEMENT));
    put_list(call, "shape", shape, BDP_UINT64, rank);
    put_list(call, "symbols", symbols, BDP_INT32, frames * n);
}

void op_file_decode(struct call *call)
{
    const struct bytes file = get_hex(call, TOP, "hex");
    bdp_reader *reader = NULL;

    if (call->options.max_symbols > REPLY_SYMBOLS_CAP)
        call->options.max_symbols = REPLY_SYMBOLS_CAP;
    if (call->refused ||
        !passes(call, bdp_reader_new(&reader, &call->options, file.data, file.size, &call->where)))
        return;
    decode_frames(call, reader);
    bdp_reader_free(reader);
}
