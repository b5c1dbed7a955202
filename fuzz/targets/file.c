/* Chapter 10: a written .bdp file reads back, a changed byte is always refused,
 * and damage that comes with the right checksums does no harm either. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"
#include "lib/internal.h"

#define OUTPUT_CAP 1024

/* Every frame holds the plan's first pass. A refused one leaves the file empty. */
static struct buffer write_file(struct bytes *in, struct plan *plan, size_t *frames)
{
    const struct pass *pass = &plan->passes[0];
    const bdp_type element = (bdp_type)take_below(in, BDP_FLOAT64 + 1);
    const uint64_t shape[] = {take_below(in, 4), pass->count};
    const unsigned flags = BDP_FILE_SEQUENCE | (pass->indexes != NULL ? BDP_FILE_INDEXED : 0);
    struct bytes file = {0};
    bdp_writer *writer = NULL;

    REQUIRE(bdp_writer_new(&writer, &plan->options, plan->own_tables, element, shape, 2, flags,
                           NULL) == BDP_OK);
    for (*frames = 0; *frames < shape[0]; ++*frames)
        (void)bdp_writer_frame(writer, (size_t)take_below(in, 9), plan->symbols[0],
                               pass->symbol_type, pass->indexes, pass->index_type, pass->count,
                               NULL);
    (void)bdp_writer_finish(writer, &file.data, &file.size, NULL);

    const struct buffer copy = copy_of(file);

    bdp_writer_free(writer);
    return copy;
}

/* [FILE-3] Gives each block that is all there the checksum that it should have. */
static void repair_checksums(struct buffer *file)
{
    struct crc crc;
    size_t start = 0;

    bdp_start_crc(&crc);
    for (size_t at = FILE_MAGIC_SIZE + 1; at < file->size; start = at) {
        uint64_t size = 0;

        for (unsigned shift = 0, more = 1; more && shift < 49 && at < file->size; shift += 7) {
            size |= (uint64_t)(file->data[at] & 0x7F) << shift;
            more = file->data[at++] >> 7;
        }
        if (size + 4 > file->size - at)
            return;
        at += (size_t)size;
        bdp_add_crc(&crc, (struct bytes){file->data + start, at - start});
        for (unsigned byte = 0; byte < 4; byte++)
            file->data[at++] = (uint8_t)(crc.value >> 8 * byte);
    }
}

/* Decodes one frame with the plan's indexes, if they can suit it. */
static bool read_frame(bdp_reader *reader, size_t frame, const struct plan *plan, size_t file_size)
{
    struct pass pass = plan->passes[0];
    const size_t count = (size_t)bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS);
    const bool as_planned = count == pass.count;
    bdp_error error;

    pass.count = count;
    if (!as_planned)
        pass.indexes = NULL;

    void *symbols = allocate_exactly(symbols_size(&pass), 1);
    const bdp_status status = bdp_reader_frame(reader, frame, symbols, pass.symbol_type,
                                               pass.indexes, pass.index_type, count, &error);
    const bool same = status == BDP_OK && as_planned &&
                      memcmp(symbols, plan->symbols[0], symbols_size(&pass)) == 0;

    REQUIRE(status == BDP_OK || error.frame == (int64_t)frame);
    REQUIRE(error.offset <= (int64_t)file_size);
    free(symbols);
    return same;
}

/* Returns how many frames hold the plan's symbols, or -1 if the file does not open. */
static int64_t read_file(struct bytes bytes, const struct plan *plan, enum side side)
{
    const struct bytes file = fenced(bytes, side);
    bdp_reader *reader = NULL;
    bdp_error error;
    int64_t as_planned = 0;

    if (bdp_reader_new(&reader, &plan->options, file.data, file.size, &error) != BDP_OK) {
        REQUIRE(reader == NULL && error.offset >= 0 && error.offset <= (int64_t)file.size);
        REQUIRE(error.status == BDP_ERR_OUTPUT_CAP || bdp_status_clause(error.status) != NULL);
        return -1;
    }

    const int64_t frames = bdp_reader_info(reader, BDP_INFO_FRAMES);

    /* [LIM-3] */
    REQUIRE(frames * bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS) <= OUTPUT_CAP);
    for (int64_t i = 0; i < frames; i++)
        as_planned += read_frame(reader, (size_t)i, plan, file.size);
    bdp_reader_free(reader);
    return as_planned;
}

static void require_round_trip(struct bytes *in, struct buffer file, const struct plan *plan,
                               size_t frames)
{
    const uint64_t bit = take_below(in, 8 * (uint64_t)file.size);

    REQUIRE(read_file(bytes_of(file), plan, BACK) == (int64_t)frames);
    file.data[bit / 8] ^= 1 << bit % 8;
    REQUIRE(read_file(bytes_of(file), plan, BACK) == -1);
    file.data[bit / 8] ^= 1 << bit % 8;
}

void fuzz_file(struct bytes in)
{
    struct plan plan = take_plan(&in, 16, OUTPUT_CAP / 4);
    const enum side side = take_flag(&in) ? FRONT : BACK;
    struct buffer file = {0};
    size_t frames = 0;

    plan.options.max_symbols = OUTPUT_CAP;
    if (plan.pass_count > 0) {
        if (take_flag(&in)) {
            file = copy_of(in);
        } else {
            file = write_file(&in, &plan, &frames);
            if (file.size > 0)
                require_round_trip(&in, file, &plan, frames);
            take_edits(&in, &file);
        }
        repair_checksums(&file);
        (void)read_file(bytes_of(file), &plan, side);
    }
    free(file.data);
    free_plan(&plan);
}
