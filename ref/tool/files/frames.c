#include "frames.h"

#include <inttypes.h>
#include <stdlib.h>

#include "support/progress.h"
#include "support/relay.h"

void each_frame(struct coded *file, void (*handle)(void *lane, size_t frame), void *job)
{
    for (size_t i = 0; i < file->lane_count; i++)
        file->lanes[i].job = job;
    if (file->next > 0)
        restart_reader(file);
    run_relay(handle, file->lanes, file->lane_count, sizeof *file->lanes, file->present);
    progress_clear();
}

bool take_frame(struct lane *lane, size_t frame, bdp_error *error)
{
    struct coded *file = lane->file;

    await_turn(TURN_SYMBOLS);
    if (frame < file->next)
        restart_reader(file);
    for (; file->next < frame; file->next++)
        (void)bdp_reader_next(file->reader, NULL, NULL); /* damage there is not this frame's */

    const bdp_status status = bdp_reader_next(file->reader, lane->block, error);

    file->next++;
    pass_turn(TURN_SYMBOLS);
    return is_valid(file, status, error);
}

static bdp_status decode_block(struct lane *lane, bdp_error *error)
{
    const struct pass *pass = &lane->pass;

    if (lane->symbols == NULL)
        lane->symbols = allocate(pass->count, type_size(pass->symbol_type));
    return bdp_block_decode(lane->block, lane->symbols, pass->symbol_type, pass->indexes,
                            pass->index_type, pass->count, error);
}

bool decode_frame(struct lane *lane, size_t frame, bdp_error *error)
{
    const struct coded *file = lane->file;
    const bool taken = take_frame(lane, frame, error);

    lane->pass = (struct pass){tables_of(file), read_side(&file->side, frame, &lane->room),
                               file->side.type, lane->pass.symbol_type, file->frame_symbols};
    if (!taken)
        return false;

    bdp_status status = decode_block(lane, error);

    /* The frame is invalid, but only wider symbols can show which rule it breaks first. */
    if (status == BDP_ERR_SYMBOL_TYPE) {
        free(lane->symbols);
        lane->symbols = NULL;
        lane->pass.symbol_type = BDP_INT32;
        status = decode_block(lane, error);
    }
    if (status == BDP_ERR_SIDE_DIFFERS)
        FAIL_IN_TURN(
            "%s: %s; the %s is not damaged, but these scales or indexes choose other tables",
            file->name, error_text(error).text, file->damage.status == BDP_OK ? "file" : "frame");
    return is_valid(file, status, error);
}

struct frame_decoder *start_frame(struct lane *lane, size_t frame, bdp_error *error)
{
    const struct file_frame *block = &lane->block->frame;
    bdp_options options = lane->file->reader->options;

    options.engine = BDP_ENGINE_REF;
    if (lane->walker == NULL)
        must(bdp_decoder_new(&lane->walker, &options));
    must(bdp_decoder_resize(lane->walker, block->N_s));

    struct frame_decoder *f = &lane->walker->frame;

    if (bdp_decoder_start(lane->walker, block->bytes.data, block->bytes.size, error) == BDP_OK) {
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
                                 struct coded *file)
{
    const uint64_t frame = flag_unsigned(call, flag, 0, MAX_SYMBOLS, 0);
    bdp_error error = file->damage;

    if (!flag_given(call, flag))
        return (struct frame_range){0, file->frames};
    if (frame >= file->frames)
        fail("%s: there is no frame %" PRIu64 ": it has %zu, counted from 0", file->name, frame,
             file->frames);
    if (file->damage.status != BDP_OK) {
        if (frame >= file->present || !take_frame(file->lanes, (size_t)frame, &error))
            refuse_coded(file, &error);
        remark("%s: note: frame %" PRIu64 " is intact, but the file is not: %s", file->name, frame,
               error_text(&file->damage).text);
    }
    return (struct frame_range){(size_t)frame, (size_t)frame + 1};
}
