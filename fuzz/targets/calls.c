/* Calls in any order, with any argument missing or out of range, end in a status that has
 * a name and a message. A missing argument is never accepted. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/files.h"
#include "fuzz/harness/targets.h"

#define COUNT 4 /* symbols in a frame */
#define MOST_CALLS 24

struct session {
    struct bytes in;
    uint64_t gap; /* counts down to the argument that is left out */
    bool lacking;

    bdp_options *options;
    bdp_tables *tables;
    bdp_encoder *encoder;
    bdp_decoder *decoder;
    bdp_writer *writer;
    bdp_reader *reader;
    bdp_block *block;
    struct buffer frame, file; /* that have been made */
    struct tap tap;
    int32_t symbols[COUNT];
    const void *indexes;
    bdp_type index_type;
    bdp_error error;
};

/* An argument that the call needs. */
static void *need(struct session *s, const void *argument)
{
    if (--s->gap != 0 && argument != NULL)
        return (void *)argument;
    s->lacking = true;
    return NULL;
}

static bdp_type take_type(struct session *s)
{
    static const bdp_type types[] = {BDP_INT32, BDP_INT32, BDP_INT16, BDP_UINT8, BDP_FLOAT32};

    return types[take_below(&s->in, COUNT_OF(types))];
}

/* Exactly the values that the header names are taken. */
static bdp_status set_option(struct session *s)
{
    static const int64_t spans[][2] = {[BDP_OPT_STREAMS] = {1, 65536},
                                       [BDP_OPT_LAYOUT] = {0, 2},
                                       [BDP_OPT_INDEX] = {0, 3},
                                       [BDP_OPT_SPLIT] = {0, 1},
                                       [BDP_OPT_ENGINE] = {0, 4},
                                       [BDP_OPT_THREADS] = {1, 1024},
                                       [BDP_OPT_MAX_SYMBOLS] = {0, INT64_MAX},
                                       [BDP_OPT_MAX_OVERHEAD] = {0, INT64_MAX},
                                       [BDP_OPT_SALVAGE] = {0, 1},
                                       {1, 0}};
    const bdp_option option = (bdp_option)take_below(&s->in, COUNT_OF(spans));
    const int64_t value = (int64_t)take_number(&s->in);
    const bool legal = value >= spans[option][0] && value <= spans[option][1];
    const bdp_status status = bdp_options_set(need(s, s->options), option, value);

    REQUIRE(s->lacking || (status == BDP_OK) == legal ||
            (status == BDP_ERR_ENGINE && value > BDP_ENGINE_PORTABLE));
    if (s->options->p.N_s > 64 && !afford(s->options->p.N_s * MOST_CALLS))
        s->options->p.N_s = 64;
    return status;
}

static bdp_status call_tables(struct session *s)
{
    static const uint32_t cdf[] = {0, 60000, CDF_TOTAL};
    static const double weights[] = {1, 2};
    static const float scales[COUNT];
    struct table got;
    uint8_t indexes[COUNT];

    switch (take_below(&s->in, 8)) {
    case 0:
        return bdp_tables_add(need(s, s->tables), 0, need(s, cdf), COUNT_OF(cdf), &s->error);
    case 1:
        return bdp_tables_add_probabilities(need(s, s->tables), 0, need(s, weights), 2, 1,
                                            &s->error);
    case 2:
        return bdp_tables_get(need(s, s->tables), 0, need(s, &got.offset), need(s, &got.cdf),
                              need(s, &got.length));
    case 3:
        return bdp_scale_indexes_of(need(s, scales), take_type(s), COUNT, need(s, indexes),
                                    &s->error);
    case 4:
        return bdp_tables_add_histogram(s->tables, need(s, NULL));
    case 5:
        return bdp_tables_new_gaussian(need(s, NULL));
    case 6:
        return bdp_histogram_new(need(s, NULL));
    default: {
        bdp_histogram *histogram = NULL;

        REQUIRE(!afford(1024) || bdp_histogram_new(&histogram) == BDP_OK);

        const bdp_status status =
            bdp_histogram_add(need(s, histogram), need(s, s->symbols), take_type(s), COUNT);

        bdp_histogram_free(histogram);
        return status;
    }
    }
}

