/* Chapter 10 through the public writer and reader. */
#include <stdlib.h>
#include <string.h>

#include "bidipack.h"
#include "support/random.h"
#include "tests/tap.h"

enum { N = 200 };

struct sample {
    int16_t x[2 * N];
    uint8_t indexes[2 * N];
    uint8_t file[1000];
    size_t size;
};

/* Two frames of N symbols, in 4 and 3 streams. */
static struct sample make_sample(void)
{
    struct sample s = {0};
    struct random random = {7};
    bdp_writer *writer = NULL;
    const uint8_t *file = NULL;

    for (size_t i = 0; i < COUNT(s.x); i++) {
        s.x[i] = (int16_t)((int)random_below(&random, 5) - 2);
        s.indexes[i] = (uint8_t)(15 + random_below(&random, 9));
    }
    CHECK_EQ(bdp_writer_new(&writer, NULL, NULL, BDP_INT8, (const uint64_t[]){2, 10, 20}, 3,
                            BDP_FILE_SEQUENCE | BDP_FILE_INDEXED, NULL),
             BDP_OK);
    for (size_t i = 0; i < 2; i++) {
        CHECK_EQ(bdp_writer_finish(writer, &file, &s.size, NULL), BDP_ERR_ARGUMENT);
        CHECK_EQ(bdp_writer_frame(writer, 4, s.x, BDP_INT16, NULL, BDP_UINT8, N, NULL),
                 BDP_ERR_SIDE_MISSING);
        CHECK_EQ(bdp_writer_frame(writer, 4 - i, s.x + i * N, BDP_INT16, s.indexes + i * N,
                                  BDP_UINT8, N, NULL),
                 BDP_OK);
    }
    CHECK_EQ(bdp_writer_finish(writer, &file, &s.size, NULL), BDP_OK);
    memcpy(s.file, file, s.size);
    bdp_writer_free(writer);
    return s;
}

static bdp_status open_only(const uint8_t *file, size_t size, const bdp_options *options)
{
    bdp_reader *reader = NULL;
    const bdp_status status = bdp_reader_new(&reader, options, file, size, NULL);

    CHECK_EQ(reader != NULL, status == BDP_OK);
    bdp_reader_free(reader);
    return status;
}

static void frames_decode_in_any_order_and_either_width(void)
{
    const struct sample s = make_sample();
    bdp_reader *reader = NULL;
    size_t rank = 0;

    CHECK_EQ(bdp_reader_new(&reader, NULL, s.file, s.size, NULL), BDP_OK);
    CHECK(bdp_reader_shape(reader, &rank)[2] == 20 && rank == 3);
    CHECK_EQ(bdp_reader_info(reader, BDP_INFO_FRAMES), 2);
    CHECK_EQ(bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS), N);
    CHECK_EQ(bdp_reader_info(reader, BDP_INFO_ELEMENT), BDP_INT8);
    for (size_t frame = 2; frame-- > 0;) {
        uint32_t wide[N];
        int32_t back[N];

        for (size_t i = 0; i < N; i++)
            wide[i] = s.indexes[frame * N + i];
        CHECK_EQ(bdp_reader_frame(reader, frame, back, BDP_INT32, wide, BDP_UINT32, N, NULL),
                 BDP_OK);
        for (size_t i = 0; i < N; i++)
            CHECK_EQ(back[i], s.x[frame * N + i]);
    }
    bdp_reader_free(reader);
}

/* [FILE-3, FILE-10] Damage is found on opening, so it is never laid to the side information. */
static void every_prefix_and_flipped_bit_is_refused(void)
{
    struct sample s = make_sample();

    for (size_t size = 0; size < s.size; size++)
        CHECK_EQ(open_only(s.file, size, NULL), BDP_ERR_FILE_TRUNCATED);
    CHECK_EQ(open_only(s.file, s.size + 1, NULL), BDP_ERR_FILE_TRAILING);
    for (size_t bit = 0; bit < 8 * s.size; bit++) {
        s.file[bit / 8] ^= (uint8_t)(1 << bit % 8);
        CHECK(open_only(s.file, s.size, NULL) != BDP_OK);
        s.file[bit / 8] ^= (uint8_t)(1 << bit % 8);
    }
    for (int byte = 0; byte <= 0xFF; byte += 0xFF) {
        memset(s.file, byte, s.size);
        CHECK_EQ(open_only(s.file, s.size, NULL), BDP_ERR_FILE_MAGIC);
    }
}

