/* Fails each allocation in turn, once and for good. A job must then return
 * BDP_ERR_MEMORY or its usual result, and give back all that it took. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "heap.h"
#include "lib/internal.h"
#include "support/random.h"
#include "tests/tap.h"

#define FEW 300
#define MANY 140000 /* enough for two threads */

/* Runs a step unless one before it has failed. */
#define THEN(status, step) ((status) = (status) != BDP_OK ? (status) : (step))

/* What a job is given, and a hash of what it made. */
static bdp_options options;
static size_t count;
static int32_t symbols[MANY], decoded[MANY];
static uint8_t indexes[MANY];
static bdp_tables *gaussian;
static uint64_t digest;

static void note(const void *data, size_t size)
{
    for (size_t j = 0; j < size; j++)
        digest = digest * 31 + ((const uint8_t *)data)[j] + 1;
}

static void fail_each_allocation(bdp_status (*job)(void))
{
    digest = 0;
    watch_heap(0, 0);
    CHECK_EQ(job(), BDP_OK);

    const uint64_t wanted = digest;
    const size_t requests = heap_use().requests;
    size_t refused_jobs = 0;

    for (size_t n = 0; n < 2 * requests; n++) {
        digest = 0;
        watch_heap(n / 2, n % 2 == 0 ? 1 : SIZE_MAX);

        const bdp_status status = job();
        const struct heap_use use = heap_use();

        refused_jobs += status == BDP_ERR_MEMORY;
        if (!CHECK(status == BDP_ERR_MEMORY || (status == BDP_OK && digest == wanted)) ||
            !CHECK_EQ(use.blocks, 0))
            printf("#   with allocation %zu failing: %s\n", n / 2, bdp_status_name(status));
    }
    CHECK(refused_jobs > 0);
}

/* ---- Jobs -------------------------------------------------------------- */

static bdp_status build_tables(void)
{
    static const double p[] = {0.15, 0.69, 0.15};
    bdp_options *defaults = NULL;
    bdp_tables *tables = NULL;
    bdp_status status = bdp_options_new(&defaults);

    THEN(status, bdp_tables_new_gaussian(&tables));
    for (size_t n = GAUSSIAN_TABLES; n < GAUSSIAN_TABLES + 2 && status == BDP_OK; n++) {
        status = bdp_tables_add_probabilities(tables, -1, p, COUNT(p), 0.01, NULL);
        CHECK_EQ(bdp_tables_count(tables), n + (status == BDP_OK));
    }
    for (size_t t = 0; tables != NULL && t < tables->count; t++)
        note(tables->rows[t].cdf, tables->rows[t].length * sizeof(uint32_t));
    bdp_tables_free(tables);
    bdp_options_free(defaults);
    return status;
}

/* Two passes. Finish repeats the error of an earlier call. */
static bdp_status code_frame(bdp_encoder *encoder, bdp_decoder *decoder)
{
    const size_t starts[] = {0, 100, count};
    struct bytes frame = {0};

    for (size_t n = 0; n < 2; n++)
        (void)bdp_encoder_pass(encoder, gaussian, symbols + starts[n], BDP_INT32,
                               indexes + starts[n], BDP_UINT8, starts[n + 1] - starts[n], NULL);

    bdp_status status = bdp_encoder_finish(encoder, &frame.data, &frame.size, NULL);

    THEN(status, bdp_decoder_start(decoder, frame.data, frame.size, NULL));
    memset(decoded, 0, count * sizeof *decoded);
    for (size_t n = 0; n < 2; n++)
        THEN(status,
             bdp_decoder_pass(decoder, gaussian, decoded + starts[n], BDP_INT32,
                              indexes + starts[n], BDP_UINT8, starts[n + 1] - starts[n], NULL));
    if (THEN(status, bdp_decoder_finish(decoder, NULL, NULL)) == BDP_OK) {
        CHECK(memcmp(decoded, symbols, count * sizeof *symbols) == 0);
        note(frame.data, frame.size);
    }
    return status;
}

