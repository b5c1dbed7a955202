/* Finding the next intact frame after a damaged one.
 *
 * [FILE-3] A block's checksum goes on from the one before it, which is stored
 * just in front of it. So every offset can be tested for an intact block. A block
 * does not hold its number, however: the frames in the gap must be counted, and
 * where they cannot be, frames are given up rather than misplaced. */
#include <stdlib.h>
#include <string.h>

#include "internal.h"

#define LEAST_BLOCK 8   /* bytes: its size, N_s, an index, a segment and the checksum */
#define CHAINS 4        /* so many checksums in a row may be damaged */
#define SHORT_BLOCK 128 /* bytes before the checksum, if the size takes only one */
#define X_TO_THE(n) (UINT32_C(1) << (31 - (n)))

/* ---- The CRC of any stretch, at a cost that hardly grows with it ------- */

/* The CRC from the first mark to `to`. Without memory, the input fails. */
static uint32_t crc_up_to(struct scan *s, uint64_t to)
{
    struct buffer *marks = &s->salvage.marks;
    const size_t last = (size_t)((to - s->salvage.first_mark) / MARK_SPACING);
    uint32_t crc = 0;

    for (size_t n = marks->size / sizeof crc; n <= last; n++) {
        const uint64_t at = s->salvage.first_mark + (uint64_t)n * MARK_SPACING;

        if (n > 0) {
            memcpy(&crc, marks->data + (n - 1) * sizeof crc, sizeof crc);
            crc = bdp_crc(crc, bdp_input_bytes(&s->in, at - MARK_SPACING, at));
        }
        bdp_put_bytes(marks, (struct bytes){(const uint8_t *)&crc, sizeof crc});
        if (marks->failed) {
            s->in.held.failed = true;
            return 0;
        }
    }
    memcpy(&crc, marks->data + last * sizeof crc, sizeof crc);
    return bdp_crc(crc,
                   bdp_input_bytes(&s->in, to - (to - s->salvage.first_mark) % MARK_SPACING, to));
}

/* bdp_crc() of the bytes from `from` to `to`. A CRC is linear: a change in the
 * value that it starts from comes out multiplied by x^8 for each byte. */
static uint32_t crc_between(struct scan *s, uint32_t crc, uint64_t from, uint64_t to)
{
    if (to - from <= 2 * MARK_SPACING)
        return bdp_crc(crc, bdp_input_bytes(&s->in, from, to));

    uint32_t change = crc ^ crc_up_to(s, from);
    uint32_t *power = s->salvage.powers;

    for (uint64_t size = to - from; size > 0; size /= 2, power++) {
        if (*power == 0)
            *power =
                power == s->salvage.powers ? X_TO_THE(8) : bdp_crc_product(power[-1], power[-1]);
        if (size % 2 != 0)
            change = bdp_crc_product(change, *power);
    }
    return crc_up_to(s, to) ^ change;
}

/* Marks that all lie behind the scan are of no more use, and their bytes may be gone. */
static void renew_marks(struct scan *s)
{
    struct salvage *v = &s->salvage;

    if (s->at >= v->first_mark + v->marks.size / sizeof(uint32_t) * MARK_SPACING) {
        v->first_mark = s->at;
        v->marks.size = 0;
    }
}

uint32_t bdp_salvage_crc(struct scan *s, uint64_t end)
{
    renew_marks(s);
    return crc_between(s, s->crc, s->at, end);
}

/* ---- One gap ----------------------------------------------------------- */

static uint32_t checksum_before(const struct scan *s, uint64_t at)
{
    return bdp_checksum_at(&s->in, at - CHECKSUM_SIZE);
}

/* Where the block at `at` claims to end, with its checksum; 0 if it cannot be one. */
static uint64_t claimed_end(struct scan *s, uint64_t at)
{
    const struct file_frame frame = bdp_parse_frame(s, at, NULL);

    if (frame.status != BDP_OK || frame.N_s > 2 * (uint64_t)frame.bytes.size)
        return 0;
    return frame.offset + frame.bytes.size + CHECKSUM_SIZE;
}

static bool checks(struct scan *s, uint32_t crc, uint64_t from, uint64_t end)
{
    return crc_between(s, crc, from, end - CHECKSUM_SIZE) == checksum_before(s, end);
}

/* Whether from..end is one block, of which only the size is damaged. */
static bool is_one_block(struct scan *s, uint32_t crc, uint64_t from, uint64_t end)
{
    for (size_t width = 1; width <= MAX_NUMBER_SIZE && from + width + CHECKSUM_SIZE < end;
         width++) {
        const uint64_t size = end - CHECKSUM_SIZE - from - width;
        uint8_t number[MAX_NUMBER_SIZE];

        if (size <= s->largest_block && bdp_format_number(number, size) == width &&
            checks(s, bdp_crc(crc, (struct bytes){number, width}), from + width, end))
            return true;
    }
    return false;
}

/* [FILE-7] Whether the index in the block at `at` bears out the size that it claims. */
static bool index_agrees(struct scan *s, uint64_t at)
{
    const struct file_frame frame = bdp_parse_frame(s, at, NULL);
    struct parameters p = s->options->p;

    if (claimed_end(s, at) == 0)
        return false;
    p.N_s = frame.N_s;

    const size_t count = bdp_segment_count(&p);
    uint32_t *sizes = malloc(count * sizeof *sizes);
    size_t index_size = 0;
    uint64_t sum = 0;
    const bdp_status status = sizes == NULL
                                  ? BDP_ERR_MEMORY
                                  : bdp_index_decode(p.index, frame.bytes.data, frame.bytes.size,
                                                     sizes, count, &index_size, NULL);

    for (size_t i = 0; i < count && status == BDP_OK; i++)
        sum += sizes[i];
    free(sizes);
    s->in.held.failed |= status == BDP_ERR_MEMORY;
    return status == BDP_OK && index_size + sum == frame.bytes.size;
}