/* [FILE-8] */
static void one_other_index_is_told_from_damage(void)
{
    struct sample s = make_sample();
    bdp_reader *reader = NULL;
    bdp_error error;

    CHECK_EQ(bdp_reader_new(&reader, NULL, s.file, s.size, NULL), BDP_OK);
    for (size_t i = N; i < COUNT(s.indexes); i++) {
        s.indexes[i]++;
        CHECK_EQ(bdp_reader_frame(reader, 1, s.x, BDP_INT16, s.indexes + N, BDP_UINT8, N, &error),
                 BDP_ERR_SIDE_DIFFERS);
        CHECK_EQ(error.frame, 1);
        s.indexes[i]--;
    }
    bdp_reader_free(reader);
}

/* [LIM-3] */
static void the_output_cap_counts_all_frames(void)
{
    const struct sample s = make_sample();
    bdp_options *options = NULL;

    CHECK_EQ(bdp_options_new(&options), BDP_OK);
    CHECK_EQ(bdp_options_set(options, BDP_OPT_MAX_SYMBOLS, 2 * N), BDP_OK);
    CHECK_EQ(open_only(s.file, s.size, options), BDP_OK);
    CHECK_EQ(bdp_options_set(options, BDP_OPT_MAX_SYMBOLS, 2 * N - 1), BDP_OK);
    CHECK_EQ(open_only(s.file, s.size, options), BDP_ERR_OUTPUT_CAP);
    bdp_options_free(options);
}

/* [FILE-9] */
static void a_symbol_must_fit_the_element_type(void)
{
    static const struct {
        bdp_type type;
        int32_t x[2]; /* one that fits, one that does not */
    } cases[] = {
        {BDP_BOOL, {1, 2}},
        {BDP_INT8, {-128, -129}},
        {BDP_UINT8, {255, 256}},
        {BDP_INT16, {32767, 32768}},
        {BDP_UINT16, {65535, 65536}},
        {BDP_UINT64, {0, -1}},
        {BDP_FLOAT16, {2050, 2049}},
        {BDP_FLOAT16, {-65504, -65536}},
        {BDP_FLOAT32, {INT32_MIN, (1 << 24) + 1}},
    };

    for (size_t i = 0; i < COUNT(cases); i++) {
        bdp_writer *writer = NULL;

        CHECK_EQ(bdp_writer_new(&writer, NULL, NULL, cases[i].type, NULL, 0, 0, NULL), BDP_OK);
        CHECK_EQ(bdp_writer_frame(writer, 0, &cases[i].x[1], BDP_INT32, NULL, 0, 1, NULL),
                 BDP_ERR_FILE_VALUE);
        CHECK_EQ(bdp_writer_frame(writer, 0, &cases[i].x[0], BDP_INT32, NULL, 0, 1, NULL), BDP_OK);
        bdp_writer_free(writer);
    }
}

/* The longest header of four axes, and the longest stream count. */
static void a_file_adds_at_most_41_bytes_to_its_frame(void)
{
    const uint64_t shape[] = {0, 1 << 14, 1 << 14, 1 << 12};
    bdp_options *options = NULL;
    bdp_writer *writer = NULL;
    bdp_encoder *encoder = NULL;
    const uint8_t *bytes = NULL;
    size_t file_size = 0;
    size_t frame_size = 0;

    CHECK(!bdp_options_new(&options) && !bdp_options_set(options, BDP_OPT_STREAMS, 65536));
    CHECK(!bdp_writer_new(&writer, options, NULL, BDP_INT16, shape, 4, BDP_FILE_INDEXED, NULL) &&
          !bdp_writer_frame(writer, 0, NULL, BDP_INT16, NULL, 0, 0, NULL) &&
          !bdp_writer_finish(writer, &bytes, &file_size, NULL));
    CHECK(!bdp_encoder_new(&encoder, options) &&
          !bdp_encoder_finish(encoder, &bytes, &frame_size, NULL));
    CHECK_EQ(file_size - frame_size, 39); /* the largest frame's size takes two bytes more */
    bdp_encoder_free(encoder);
    bdp_writer_free(writer);
    bdp_options_free(options);
}

int main(void)
{
    RUN(frames_decode_in_any_order_and_either_width);
    RUN(every_prefix_and_flipped_bit_is_refused);
    RUN(one_other_index_is_told_from_damage);
    RUN(the_output_cap_counts_all_frames);
    RUN(a_symbol_must_fit_the_element_type);
    RUN(a_file_adds_at_most_41_bytes_to_its_frame);
    return tap_done();
}
