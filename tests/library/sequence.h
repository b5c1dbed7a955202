/* A small sequence and its file, for the tests of streaming and salvage. */
#ifndef BDP_SEQUENCE_H
#define BDP_SEQUENCE_H

#include <stdbool.h>

#include "bidipack.h"

enum { FRAMES = 10, SYMBOLS = 320 };

struct sequence {
    int16_t x[FRAMES][SYMBOLS];
    uint8_t indexes[FRAMES][SYMBOLS];
    bool indexed;
    uint8_t file[8000];
    size_t size;
    size_t starts[FRAMES + 1]; /* of each frame's block, and the file's end */
};

/* Each frame uses wider tables than the one before. */
struct sequence make_sequence(bool indexed);

bdp_writer *new_writer(const struct sequence *s);
const uint8_t *indexes_of(const struct sequence *s, size_t frame);

/* The context of a bdp_source that gives at most `step` bytes a call. */
struct pipe {
    const uint8_t *bytes;
    size_t size, step, given;
};

size_t drip(void *context, uint8_t *bytes, size_t size);

/* With one option set. The caller frees it. */
bdp_options *options_with(bdp_option option, int64_t value);

#endif
