/* The stream count for a bound on overhead, found by trying. */
#ifndef BDP_SEARCH_H
#define BDP_SEARCH_H

#include "support/survey.h"

struct trial {
    size_t streams;
    struct frame_cost cost;
};

/* Nearly the most streams that meet the bound. If none does, `best` is the
 * frame of one stream. */
bdp_status search_streams(const bdp_options *options, const struct pass *pass,
                          const int32_t *symbols, double bound, struct trial *best,
                          bdp_error *error);

#endif
