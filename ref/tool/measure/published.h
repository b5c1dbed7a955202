/* The figures that arXiv:2312.00921 prints. None of these is measured here. */
#ifndef BDP_PUBLISHED_H
#define BDP_PUBLISHED_H

#include "bidipack.h"

#define LAYOUTS 3
#define SPLITS 2
#define INDEX_CODES 4

/* By layout. */
static const struct {
    double extra_bits, share_percent;
} TABLE_II[LAYOUTS] = {{4.56, 0}, {2.77, 45}, {1.78, 69}};

#define TABLE_III_ROWS 4

static const struct {
    bdp_layout layout;
    bdp_index index;
    double alpha, beta;
} TABLE_III[TABLE_III_ROWS] = {
    {BDP_LAYOUT_UNI, BDP_INDEX_I32, 0, 4.57},
    {BDP_LAYOUT_UNI, BDP_INDEX_RTC, 1.0 / 8, 0.82},
    {BDP_LAYOUT_FB, BDP_INDEX_RTC, 1.0 / 16, 0.53},
    {BDP_LAYOUT_FR, BDP_INDEX_RTC, 1.0 / 16, 0.41},
};

#define ABSTRACT_CLAIMS 2

/* Streams of more than these bytes keep the overhead below this percentage. */
static const struct {
    double bytes, percent;
} ABSTRACT[ABSTRACT_CLAIMS] = {{95, 1}, {1200, 0.1}};

#endif
