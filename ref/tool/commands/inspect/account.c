#include "account.h"

#include "support/messages.h"
#include "support/progress.h"
#include "support/relay.h"

#define FIXED_FIELDS 6 /* [FILE-4] */

/* `f` is NULL for a frame that is invalid. */
static struct frame_account look_at(struct lane *lane, size_t frame, bdp_error *error)
{
    const struct file_frame *block = &lane->block->frame;
    struct frame_account account = {.decoded = !lacks_side(lane->file)};

    if (account.decoded && decode_frame(lane, frame, error)) {
        account.f = &lane->block->decoder->frame;
        account.cost = survey_cost(account.f);
        account.escapes = count_escapes(&lane->pass, lane->symbols, 1);
    } else if (!account.decoded && take_frame(lane, frame, error)) {
        account.f = start_frame(lane, frame, error);
    }
    if (!account.decoded && account.f != NULL) {
        account.cost.bytes = block->bytes.size;
        account.cost.index_bits = 8 * (double)account.f->index_size;
        account.cost.pairs = account.f->p.N_s - bdp_segment_count(&account.f->p);
    }
    account.offset = (size_t)block->offset;
    return account;
}

struct frame_account account_frame(struct coded *file, size_t frame)
{
    bdp_error error;
    const struct frame_account account = look_at(file->lanes, frame, &error);

    if (account.f == NULL)
        refuse_coded(file, &error);
    return account;
}

struct segment segment_of(const struct frame_account *account, size_t i)
{
    const struct frame_decoder *f = account->f;
    const size_t first = f->p.layout == BDP_LAYOUT_UNI ? i : 2 * i;

    return (struct segment){.offset = account->offset + f->index_size + f->h[i],
                            .h = f->h[i],
                            .b = f->b[i],
                            .first = first,
                            .streams = bdp_opens_pair(&f->p, first) ? 2 : 1,
                            .shared = account->decoded && pair_is_shared(f, first)};
}

const char *direction_name(const struct decoder *stream)
{
    static const char *const names[] = {"forward", "backward", "backward-reversed"};

    return names[stream->in.direction];
}

/* [FILE-2] The size of a number; each has only one form. */
static size_t number_size(uint64_t n)
{
    uint8_t bytes[MAX_NUMBER_SIZE];

    return bdp_format_number(bytes, n);
}

/* [FILE-6] */
static size_t tables_size(const bdp_tables *tables)
{
    size_t size = number_size(tables->count);

    for (size_t t = 0; t < tables->count; t++) {
        const struct table *table = &tables->rows[t];
        const int64_t offset = table->offset;

        size += number_size((uint64_t)(offset >= 0 ? 2 * offset : -2 * offset - 1));
        size += number_size(table->length - 1);
        for (size_t s = 1; s < table->length; s++)
            size += number_size(table->cdf[s] - table->cdf[s - 1]);
    }
    return size;
}

/* [FILE-7] A frame's block, less the frame. */
static size_t framing_size(const struct file_frame *block, unsigned flags)
{
    const size_t fields =
        number_size(block->N_s) + ((flags & BDP_FILE_INDEXED) != 0 ? CHECKSUM_SIZE : 0);

    return number_size(fields + block->bytes.size) + fields + CHECKSUM_SIZE;
}

/* [FILE-1, FILE-4] */
static size_t header_size(const struct file_header *header, size_t tables)
{
    size_t fields = FIXED_FIELDS;

    for (size_t axis = 0; axis < header->rank; axis++)
        fields += number_size(header->shape[axis]);
    return FILE_MAGIC_SIZE + 1 + number_size(fields + tables) + fields + CHECKSUM_SIZE;
}

struct audit {
    struct frame_range range;
    struct file_account total;
};

static void add_frame(void *context, size_t frame)
{
    struct lane *lane = context;
    struct audit *audit = lane->job;
    struct file_account *total = &audit->total;
    bdp_error error;
    const struct frame_account account = look_at(lane, frame, &error);

    await_turn(TURN_LAST);
    progress_show("reading frame", frame, lane->file->frames);
    if (account.f == NULL && frame >= audit->range.first && frame < audit->range.end)
        refuse_coded(lane->file, &error);
    if (account.f == NULL)
        return;
    total->damaged_frames--;
    total->framing += framing_size(&lane->block->frame, lane->file->reader->header.flags);
    total->streams += account.f->p.N_s;
    total->segments += bdp_segment_count(&account.f->p);
    add_cost(&total->frames, &account.cost);
    add_escapes(&total->escapes, &account.escapes);
}

struct file_account account_file(struct coded *file, struct frame_range range)
{
    struct audit audit = {range, {.decoded = !lacks_side(file), .damaged_frames = file->frames}};
    struct file_account *total = &audit.total;

    each_frame(file, add_frame, &audit);
    if (bdp_reader_tables(file->reader) != NULL)
        total->tables = tables_size(bdp_reader_tables(file->reader));
    total->header = header_size(&file->reader->header, total->tables);

    /* A frame that was recovered may have lost some of its framing. */
    const uint64_t sound = total->header + total->tables + total->framing + total->frames.bytes;

    total->damaged_bytes = file->bytes.size > sound ? file->bytes.size - sound : 0;
    return *total;
}
