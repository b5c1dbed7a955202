/* Reading and decoding the frames of a .bdp file that a call names. */
#ifndef BDP_FRAMES_H
#define BDP_FRAMES_H

#include "bdp_file.h"

/* Calls handle(lane, frame) for each frame that can be present, on the file's threads. */
void each_frame(struct coded *file, void (*handle)(void *lane, size_t frame), void *job);

/* Reads a frame into `block->frame`, and no side information. */
bool take_frame(struct lane *lane, size_t frame, bdp_error *error);

/* Takes it, fills `pass` and `symbols`, and leaves the end state in `block->decoder->frame`. */
bool decode_frame(struct lane *lane, size_t frame, bdp_error *error);

/* The readable codec, standing before the first symbol of the frame that was taken; it needs
 * no side information. NULL if the index is invalid or does not span the frame. */
struct frame_decoder *start_frame(struct lane *lane, size_t frame, bdp_error *error);

/* The frames that a flag chooses: one, or else all. One must be intact, and the
 * damage around it gets a remark. */
struct frame_range {
    size_t first, end;
};

struct frame_range chosen_frames(const struct call *call, const struct flag *flag,
                                 struct coded *file);

#endif
