/* A .bdp file that a call names, with the side information to decode it. */
#ifndef BDP_BDP_FILE_H
#define BDP_BDP_FILE_H

#include "side_information.h"

struct coded {
    const char *name;
    struct buffer bytes;
    bdp_reader *reader;
    struct shape shape;
    size_t frames, frame_symbols;
    struct side side;
    int32_t *symbols;    /* of the frame last decoded */
    bdp_decoder *walker; /* for start_frame() */
};

/* Reads the call's operand, as SIDE_FLAGS say. Like decode_frame(), it returns
 * false only for an invalid file; any other fault is reported at once. */
bool open_coded(const struct call *call, struct coded *file, bdp_error *error);
void close_coded(struct coded *file);

/* Whether the file cannot be decoded for want of side information. */
bool lacks_side(const struct coded *file);
void require_side(const struct coded *file);

struct pass frame_pass(const struct coded *file, size_t frame);

/* Fills `symbols`, and leaves the end state in `reader->decoder->frame`. */
bool decode_frame(struct coded *file, size_t frame, bdp_error *error);

/* The readable codec, standing before the frame's first symbol; it needs no side
 * information. NULL if the index is invalid or does not span the frame. */
struct frame_decoder *start_frame(struct coded *file, size_t frame, bdp_error *error);

/* Fails, saying why the file is invalid. */
_Noreturn void refuse_coded(const struct coded *file, const bdp_error *error);

/* The frames that a flag chooses: one, or else all. */
struct frame_range {
    size_t first, end;
};

struct frame_range chosen_frames(const struct call *call, const struct flag *flag,
                                 const struct coded *file);

#endif
