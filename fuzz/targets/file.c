/* Chapter 10: each way of writing gives the model's bytes or its refusal, and each way of
 * reading gives the array back. A changed bit, number or index is never let through, and
 * damage that comes with the right checksums gets one verdict from memory and from a source. */
#include <math.h>
#include <stdlib.h>

#include "fuzz/harness/files.h"
#include "fuzz/harness/targets.h"

#define BUILT_IN_PRICE 16384
#define SEARCH_TRIALS 8

/* ---- Writing ----------------------------------------------------------- */

/* The bound is met, unless by no count. And the streams fall short of it by no more than
 * their dearest entry points and ends could explain. */
static void require_search(const struct file_plan *file, size_t frame, const bdp_block *block,
                           double bound)
{
    const double N_s = bdp_block_measure(block, BDP_MEASURE_STREAMS);
    const double bits = 8 * bdp_block_measure(block, BDP_MEASURE_BYTES);
    const double payload = bdp_block_measure(block, BDP_MEASURE_PAYLOAD_BITS);
    const double entry = file->plan.options.p.index == BDP_INDEX_I32 ? 32 : 2 * log2(bits);
    struct slice slice;

    cut_slice(&slice, file, frame);

    const struct model model = model_frame(&slice.plan, (struct twist){0});

    REQUIRE(fabs(payload - model.payload_bits) < 1e-3 && bits == 8 * (double)model.bytes.size);
    REQUIRE(N_s == 1 || bits - payload <= bound * payload + 1e-3);
    REQUIRE(N_s + 2 > (double)slice.pass.count || N_s + 2 > MAX_COUNT ||
            (N_s + 2) * (entry + 10) + 128 > 0.85 * bound * payload);
    free(model.bytes.data);
}

enum manner { BY_BLOCKS = 1, TAKEN_EARLY = 2, READABLE = 4, SEARCHING = 8, PAST = 16 };

/* A search leaves its stream count in the plan. */
static bdp_status write_frame(bdp_writer *writer, bdp_block *block, struct file_plan *file,
                              size_t frame, const bdp_options *options, bdp_error *error)
{
    const bool left_open = options->max_overhead > 0 || file->streams[frame] == options->p.N_s;
    const size_t streams = left_open ? 0 : file->streams[frame];
    struct slice s;

    cut_slice(&s, file, frame);
    if (block == NULL)
        return bdp_writer_frame(writer, streams, s.symbols, s.pass.symbol_type, s.pass.indexes,
                                s.pass.index_type, s.pass.count, error);
    if (options->max_overhead > 0)
        file->streams[frame] = 1;
    if (bdp_block_encode(block, writer, frame, streams, s.symbols, s.pass.symbol_type,
                         s.pass.indexes, s.pass.index_type, s.pass.count, error) != BDP_OK)
        return error->status;
    if (options->max_overhead > 0) {
        file->streams[frame] = (size_t)bdp_block_measure(block, BDP_MEASURE_STREAMS);
        note_size(DIM_STREAMS, file->streams[frame]);
        account.earned += SEARCH_TRIALS * file->streams[frame];
        require_search(file, frame, block, (double)options->max_overhead / 1e9);
    }
    return bdp_writer_put(writer, block, error);
}

static struct outcome write_file(struct file_plan *file, const bdp_options *options,
                                 uint64_t manner)
{
    const struct file_header *h = &file->header;
    struct outcome written = {0};
    struct bytes part = {0};
    bdp_writer *writer = NULL;
    bdp_block *block = NULL;

    REQUIRE(bdp_writer_new(&writer, options, file->plan.own_tables, h->element, h->shape, h->rank,
                           h->flags % FILE_STORED_TABLES, &written.error) == BDP_OK);
    if (manner & BY_BLOCKS || options->max_overhead > 0)
        block = block_with_past(file, (unsigned)(manner / PAST % (PASTS + 1)));
    for (size_t f = 0; f < h->frames && written.error.status == BDP_OK; f++) {
        if (manner & TAKEN_EARLY && f % 3 != 1) {
            REQUIRE(bdp_writer_take(writer, &part.data, &part.size, NULL) == BDP_OK);
            add_bytes(&written.bytes, part);
        }
        write_frame(writer, block, file, f, options, &written.error);
    }
    REQUIRE((bdp_writer_finish(writer, &part.data, &part.size, NULL) == BDP_OK) ==
            (written.error.status == BDP_OK));
    if (written.error.status == BDP_OK)
        add_bytes(&written.bytes, part);
    bdp_block_free(block);
    bdp_writer_free(writer);
    return written;
}

