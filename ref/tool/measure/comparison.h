/* Table I for any latents: one way to code them, under every index. */
#ifndef BDP_COMPARISON_H
#define BDP_COMPARISON_H

#include <jansson.h>

#include "published.h"
#include "tool/files/symbols.h"

/* The format's own codes, and then those that are only computed. */
enum { INDEX_DCVC = INDEX_CODES, INDEX_JPEG_AI, COMPARED_INDEXES };

extern const char *const COMPARED_INDEX_NAMES[];

struct index_cost {
    double bits;           /* an entry point, with the padding */
    double index_percent;  /* Table I's W: the index over the segments */
    double total_percent;  /* index and termination over the payload */
    double overhead_bytes; /* index and termination, a frame */
};

/* Each figure is a mean over the frames; one that does not exist is not finite. */
struct comparison {
    struct parameters p; /* less the index */
    double payload_bytes;
    double segment_bytes, termination_bits; /* an entry point; a stream */
    double largest_stream, largest_segment; /* over the mean */
    double estimate_bits, entropy_bits;     /* eq. 6; eq. 19, fitted to each frame */
    struct index_cost indexes[COMPARED_INDEXES];
};

/* Appends each segment's size to the list `sizes`, unless that is NULL. */
struct comparison compare_indexes(const bdp_options *options, const struct latents *latents,
                                  json_t *sizes);

#endif
