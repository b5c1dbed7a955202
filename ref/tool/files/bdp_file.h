/* A .bdp file that a call names, with the side information to decode it, a frame at a time. */
#ifndef BDP_BDP_FILE_H
#define BDP_BDP_FILE_H

#include "side_information.h"

/* One thread's frame. */
struct lane {
    struct coded *file;
    void *job; /* of each_frame() */
    bdp_block *block;
    struct side_room room;
    struct pass pass; /* with tables_of() the file */
    void *symbols;
    void *elements;      /* room for the symbols in the file's type, for whoever needs it */
    bdp_decoder *walker; /* for start_frame() */
};

/* It points into itself, so it stays where it was opened. */
struct coded {
    const char *name;
    struct feed bytes;
    uint64_t at; /* the reader's place in them */
    bdp_options options;
    bdp_reader *reader;
    size_t next;      /* the frame that it stands before */
    bdp_error damage; /* the first fault in the file's structure or checksums */
    struct shape shape;
    size_t frames, frame_symbols;
    size_t present; /* no more frames than these can be in so many bytes */
    struct side side;
    bdp_tables *built_in;
    struct lane *lanes;
    size_t lane_count;
};

/* Opens the call's operand, as SIDE_FLAGS say, and checks every checksum. Like
 * decode_frame(), it returns false only for an invalid file; any other fault is reported
 * at once. With `salvage`, only the header must be intact. */
bool open_coded(const struct call *call, bool salvage, struct coded *file, bdp_error *error);
void close_coded(struct coded *file);

/* Whether the file cannot be decoded for want of side information. */
bool lacks_side(const struct coded *file);
void require_side(const struct coded *file);

/* Before the first frame, for whoever will look at a pass's tables, or go back to a frame. */
void use_tables(struct coded *file);
void allow_rereading(struct coded *file);

/* The stored tables, or else the built-in ones if use_tables() has made them, or else NULL. */
const bdp_tables *tables_of(const struct coded *file);

/* Puts the reader before frame 0. */
void restart_reader(struct coded *file);

/* Fails for a status that names no clause, which says nothing of the file's validity. */
bool is_valid(const struct coded *file, bdp_status status, const bdp_error *error);

/* Fails, saying why the file is invalid. */
_Noreturn void refuse_coded(const struct coded *file, const bdp_error *error);

#endif
