/* Where a frame's bits went, and whether they are canonical, read off a decoder.
 *
 * `f` is a bdp_decoder's `frame` after bdp_decoder_finish() has accepted it,
 * while the frame's bytes are still there. */
#ifndef BDP_SURVEY_H
#define BDP_SURVEY_H

#include "lib/internal.h"

/* The three parts add up to 8 * bytes. */
struct frame_cost {
    size_t bytes;
    double index_bits;       /* with its padding */
    double payload_bits;     /* what the symbols cost under their tables */
    double termination_bits; /* the rest of the segments: Table II's extra bits */
    size_t pairs, shared;    /* segments of two streams, and those that share a byte */
};

/* The first departure from what the reference encoder writes. */
struct departure {
    const char *clause; /* NULL for a canonical frame */
    const char *what;
    int64_t stream;  /* -1 in the index */
    uint64_t offset; /* in the frame */
};

/* -log2 of the width of the stream's final interval. */
double stream_payload_bits(const struct decoder *d);

/* Whether stream k opens a pair that shares a byte. */
bool pair_is_shared(const struct frame_decoder *f, size_t k);

struct frame_cost survey_cost(const struct frame_decoder *f);

void add_cost(struct frame_cost *total, const struct frame_cost *cost);

/* (index + termination) / payload; infinite where there is no payload. */
double frame_overhead(const struct frame_cost *cost);

/* Fails only for want of memory. */
bdp_status survey_departure(const struct frame_decoder *f, struct departure *departure);

#endif
