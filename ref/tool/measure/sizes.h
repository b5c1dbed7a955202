/* A list of segment sizes b[0..N_e-1]: what an index of it costs, and the
 * paper's log2-normal model of it. */
#ifndef BDP_SIZES_H
#define BDP_SIZES_H

#include "bidipack.h"

/* Really writes the index. Its padding is not counted. */
uint64_t index_bits(bdp_index code, const uint64_t *b, size_t N_e);

/* Two indexes in use elsewhere, computed and not written, without padding. Both
 * leave out the last size, which follows from a length that is stored outside. */
uint64_t dcvc_index_bits(size_t N_e);
uint64_t jpeg_ai_index_bits(const uint64_t *b, size_t N_e);

/* log2 of a size is normal, with this mean and deviation (eq. 17). */
struct log2_normal {
    double mu, sigma;
};

/* Eq. 18, solved for mu. */
struct log2_normal log2_normal_with_mean(double mean, double sigma);

/* The sample mean and deviation of log2(b); sigma is NaN for a single size. */
struct log2_normal fit_log2_normal(const uint64_t *b, size_t N_e);

/* Eq. 19, in bits. It is a density's, so it falls below 0 for sizes that hardly differ. */
double log2_normal_entropy(struct log2_normal model);

/* Eq. 6: bits an entry point. */
double estimate_index_rate(double mean);

#endif