/* Handles that have run out of memory serve again once there is some. */
static bdp_status code_frames(void)
{
    bdp_encoder *encoder = NULL;
    bdp_decoder *decoder = NULL;
    bdp_status status = bdp_encoder_new(&encoder, &options);

    if (THEN(status, bdp_decoder_new(&decoder, &options)) == BDP_OK &&
        THEN(status, code_frame(encoder, decoder)) != BDP_OK) {
        (void)heap_use();
        CHECK_EQ(code_frame(encoder, decoder), BDP_OK);
    }
    bdp_encoder_free(encoder);
    bdp_decoder_free(decoder);
    return status;
}

/* The frames have ever more streams, so that the handles must grow. */
static bdp_status code_file(const bdp_tables *tables)
{
    const uint64_t shape[] = {2, FEW};
    struct bytes file = {0};
    bdp_writer *writer = NULL;
    bdp_reader *reader = NULL;
    bdp_status status = bdp_writer_new(&writer, &options, tables, BDP_INT32, shape, COUNT(shape),
                                       BDP_FILE_SEQUENCE, NULL);

    for (size_t i = 0; i < shape[0]; i++)
        THEN(status, bdp_writer_frame(writer, 2 + i, symbols, BDP_INT32, NULL, 0, FEW, NULL));
    if (status != BDP_OK) /* a file with a hole must never be handed out */
        CHECK(bdp_writer_finish(writer, &file.data, &file.size, NULL) != BDP_OK);
    THEN(status, bdp_writer_finish(writer, &file.data, &file.size, NULL));
    THEN(status, bdp_reader_new(&reader, &options, file.data, file.size, NULL));
    for (size_t i = 0; i < shape[0]; i++)
        THEN(status, bdp_reader_frame(reader, i, decoded, BDP_INT32, NULL, 0, FEW, NULL));
    note(file.data, file.size);
    note(decoded, FEW * sizeof *decoded);
    bdp_reader_free(reader);
    bdp_writer_free(writer);
    return status;
}

static bdp_status code_file_with_built_in_tables(void)
{
    return code_file(NULL);
}

static bdp_status code_file_with_stored_tables(void)
{
    static const uint32_t cdf[] = {0, 10000, 50000, 60000, 65536};
    bdp_tables *tables = NULL;
    bdp_status status = bdp_tables_new(&tables);

    THEN(status, bdp_tables_add(tables, -1, cdf, COUNT(cdf), NULL));
    THEN(status, code_file(tables));
    bdp_tables_free(tables);
    return status;
}

/* Stream counts are searched for, and each part is taken as it comes. */
static bdp_status write_in_parts(uint8_t *file, size_t *starts, size_t frames)
{
    bdp_histogram *histogram = NULL;
    bdp_tables *tables = NULL;
    bdp_writer *writer = NULL;
    bdp_status status = bdp_histogram_new(&histogram);

    THEN(status, bdp_histogram_add(histogram, symbols, BDP_INT32, FEW));
    THEN(status, bdp_tables_new(&tables));
    THEN(status, bdp_tables_add_histogram(tables, histogram));
    THEN(status, bdp_writer_new(&writer, &options, tables, BDP_INT32,
                                (const uint64_t[]){frames, FEW}, 2, BDP_FILE_SEQUENCE, NULL));
    for (size_t i = 0; i < frames; i++) {
        struct bytes part = {0};

        THEN(status, bdp_writer_frame(writer, 0, symbols, BDP_INT32, NULL, 0, FEW, NULL));
        if (THEN(status, bdp_writer_take(writer, &part.data, &part.size, NULL)) == BDP_OK)
            memcpy(file + starts[i], part.data, part.size);
        starts[i + 1] = starts[i] + part.size;
    }
    bdp_writer_free(writer);
    bdp_tables_free(tables);
    bdp_histogram_free(histogram);
    return status;
}

static size_t give(void *context, uint8_t *bytes, size_t size)
{
    struct bytes *rest = context;
    const size_t given = size < rest->size ? size : rest->size;

    memcpy(bytes, rest->data, given);
    *rest = (struct bytes){rest->data + given, rest->size - given};
    return given;
}

