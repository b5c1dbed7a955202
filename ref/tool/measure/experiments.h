/* The paper's experiments, run on our encoder. Nothing here judges them. */
#ifndef BDP_EXPERIMENTS_H
#define BDP_EXPERIMENTS_H

#include "overhead.h"
#include "published.h"
#include "support/random.h"

/* ---- Table II: termination.c ------------------------------------------- */

#define ENDED_STREAMS 262144 /* for each layout; the standard error is 0.005 bit */

struct termination {
    double extra_bits, share_percent;
};

void measure_termination(struct termination by_layout[LAYOUTS], struct random *random);

/* ---- Eq. 1 and 22 on whole frames: frames.c ---------------------------- */

#define STREAM_SIZES 4

/* A frame of generated 1080p latents, split in blocks as the paper does. */
struct real_frame {
    size_t streams;
    double payload_bytes, overhead;
};

/* Mean bytes a stream; the abstract's two are among them. */
extern const double STREAM_BYTES[STREAM_SIZES];

void measure_frames(struct real_frame frames[TABLE_III_ROWS][STREAM_SIZES], struct random *random);

/* ---- Indexes of log2-normal sizes: redundancy.c ------------------------ */

#define SIZES_IN_INDEX 128 /* as in the paper's histograms */
#define LEAST_LOG2_MEAN 4
#define MEANS 17 /* up to 2^20 */
#define SIGMAS 8

extern const double SIGMA[SIGMAS];

/* Bits an entry point above eq. 19's entropy: eq. 20 for the codes, and eq. 21
 * for the estimate. */
struct redundancy {
    double gamma, rtc, bic, estimate;
};

struct redundancies {
    struct redundancy at[SIGMAS][MEANS];
    struct redundancy average[SIGMAS]; /* over the means */
};

void measure_redundancy(struct redundancies *result, struct random *random);

/* Table I's setting on such sizes: 64 streams of 92 to 816 bytes. */
struct pairing {
    double redundancy_single, redundancy_paired; /* of RTC, over the fitted entropy */
    double saving;                               /* the fraction of the index that pairs save */
};

#define PAIRING_SIGMA 0.4

struct pairing measure_pairing(struct random *random);

/* ---- All of them ------------------------------------------------------- */

struct experiments {
    struct termination termination[LAYOUTS];
    struct factors factors[TABLE_III_ROWS]; /* from that termination */
    struct real_frame frames[TABLE_III_ROWS][STREAM_SIZES];
    struct redundancies redundancy;
    struct pairing pairing;
};

#endif
