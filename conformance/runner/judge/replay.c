#include "replay.h"

#include <stdlib.h>
#include <string.h>

struct ending ending_of(const json_t *stream)
{
    return bdp_ending((uint32_t)integer_at(stream, "low"), (uint32_t)integer_at(stream, "range"));
}

size_t terminated_length(const json_t *stream)
{
    return strlen(text_at(stream, "body")) / 2 + ending_of(stream).renormalized + 1;
}

struct bit_ending bit_ending_of(const json_t *stream)
{
    return bdp_bit_ending((uint32_t)integer_at(stream, "low"),
                          (uint32_t)integer_at(stream, "range"));
}

bdp_decoder *replay_frame(struct call *call, struct bytes frame)
{
    const size_t pass_count = get_frame(call);
    bdp_decoder *decoder = NULL;

    if (passes(call, bdp_decoder_new(&decoder, &call->options)))
        passes(call, bdp_decoder_start(decoder, frame.data, frame.size, NULL));
    for (size_t i = 0; i < pass_count && !call->refused; i++) {
        size_t count = 0;
        const uint32_t *indexes =
            get_u32s(call, (struct holder){"passes", i}, "indexes", "TAB-5", &count);

        passes(call, bdp_decoder_pass(decoder, call->tables, scratch(call, count, sizeof(int32_t)),
                                      BDP_INT32, indexes, BDP_UINT32, count, NULL));
    }
    if (!call->refused && passes(call, bdp_decoder_finish(decoder, NULL, NULL)))
        return decoder;
    bdp_decoder_free(decoder);
    return NULL;
}

bdp_reader *open_file(struct call *call, struct bytes file)
{
    bdp_reader *reader = NULL;

    passes(call, bdp_reader_new(&reader, &call->options, file.data, file.size, NULL));
    return reader;
}

const uint32_t *file_indexes(struct call *call)
{
    size_t count = 0;

    return has_key(call, "indexes") ? get_u32s(call, TOP, "indexes", "TAB-5", &count) : NULL;
}

bool replay_file_frame(struct call *call, bdp_reader *reader, const uint32_t *indexes, size_t i)
{
    const size_t n = (size_t)reader->header.frame_symbols;

    return !call->refused &&
           passes(call,
                  bdp_reader_frame(reader, i, scratch(call, n, sizeof(int32_t)), BDP_INT32,
                                   indexes != NULL ? indexes + i * n : NULL, BDP_UINT32, n, NULL));
}
