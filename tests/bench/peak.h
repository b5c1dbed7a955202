/* How much memory coding a frame takes, beyond the caller's arrays. */
#ifndef BDP_PEAK_H
#define BDP_PEAK_H

#include "lib/internal.h"

#ifdef HAVE_STRUCT_RUSAGE_RU_MAXRSS
#define PEAKS_ARE_KNOWN 1
#else
#define PEAKS_ARE_KNOWN 0 /* and all are given as 0 */
#endif

/* In bytes; `frame` is 0 if the measurement failed. */
struct peaks {
    size_t frame, encode, decode;
};

/* Each direction runs in a process of its own, which makes the built-in tables
 * and a handle and codes the pass. Its peak is the growth of the resident set,
 * so it includes the allocator's waste, stacks and pages of code. */
struct peaks measure_peaks(const bdp_options *options, const struct pass *pass,
                           const void *symbols);

/* Three times the frame, and 8 MB. */
size_t peak_bound(size_t frame);

#endif