/* Whether one flipped bit explains why from..end fails its checksum. The nth bit
 * from the end makes it differ by x^n. */
static bool is_one_bit_off(struct scan *s, uint32_t crc, uint64_t from, uint64_t end)
{
    const uint32_t difference =
        crc_between(s, crc, from, end - CHECKSUM_SIZE) ^ checksum_before(s, end);
    uint32_t power = X_TO_THE(0);

    for (uint64_t n = 1; n < 8 * (end - from) && power != difference; n++)
        power = bdp_crc_product(X_TO_THE(1), power);
    return power == difference;
}

/* Where a damaged block ends, or 0 if its size cannot be believed. Noise hits a
 * later block's start too easily with a size of one byte, so that needs a witness. */
static uint64_t believed_end(struct scan *s, uint32_t crc, uint64_t at)
{
    uint64_t end = 0;

    (void)bdp_parse_frame(s, at, &end);
    if (end != 0 && (end - at > SHORT_BLOCK || index_agrees(s, at) ||
                     is_one_bit_off(s, crc, at, end + CHECKSUM_SIZE)))
        return end + CHECKSUM_SIZE;
    return 0;
}

/* From a damaged block to the next intact one, or to the end of the file. */
struct gap {
    uint64_t end;
    uint32_t crc;    /* that the block there goes on from */
    uint64_t frames; /* in the gap */
    bool counted;    /* otherwise it has at least `frames` */
};

/* Follows the sizes that the damaged blocks claim. Where it is a stored checksum
 * that is damaged, the next block goes on from the one that was computed. */
struct walk {
    uint64_t at, blocks;   /* `at` is 0 once the sizes lead nowhere */
    uint32_t crcs[CHAINS]; /* the stored one, and those computed over ever more blocks */
};

static void step(struct scan *s, struct walk *w)
{
    const uint64_t end = believed_end(s, w->crcs[0], w->at);

    if (end != 0) {
        for (size_t n = CHAINS - 1; n > 0; n--)
            w->crcs[n] = crc_between(s, w->crcs[n - 1], w->at, end - CHECKSUM_SIZE);
        w->crcs[0] = checksum_before(s, end);
        w->blocks++;
    }
    w->at = end;
}

static bool is_intact(struct scan *s, struct walk *w, struct gap *gap)
{
    const uint64_t end = claimed_end(s, gap->end);
    const bool walked = gap->end == w->at;

    for (size_t n = 0; end != 0 && n < (walked ? CHAINS : 1); n++) {
        gap->crc = walked ? w->crcs[n] : checksum_before(s, gap->end);
        if (checks(s, gap->crc, gap->end, end))
            return true;
    }
    if (walked)
        step(s, w);
    return false;
}

static struct gap find_gap(struct scan *s, uint32_t crc, uint64_t from)
{
    const uint64_t first_end = claimed_end(s, from);
    struct walk w = {from, 0, {crc, crc, crc, crc}};
    struct gap gap = {.end = from + 1};

    step(s, &w);
    while (bdp_input_reaches(&s->in, gap.end + 1) && !s->in.held.failed && !is_intact(s, &w, &gap))
        gap.end++;

    const bool one = is_one_block(s, crc, from, gap.end);

    gap.counted = one || w.at == gap.end;
    if (gap.counted)
        gap.frames = one ? 1 : w.blocks;
    else
        gap.frames = first_end != 0 && first_end < gap.end && index_agrees(s, from) ? 2 : 1;
    return gap;
}

/* ---- Gaps that cannot be counted from the front ------------------------ */

/* Counts the frames up to the end of the file, which must then be there. If the
 * least counts add up, they are all exact. Otherwise the frames after the last of
 * them are placed from the end, and `gap` is stretched up to those. */
static bool count_from_the_end(struct scan *s, struct gap *gap)
{
    const uint64_t left = s->header->frames - s->frame;
    uint64_t all = gap->frames;
    uint64_t after_last = 0;
    struct gap last = *gap;

    for (struct gap g = *gap; bdp_input_reaches(&s->in, g.end + 1) && !s->in.held.failed;) {
        const uint64_t end = claimed_end(s, g.end);

        if (end != 0 && checks(s, g.crc, g.end, end))
            g = (struct gap){end, checksum_before(s, end), 1, true};
        else
            g = find_gap(s, g.crc, g.end);
        all += g.frames;
        after_last = g.counted ? after_last + g.frames : 0;
        last = g.counted ? last : g;
    }
    s->salvage.counts_are_exact = all == left && after_last > 0;
    if (s->salvage.counts_are_exact)
        return true;
    *gap = last;
    gap->frames = left - after_last;
    return after_last > 0 && after_last < left && gap->frames <= (gap->end - s->at) / LEAST_BLOCK;
}

uint64_t bdp_skip_damage(struct scan *s)
{
    if (!bdp_input_reaches(&s->in, s->at + LEAST_BLOCK))
        return 0;
    renew_marks(s);

    struct gap gap = find_gap(s, s->crc, s->at);

    if (!gap.counted && !s->salvage.counts_are_exact && !count_from_the_end(s, &gap))
        return 0;
    s->at = gap.end;
    s->crc = gap.crc;
    return gap.frames;
}
