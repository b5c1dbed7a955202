/* Files a frame at a time: sources, blocks, and the stream count for a bound. */
#include <string.h>

#include "sequence.h"
#include "support/random.h"
#include "tests/tap.h"

static bdp_status decode(bdp_block *block, const struct sequence *s, size_t f)
{
    int16_t x[SYMBOLS];
    const bdp_status status =
        bdp_block_decode(block, x, BDP_INT16, indexes_of(s, f), BDP_UINT8, SYMBOLS, NULL);

    CHECK(status != BDP_OK || memcmp(x, s->x[f], sizeof x) == 0);
    return status;
}

static void blocks_encoded_in_any_order_make_the_file_that_was_taken_in_parts(void)
{
    const struct sequence s = make_sequence(true);
    bdp_writer *writer = new_writer(&s);
    bdp_block *blocks[2] = {0};
    const uint8_t *file = NULL;
    size_t size = 0;

    CHECK(!bdp_block_new(&blocks[0]) && !bdp_block_new(&blocks[1]));
    CHECK_EQ(bdp_writer_put(writer, blocks[0], NULL), BDP_ERR_ARGUMENT);
    for (size_t first = 0; first < FRAMES; first += 2) {
        for (size_t f = first + 2; f-- > first;)
            CHECK(!bdp_block_encode(blocks[f % 2], writer, f, 1 + f, s.x[f], BDP_INT16,
                                    s.indexes[f], BDP_UINT8, SYMBOLS, NULL));
        CHECK_EQ(bdp_writer_put(writer, blocks[1], NULL), BDP_ERR_ARGUMENT);
        CHECK(!bdp_writer_put(writer, blocks[0], NULL) && !bdp_writer_put(writer, blocks[1], NULL));
    }
    CHECK_EQ(bdp_writer_finish(writer, &file, &size, NULL), BDP_OK);
    CHECK(size == s.size && memcmp(file, s.file, size) == 0);
    CHECK_EQ(decode(blocks[0], &s, 0), BDP_ERR_ARGUMENT);
    bdp_block_free(blocks[0]);
    bdp_block_free(blocks[1]);
    bdp_writer_free(writer);
}

static void a_source_is_read_no_further_than_the_frame(void)
{
    const struct sequence s = make_sequence(true);

    for (size_t step = 1; step <= 10000; step *= 10) {
        struct pipe pipe = {s.file, s.size, step, 0};
        bdp_reader *reader = NULL;
        bdp_block *blocks[2] = {0};

        CHECK(!bdp_block_new(&blocks[0]) && !bdp_block_new(&blocks[1]));
        CHECK_EQ(bdp_reader_open(&reader, NULL, drip, &pipe, NULL), BDP_OK);
        for (size_t f = 0; f < FRAMES; f++) {
            CHECK_EQ(pipe.given, s.starts[f]);
            CHECK_EQ(bdp_reader_next(reader, blocks[f % 2], NULL), BDP_OK);
            CHECK_EQ(bdp_block_measure(blocks[f % 2], BDP_MEASURE_STREAMS), 1 + f);
            if (f > 0) /* a block keeps its frame while the reader goes on */
                CHECK_EQ(decode(blocks[(f - 1) % 2], &s, f - 1), BDP_OK);
        }
        CHECK_EQ(bdp_reader_next(reader, NULL, NULL), BDP_ERR_ARGUMENT);
        CHECK_EQ(bdp_reader_finish(reader, NULL), BDP_OK);
        bdp_block_free(blocks[0]);
        bdp_block_free(blocks[1]);
        bdp_reader_free(reader);
    }
}

static void a_source_goes_forward_only(void)
{
    const struct sequence s = make_sequence(false);
    struct pipe pipe = {s.file, s.size, 100, 0};
    bdp_reader *reader = NULL;
    int16_t x[SYMBOLS];

    CHECK_EQ(bdp_reader_open(&reader, NULL, drip, &pipe, NULL), BDP_OK);
    CHECK_EQ(bdp_reader_frame(reader, 6, x, BDP_INT16, NULL, 0, SYMBOLS, NULL), BDP_OK);
    CHECK(memcmp(x, s.x[6], sizeof x) == 0);
    CHECK_EQ(bdp_reader_frame(reader, 5, x, BDP_INT16, NULL, 0, SYMBOLS, NULL), BDP_ERR_ARGUMENT);
    bdp_reader_free(reader);
}

static void expect_one_verdict(const uint8_t *file, size_t size)
{
    struct pipe pipe = {file, size, 50, 0};
    bdp_reader *reader = NULL;
    bdp_error whole;
    bdp_error streamed;

    CHECK(bdp_reader_new(&reader, NULL, file, size, &whole) != BDP_OK);
    if (bdp_reader_open(&reader, NULL, drip, &pipe, &streamed) == BDP_OK)
        (void)bdp_reader_finish(reader, &streamed);
    CHECK(whole.status == streamed.status && whole.frame == streamed.frame &&
          whole.offset == streamed.offset);
    bdp_reader_free(reader);
}

