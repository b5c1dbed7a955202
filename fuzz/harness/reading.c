/* Reads a .bdp file in each of the library's ways, and holds it against a plan. */
#include <stdlib.h>
#include <string.h>

#include "files.h"

/* Frames and symbols that are decoded though the plan has none such. */
#define UNPLANNED_FRAMES 4
#define UNPLANNED_SYMBOLS 1024

size_t pour(void *context, uint8_t *bytes, size_t size)
{
    struct tap *tap = context;

    size = size < tap->chunk ? size : tap->chunk;
    size = size < tap->rest.size ? size : tap->rest.size;
    if (size > 0) {
        memcpy(bytes, tap->rest.data, size);
        tap->rest = (struct bytes){tap->rest.data + size, tap->rest.size - size};
    }
    return size;
}

struct way take_way(struct bytes *in)
{
    const uint64_t flags = take_number(in);
    struct way way = {bdp_options_or_defaults(NULL),
                      flags & 1,
                      flags & 2,
                      flags & 4,
                      SIZE_MAX,
                      flags & 8 ? FRONT : BACK,
                      (unsigned)(flags / 32 % (PASTS + 1))};

    way.options.engine = flags & 16 ? BDP_ENGINE_REF : BDP_ENGINE_FAST;
    if (flags / 32 > 0)
        way.chunk = (size_t)(flags / 32 % SIZE_MAX) + 1;
    return way;
}

static void decode_once(bdp_block *block, bdp_writer *writer, const struct pass *pass)
{
    void *symbols = allocate_exactly(symbols_size(pass), 1);
    struct bytes bytes = {0};
    bdp_reader *reader = NULL;

    REQUIRE(bdp_writer_put(writer, block, NULL) == BDP_OK &&
            bdp_writer_finish(writer, &bytes.data, &bytes.size, NULL) == BDP_OK &&
            bdp_reader_new(&reader, NULL, bytes.data, bytes.size, NULL) == BDP_OK &&
            bdp_reader_next(reader, block, NULL) == BDP_OK &&
            bdp_block_decode(block, symbols, pass->symbol_type, pass->indexes, pass->index_type,
                             pass->count, NULL) == BDP_OK);
    bdp_reader_free(reader);
    free(symbols);
}

bdp_block *block_with_past(const struct file_plan *file, unsigned past)
{
    const struct file_header *h = &file->header;
    bdp_block *block = NULL;
    bdp_writer *writer = NULL;
    struct slice s;

    REQUIRE(bdp_block_new(&block) == BDP_OK);
    if (past == 0 || h->frames == 0)
        return block;
    cut_slice(&s, file, 0);

    struct parameters *p = &s.plan.options.p;

    p->N_s = past % 4 == 0 ? p->N_s / 2 + 1 : p->N_s;
    p->layout = (bdp_layout)((p->layout + (past % 4 == 1)) % (BDP_LAYOUT_FR + 1));
    p->index = (bdp_index)((p->index + (past % 4 == 2)) % (BDP_INDEX_BIC + 1));
    p->split = (bdp_split)((p->split + (past % 4 == 3)) % (BDP_SPLIT_INTERLEAVED + 1));
    s.plan.options.engine = BDP_ENGINE_FAST;
    REQUIRE(bdp_writer_new(&writer, &s.plan.options, s.plan.own_tables, BDP_INT32,
                           &h->frame_symbols, 1, h->flags & BDP_FILE_INDEXED, NULL) == BDP_OK);
    if (bdp_block_encode(block, writer, 0, 0, s.symbols, s.pass.symbol_type, s.pass.indexes,
                         s.pass.index_type, s.pass.count, NULL) == BDP_OK &&
        past > PASTS / 2)
        decode_once(block, writer, &s.pass);
    bdp_writer_free(writer);
    return block;
}

bool same_tables(const bdp_tables *a, const bdp_tables *b)
{
    bool same = (a == NULL) == (b == NULL) && bdp_tables_count(a) == bdp_tables_count(b);

    for (size_t t = 0; same && a != NULL && t < a->count; t++) {
        struct table got = {0};

        same = bdp_tables_get(b, t, &got.offset, &got.cdf, &got.length) == BDP_OK &&
               got.offset == a->rows[t].offset && got.length == a->rows[t].length &&
               memcmp(got.cdf, a->rows[t].cdf, got.length * sizeof *got.cdf) == 0;
    }
    return same;
}