static bdp_status call_packing(struct session *s)
{
    const uint64_t call = take_below(&s->in, 4);
    const unsigned choice = (unsigned)take_below(&s->in, 5);
    uint8_t bytes[16] = {1};
    uint32_t sizes[] = {1};
    size_t size = 0;
    int32_t T = 0;
    int flag = 0;

    if (call == 0)
        return bdp_index_encode((bdp_index)choice, need(s, sizes), 1, need(s, bytes), sizeof bytes,
                                need(s, &size), &s->error);
    if (call == 1)
        return bdp_index_decode((bdp_index)choice, need(s, bytes), sizeof bytes, need(s, sizes), 1,
                                NULL, &s->error);
    if (call == 2)
        return bdp_terminate(0, STEP, need(s, &flag), need(s, &T), need(s, &T));

    const bdp_stream stream = {need(s, bytes), 1, 0, STEP};

    return bdp_join((bdp_layout)choice, need(s, &stream), &stream, need(s, bytes), sizeof bytes,
                    need(s, &size), NULL, &s->error);
}

static bdp_status call_encoder(struct session *s)
{
    struct bytes made = {0};

    switch (take_below(&s->in, 3)) {
    case 0:
        bdp_encoder_free(s->encoder);
        s->encoder = NULL;
        return bdp_encoder_new(need(s, &s->encoder), s->options);
    case 1:
        return bdp_encoder_pass(need(s, s->encoder), need(s, s->tables), need(s, s->symbols),
                                take_type(s), s->indexes, s->index_type, COUNT, &s->error);
    default:
        bdp_encoder_finish(need(s, s->encoder), need(s, &made.data), need(s, &made.size),
                           &s->error);
        if (s->frame.size == 0)
            add_bytes(&s->frame, made);
        return s->error.status;
    }
}

static bdp_status call_decoder(struct session *s)
{
    switch (take_below(&s->in, 4)) {
    case 0:
        bdp_decoder_free(s->decoder);
        s->decoder = NULL;
        return bdp_decoder_new(need(s, &s->decoder), s->options);
    case 1:
        return bdp_decoder_start(need(s, s->decoder), need(s, s->frame.data),
                                 s->frame.size + (s->frame.size == 0), &s->error);
    case 2:
        return bdp_decoder_pass(need(s, s->decoder), need(s, s->tables), need(s, s->symbols),
                                take_type(s), s->indexes, s->index_type, COUNT, &s->error);
    default:
        return bdp_decoder_finish(need(s, s->decoder), NULL, &s->error);
    }
}

/* The block outlives no writer or reader whose frame it holds. */
static bdp_status renew_writer(struct session *s)
{
    const uint64_t shape[MAX_RANK + 1] = {2, COUNT};
    const size_t rank = take_flag(&s->in) ? (size_t)take_below(&s->in, COUNT_OF(shape) + 1) : 2;
    const unsigned flags = 1 ^ (unsigned)take_below(&s->in, 5);
    const bdp_type element = (bdp_type)take_below(&s->in, BDP_BFLOAT16 + 1);

    (void)bdp_reader_next(NULL, s->block, NULL);
    bdp_writer_free(s->writer);
    s->writer = NULL;
    s->file.size = 0;
    return bdp_writer_new(need(s, &s->writer), s->options, s->tables, element,
                          rank > 0 ? need(s, shape) : NULL, rank, flags, &s->error);
}

static bdp_status call_writer(struct session *s)
{
    const uint64_t call = take_below(&s->in, 6);
    const uint64_t number = take_below(&s->in, 3);
    struct bytes made = {0};

    switch (call) {
    case 0:
        return renew_writer(s);
    case 1:
        return bdp_writer_frame(need(s, s->writer), number == 2 ? MAX_COUNT + 1 : (size_t)number,
                                need(s, s->symbols), take_type(s), s->indexes, s->index_type, COUNT,
                                &s->error);
    case 2:
        return bdp_block_encode(need(s, s->block), need(s, s->writer), number, 0,
                                need(s, s->symbols), take_type(s), s->indexes, s->index_type, COUNT,
                                &s->error);
    case 3:
        return bdp_writer_put(need(s, s->writer), need(s, s->block), &s->error);
    default:
        (call == 4 ? bdp_writer_take : bdp_writer_finish)(need(s, s->writer), need(s, &made.data),
                                                          need(s, &made.size), &s->error);
        add_bytes(&s->file, made);
        return s->error.status;
    }
}

static bdp_status renew_reader(struct session *s)
{
    (void)bdp_reader_next(NULL, s->block, NULL);
    bdp_reader_free(s->reader);
    s->reader = NULL;
    s->tap = (struct tap){fenced(bytes_of(s->file), BACK), SIZE_MAX};
    if (take_flag(&s->in))
        return bdp_reader_open(need(s, &s->reader), s->options, need(s, s) != NULL ? pour : NULL,
                               &s->tap, &s->error);
    return bdp_reader_new(need(s, &s->reader), s->options,
                          s->file.size > 0 ? need(s, s->tap.rest.data) : NULL, s->file.size,
                          &s->error);
}

