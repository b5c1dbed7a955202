/* The public API's manners: wrong calls, sticky errors and messages. */
#include <string.h>

#include "bidipack.h"
#include "tests/tap.h"

static void a_refused_option_changes_nothing(void)
{
    static const struct {
        int64_t value;
        bdp_option option;
        bdp_status status;
    } cases[] = {
        {0, BDP_OPT_STREAMS, BDP_ERR_STREAM_COUNT},
        {65537, BDP_OPT_STREAMS, BDP_ERR_STREAM_COUNT},
        {(INT64_C(1) << 32) + 2, BDP_OPT_STREAMS, BDP_ERR_STREAM_COUNT},
        {3, BDP_OPT_LAYOUT, BDP_ERR_LAYOUT},
        {-1, BDP_OPT_INDEX, BDP_ERR_INDEX_CODE},
        {2, BDP_OPT_SPLIT, BDP_ERR_SPLIT},
        {99, BDP_OPT_ENGINE, BDP_ERR_ENGINE},
        {0, BDP_OPT_THREADS, BDP_ERR_ARGUMENT},
        {-1, BDP_OPT_MAX_SYMBOLS, BDP_ERR_ARGUMENT},
        {1, (bdp_option)99, BDP_ERR_ARGUMENT},
    };
    bdp_options *options = NULL;
    bdp_encoder *encoder = NULL;
    const uint8_t *frame = NULL;
    size_t size = 0;

    CHECK_EQ(bdp_options_new(&options), BDP_OK);
    for (size_t i = 0; i < COUNT(cases); i++)
        CHECK_EQ(bdp_options_set(options, cases[i].option, cases[i].value), cases[i].status);
    CHECK_EQ(bdp_encoder_new(&encoder, options), BDP_OK);
    CHECK_EQ(bdp_encoder_finish(encoder, &frame, &size, NULL), BDP_OK);
    CHECK(size == 2 && memcmp(frame, "\xF0\x00", 2) == 0); /* rtc of one size 1, and T = 0 */
    bdp_encoder_free(encoder);
    bdp_options_free(options);
}

static void an_error_lasts_to_the_end_of_its_frame(void)
{
    const int32_t x[] = {0, 1, 40000};
    const int32_t bad_indexes[] = {0, -1, 0};
    bdp_tables *tables = NULL;
    bdp_encoder *e = NULL;
    bdp_decoder *d = NULL;
    const uint8_t *frame = NULL;
    size_t size = 0;
    int32_t back[3];
    bdp_error error;

    CHECK(!bdp_tables_new_gaussian(&tables) && !bdp_encoder_new(&e, NULL) &&
          !bdp_decoder_new(&d, NULL));
    CHECK_EQ(bdp_encoder_pass(e, tables, x, BDP_INT32, bad_indexes, BDP_INT32, 3, NULL),
             BDP_ERR_TABLE_INDEX);
    CHECK_EQ(bdp_encoder_pass(e, tables, x, BDP_INT32, NULL, 0, 3, NULL), BDP_ERR_TABLE_INDEX);
    CHECK_EQ(bdp_encoder_finish(e, &frame, &size, &error), BDP_ERR_TABLE_INDEX);
    CHECK(error.position == 1 && frame == NULL);
    CHECK_EQ(bdp_encoder_pass(e, tables, x, BDP_INT32, NULL, 0, 3, NULL), BDP_OK);
    CHECK_EQ(bdp_encoder_finish(e, &frame, &size, NULL), BDP_OK);

    CHECK_EQ(bdp_decoder_pass(d, tables, back, BDP_INT32, NULL, 0, 3, NULL), BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_decoder_start(d, frame, size, NULL), BDP_OK);
    CHECK_EQ(bdp_decoder_pass(d, tables, (int16_t[3]){0}, BDP_INT16, NULL, 0, 3, NULL),
             BDP_ERR_SYMBOL_TYPE);
    CHECK_EQ(bdp_decoder_finish(d, NULL, &error), BDP_ERR_SYMBOL_TYPE);
    CHECK_EQ(error.position, 2);
    CHECK_EQ(bdp_decoder_start(d, frame, size, NULL), BDP_OK);
    CHECK_EQ(bdp_decoder_pass(d, tables, back, BDP_INT32, NULL, 0, 3, NULL), BDP_OK);
    CHECK_EQ(bdp_decoder_finish(d, NULL, NULL), BDP_OK);
    CHECK(memcmp(x, back, sizeof x) == 0);
    CHECK_EQ(bdp_decoder_finish(d, NULL, NULL), BDP_ERR_ARGUMENT);

    bdp_encoder_free(e);
    bdp_decoder_free(d);
    bdp_tables_free(tables);
}

static void a_pass_with_wrong_arrays_is_refused(void)
{
    const int32_t x[] = {0};
    bdp_tables *tables = NULL;
    bdp_encoder *e = NULL;
    const uint8_t *frame = NULL;
    size_t size = 0;

    CHECK(!bdp_tables_new_gaussian(&tables) && !bdp_encoder_new(&e, NULL));
    for (int wrong = 0; wrong < 4; wrong++) {
        bdp_encoder_pass(e, wrong == 0 ? NULL : tables, wrong == 1 ? NULL : x,
                         wrong == 2 ? BDP_FLOAT32 : BDP_INT32, x,
                         wrong == 3 ? BDP_INT16 : BDP_INT32, 1, NULL);
        CHECK_EQ(bdp_encoder_finish(e, &frame, &size, NULL), BDP_ERR_ARGUMENT);
    }
#if SIZE_MAX > UINT32_MAX
    CHECK_EQ(bdp_encoder_pass(e, tables, x, BDP_INT32, NULL, 0, ((size_t)1 << 40) + 1, NULL),
             BDP_ERR_PASS_LENGTH);
#endif
    bdp_encoder_free(e);
    bdp_tables_free(tables);
}

