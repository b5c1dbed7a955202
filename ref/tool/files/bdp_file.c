#include "bdp_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "arrays/read.h"
#include "support/messages.h"
#include "support/progress.h"

void refuse_coded(const struct coded *file, const bdp_error *error)
{
    const struct bytes bytes = {file->bytes.data, file->bytes.size};

    fail("%s: %s%s", file->name, error_text(error).text,
         starts_with(bytes, NPY_MAGIC) ? "; it is a .npy file, which `bidipack encode` takes" : "");
}

/* A status that names no clause says nothing of the file's validity. */
static bool is_valid(const struct coded *file, bdp_status status, const bdp_error *error)
{
    if (status != BDP_OK && bdp_status_clause(status) == NULL)
        refuse_coded(file, error);
    return status == BDP_OK;
}

static bool are_same_tables(const bdp_tables *a, const bdp_tables *b)
{
    for (size_t t = 0; t < a->count && t < b->count; t++) {
        const struct table *x = &a->rows[t];
        const struct table *y = &b->rows[t];

        if (x->offset != y->offset || x->length != y->length ||
            memcmp(x->cdf, y->cdf, x->length * sizeof *x->cdf) != 0)
            return false;
    }
    return a->count == b->count;
}

/* The file has its tables, but the flags of `encode` should work here too. */
static void check_tables(const struct call *call, const struct coded *file)
{
    bdp_tables *tables = load_tables(call);

    if (tables != NULL && !are_same_tables(tables, file->reader->tables))
        fail("%s: these are not the tables of %s, which has its own and needs no --tables",
             input_name(flag_text(call, &FLAG_TABLES)), file->name);
    bdp_tables_free(tables);
}

static bool is_indexed(const struct coded *file)
{
    return (file->reader->header.flags & BDP_FILE_INDEXED) != 0;
}

static bool has_symbols(const struct coded *file)
{
    return file->frames > 0 && file->frame_symbols > 0;
}

bool open_coded(const struct call *call, struct coded *file, bdp_error *error)
{
    const bdp_options options = options_from(call);

    check_input_flags(call);
    *file = (struct coded){.name = input_name(call->operand), .bytes = load_file(call->operand)};

    const bdp_status status =
        bdp_reader_new(&file->reader, &options, file->bytes.data, file->bytes.size, error);

    if (status == BDP_ERR_OUTPUT_CAP)
        fail("%s: it claims more symbols than the cap of %" PRIu64
             "; if you trust it, raise --max-symbols",
             file->name, options.max_symbols);
    if (!is_valid(file, status, error))
        return false;

    const struct file_header *header = &file->reader->header;

    file->shape.rank = header->rank;
    memcpy(file->shape.axes, header->shape, sizeof file->shape.axes);
    file->frames = (size_t)header->frames;
    file->frame_symbols = (size_t)header->frame_symbols;
    if (file->frames > 0 && file->frame_symbols != header->frame_symbols)
        must(BDP_ERR_MEMORY);
    if (!is_indexed(file) && has_symbols(file) &&
        (flag_given(call, &FLAG_SCALES) || flag_given(call, &FLAG_INDEXES)))
        fail("%s: %s [FILE-8]; leave out --scales and --indexes", file->name,
             bdp_status_text(BDP_ERR_SIDE_UNUSED));
    check_tables(call, file);
    if (is_indexed(file))
        file->side = load_side(call, &file->shape, file->reader->tables->count);
    return true;
}

void close_coded(struct coded *file)
{
    progress_clear();
    bdp_decoder_free(file->walker);
    bdp_reader_free(file->reader);
    free(file->symbols);
    free(file->side.indexes);
    free(file->bytes.data);
}

bool lacks_side(const struct coded *file)
{
    return is_indexed(file) && has_symbols(file) && file->side.indexes == NULL;
}

void require_side(const struct coded *file)
{
    if (lacks_side(file))
        fail("%s: the file needs side information [FILE-8]; give the --scales or --indexes that "
             "it was encoded with",
             file->name);
}

struct pass frame_pass(const struct coded *file, size_t frame)
{
    return pass_of(&file->side, file->reader->tables, frame * file->frame_symbols,
                   file->frame_symbols);
}

bool decode_frame(struct coded *file, size_t frame, bdp_error *error)
{
    const struct pass pass = frame_pass(file, frame);

    progress_show("decoding frame", frame, file->frames);
    if (file->symbols == NULL)
        file->symbols = allocate(file->frame_symbols, sizeof *file->symbols);

    const bdp_status status = bdp_reader_frame(file->reader, frame, file->symbols, BDP_INT32,
                                               pass.indexes, pass.index_type, pass.count, error);

    if (status == BDP_ERR_SIDE_DIFFERS)
        fail("%s: %s; the file is not damaged, but these scales or indexes choose other tables",
             file->name, error_text(error).text);
    return is_valid(file, status, error);
}

struct frame_decoder *start_frame(struct coded *file, size_t frame, bdp_error *error)
{
    const struct file_frame *block = &file->reader->frames[frame];
    bdp_options options = file->reader->options;

    options.engine = BDP_ENGINE_REF;
    if (file->walker == NULL)
        must(bdp_decoder_new(&file->walker, &options));
    must(bdp_decoder_resize(file->walker, block->N_s));

    struct frame_decoder *f = &file->walker->frame;

    if (bdp_decoder_start(file->walker, block->bytes.data, block->bytes.size, error) == BDP_OK) {
        const uint64_t size = f->index_size + f->h[bdp_segment_count(&f->p)];

        if (size == block->bytes.size)
            return f;
        error->status = BDP_ERR_FILE_FRAME_SIZE;
        error->offset = (int64_t)size;
    }
    error->frame = (int64_t)frame;
    if (error->offset >= 0)
        error->offset += (int64_t)block->offset;
    return NULL;
}

struct frame_range chosen_frames(const struct call *call, const struct flag *flag,
                                 const struct coded *file)
{
    const uint64_t frame = flag_unsigned(call, flag, 0, MAX_SYMBOLS, 0);

    if (!flag_given(call, flag))
        return (struct frame_range){0, file->frames};
    if (frame >= file->frames)
        fail("%s: there is no frame %" PRIu64 ": it has %zu, counted from 0", file->name, frame,
             file->frames);
    return (struct frame_range){(size_t)frame, (size_t)frame + 1};
}
