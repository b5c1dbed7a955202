#include "sequence.h"

#include <string.h>

#include "support/random.h"
#include "tests/tap.h"

bdp_writer *new_writer(const struct sequence *s)
{
    bdp_writer *writer = NULL;

    CHECK_EQ(bdp_writer_new(&writer, NULL, NULL, BDP_INT16, (const uint64_t[]){FRAMES, SYMBOLS}, 2,
                            BDP_FILE_SEQUENCE | (s->indexed ? BDP_FILE_INDEXED : 0), NULL),
             BDP_OK);
    return writer;
}

const uint8_t *indexes_of(const struct sequence *s, size_t frame)
{
    return s->indexed ? s->indexes[frame] : NULL;
}

static void take(struct sequence *s, bdp_writer *writer)
{
    const uint8_t *bytes = NULL;
    size_t size = 0;

    if (CHECK_EQ(bdp_writer_take(writer, &bytes, &size, NULL), BDP_OK) &&
        CHECK(size < sizeof s->file - s->size)) {
        memcpy(s->file + s->size, bytes, size);
        s->size += size;
    }
}

struct sequence make_sequence(bool indexed)
{
    struct sequence s = {.indexed = indexed};
    struct random random = {13};
    bdp_writer *writer = new_writer(&s);

    for (size_t f = 0; f < FRAMES; f++) {
        for (size_t i = 0; i < SYMBOLS; i++) {
            s.x[f][i] = (int16_t)(random_below(&random, 4) == 0);
            s.indexes[f][i] = (uint8_t)(8 + random_below(&random, 2 * f + 1));
        }
        take(&s, writer);
        s.starts[f] = s.size;
        CHECK_EQ(bdp_writer_frame(writer, 1 + f, s.x[f], BDP_INT16, indexes_of(&s, f), BDP_UINT8,
                                  SYMBOLS, NULL),
                 BDP_OK);
    }
    take(&s, writer);
    s.starts[FRAMES] = s.size;
    bdp_writer_free(writer);
    return s;
}

size_t drip(void *context, uint8_t *bytes, size_t size)
{
    struct pipe *pipe = context;
    const size_t left = pipe->size - pipe->given;
    const size_t most = size < pipe->step ? size : pipe->step;
    const size_t count = most < left ? most : left;

    memcpy(bytes, pipe->bytes + pipe->given, count);
    pipe->given += count;
    return count;
}

bdp_options *options_with(bdp_option option, int64_t value)
{
    bdp_options *options = NULL;

    CHECK(!bdp_options_new(&options) && !bdp_options_set(options, option, value));
    return options;
}
