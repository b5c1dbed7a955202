#include "account.h"

#include "support/messages.h"
#include "support/progress.h"

#define CHECKSUM_SIZE 4 /* [FILE-3] */

struct frame_account account_frame(struct coded *file, size_t frame)
{
    const struct file_frame *block = &file->reader->frames[frame];
    struct frame_account account = {.decoded = !lacks_side(file), .offset = block->offset};
    bdp_error error;

    if (!account.decoded)
        account.f = start_frame(file, frame, &error);
    else if (decode_frame(file, frame, &error))
        account.f = &file->reader->decoder->frame;
    if (account.f == NULL)
        refuse_coded(file, &error);

    if (account.decoded) {
        account.cost = survey_cost(account.f);
    } else {
        account.cost.bytes = block->bytes.size;
        account.cost.index_bits = 8 * (double)account.f->index_size;
        account.cost.pairs = account.f->p.N_s - bdp_segment_count(&account.f->p);
    }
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
static size_t stored_size(const bdp_tables *tables)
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

struct file_account account_file(struct coded *file)
{
    const bdp_reader *reader = file->reader;
    struct file_account total = {.decoded = !lacks_side(file)};

    for (size_t frame = 0; frame < file->frames; frame++) {
        const struct frame_account account = account_frame(file, frame);

        total.framing += framing_size(&reader->frames[frame], reader->header.flags);
        total.streams += account.f->p.N_s;
        total.segments += bdp_segment_count(&account.f->p);
        add_cost(&total.frames, &account.cost);
    }
    progress_clear();
    if ((reader->header.flags & FILE_STORED_TABLES) != 0)
        total.tables = stored_size(reader->tables);
    total.header = file->bytes.size - total.tables - total.framing - total.frames.bytes;
    return total;
}
