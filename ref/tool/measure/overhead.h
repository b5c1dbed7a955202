/* What parallel streams cost by the paper's eq. 1. Overheads are fractions of
 * the payload, as frame_overhead() gives them. */
#ifndef BDP_OVERHEAD_H
#define BDP_OVERHEAD_H

#include "bidipack.h"

/* The factors of eq. 1. */
struct factors {
    double alpha, beta;
};

/* Table III's derivation, for any layout and index code, given the extra bits
 * that end a stream. */
struct factors derive_factors(bdp_layout layout, bdp_index index, double extra_bits);

/* The same with the paper's Table II. */
struct factors overhead_factors(bdp_layout layout, bdp_index index);

/* Eq. 1: W for D bytes in N_s streams. With N_s = 1 it is eq. 22. */
double estimate_overhead(struct factors factors, double D, double N_s);

/* The most streams, up to D and 65,536, whose W is within the bound; 0 for none. */
size_t estimate_streams(struct factors factors, double D, double bound);

/* The least mean size of a stream, at least a byte, whose W is within the bound. */
double estimate_stream_bytes(struct factors factors, double bound);

#endif
