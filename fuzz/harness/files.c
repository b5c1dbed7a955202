/* Takes the plan of a file, and writes that file with none of the library's code. */
#include "files.h"

#include <math.h>
#include <stdlib.h>

#define MOST_FRAMES ((size_t)1 << 18)
#define FRAME_PRICE 48

/* ---- The plan ---------------------------------------------------------- */

/* [FILE-9] */
static bool holds(bdp_type element, int32_t x)
{
    int exponent = 0;

    switch (element) {
    case BDP_INT8:
        return x == (int8_t)x;
    case BDP_UINT8:
        return x == (uint8_t)x;
    case BDP_INT16:
        return x == (int16_t)x;
    case BDP_UINT16:
        return x == (uint16_t)x;
    case BDP_UINT32:
    case BDP_UINT64:
        return x >= 0;
    case BDP_BOOL:
        return x == 0 || x == 1;
    case BDP_FLOAT16:
        return fmod(2048 * frexp(x, &exponent), 1) == 0 && exponent <= 16;
    case BDP_FLOAT32:
        return (double)(float)x == x;
    default:
        return true;
    }
}

/* Most symbols are made to fit the type, so that one which does not may come late. */
static void take_element(struct bytes *in, struct file_plan *file)
{
    const struct pass *pass = file->plan.passes;
    const bdp_type element = (bdp_type)((BDP_INT32 + take_below(in, 12)) % (BDP_FLOAT64 + 1));

    file->header.element = element;
    for (size_t i = 0; i < pass->count; i++) {
        const int32_t x = symbol_at(pass, file->plan.symbols[0], i);

        if (!holds(element, x))
            set_symbol(pass, file->plan.symbols[0], i, x % 2 != 0);
    }
    if (take_flag(in) && pass->count > 0) {
        const size_t i = pass->count - 1 - (size_t)take_below(in, pass->count);

        set_symbol(pass, file->plan.symbols[0], i, take_signed(in));
    }
}

/* Each further axis takes a factor of a frame's symbols, or is 1. */
static void take_shape(struct bytes *in, struct file_header *header)
{
    uint64_t rest = header->frame_symbols;

    if ((header->flags & BDP_FILE_SEQUENCE) != 0)
        header->shape[header->rank++] = header->frames;
    for (uint64_t more = take_below(in, MAX_RANK - header->rank); more > 0; more--) {
        const uint64_t factor = 2 + more % 6;

        header->shape[header->rank] = rest > 0 && rest % factor == 0 ? factor : 1;
        rest /= header->shape[header->rank++];
    }
    if (rest != 1)
        header->shape[header->rank++] = rest;
}

struct file_plan take_file_plan(struct bytes *in, struct room room)
{
    room.passes = 1;

    struct file_plan file = {.plan = take_plan(in, room)};
    struct file_header *header = &file.header;
    struct pass *pass = file.plan.passes;
    const size_t N_s = file.plan.options.p.N_s;
    const bool sequence = take_flag(in);

    if (file.plan.pass_count == 0)
        *pass = (struct pass){.tables = file.plan.tables, .symbol_type = BDP_INT32};
    header->flags = (sequence ? BDP_FILE_SEQUENCE : 0) |
                    (pass->indexes != NULL ? BDP_FILE_INDEXED : 0) |
                    (file.plan.own_tables != NULL ? FILE_STORED_TABLES : 0);
    header->frames = sequence ? take_size(in, DIM_FRAMES, MOST_FRAMES, FRAME_PRICE + 4 * N_s) : 1;
    header->frame_symbols = pass->count / (header->frames > 0 ? header->frames : 1);
    pass->count = (size_t)(header->frames * header->frame_symbols);
    take_shape(in, header);
    take_element(in, &file);

    const uint64_t start = take_below(in, N_s);
    const uint64_t step = take_below(in, N_s);

    file.streams = allocate_exactly((size_t)header->frames, sizeof *file.streams);
    for (size_t f = 0; f < header->frames; f++)
        file.streams[f] = N_s - (size_t)((start + f * step) % N_s);
    return file;
}

void free_file_plan(struct file_plan *file)
{
    free(file->streams);
    free_plan(&file->plan);
}

void cut_slice(struct slice *slice, const struct file_plan *file, size_t frame)
{
    struct pass *pass = &slice->pass;

    *slice = (struct slice){file->plan, file->plan.passes[0], file->plan.symbols[0]};
    pass->count = (size_t)file->header.frame_symbols;
    if (pass->count > 0)
        slice->symbols = (uint8_t *)slice->symbols + frame * symbols_size(pass);
    if (pass->indexes != NULL)
        pass->indexes = (const uint8_t *)pass->indexes + frame * indexes_size(pass);
    slice->plan.options.p.N_s = file->streams[frame];
    slice->plan.pass_count = 1;
    slice->plan.passes = pass;
    slice->plan.symbols = &slice->symbols;
}

/* ---- The bytes --------------------------------------------------------- */

struct pen {
    struct buffer file, block;
    uint32_t crc;
    uint64_t numbers;
    struct forgery forgery;
};

/* [FILE-2] */
static void add_number(struct buffer *out, uint64_t n)
{
    for (; n > 0x7F; n /= 0x80)
        add_integer(out, n % 0x80 + 0x80, 1, false);
    add_integer(out, n, 1, false);
}

static uint64_t forged(struct pen *pen, uint64_t n)
{
    return ++pen->numbers == pen->forgery.number ? n + pen->forgery.raise : n;
}