/* A lack of memory must never pass for damage. */
static bdp_status stream_and_salvage(void)
{
    enum { FRAMES = 4 };
    uint8_t file[FRAMES * FEW];
    size_t starts[FRAMES + 1] = {0};
    bdp_status status = write_in_parts(file, starts, FRAMES);
    struct bytes rest = {file, starts[FRAMES]};
    bdp_reader *readers[2] = {0};

    if (status == BDP_OK)
        memset(file + starts[2] - 8, 0, 16);
    THEN(status, bdp_reader_new(&readers[0], &options, file, rest.size, NULL));
    THEN(status, bdp_reader_open(&readers[1], &options, give, &rest, NULL));
    for (size_t n = 0; n < 2 * (size_t)FRAMES && status == BDP_OK; n++) {
        const size_t i = n % FRAMES;
        const bdp_status found =
            bdp_reader_frame(readers[n / FRAMES], i, decoded, BDP_INT32, NULL, 0, FEW, NULL);

        if (found == BDP_ERR_MEMORY)
            status = found;
        else
            CHECK_EQ(found, i == 1 || i == 2 ? BDP_ERR_FILE_CHECKSUM : BDP_OK);
    }
    note(file, starts[FRAMES]);
    bdp_reader_free(readers[0]);
    bdp_reader_free(readers[1]);
    return status;
}

static bdp_status decode_over_the_indexes(void)
{
    struct bytes frame = {0};
    bdp_encoder *encoder = NULL;
    bdp_decoder *decoder = NULL;
    bdp_status status = bdp_encoder_new(&encoder, NULL);

    memcpy(decoded, indexes, FEW);
    THEN(status,
         bdp_encoder_pass(encoder, gaussian, symbols, BDP_INT32, indexes, BDP_UINT8, FEW, NULL));
    THEN(status, bdp_encoder_finish(encoder, &frame.data, &frame.size, NULL));
    THEN(status, bdp_decoder_new(&decoder, NULL));
    THEN(status, bdp_decoder_start(decoder, frame.data, frame.size, NULL));
    THEN(status,
         bdp_decoder_pass(decoder, gaussian, decoded, BDP_INT32, decoded, BDP_UINT8, FEW, NULL));
    note(decoded, FEW * sizeof *decoded);
    bdp_encoder_free(encoder);
    bdp_decoder_free(decoder);
    return status;
}

static bdp_status pack_and_join(void)
{
    static const uint8_t body[] = {0x12, 0xFF};
    const bdp_stream stream = {body, sizeof body, 0xFF800000, 0x01400000};
    const uint32_t sizes[] = {300, 7, 41, 1000, 5};
    uint32_t read[COUNT(sizes)] = {0};
    uint8_t out[32] = {0};
    size_t size = 0;
    const bdp_index code = options.p.index;
    bdp_status status = bdp_index_encode(code, sizes, COUNT(sizes), out, sizeof out, &size, NULL);

    note(out, size);
    THEN(status, bdp_index_decode(code, out, size, read, COUNT(sizes), NULL, NULL));
    CHECK(status != BDP_OK || memcmp(read, sizes, sizeof sizes) == 0);
    THEN(status, bdp_join(BDP_LAYOUT_FR, &stream, &stream, out, sizeof out, &size, NULL, NULL));
    note(out, size);
    THEN(status, bdp_join(BDP_LAYOUT_UNI, &stream, NULL, out, sizeof out, &size, NULL, NULL));
    note(out, size);
    return status;
}

/* The packer serves again once there is memory. Finish repeats the error of an earlier call. */
static bdp_status pack_own_streams(void)
{
    static const uint8_t body[40] = {0x12};
    bdp_packer *packer = NULL;
    bdp_unpacker *unpacker = NULL;
    struct bytes frame = {0};
    bdp_status status = bdp_packer_new(&packer, &options);

    for (size_t size = 0; size < sizeof body; size++)
        (void)bdp_packer_add(
            packer,
            &(bdp_state){.body = body, .size = size, .carry = size > 0, .range = 1, .bits = 20},
            NULL);
    if (THEN(status, bdp_packer_finish(packer, &frame.data, &frame.size, NULL)) != BDP_OK &&
        packer != NULL) {
        (void)heap_use();
        CHECK_EQ(bdp_packer_add_bytes(packer, body, 1, NULL), BDP_OK);
        CHECK_EQ(bdp_packer_finish(packer, &frame.data, &frame.size, NULL), BDP_OK);
    }
    note(frame.data, frame.size);
    THEN(status,
         bdp_unpacker_new(&unpacker, &options, frame.data, frame.size, sizeof body, 4, NULL, NULL));
    for (size_t k = 0; bdp_unpacker_stream(unpacker, k, &frame.data, &frame.size) == BDP_OK; k++)
        note(frame.data, frame.size);
    bdp_unpacker_free(unpacker);
    (void)bdp_packer_add_bytes(packer, body, 1, NULL); /* a frame that is never finished */
    bdp_packer_free(packer);
    return status;
}

