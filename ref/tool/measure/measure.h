/* Really coding one pass as a frame, and decoding it to see where the bits went. */
#ifndef BDP_MEASURE_H
#define BDP_MEASURE_H

#include "support/survey.h"

struct frame_sizes {
    uint64_t *b;                          /* of the segments; the caller provides room for N_s */
    uint64_t largest_stream, all_streams; /* a shared byte counts for both of its streams */
};

/* The frame has `options->p.N_s` streams. Only the symbols, which are int32, can
 * be at fault. `sizes` and `error` may be NULL. */
bdp_status measure_frame(const bdp_options *options, const struct pass *pass,
                         const int32_t *symbols, struct frame_cost *cost, struct frame_sizes *sizes,
                         bdp_error *error);

#endif