/* [FILE-3, FILE-10] */
static void a_source_is_refused_as_its_bytes_are(void)
{
    struct sequence s = make_sequence(true);

    for (size_t j = 0; j < s.size; j++) {
        expect_one_verdict(s.file, j);
        s.file[j] ^= (uint8_t)(1 << j % 8);
        expect_one_verdict(s.file, s.size);
        s.file[j] ^= (uint8_t)(1 << j % 8);
    }
    expect_one_verdict(s.file, s.size + 1);
}

/* Opens a header with this shape, in front of zeros that fill `size` bytes. */
static bdp_status open_claim(uint64_t frames, uint64_t symbols, size_t size,
                             const bdp_options *options)
{
    uint8_t file[4096] = {0};
    struct pipe pipe = {file, size, SIZE_MAX, 0};
    bdp_writer *writer = NULL;
    bdp_reader *reader = NULL;
    const uint8_t *header = NULL;
    size_t header_size = 0;

    CHECK(!bdp_writer_new(&writer, NULL, NULL, BDP_INT8, (const uint64_t[]){frames, symbols}, 2,
                          BDP_FILE_SEQUENCE, NULL) &&
          !bdp_writer_take(writer, &header, &header_size, NULL));
    if (header != NULL)
        memcpy(file, header, header_size);

    const bdp_status status = bdp_reader_open(&reader, options, drip, &pipe, NULL);

    bdp_reader_free(reader);
    bdp_writer_free(writer);
    return status;
}

/* [LIM-3] */
static void the_default_cap_grows_with_the_bytes_that_are_there(void)
{
    bdp_options *set = options_with(BDP_OPT_MAX_SYMBOLS, 1 << 29);

    CHECK_EQ(open_claim(1 << 9, 1 << 20, 40, NULL), BDP_OK);
    CHECK_EQ(open_claim(1 << 10, 1 << 20, 2047, NULL), BDP_ERR_OUTPUT_CAP);
    CHECK_EQ(open_claim(1 << 10, 1 << 20, 2048, NULL), BDP_OK);
    CHECK_EQ(open_claim(1 << 10, 1 << 20, 2048, set), BDP_ERR_OUTPUT_CAP);
    CHECK_EQ(open_claim(1, 1 << 30, 4096, NULL), BDP_ERR_OUTPUT_CAP);
    CHECK_EQ(open_claim(1 << 20, 1 << 20, 4096, NULL), BDP_ERR_OUTPUT_CAP);
    bdp_options_free(set);
}

/* The rate jumps from frame to frame, down to one that leaves room for no second stream. */
static void each_frame_gets_nearly_the_streams_that_the_bound_allows(void)
{
    enum { N = 60000 };
    static const unsigned spreads[] = {8, 8, 60, 2, 1, 8};
    static int16_t x[N];
    static uint8_t indexes[N];
    struct random random = {3};
    bdp_options *options = options_with(BDP_OPT_MAX_OVERHEAD, 10000000);
    bdp_writer *writer = NULL;
    bdp_block *block = NULL;

    CHECK(!bdp_block_new(&block) &&
          !bdp_writer_new(&writer, options, NULL, BDP_INT16, (const uint64_t[]){COUNT(spreads), N},
                          2, BDP_FILE_SEQUENCE | BDP_FILE_INDEXED, NULL));
    CHECK_EQ(bdp_block_encode(block, writer, 1, 0, x, BDP_INT16, indexes, BDP_UINT8, N, NULL),
             BDP_ERR_ARGUMENT);
    for (size_t f = 0; f < COUNT(spreads); f++) {
        for (size_t i = 0; i < N; i++)
            x[i] = (int16_t)random_below(&random, spreads[f]);
        memset(indexes, spreads[f] > 1 ? 36 : 0, N);
        CHECK(!bdp_block_encode(block, writer, f, 0, x, BDP_INT16, indexes, BDP_UINT8, N, NULL) &&
              !bdp_writer_put(writer, block, NULL));

        const double payload = bdp_block_measure(block, BDP_MEASURE_PAYLOAD_BITS);
        const double overhead = 8 * bdp_block_measure(block, BDP_MEASURE_BYTES) / payload - 1;

        if (spreads[f] > 1)
            CHECK(overhead <= 0.01 && overhead >= 0.009);
        else
            CHECK_EQ(bdp_block_measure(block, BDP_MEASURE_STREAMS), 1);
    }
    bdp_block_free(block);
    bdp_writer_free(writer);
    bdp_options_free(options);
}

int main(void)
{
    RUN(blocks_encoded_in_any_order_make_the_file_that_was_taken_in_parts);
    RUN(a_source_is_read_no_further_than_the_frame);
    RUN(a_source_goes_forward_only);
    RUN(a_source_is_refused_as_its_bytes_are);
    RUN(the_default_cap_grows_with_the_bytes_that_are_there);
    RUN(each_frame_gets_nearly_the_streams_that_the_bound_allows);
    return tap_done();
}
