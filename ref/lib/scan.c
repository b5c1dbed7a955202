/* Chapter 10: going through the blocks of a file, in order. */
#include <stdlib.h>

#include "internal.h"

/* [FILE-3, FILE-7] The block at s->at, which it steps over unless it is damaged.
 * The checksum is checked before the fields are believed, so that damage is
 * reported as damage. */
static struct file_frame take_block(struct scan *s, bool *damaged)
{
    uint64_t end = 0;
    const struct file_frame frame = bdp_parse_frame(s, s->at, &end);

    *damaged = true;
    if (end == 0)
        return frame;

    /* Damaged blocks may each claim the same long stretch. */
    const uint32_t crc = s->first_fault.status != BDP_OK
                             ? bdp_salvage_crc(s, end)
                             : bdp_crc(s->crc, bdp_input_bytes(&s->in, s->at, end));

    if (crc != bdp_checksum_at(&s->in, end))
        return (struct file_frame){.status = BDP_ERR_FILE_CHECKSUM, .offset = end};
    *damaged = false;
    s->at = end + CHECKSUM_SIZE;
    s->crc = crc;
    return frame;
}

/* Notes a fault in this frame, and how many frames it costs. */
static void give_up(struct scan *s, struct file_frame frame, bool damaged)
{
    const uint64_t start = s->at;
    const uint64_t left = s->header->frames - s->frame;
    const uint64_t lost = !s->options->salvage ? 0 : damaged && left > 1 ? bdp_skip_damage(s) : 1;

    if (frame.status == BDP_ERR_FILE_TRUNCATED && s->at > start && damaged)
        frame = (struct file_frame){.status = BDP_ERR_FILE_CHECKSUM, .offset = start};
    if (s->in.held.failed)
        frame.status = BDP_ERR_MEMORY;
    s->fault = frame;
    s->resumes = lost > 0 && lost < left && !s->in.held.failed ? s->frame + lost : UINT64_MAX;
    if (s->first_fault.status == BDP_OK || frame.status == BDP_ERR_MEMORY)
        s->first_fault = bdp_frame_fault(&frame, s->frame);
}

struct file_frame bdp_scan_frame(struct scan *s)
{
    struct file_frame frame = {0};
    bool damaged = false;

    if (s->frame >= s->resumes) {
        bdp_input_forget(&s->in, s->at > MARK_SPACING ? s->at - MARK_SPACING : 0);
        frame = take_block(s, &damaged);
        if (frame.status != BDP_OK)
            give_up(s, frame, damaged);
    }
    return s->frame++ < s->resumes ? s->fault : frame;
}

bool bdp_scan_is_over(const struct scan *s)
{
    return s->frame >= s->header->frames || s->resumes == UINT64_MAX;
}

/* [FILE-10] */
bdp_error bdp_scan_to_end(struct scan *s)
{
    while (!bdp_scan_is_over(s))
        (void)bdp_scan_frame(s);
    s->frame = s->header->frames;
    if (s->first_fault.status == BDP_OK && bdp_input_reaches(&s->in, s->at + 1)) {
        s->first_fault.status = BDP_ERR_FILE_TRAILING;
        s->first_fault.offset = (int64_t)s->at;
    } else if (s->first_fault.status == BDP_OK && s->in.held.failed) {
        s->first_fault.status = BDP_ERR_MEMORY;
    }
    return s->first_fault;
}

void bdp_scan_free(struct scan *s)
{
    free(s->in.held.data);
    free(s->salvage.marks.data);
}
