#include "bdp_file.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "support/progress.h"
#include "support/relay.h"

#define LEAST_BLOCK 5 /* bytes [FILE-3] */

void refuse_coded(const struct coded *file, const bdp_error *error)
{
    const char *advice = "";

    if (starts_with(file->bytes.head, NPY_MAGIC))
        advice = "; it is a .npy file, which `bidipack encode` takes";
    else if (error->frame >= 0 && file->frames > 1 && !file->options.salvage)
        advice = "; `decode --salvage` recovers the intact frames, and `--frame N` lets inspect "
                 "and trace reach one";
    FAIL_IN_TURN("%s: %s%s", file->name, error_text(error).text, advice);
}

bool is_valid(const struct coded *file, bdp_status status, const bdp_error *error)
{
    if (status != BDP_OK && bdp_status_clause(status) == NULL)
        FAIL_IN_TURN("%s: %s", file->name, error_text(error).text);
    return status == BDP_OK;
}

/* ---- Opening ----------------------------------------------------------- */

static size_t give_bytes(void *context, uint8_t *bytes, size_t size)
{
    struct coded *file = context;
    struct message message;

    if (!read_feed(&file->bytes, file->at, bytes, &size, &message))
        FAIL_IN_TURN("%s: %s", file->name, message.text);
    file->at += size;
    return size;
}

static bool start_reader(struct coded *file, bdp_error *error)
{
    bdp_reader_free(file->reader);
    file->at = 0;
    file->next = 0;

    const bdp_status status =
        bdp_reader_open(&file->reader, &file->options, give_bytes, file, error);

    if (status == BDP_ERR_OUTPUT_CAP)
        fail("%s: it claims more symbols than the cap of %" PRIu64
             "%s; if you trust it, raise --max-symbols",
             file->name, file->options.max_symbols,
             file->options.cap_is_set ? "" : " for a frame, or for so small a file");
    return is_valid(file, status, error);
}

void restart_reader(struct coded *file)
{
    bdp_error error;

    if (!start_reader(file, &error))
        refuse_coded(file, &error);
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

const bdp_tables *tables_of(const struct coded *file)
{
    const bdp_tables *stored = bdp_reader_tables(file->reader);

    return stored != NULL ? stored : file->built_in;
}

void use_tables(struct coded *file)
{
    if (tables_of(file) == NULL)
        must(bdp_tables_new_gaussian(&file->built_in));
}

/* The file has its tables, but the flags of `encode` should work here too. */
static void check_tables(const struct call *call, struct coded *file)
{
    bdp_tables *tables = load_tables(call);

    if (tables == NULL)
        return;
    use_tables(file);
    if (!are_same_tables(tables, tables_of(file)))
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

static void note_header(struct coded *file)
{
    const struct file_header *header = &file->reader->header;
    const uint64_t room = file->bytes.size / LEAST_BLOCK;

    file->shape.rank = header->rank;
    memcpy(file->shape.axes, header->shape, sizeof file->shape.axes);
    file->frames = (size_t)header->frames;
    file->frame_symbols = (size_t)header->frame_symbols;
    file->present = header->frames < room ? file->frames : (size_t)room;
    if (file->frames > 0 && file->frame_symbols != header->frame_symbols)
        must(BDP_ERR_MEMORY);
}

static void make_lanes(struct coded *file)
{
    file->lane_count = share_threads(&file->options.threads, file->frames, file->frame_symbols);
    file->lanes = allocate(file->lane_count, sizeof *file->lanes);
    for (struct lane *lane = file->lanes; lane < file->lanes + file->lane_count; lane++) {
        lane->file = file;
        lane->pass.symbol_type = integer_type(file->reader->header.element);
        must(bdp_block_new(&lane->block));
    }
}

bool open_coded(const struct call *call, bool salvage, struct coded *file, bdp_error *error)
{
    struct message message;

    *file = (struct coded){.name = input_name(call->operand), .options = options_from(call)};
    check_input_flags(call);
    if (!open_feed(&file->bytes, call->operand, &message) ||
        !extend_head(&file->bytes, NPY_MAGIC_SIZE, &message) ||
        (starts_with(file->bytes.head, FILE_MAGIC) && !hold_feed(&file->bytes, &message)))
        fail("%s: %s", file->name, message.text);
    if (!start_reader(file, error))
        return false;
    note_header(file);

    /* Damage is told as damage, before any frame or flag is blamed for it. */
    progress_show("checking", 0, 0);
    if (!is_valid(file, bdp_reader_finish(file->reader, &file->damage), &file->damage) &&
        !salvage) {
        *error = file->damage;
        return false;
    }
    must(bdp_options_set(&file->options, BDP_OPT_SALVAGE, salvage));
    make_lanes(file);
    restart_reader(file);

    const bdp_tables *stored = bdp_reader_tables(file->reader);

    if (!is_indexed(file) && has_symbols(file) && has_side(call))
        fail("%s: %s [FILE-8]; leave out --scales and --indexes", file->name,
             bdp_status_text(BDP_ERR_SIDE_UNUSED));
    check_tables(call, file);
    file->side.type = BDP_UINT8;
    if (is_indexed(file))
        file->side = open_side(call, &file->shape, file->frames,
                               stored != NULL ? stored->count : GAUSSIAN_TABLES);
    return true;
}

void close_coded(struct coded *file)
{
    progress_clear();
    for (size_t i = 0; i < file->lane_count; i++) {
        struct lane *lane = &file->lanes[i];

        bdp_block_free(lane->block);
        bdp_decoder_free(lane->walker);
        free_side_room(&lane->room);
        free(lane->symbols);
        free(lane->elements);
    }
    free(file->lanes);
    bdp_reader_free(file->reader);
    bdp_tables_free(file->built_in);
    close_input(file->side.input);
    close_feed(&file->bytes);
}

bool lacks_side(const struct coded *file)
{
    return is_indexed(file) && has_symbols(file) && file->side.input == NULL;
}

void require_side(const struct coded *file)
{
    if (lacks_side(file))
        fail("%s: the file needs side information [FILE-8]; give the --scales or --indexes that "
             "it was encoded with",
             file->name);
}

void allow_rereading(struct coded *file)
{
    if (file->side.input != NULL && file->frames > 1)
        hold_input(file->side.input);
}