static bool has_header(const bdp_reader *reader, const struct file_plan *file)
{
    const struct file_header *header = &file->header;
    const struct parameters *p = &file->plan.options.p;
    const uint64_t infos[] = {
        [BDP_INFO_VERSION] = 1,
        [BDP_INFO_FLAGS] = header->flags % FILE_STORED_TABLES,
        [BDP_INFO_ELEMENT] = header->element,
        [BDP_INFO_LAYOUT] = p->layout,
        [BDP_INFO_INDEX] = p->index,
        [BDP_INFO_SPLIT] = p->split,
        [BDP_INFO_FRAMES] = header->frames,
        [BDP_INFO_FRAME_SYMBOLS] = header->frame_symbols,
        [BDP_INFO_STORED_TABLES] = header->flags / FILE_STORED_TABLES,
    };
    size_t rank = 0;
    const uint64_t *shape = bdp_reader_shape(reader, &rank);
    bool same = rank == header->rank && memcmp(shape, header->shape, rank * sizeof *shape) == 0;

    for (size_t info = 0; info < COUNT_OF(infos); info++)
        same = same && bdp_reader_info(reader, (bdp_info)info) == (int64_t)infos[info];
    return same && same_tables(file->plan.own_tables, bdp_reader_tables(reader));
}

static void note_error(struct readout *readout, const bdp_error *error, size_t file_size)
{
    REQUIRE(error->offset <= (int64_t)file_size);
    if (readout->error.status == BDP_OK)
        readout->error = *error;
}

/* With the plan's indexes, if they can suit the frame. `block` may be NULL. */
static enum fate read_frame(bdp_reader *reader, bdp_block *block, size_t frame,
                            const struct file_plan *file, uint32_t *digest, bdp_error *error)
{
    const uint64_t count = (uint64_t)bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS);
    const bool planned = frame < file->header.frames && count == file->header.frame_symbols;
    struct slice slice = {.pass = {.symbol_type = BDP_INT32, .count = (size_t)count}};
    const struct pass *pass = &slice.pass;

    if (planned)
        cut_slice(&slice, file, frame);

    uint8_t *symbols = allocate_exactly(symbols_size(pass), 1);
    const struct bytes got = {symbols, symbols_size(pass)};
    enum fate fate = REFUSED;

    if (block == NULL)
        bdp_reader_frame(reader, frame, symbols, pass->symbol_type, pass->indexes, pass->index_type,
                         pass->count, error);
    else if (bdp_reader_next(reader, block, error) == BDP_OK)
        bdp_block_decode(block, symbols, pass->symbol_type, pass->indexes, pass->index_type,
                         pass->count, error);
    if (error->status == BDP_OK) {
        fate = planned && same_bytes(got, (struct bytes){slice.symbols, got.size}) ? AS_PLANNED
                                                                                   : DIFFERENT;
        *digest += fate == AS_PLANNED ? (uint32_t)frame + 1 : model_crc((uint32_t)frame, got);
    }
    free(symbols);
    return fate;
}

static void read_frames(bdp_reader *reader, const struct file_plan *file, struct way way,
                        struct readout *readout, size_t file_size)
{
    const uint64_t claimed = (uint64_t)bdp_reader_info(reader, BDP_INFO_FRAMES);
    const uint64_t count = (uint64_t)bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS);
    const uint64_t most = file->header.frames + UNPLANNED_FRAMES;
    const size_t frames = (size_t)(claimed < most ? claimed : most);
    const bool backward = way.backward && !way.streaming && !way.by_blocks;
    bdp_error error;

    if (count != file->header.frame_symbols && count > UNPLANNED_SYMBOLS)
        return;

    bdp_block *block = way.by_blocks ? block_with_past(file, way.past) : NULL;

    for (size_t n = 0; n < frames; n++) {
        const size_t frame = backward ? frames - 1 - n : n;
        const enum fate fate = read_frame(reader, block, frame, file, &readout->digest, &error);

        REQUIRE(fate != REFUSED || error.frame == (int64_t)frame ||
                (way.streaming && !way.options.salvage));
        note_error(readout, &error, file_size);
        if (frame < file->header.frames)
            readout->fates[frame] = (uint8_t)fate;
        readout->intact += fate == AS_PLANNED;
    }
    bdp_block_free(block);
}

struct readout read_file(struct bytes bytes, const struct file_plan *file, struct way way)
{
    struct tap tap = {fenced(bytes, way.side), way.chunk};
    struct readout readout = {.fates = allocate_exactly((size_t)file->header.frames, 1)};
    bdp_reader *reader = NULL;
    bdp_error error;

    if (way.streaming)
        bdp_reader_open(&reader, &way.options, pour, &tap, &error);
    else
        bdp_reader_new(&reader, &way.options, tap.rest.data, tap.rest.size, &error);
    note_error(&readout, &error, bytes.size);
    readout.opened = error.status == BDP_OK;
    if (!readout.opened) {
        REQUIRE(reader == NULL && error.offset >= 0);
        REQUIRE(error.status == BDP_ERR_OUTPUT_CAP || bdp_status_clause(error.status) != NULL);
        return readout;
    }
    readout.same_header = has_header(reader, file);
    read_frames(reader, file, way, &readout, bytes.size);
    bdp_reader_finish(reader, &error);
    note_error(&readout, &error, bytes.size);
    bdp_reader_free(reader);
    return readout;
}
