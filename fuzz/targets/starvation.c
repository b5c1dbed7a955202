/* When memory runs out in the midst of any frame, file or set of tables, a call returns
 * BDP_ERR_MEMORY or its usual result, and nothing leaks.
 *
 * The harness's own allocations must not fail, so the jobs make none. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/files.h"
#include "fuzz/harness/targets.h"
#include "tests/faults/heap.h"

#define BUILT_IN_PRICE 16384
#define THREAD_PRICE 2048
#define MOST 1024 /* symbols */

struct task {
    struct file_plan file;
    struct way way;
    struct buffer frame, bytes; /* of the plan's pass as one frame, and of the file with damage */
    uint32_t digest;            /* of all that a job has made */
};

static void digest(struct task *task, const void *data, size_t size)
{
    task->digest = model_crc(task->digest, (struct bytes){data, size});
}

static bdp_status encode(struct task *task)
{
    struct bytes frame = {0};
    bdp_encoder *encoder = NULL;
    bdp_status status = bdp_encoder_new(&encoder, &task->file.plan.options);

    if (status == BDP_OK) {
        encoder->engine.thread_symbols = 1;
        status = run_encoder(encoder, &task->file.plan, &frame, NULL);
    }
    digest(task, frame.data, frame.size);
    bdp_encoder_free(encoder);
    return status;
}

/* In place, which takes a copy of the indexes. */
static bdp_status decode(struct task *task)
{
    const struct pass *pass = task->file.plan.passes;
    int32_t symbols[MOST] = {0};
    const void *indexes =
        pass->indexes != NULL ? memcpy(symbols, pass->indexes, indexes_size(pass)) : NULL;
    bdp_decoder *decoder = NULL;
    bdp_status status = bdp_decoder_new(&decoder, &task->file.plan.options);

    if (status == BDP_OK) {
        (void)bdp_decoder_start(decoder, task->frame.data, task->frame.size, NULL);
        (void)bdp_decoder_pass(decoder, pass->tables, symbols, pass->symbol_type, indexes,
                               pass->index_type, pass->count, NULL);
        status = bdp_decoder_finish(decoder, NULL, NULL);
    }
    digest(task, symbols, symbols_size(pass));
    bdp_decoder_free(decoder);
    return status;
}

static bdp_status write_file(struct task *task)
{
    const struct file_plan *file = &task->file;
    const struct file_header *h = &file->header;
    struct bytes bytes = {0};
    struct slice s;
    bdp_writer *writer = NULL;
    bdp_status status =
        bdp_writer_new(&writer, &file->plan.options, file->plan.own_tables, h->element, h->shape,
                       h->rank, h->flags % FILE_STORED_TABLES, NULL);

    for (size_t f = 0; f < h->frames && status == BDP_OK; f++) {
        cut_slice(&s, file, f);
        status = bdp_writer_frame(writer, task->way.backward ? file->streams[f] : 0, s.symbols,
                                  s.pass.symbol_type, s.pass.indexes, s.pass.index_type,
                                  s.pass.count, NULL);
    }
    REQUIRE((bdp_writer_finish(writer, &bytes.data, &bytes.size, NULL) == BDP_OK) ==
            (status == BDP_OK));
    digest(task, bytes.data, bytes.size);
    bdp_writer_free(writer);
    return status;
}

static bdp_status read_back(struct task *task)
{
    struct tap tap = {bytes_of(task->bytes), task->way.chunk};
    int32_t symbols[MOST];
    struct slice s;
    bdp_reader *reader = NULL;
    bdp_status status =
        task->way.streaming
            ? bdp_reader_open(&reader, &task->way.options, pour, &tap, NULL)
            : bdp_reader_new(&reader, &task->way.options, tap.rest.data, tap.rest.size, NULL);

    for (size_t f = 0; f < task->file.header.frames && status == BDP_OK; f++) {
        cut_slice(&s, &task->file, f);
        status = bdp_reader_frame(reader, f, symbols, s.pass.symbol_type, s.pass.indexes,
                                  s.pass.index_type, s.pass.count, NULL);
        digest(task, symbols, status == BDP_OK ? symbols_size(&s.pass) : 0);
        if (status != BDP_ERR_MEMORY && task->way.options.salvage)
            status = BDP_OK;
    }
    if (status == BDP_OK)
        status = bdp_reader_finish(reader, NULL);
    bdp_reader_free(reader);
    return status;
}

