/* Chapter 10: the plan of a .bdp file, the bytes that it must give, and reading any bytes. */
#ifndef BDP_FILES_H
#define BDP_FILES_H

#include "plan.h"

/* The frames are equal slices of the plan's one pass. */
struct file_plan {
    struct plan plan;
    struct file_header header;
    size_t *streams; /* of each frame */
};

/* ---- files.c ----------------------------------------------------------- */

struct file_plan take_file_plan(struct bytes *in, struct room room);
void free_file_plan(struct file_plan *file);

/* The plan of one frame, which borrows all that it holds. */
struct slice {
    struct plan plan;
    struct pass pass;
    void *symbols;
};

void cut_slice(struct slice *slice, const struct file_plan *file, size_t frame);

/* The file's numbers [FILE-2] are counted from 1, and one may be raised. Start from {0}. */
struct forgery {
    uint64_t number, raise;
};

struct model_file {
    bdp_error error;
    struct buffer bytes;
    size_t *ends;     /* of the header's block, and then of each frame's */
    uint64_t numbers; /* in all */
};

struct model_file model_file(const struct file_plan *file, struct forgery forgery);
void free_model_file(struct model_file *model);

/* Just the bytes, which are of no use if the plan is refused. */
struct buffer model_file_bytes(const struct file_plan *file);

/* The magic and the header's block. NULL `tables` are the built-in ones. */
struct buffer model_header(const struct file_header *header, const struct parameters *p,
                           const bdp_tables *tables);

/* The input's own bytes, or the plan's file with damage; and the right checksums. */
struct buffer take_file(struct bytes *in, const struct file_plan *file);

/* ---- reading.c --------------------------------------------------------- */

/* The next bytes of a file, for a streaming reader. */
struct tap {
    struct bytes rest;
    size_t chunk; /* at most so many at a time */
};

size_t pour(void *tap, uint8_t *bytes, size_t size);

struct way {
    bdp_options options;
    bool streaming, by_blocks, backward;
    size_t chunk;
    enum side side;
    unsigned past; /* of the block */
};

struct way take_way(struct bytes *in);

/* A new block for 0. For a `past` up to PASTS, one that has coded the file's first frame
 * before, in a file with one parameter changed. */
#define PASTS 8
bdp_block *block_with_past(const struct file_plan *file, unsigned past);

enum fate { REFUSED, AS_PLANNED, DIFFERENT };

struct readout {
    bdp_error error; /* the first, from the opening to the finish */
    bool opened, same_header;
    uint8_t *fates;  /* of each planned frame, to free */
    size_t intact;   /* how many are AS_PLANNED */
    uint32_t digest; /* of all symbols that were accepted */
};

struct readout read_file(struct bytes bytes, const struct file_plan *file, struct way way);

bool same_tables(const bdp_tables *a, const bdp_tables *b);

#endif