static void add_field(struct pen *pen, uint64_t n)
{
    add_number(&pen->block, forged(pen, n));
}

/* [FILE-3] The checksum takes in the file from `start` on. */
static void close_block(struct pen *pen, size_t start)
{
    add_number(&pen->file, forged(pen, pen->block.size));
    add_bytes(&pen->file, bytes_of(pen->block));
    pen->crc = model_crc(pen->crc, (struct bytes){pen->file.data + start, pen->file.size - start});
    add_integer(&pen->file, pen->crc, 4, false);
    pen->block.size = 0;
}

/* [FILE-1, FILE-4, FILE-6] */
static void add_header(struct pen *pen, const struct file_header *header,
                       const struct parameters *p, const bdp_tables *tables)
{
    const uint64_t fixed[] = {header->flags, p->layout,       p->index,
                              p->split,      header->element, header->rank};

    add_integer(&pen->file, 0x8942445001, 5, true);
    for (size_t i = 0; i < COUNT_OF(fixed); i++)
        add_integer(&pen->block, fixed[i], 1, false);
    for (size_t i = 0; i < header->rank; i++)
        add_field(pen, header->shape[i]);
    if (tables != NULL)
        add_field(pen, tables->count);
    for (size_t t = 0; tables != NULL && t < tables->count; t++) {
        const struct table *table = &tables->rows[t];

        add_field(pen, 2 * (uint64_t)llabs(table->offset) - (table->offset < 0));
        add_field(pen, table->length - 1);
        for (size_t s = 1; s < table->length; s++)
            add_field(pen, table->cdf[s] - table->cdf[s - 1]);
    }
    close_block(pen, 0);
}

struct buffer model_header(const struct file_header *header, const struct parameters *p,
                           const bdp_tables *tables)
{
    struct pen pen = {0};

    add_header(&pen, header, p, tables);
    free(pen.block.data);
    return pen.file;
}

/* [FILE-8] */
static uint32_t side_checksum(const struct pass *pass)
{
    struct buffer numbers = {0};

    for (size_t i = 0; i < pass->count; i++)
        add_number(&numbers, index_at(pass, i));

    const uint32_t crc = model_crc(0, bytes_of(numbers));

    free(numbers.data);
    return crc;
}

/* [FILE-7, FILE-9] */
static bdp_error add_frame(struct pen *pen, const struct slice *slice, bdp_type element)
{
    for (size_t i = 0; i < slice->pass.count; i++) {
        if (!holds(element, symbol_at(&slice->pass, slice->symbols, i)))
            return (bdp_error){BDP_ERR_FILE_VALUE, -1, -1, -1, (int64_t)i, -1, {0}};
    }

    const struct model frame = model_frame(&slice->plan, (struct twist){0});

    add_field(pen, slice->plan.options.p.N_s);
    if (slice->pass.indexes != NULL)
        add_integer(&pen->block, side_checksum(&slice->pass), 4, false);
    add_bytes(&pen->block, bytes_of(frame.bytes));
    close_block(pen, pen->file.size);
    free(frame.bytes.data);
    return frame.error;
}

struct model_file model_file(const struct file_plan *file, struct forgery forgery)
{
    const size_t frames = (size_t)file->header.frames;
    struct model_file model = {.error = bdp_no_error()};
    struct pen pen = {.forgery = forgery};
    struct slice slice;

    model.ends = allocate_exactly(frames + 1, sizeof *model.ends);
    add_header(&pen, &file->header, &file->plan.options.p, file->plan.own_tables);
    model.ends[0] = pen.file.size;
    for (size_t f = 0; f < frames && model.error.status == BDP_OK; f++) {
        cut_slice(&slice, file, f);
        model.error = add_frame(&pen, &slice, file->header.element);
        model.error.frame = model.error.status != BDP_OK ? (int64_t)f : -1;
        model.ends[f + 1] = pen.file.size;
    }
    free(pen.block.data);
    model.bytes = pen.file;
    model.numbers = pen.numbers;
    return model;
}

struct buffer model_file_bytes(const struct file_plan *file)
{
    const struct model_file model = model_file(file, (struct forgery){0});

    free(model.ends);
    return model.bytes;
}

void free_model_file(struct model_file *model)
{
    free(model->bytes.data);
    free(model->ends);
}

/* [FILE-3] Gives each block that is all there the checksum that it should have. */
static void repair_checksums(struct buffer *file)
{
    uint32_t crc = 0;
    size_t start = 0;

    for (size_t at = FILE_MAGIC_SIZE + 1; at < file->size; start = at) {
        uint64_t size = 0;

        for (unsigned shift = 0, more = 1; more && shift < 49 && at < file->size; shift += 7) {
            size |= (uint64_t)(file->data[at] & 0x7F) << shift;
            more = file->data[at++] >> 7;
        }
        if (size + 4 > file->size - at)
            return;
        at += (size_t)size;
        crc = model_crc(crc, (struct bytes){file->data + start, at - start});
        for (unsigned byte = 0; byte < 4; byte++)
            file->data[at++] = (uint8_t)(crc >> 8 * byte);
    }
}

struct buffer take_file(struct bytes *in, const struct file_plan *file)
{
    struct buffer bytes = {0};

    if (take_flag(in)) {
        bytes = copy_of(take_bytes(in));
    } else {
        bytes = model_file_bytes(file);
        take_edits(in, &bytes);
    }
    repair_checksums(&bytes);
    return bytes;
}