static bdp_status fit_table(struct task *task)
{
    const struct pass *pass = task->file.plan.passes;
    bdp_histogram *histogram = NULL;
    bdp_tables *tables = NULL;
    bdp_options *options = NULL;
    bdp_status status = bdp_options_new(&options);

    if (status == BDP_OK)
        status = bdp_tables_new(&tables);
    if (status == BDP_OK)
        status = bdp_histogram_new(&histogram);
    if (status == BDP_OK)
        status = bdp_histogram_add(histogram, task->file.plan.symbols[0], pass->symbol_type,
                                   pass->count);
    if (status == BDP_OK && (status = bdp_tables_add_histogram(tables, histogram)) == BDP_OK)
        digest(task, tables->rows->cdf, tables->rows->length * sizeof(uint32_t));
    bdp_histogram_free(histogram);
    bdp_tables_free(tables);
    bdp_options_free(options);
    return status;
}

/* The frame serves as the bytes of an index, and as a body to join. */
static bdp_status pack(struct task *task)
{
    const struct parameters *p = &task->file.plan.options.p;
    const bdp_stream stream = {task->frame.data, task->frame.size % MOST, 0, STEP};
    uint32_t sizes[MOST];
    uint8_t out[8 * MOST];
    size_t size = 0;
    bdp_status status = bdp_index_decode(p->index, task->frame.data, task->frame.size, sizes,
                                         bdp_segment_count(p), NULL, NULL);

    if (status == BDP_OK)
        status =
            bdp_index_encode(p->index, sizes, bdp_segment_count(p), out, sizeof out, &size, NULL);
    if (status == BDP_OK)
        status = bdp_join(BDP_LAYOUT_FR, &stream, &stream, out, sizeof out, &size, NULL, NULL);
    digest(task, out, status == BDP_OK ? size : 0);
    return status;
}

static bdp_status pack_own(struct task *task)
{
    const bdp_options *options = &task->file.plan.options;
    const bdp_state state = {
        .body = task->frame.data, .size = task->frame.size, .range = 1, .bits = 9};
    struct bytes frame = {0};
    bdp_packer *packer = NULL;
    bdp_unpacker *unpacker = NULL;
    bdp_status status = bdp_packer_new(&packer, options);

    if (status == BDP_OK) {
        (void)bdp_packer_add(packer, &state, NULL);
        (void)bdp_packer_add(packer, &state, NULL);
        (void)bdp_packer_add_bytes(packer, state.body, state.size, NULL);
        status = bdp_packer_finish(packer, &frame.data, &frame.size, NULL);
    }
    if (status == BDP_OK)
        status = bdp_unpacker_new(&unpacker, options, frame.data, frame.size, 3, 4, NULL, NULL);
    if (status == BDP_OK)
        status = bdp_unpacker_stream(unpacker, 1, &frame.data, &frame.size);
    digest(task, frame.data, frame.size);
    bdp_unpacker_free(unpacker);
    bdp_packer_free(packer);
    return status;
}

void fuzz_starvation(struct bytes in)
{
    static bdp_status (*const jobs[])(struct task *) = {encode, decode,    write_file, read_back,
                                                        pack,   fit_table, pack_own};
    const size_t choice = (size_t)take_below(&in, COUNT_OF(jobs));
    const size_t job = jobs[choice] != fit_table || afford(BUILT_IN_PRICE) ? choice : 0;
    const uint64_t moment = take_number(&in);
    const uint64_t flags = take_number(&in);
    const struct room room = {.streams = MOST, .symbols = MOST, .built_in_price = BUILT_IN_PRICE};
    struct task task = {.way = take_way(&in)};

    task.file = take_file_plan(&in, room);
    task.frame = model_frame(&task.file.plan, (struct twist){0}).bytes;
    task.bytes = model_file_bytes(&task.file);
    take_edits(&in, &task.bytes);
    task.way.options.salvage = flags & 2;
    task.file.plan.options.engine = task.way.options.engine;
    task.file.plan.options.max_overhead = flags & 4 ? 200000000 : 0;
    task.file.plan.options.threads += flags & 8 && afford(THREAD_PRICE);

    watch_heap(SIZE_MAX, 0);

    const bdp_status usual = jobs[job](&task);
    const uint32_t usual_digest = task.digest;

    task.digest = 0;
    watch_heap((size_t)(moment % (heap_use().requests + 1)), flags & 1 ? SIZE_MAX : 1);

    const bdp_status status = jobs[job](&task);
    const struct heap_use use = heap_use();

    REQUIRE(status == usual || (status == BDP_ERR_MEMORY && use.refusals > 0));
    REQUIRE(status != BDP_OK || task.digest == usual_digest);
    REQUIRE(use.blocks == 0);
    free(task.bytes.data);
    free(task.frame.data);
    free_file_plan(&task.file);
}