static bdp_status call_reader(struct session *s)
{
    const uint64_t call = take_below(&s->in, 6);
    const unsigned number = (unsigned)take_below(&s->in, 16);

    switch (call) {
    case 0:
        return renew_reader(s);
    case 1:
        return bdp_reader_frame(need(s, s->reader), number, need(s, s->symbols), take_type(s),
                                s->indexes, s->index_type, COUNT, &s->error);
    case 2:
        return bdp_reader_next(need(s, s->reader), number % 2 == 0 ? s->block : NULL, &s->error);
    case 3:
        return bdp_block_decode(need(s, s->block), need(s, s->symbols), take_type(s), s->indexes,
                                s->index_type, COUNT, &s->error);
    case 4:
        return bdp_reader_finish(need(s, s->reader), &s->error);
    default:
        REQUIRE((bdp_reader_info(s->reader, (bdp_info)number) >= 0) ==
                (s->reader != NULL && number <= BDP_INFO_STORED_TABLES));
        REQUIRE((bdp_reader_shape(s->reader, number % 2 == 0 ? NULL : &(size_t){0}) != NULL) ==
                (s->reader != NULL));
        REQUIRE((bdp_reader_tables(s->reader) != NULL) == (s->reader != NULL));
        REQUIRE(bdp_block_measure(s->block, (bdp_measure)number) == -1 ||
                number <= BDP_MEASURE_PAYLOAD_BITS);
        REQUIRE(bdp_block_measure(NULL, (bdp_measure)number) == -1);
        return number % 2 == 0 ? bdp_block_new(need(s, NULL)) : bdp_options_new(need(s, NULL));
    }
}

/* A message fits 256 bytes, names its clause and every place, and can be cut anywhere. */
static void require_message(const bdp_error *error, size_t room)
{
    const char *clause = bdp_status_clause(error->status);
    const int64_t places[] = {error->frame, error->stream, error->table, error->position,
                              error->offset};
    char whole[512];
    char *cut = allocate_exactly(room, 1);
    const char *rest = bdp_error_format(error, whole, sizeof whole);

    REQUIRE(strlen(whole) < 256 && strstr(whole, bdp_status_text(error->status)) == whole);
    REQUIRE(clause == NULL || strstr(whole, clause) != NULL);
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        char number[24];

        snprintf(number, sizeof number, " %" PRId64, places[i]);
        REQUIRE(places[i] < 0 || (rest = strstr(rest + 1, number)) != NULL);
    }
    bdp_error_format(error, cut, room);
    REQUIRE(room == 0 || (strlen(cut) < room && strncmp(cut, whole, room - 1) == 0));
    free(cut);
}

void fuzz_calls(struct bytes in)
{
    static bdp_status (*const calls[])(struct session *) = {
        set_option,   call_tables, call_packing, call_encoder,
        call_decoder, call_writer, call_reader};
    static const uint32_t zeros[COUNT];
    struct session s = {.in = in};

    REQUIRE(bdp_options_new(&s.options) == BDP_OK && bdp_tables_new(&s.tables) == BDP_OK);
    REQUIRE(bdp_block_new(&s.block) == BDP_OK && strcmp(bdp_version(), BDP_VERSION) == 0);
    for (size_t n = 0; n < MOST_CALLS && s.in.size > 0; n++) {
        const uint64_t choice = take_number(&s.in);
        const uint64_t gap = take_below(&s.in, 16);

        s.gap = gap < 8 ? gap : 0;
        s.lacking = false;
        s.indexes = choice / 8 % 4 == 1 ? zeros : NULL;
        s.index_type = (bdp_type)((BDP_UINT8 + choice / 32) % BDP_INT64);
        s.error = bdp_no_error();
        s.error.status = calls[choice % 8 % COUNT_OF(calls)](&s);
        REQUIRE(!s.lacking || s.error.status != BDP_OK);
        REQUIRE(strncmp(bdp_status_name(s.error.status), "BDP_", 4) == 0);
    }
    require_message(&s.error, in.size % 128);
    s.error.status = (bdp_status)take_below(&in, 256);
    s.error.frame = s.error.table = (int64_t)take_number(&in);
    s.error.stream = s.error.position = s.error.offset = (int64_t)take_number(&in);
    require_message(&s.error, in.size % 128);

    bdp_block_free(s.block);
    bdp_reader_free(s.reader);
    bdp_writer_free(s.writer);
    bdp_decoder_free(s.decoder);
    bdp_encoder_free(s.encoder);
    bdp_tables_free(s.tables);
    bdp_options_free(s.options);
    free(s.frame.data);
    free(s.file.data);
}
