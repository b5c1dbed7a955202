/* Chapter 10 through the public writer and reader, and their quick ways against the rules. */
#include <stdlib.h>
#include <string.h>

#include "lib/internal.h"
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

/* Among zeros, enough of them to be checked in runs. */
static bdp_status write_one_symbol(bdp_type element, bdp_type type, int32_t x, size_t place)
{
    int32_t words[2100] = {0};
    int16_t halves[COUNT(words)] = {0};
    bdp_writer *writer = NULL;
    bdp_error error;

    words[place] = x;
    halves[place] = (int16_t)x;
    CHECK(!bdp_writer_new(&writer, NULL, NULL, element, &(uint64_t){COUNT(words)}, 1, 0, NULL));
    if (bdp_writer_frame(writer, 0, type == BDP_INT16 ? (void *)halves : words, type, NULL, 0,
                         COUNT(words), &error) != BDP_OK)
        CHECK_EQ(error.position, place);
    bdp_writer_free(writer);
    return error.status;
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
        for (size_t n = 0; n < 4; n++) {
            const int32_t x = cases[i].x[n % 2];
            const size_t place = n < 2 ? 1500 : 2099;
            const bdp_status wanted = n % 2 == 0 ? BDP_OK : BDP_ERR_FILE_VALUE;

            CHECK_EQ(write_one_symbol(cases[i].type, BDP_INT32, x, place), wanted);
            if (x >= INT16_MIN && x <= INT16_MAX)
                CHECK_EQ(write_one_symbol(cases[i].type, BDP_INT16, x, place), wanted);
        }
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

/* [FILE-3] */
static void every_crc_follows_the_rule(void)
{
    uint8_t bytes[5000];
    struct random random = {9};

    CHECK_EQ(bdp_plain_crc(0, (struct bytes){(const uint8_t *)"123456789", 9}), 0xCBF43926);
    CHECK_EQ(bdp_crc(77, (struct bytes){NULL, 0}), 77);
    for (size_t j = 0; j < sizeof bytes; j++)
        bytes[j] = (uint8_t)random_next(&random);
    for (size_t size = 0; size < sizeof bytes - 64; size += 1 + size / 100) {
        const struct bytes part = {bytes + random_below(&random, 64), size};
        const uint32_t before = (uint32_t)random_next(&random);

        CHECK_EQ(bdp_crc(before, part), bdp_plain_crc(before, part));
        CHECK_EQ(bdp_sliced_crc(before, part), bdp_plain_crc(before, part));
    }
}

/* [FILE-8] Long runs of small indexes, with one of any size among them. */
static void the_side_checksum_is_that_of_the_indexes_as_numbers(void)
{
    static const uint32_t strays[] = {0, 63, 127, 128, 255, 256, 1 << 14, UINT32_MAX};
    static uint32_t words[70001];
    static uint8_t bytes[COUNT(words)];
    struct random random = {4};

    for (size_t n = 0; n < 2 * COUNT(strays); n++) {
        const uint32_t stray = strays[n / 2];
        const size_t place = n % 2 == 0 ? random_below(&random, COUNT(words)) : COUNT(words) - 1;
        uint32_t crc = 0;

        for (size_t i = 0; i < COUNT(words); i++) {
            uint8_t number[MAX_NUMBER_SIZE];

            words[i] = i == place ? stray : (uint32_t)random_below(&random, stray > 0 ? 50 : 1);
            bytes[i] = (uint8_t)words[i];
            crc = bdp_plain_crc(crc, (struct bytes){number, bdp_format_number(number, words[i])});
        }
        for (int narrow = 0; narrow <= (stray < 256); narrow++) {
            const struct side_summary side = bdp_summarize_side(
                &(struct pass){NULL, narrow ? (void *)bytes : words,
                               narrow ? BDP_UINT8 : BDP_UINT32, BDP_INT16, COUNT(words)});

            CHECK_EQ(side.checksum, crc);
            CHECK(stray < 128 ? side.largest == stray : side.largest >= 128);
        }
    }
}

int main(void)
{
    RUN(every_crc_follows_the_rule);
    RUN(the_side_checksum_is_that_of_the_indexes_as_numbers);
    RUN(frames_decode_in_any_order_and_either_width);
    RUN(every_prefix_and_flipped_bit_is_refused);
    RUN(one_other_index_is_told_from_damage);
    RUN(the_output_cap_counts_all_frames);
    RUN(a_symbol_must_fit_the_element_type);
    RUN(a_file_adds_at_most_41_bytes_to_its_frame);
    return tap_done();
}
