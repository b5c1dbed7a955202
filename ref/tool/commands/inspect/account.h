/* Where every byte of a .bdp file goes. */
#ifndef BDP_ACCOUNT_H
#define BDP_ACCOUNT_H

#include "support/survey.h"
#include "tool/files/frames.h"
#include "tool/measure/escapes.h"

/* Without side information, `decoded` is false, and the cost lacks its payload,
 * termination, shared bytes and escapes. */
struct frame_account {
    const struct frame_decoder *f; /* lasts until the next frame is looked at */
    bool decoded;
    size_t offset; /* of the frame, in the file */
    struct frame_cost cost;
    struct escapes escapes;
};

struct frame_account account_frame(struct coded *file, size_t frame);

/* Segment i of a frame: the paper's entry point h and size b, and its streams. */
struct segment {
    uint64_t offset; /* in the file */
    uint64_t h, b;
    size_t first, streams;
    bool shared; /* known only in a decoded frame */
};

struct segment segment_of(const struct frame_account *account, size_t i);

/* "forward", "backward" or "backward-reversed". */
const char *direction_name(const struct decoder *stream);

/* header + tables + framing + frames.bytes + damaged_bytes is the size of the file. */
struct file_account {
    bool decoded;
    size_t header;  /* the magic, the version and the first block, less the tables */
    size_t tables;  /* stored in that block */
    size_t framing; /* around the frames: lengths, stream counts and checksums */
    struct frame_cost frames;
    struct escapes escapes;
    size_t streams, segments;
    size_t damaged_frames; /* which the sums above leave out */
    uint64_t damaged_bytes;
};

/* An invalid frame is refused if it lies in `range`. */
struct file_account account_file(struct coded *file, struct frame_range range);

#endif
