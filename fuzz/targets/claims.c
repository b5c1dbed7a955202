/* [LIM-1, LIM-3] A few bytes that claim any number of symbols or frames are answered at
 * the cost of those bytes, and the caps fall exactly where they are said to. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/files.h"
#include "fuzz/harness/targets.h"

#define PATIENCE 65536 /* symbols of a pass before a stream's end is looked for */
#define PATIENCE_PRICE 2048
#define MOST_SYMBOLS_A_BYTE 86 /* at a probability of 15/16 */

static bdp_tables *one_table(uint32_t width_of_zero)
{
    const uint32_t cdf[] = {0, width_of_zero, CDF_TOTAL - 1, CDF_TOTAL};
    bdp_tables *tables = NULL;

    REQUIRE(bdp_tables_new(&tables) == BDP_OK);
    REQUIRE(bdp_tables_add(tables, 0, cdf, COUNT_OF(cdf), NULL) == BDP_OK);
    return tables;
}

/* A number near a power of two. */
static uint64_t take_claim(struct bytes *in)
{
    const uint64_t power = UINT64_C(1) << take_below(in, 42);

    return (power + (uint64_t)(int64_t)take_signed(in)) % (UINT64_C(1) << 42);
}

/* The symbols go to the yard, however many are claimed, so that a decoder which goes on
 * long after a fault runs into its fence. Blocks start all over, and must fit. */
static void claim_symbols(struct bytes *in)
{
    const bdp_engine engine = take_flag(in) ? take_engine(in) : BDP_ENGINE_REF;
    bdp_tables *tables = one_table(CDF_TOTAL / 16 * (15 - (uint32_t)take_below(in, 8)));
    const uint64_t claim = take_claim(in);
    struct plan plan = take_plan(in, (struct room){.streams = 1024, .symbols = 256, .passes = 1});
    const struct buffer frame = take_frame(in, &plan);
    const uint64_t most = plan.options.p.split == BDP_SPLIT_BLOCKS ? YARD_SIZE / 2 : SIZE_MAX / 4;
    const uint64_t bound = PATIENCE + MOST_SYMBOLS_A_BYTE * 4 * (frame.size + plan.options.p.N_s);
    const size_t count = (size_t)(!afford(PATIENCE_PRICE) ? claim % 256
                                  : claim < most          ? claim
                                                          : most);
    bdp_decoder *decoder = NULL;
    bdp_error error;

    plan.options.engine = engine;
    account.earned += PATIENCE;
    REQUIRE(bdp_decoder_new(&decoder, &plan.options) == BDP_OK);
    if (bdp_decoder_start(decoder, frame.data, frame.size, NULL) == BDP_OK) {
        bdp_decoder_pass(decoder, tables, yard(), BDP_INT16, NULL, BDP_UINT8, count, &error);
        REQUIRE((error.status == BDP_ERR_PASS_LENGTH) == ((uint64_t)count > MAX_SYMBOLS));
        REQUIRE((error.status == BDP_OK ? (int64_t)count : error.position) <= (int64_t)bound);
    }
    bdp_decoder_free(decoder);
    bdp_tables_free(tables);
    free(frame.data);
    free_plan(&plan);
}

/* [FILE-5, LIM-3] */
static bdp_status status_due(const struct file_header *header, const bdp_options *options,
                             size_t file_size)
{
    double product = 1;

    for (size_t i = 0; i < header->rank; i++)
        product *= header->shape[i] > 0 ? (double)header->shape[i] : 1;
    if (product > 0x1p40)
        return BDP_ERR_FILE_SHAPE;

    const uint64_t symbols = header->frames * header->frame_symbols;
    const bool paid_for = header->frame_symbols <= 1 << 29 && symbols <= (uint64_t)file_size << 19;

    return symbols <= options->max_symbols || (paid_for && !options->cap_is_set)
               ? BDP_OK
               : BDP_ERR_OUTPUT_CAP;
}

static void require_header(const struct file_header *h, const bdp_tables *tables, bdp_status due,
                           struct bytes wanted)
{
    struct bytes written = {0};
    bdp_writer *writer = NULL;

    REQUIRE(bdp_writer_new(&writer, NULL, tables, h->element, h->shape, h->rank, BDP_FILE_SEQUENCE,
                           NULL) == (due == BDP_ERR_FILE_SHAPE ? due : BDP_OK));
    if (writer != NULL) {
        REQUIRE(bdp_writer_take(writer, &written.data, &written.size, NULL) == BDP_OK);
        REQUIRE(same_bytes(written, wanted));
    }
    bdp_writer_free(writer);
}

static void claim_frames(struct bytes *in)
{
    struct file_header header = {.flags = BDP_FILE_SEQUENCE | FILE_STORED_TABLES, .rank = 3};
    bdp_options options = bdp_options_or_defaults(NULL);
    bdp_tables *tables = one_table(1);

    for (size_t i = 0; i < header.rank; i++)
        header.shape[i] = take_claim(in);
    header.frames = header.shape[0];
    header.frame_symbols = header.shape[1] * header.shape[2];
    options.salvage = take_flag(in);
    if (take_flag(in))
        REQUIRE(bdp_options_set(&options, BDP_OPT_MAX_SYMBOLS, (int64_t)take_claim(in)) == BDP_OK);

    struct buffer file = model_header(&header, &options.p, tables);
    const size_t header_size = file.size;

    for (size_t n = take_size(in, DIM_BYTES, 1 << 22, 1), j = 0; j < n; j++)
        add_integer(&file, in->size > 0 ? in->data[j % in->size] : 0, 1, false);

    const bdp_status due = status_due(&header, &options, file.size);
    struct tap tap = {bytes_of(file), SIZE_MAX};
    bdp_reader *reader = NULL;

    account.earned += 4 * (uint64_t)file.size;
    require_header(&header, tables, due, (struct bytes){file.data, header_size});
    REQUIRE(bdp_reader_open(&reader, &options, pour, &tap, NULL) == due);
    if (due == BDP_OK) {
        REQUIRE(bdp_reader_info(reader, BDP_INFO_FRAMES) == (int64_t)header.frames);
        REQUIRE(bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS) == (int64_t)header.frame_symbols);
        REQUIRE(bdp_reader_finish(reader, NULL) != BDP_OK || header.frames <= file.size / 6);
    }
    bdp_reader_free(reader);
    REQUIRE(bdp_reader_new(&reader, &options, file.data, file.size, NULL) == due || due == BDP_OK);
    bdp_reader_free(reader);
    bdp_tables_free(tables);
    free(file.data);
}

void fuzz_claims(struct bytes in)
{
    if (take_flag(&in))
        claim_symbols(&in);
    else
        claim_frames(&in);
}