/* The parts of ref/codec that the public API does not reach. */
static bdp_status code_components(void)
{
    static const bool raw[70] = {true, false, true};
    static const uint64_t b[] = {300, 7, 41};
    struct bit_writer bits = {0};
    struct encoder e = {0};
    bdp_status status = bdp_put_bounded(&bits, 12345, 100000);

    THEN(status, bdp_put_rtc(&bits, b, COUNT(b), 1000));
    bdp_start_encoder(&e);
    for (size_t i = 0; i < FEW; i++)
        THEN(status, bdp_put_value(&e, &gaussian->rows[indexes[i]], symbols[i]));
    THEN(status, bdp_put_mixed(&e, raw, COUNT(raw)));
    note(bits.bytes.data, bits.bytes.size);
    note(e.body.data, e.body.size);
    free(bits.bytes.data);
    free(e.body.data);
    return status;
}

/* ---- Tests ------------------------------------------------------------- */

static void tables(void)
{
    fail_each_allocation(build_tables);
}

static void frames_in_each_engine(void)
{
    count = FEW;
    options.p.N_s = 5;
    for (int64_t engine = BDP_ENGINE_REF; engine <= BDP_ENGINE_AVX512; engine++) {
        if (bdp_options_set(&options, BDP_OPT_ENGINE, engine) != BDP_OK)
            continue;
        for (unsigned n = 0; n < 4; n++) {
            options.p.index = (bdp_index)n;
            options.p.layout = (bdp_layout)(n % 3);
            options.p.split = (bdp_split)(n % 2);
            fail_each_allocation(code_frames);
        }
    }
}

static void frames_on_threads(void)
{
    count = MANY;
    options = bdp_options_or_defaults(NULL);
    options.p.N_s = 18;
    options.threads = 2;
    fail_each_allocation(code_frames);
}

static void files(void)
{
    options = bdp_options_or_defaults(NULL);
    fail_each_allocation(code_file_with_built_in_tables);
    fail_each_allocation(code_file_with_stored_tables);
    options.engine = BDP_ENGINE_REF;
    fail_each_allocation(code_file_with_stored_tables);
}

static void streaming_and_salvage(void)
{
    options = bdp_options_or_defaults(NULL);
    options.max_overhead = 100000000;
    options.salvage = true;
    fail_each_allocation(stream_and_salvage);
}

static void symbols_over_indexes(void)
{
    fail_each_allocation(decode_over_the_indexes);
}

static void indexes_and_joins(void)
{
    for (unsigned code = BDP_INDEX_I32; code <= BDP_INDEX_BIC; code++) {
        options.p.index = (bdp_index)code;
        fail_each_allocation(pack_and_join);
    }
    fail_each_allocation(pack_own_streams);
}

static void mixed_segment_and_bit_codes(void)
{
    fail_each_allocation(code_components);
}

int main(void)
{
    struct random random = {1};

    /* Past the first few, zeros keep the long frame's streams and allocations few. */
    for (size_t i = 0; i < FEW; i++) {
        indexes[i] = (uint8_t)random_below(&random, 32);
        symbols[i] = (int32_t)random_below(&random, 9) - 4;
    }
    options = bdp_options_or_defaults(NULL);
    if (bdp_tables_new_gaussian(&gaussian) != BDP_OK)
        return EXIT_FAILURE;

    RUN(tables);
    RUN(frames_in_each_engine);
    RUN(frames_on_threads);
    RUN(files);
    RUN(streaming_and_salvage);
    RUN(symbols_over_indexes);
    RUN(indexes_and_joins);
    RUN(mixed_segment_and_bit_codes);
    bdp_tables_free(gaussian);
    return tap_done();
}