static void require_written(struct bytes *in, struct file_plan *file)
{
    const uint64_t manner = take_number(in);
    bdp_options options = file->plan.options;

    options.engine = manner & READABLE ? BDP_ENGINE_REF : BDP_ENGINE_FAST;
    if (manner & SEARCHING &&
        afford(SEARCH_TRIALS * (file->plan.passes->count + 8 * file->header.frames)))
        options.max_overhead = 100000 * (1 + (int64_t)take_below(in, 1 << 20));

    const struct outcome written = write_file(file, &options, manner);
    struct model_file model = model_file(file, (struct forgery){0});

    /* Which stream is at fault depends on the count that a search tries first. */
    if (options.max_overhead > 0)
        model.error.stream = written.error.stream;
    REQUIRE(same_error(&written.error, &model.error));
    REQUIRE(model.error.status != BDP_OK ||
            same_bytes(bytes_of(written.bytes), bytes_of(model.bytes)));
    free_model_file(&model);
    free(written.bytes.data);
}

/* ---- Reading ----------------------------------------------------------- */

/* Returns the first error; BDP_OK only if all is as planned. */
static bdp_error error_in(struct bytes bytes, const struct file_plan *file, struct way way)
{
    struct readout readout = read_file(bytes, file, way);

    if (readout.error.status == BDP_OK &&
        (!readout.same_header || readout.intact != file->header.frames))
        readout.error.status = BDP_ERR_ARGUMENT;
    free(readout.fates);
    return readout.error;
}

/* -1 in the header. */
static int64_t frame_at(const struct model_file *model, size_t at)
{
    size_t block = 0;

    while (model->ends[block] <= at)
        block++;
    return (int64_t)block - 1;
}

enum trial { WRITTEN, INTACT, FLIPPED, CUT, LONGER, FORGED, CAPPED, MISINFORMED, DAMAGED, TRIALS };

static void require_read(struct bytes *in, const struct file_plan *file, enum trial trial,
                         struct model_file *model)
{
    const struct pass *pass = file->plan.passes;
    struct way way = take_way(in);
    struct buffer *bytes = &model->bytes;
    const uint64_t back = take_number(in);
    const size_t at = bytes->size - 1 - (size_t)(back / 8 % bytes->size);
    bdp_status due = BDP_OK;

    if (trial == FLIPPED) {
        bytes->data[at] ^= (uint8_t)(1 << back % 8);

        const bdp_error error = error_in(bytes_of(*bytes), file, way);

        REQUIRE(error.status != BDP_OK && error.status != BDP_ERR_ARGUMENT);
        REQUIRE(error.frame == frame_at(model, at));
        return;
    }
    if (trial == FORGED) {
        const struct forgery forgery = {model->numbers - back % model->numbers,
                                        UINT64_C(1) << (17 + take_below(in, 47))};
        struct model_file forged = model_file(file, forgery);

        REQUIRE(error_in(bytes_of(forged.bytes), file, way).status != BDP_OK);
        free_model_file(&forged);
        return;
    }
    if (trial == CUT) {
        bytes->size = at;
        due = BDP_ERR_FILE_TRUNCATED;
    } else if (trial == LONGER) {
        add_run(bytes, (uint8_t)back, 1);
        due = BDP_ERR_FILE_TRAILING;
    } else if (trial == CAPPED && pass->count > 0) {
        bdp_options_set(&way.options, BDP_OPT_MAX_SYMBOLS, (int64_t)(pass->count - back % 2));
        due = back % 2 == 0 ? BDP_OK : BDP_ERR_OUTPUT_CAP;
    } else if (trial == MISINFORMED && pass->count > 0 && pass->indexes != NULL) {
        ((uint8_t *)pass->indexes)[indexes_size(pass) - 1 - back / 8 % indexes_size(pass)] ^=
            (uint8_t)(1 << back % 8);
        due = BDP_ERR_SIDE_DIFFERS;
    }

    const bdp_error error = error_in(bytes_of(*bytes), file, way);

    REQUIRE(error.status == due);
    REQUIRE(trial != CUT || (error.frame == frame_at(model, at) && error.offset == (int64_t)at));
    REQUIRE(trial != LONGER || error.offset == (int64_t)bytes->size - 1);
}

static void require_one_verdict(struct bytes *in, const struct file_plan *file)
{
    struct way way = take_way(in);
    const struct buffer bytes = take_file(in, file);
    const struct readout one = read_file(bytes_of(bytes), file, way);

    way.streaming = !way.streaming;
    way.options.engine = way.options.engine == BDP_ENGINE_REF ? BDP_ENGINE_FAST : BDP_ENGINE_REF;

    const struct readout other = read_file(bytes_of(bytes), file, way);

    REQUIRE((one.error.status == BDP_OK) == (other.error.status == BDP_OK));
    REQUIRE(!one.opened || !other.opened || one.digest == other.digest);
    free(one.fates);
    free(other.fates);
    free(bytes.data);
}

void fuzz_file(struct bytes in)
{
    const enum trial trial = (enum trial)take_below(&in, TRIALS);
    struct file_plan file = take_file_plan(&in, (struct room){.built_in_price = BUILT_IN_PRICE});

    if (trial == WRITTEN) {
        require_written(&in, &file);
    } else if (trial == DAMAGED) {
        require_one_verdict(&in, &file);
    } else {
        struct model_file model = model_file(&file, (struct forgery){0});

        if (model.error.status == BDP_OK)
            require_read(&in, &file, trial, &model);
        free_model_file(&model);
    }
    free_file_plan(&file);
}
