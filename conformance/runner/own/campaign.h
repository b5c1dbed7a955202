/* Batch after batch of messages, studied once and then tried in every layout. */
#ifndef BDP_RUNNER_OWN_CAMPAIGN_H
#define BDP_RUNNER_OWN_CAMPAIGN_H

#include "coder.h"

/* PACK and UNPACK are followed by one more for each layout. */
enum { ENCODE, DECODE, PACK, UNPACK = PACK + 3, TRACKS = UNPACK + 3 };

/* One trial's part. It is open until its first fault. */
struct track {
    bool open;
    size_t tried, skipped; /* messages or frames */
    struct figures figures;
    struct coder failure; /* only its fault, and what goes with that */
};

struct campaign {
    struct coder coder;
    struct track tracks[TRACKS];
    const struct track *stopper; /* whose fault ended all of it, or NULL */

    /* It ends when either is spent. */
    uint64_t work;
    double deadline;
};

void run_campaign(struct campaign *campaign, uint64_t seed);

#endif
