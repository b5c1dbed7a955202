/* The steps between a frame's scales and a .bdp file in memory. */
#ifndef BDP_PATH_H
#define BDP_PATH_H

#include "specimen.h"

/* The best runs so far, in millions of symbols a second. Start from {0}. */
struct path_speeds {
    double indexing;
    struct speeds with_indexes, with_scales;
};

/* Each run makes a new writer or reader for a file of one frame, with 64 streams. */
void time_path(const struct specimen *specimen, double seconds, struct path_speeds *speeds);

#endif
