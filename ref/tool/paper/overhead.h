/* What parallel streams cost: by the paper's eq. 1, and by trying. Overheads are
 * fractions of the payload, as frame_overhead() gives them. */
#ifndef BDP_OVERHEAD_H
#define BDP_OVERHEAD_H

#include "tool/common/survey.h"

/* The factors of eq. 1. */
struct factors {
    double alpha, beta;
};

/* Table III, by its own derivation, for any layout and index code. */
struct factors overhead_factors(bdp_layout layout, bdp_index index);

/* Eq. 1: W for D bytes in N_s streams. */
double estimate_overhead(struct factors factors, double D, double N_s);

/* The most streams, up to D and 65,536, whose W is within the bound; 0 for none. */
size_t estimate_streams(struct factors factors, double D, double bound);

/* Really codes one pass as a frame of `options->p.N_s` streams, and decodes it
 * to see where the bits went. Only the symbols can be at fault. */
bdp_status measure_frame(const bdp_options *options, const struct pass *pass,
                         const int32_t *symbols, struct frame_cost *cost, bdp_error *error);

struct trial {
    size_t streams;
    struct frame_cost cost;
};

/* Nearly the most streams that meet the bound. If one stream does not, `best`
 * is that one all the same. */
bdp_status search_streams(const bdp_options *options, const struct pass *pass,
                          const int32_t *symbols, double bound, struct trial *best,
                          bdp_error *error);

#endif