static void null_handles_and_outputs_are_refused(void)
{
    const uint8_t *bytes = NULL;
    size_t size = 0;
    const bdp_status statuses[] = {
        bdp_options_new(NULL),
        bdp_options_set(NULL, BDP_OPT_STREAMS, 1),
        bdp_tables_new(NULL),
        bdp_tables_new_gaussian(NULL),
        bdp_tables_add(NULL, 0, NULL, 0, NULL),
        bdp_tables_add_probabilities(NULL, 0, NULL, 0, 0, NULL),
        bdp_tables_get(NULL, 0, NULL, NULL, NULL),
        bdp_scale_indexes(NULL, 1, NULL, NULL),
        bdp_encoder_new(NULL, NULL),
        bdp_encoder_pass(NULL, NULL, NULL, BDP_INT32, NULL, BDP_UINT8, 0, NULL),
        bdp_encoder_finish(NULL, &bytes, &size, NULL),
        bdp_decoder_new(NULL, NULL),
        bdp_decoder_start(NULL, NULL, 0, NULL),
        bdp_decoder_pass(NULL, NULL, NULL, BDP_INT32, NULL, BDP_UINT8, 0, NULL),
        bdp_decoder_finish(NULL, NULL, NULL),
        bdp_index_encode(BDP_INDEX_RTC, NULL, 1, NULL, 0, &size, NULL),
        bdp_index_decode(BDP_INDEX_RTC, NULL, 1, NULL, 1, NULL, NULL),
        bdp_terminate(0, UINT32_MAX, NULL, NULL, NULL),
        bdp_join(BDP_LAYOUT_FR, NULL, NULL, NULL, 0, &size, NULL, NULL),
        bdp_writer_new(NULL, NULL, NULL, BDP_INT32, NULL, 0, 0, NULL),
        bdp_writer_frame(NULL, 0, NULL, BDP_INT32, NULL, BDP_UINT8, 0, NULL),
        bdp_writer_finish(NULL, &bytes, &size, NULL),
        bdp_reader_new(NULL, NULL, NULL, 0, NULL),
        bdp_reader_frame(NULL, 0, NULL, BDP_INT32, NULL, BDP_UINT8, 0, NULL),
    };

    for (size_t i = 0; i < COUNT(statuses); i++)
        CHECK_EQ(statuses[i], BDP_ERR_ARGUMENT);
    CHECK_EQ(bdp_reader_info(NULL, BDP_INFO_FRAMES), -1);
    CHECK_EQ(bdp_tables_count(NULL), 0);
}

static void every_message_fits_256_bytes_and_is_cut_to_less(void)
{
    bdp_error error = {BDP_OK, INT64_MAX, 65535, UINT32_MAX, INT64_MAX, INT64_MAX, {0}};
    char text[512];

    for (error.status = BDP_OK; error.status < 200; error.status++) {
        CHECK(strlen(bdp_error_format(&error, text, sizeof text)) < 256);
        CHECK_EQ(strlen(bdp_error_format(&error, text, 20)), 19);
    }
    CHECK(strcmp(bdp_status_name(BDP_ERR_TERMINATOR), "BDP_ERR_TERMINATOR") == 0);
    CHECK(strcmp(bdp_status_clause(BDP_ERR_TERMINATOR), "FRAME-6") == 0);
}

/* With the indexes before, at and after the start of the symbols. */
static void symbols_may_replace_their_indexes_in_every_engine(void)
{
    enum { N = 5000 };
    static int32_t x[N], room[N + 200];
    bdp_options *options = NULL;
    bdp_tables *tables = NULL;

    CHECK(!bdp_options_new(&options) && !bdp_options_set(options, BDP_OPT_STREAMS, 64) &&
          !bdp_tables_new_gaussian(&tables));
    for (int n = 0; n < 3 * (BDP_ENGINE_AVX512 + 1); n++) {
        int32_t *indexes = room + (size_t)n % 3 * 100;
        bdp_encoder *encoder = NULL;
        bdp_decoder *decoder = NULL;
        const uint8_t *frame = NULL;
        size_t size = 0;

        if (bdp_options_set(options, BDP_OPT_ENGINE, n / 3) != BDP_OK)
            continue;
        for (int32_t i = 0; i < N; i++) {
            x[i] = i % 7 - 3;
            indexes[i] = i % 41;
        }
        CHECK(!bdp_encoder_new(&encoder, options) && !bdp_decoder_new(&decoder, options) &&
              !bdp_encoder_pass(encoder, tables, x, BDP_INT32, indexes, BDP_INT32, N, NULL) &&
              !bdp_encoder_finish(encoder, &frame, &size, NULL));
        CHECK(!bdp_decoder_start(decoder, frame, size, NULL) &&
              !bdp_decoder_pass(decoder, tables, room + 100, BDP_INT32, indexes, BDP_INT32, N,
                                NULL) &&
              !bdp_decoder_finish(decoder, NULL, NULL));
        CHECK(memcmp(room + 100, x, sizeof x) == 0);
        bdp_encoder_free(encoder);
        bdp_decoder_free(decoder);
    }
    bdp_tables_free(tables);
    bdp_options_free(options);
}

int main(void)
{
    RUN(symbols_may_replace_their_indexes_in_every_engine);
    RUN(a_refused_option_changes_nothing);
    RUN(an_error_lasts_to_the_end_of_its_frame);
    RUN(a_pass_with_wrong_arrays_is_refused);
    RUN(null_handles_and_outputs_are_refused);
    RUN(every_message_fits_256_bytes_and_is_cut_to_less);
    return tap_done();
}
