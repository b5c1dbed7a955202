/* The operations of chapters 9 and 10. */
#include <string.h>

#include "lib/file.h"
#include "ops.h"
#include "tool/common/names.h"

/* [LIM-3] A reply takes some 40 bytes of memory a symbol. */
#define REPLY_SYMBOLS_CAP (UINT64_C(1) << 24)

json_t *op_gaussian_table(struct call *call)
{
    const size_t index = get_count(call, "table", "TAB-5");
    int32_t offset = 0;
    const uint32_t *cdf = NULL;
    size_t length = 0;

    if (!passes(call, bdp_tables_new_gaussian(&call->tables)) ||
        !passes(call, bdp_tables_get(call->tables, index, &offset, &cdf, &length)))
        return NULL;
    return json_pack("{s:i, s:o}", "offset", offset, "cdf", list_json(cdf, BDP_UINT32, length));
}

json_t *op_gaussian_indexes(struct call *call)
{
    size_t count = 0;
    const uint32_t *patterns = get_u32s(call, call->request, "scales", "PROTO-2", &count);
    float *scales = scratch(call, count, sizeof *scales);
    uint8_t *indexes = scratch(call, count, sizeof *indexes);

    if (call->refused)
        return NULL;
    memcpy(scales, patterns, count * sizeof *scales);
    if (!passes(call, bdp_scale_indexes(scales, count, indexes, &call->where)))
        return NULL;
    return json_pack("{s:o}", "indexes", list_json(indexes, BDP_UINT8, count));
}

/* NULL where the request has none. */
static const uint32_t *get_side(struct call *call, uint64_t elements)
{
    size_t count = 0;

    if (json_object_get(call->request, "indexes") == NULL)
        return NULL;

    const uint32_t *indexes = get_u32s(call, call->request, "indexes", "TAB-5", &count);

    expect_length(call, "indexes", count, elements);
    return indexes;
}

static struct file_header get_header(struct call *call)
{
    const json_t *sequence = json_object_get(call->request, "sequence");
    struct file_header header = {.flags = json_is_true(sequence) ? BDP_FILE_SEQUENCE : 0};
    const uint64_t *shape = get_u64s(call, call->request, "shape", "FILE-5", &header.rank);

    header.element = (bdp_type)get_name(call, "type", TYPE_NAMES, "FILE-4");
    if (!json_is_boolean(sequence))
        refuse(call, "PROTO-2", "sequence", "is missing, or is neither true nor false");
    if (passes(call, header.rank > MAX_RANK ? BDP_ERR_FILE_SHAPE : BDP_OK)) {
        memcpy(header.shape, shape, header.rank * sizeof *shape);
        passes(call, bdp_check_header(&header));
    }
    return header;
}

json_t *op_file_encode(struct call *call)
{
    const struct file_header header = get_header(call);
    const size_t n = (size_t)header.frame_symbols;
    size_t frames = 0;
    size_t count = 0;
    const uint32_t *streams = get_u32s(call, call->request, "streams", "FRAME-1", &frames);
    const int32_t *symbols = get_symbols(call, call->request, &count);
    const uint32_t *indexes = get_side(call, count);
    const unsigned flags = header.flags | (indexes != NULL ? BDP_FILE_INDEXED : 0);
    bdp_writer *writer = NULL;
    struct bytes file = {0};
    json_t *reply = NULL;

    expect_length(call, "streams", frames, header.frames);
    expect_length(call, "symbols", count, header.frames * header.frame_symbols);
    get_arrangement(call);
    if (json_object_get(call->request, "tables") != NULL)
        get_tables(call);
    if (call->refused ||
        !passes(call, bdp_writer_new(&writer, &call->options, call->tables, header.element,
                                     header.shape, header.rank, flags, &call->where)))
        return NULL;

    for (size_t i = 0; i < frames && !call->refused; i++) {
        const uint32_t *side = indexes != NULL ? indexes + i * n : NULL;

        /* To the library, 0 streams means the default. */
        if (passes(call, streams[i] > 0 ? BDP_OK : BDP_ERR_STREAM_COUNT))
            passes(call, bdp_writer_frame(writer, streams[i], symbols + i * n, BDP_INT32, side,
                                          BDP_UINT32, n, &call->where));
    }
    if (!call->refused &&
        passes(call, bdp_writer_finish(writer, &file.data, &file.size, &call->where)))
        reply = json_pack("{s:o}", "hex", hex_json(file));
    bdp_writer_free(writer);
    return reply;
}

static json_t *decode_frames(struct call *call, bdp_reader *reader)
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
    if (call->refused)
        return NULL;
    return json_pack(
        "{s:s, s:o, s:o}", "type", TYPE_NAMES[bdp_reader_info(reader, BDP_INFO_ELEMENT)], "shape",
        list_json(shape, BDP_UINT64, rank), "symbols", list_json(symbols, BDP_INT32, frames * n));
}

json_t *op_file_decode(struct call *call)
{
    const struct bytes file = get_hex(call, call->request, "hex");
    bdp_reader *reader = NULL;

    if (call->options.max_symbols > REPLY_SYMBOLS_CAP)
        call->options.max_symbols = REPLY_SYMBOLS_CAP;
    if (call->refused ||
        !passes(call, bdp_reader_new(&reader, &call->options, file.data, file.size, &call->where)))
        return NULL;

    json_t *reply = decode_frames(call, reader);

    bdp_reader_free(reader);
    return reply;
}
