/* A table for symbols that come with no model. A table has at most 65,535 values,
 * and the file pays a byte or more for each. So it covers the run of values that
 * earns its keep, and the rest escape. */
#include <stdlib.h>

#include "internal.h"

#define CELLS 65536
#define WINDOW (CDF_TOTAL - 1)
#define SLOT_BITS 8 /* [FILE-6] */

struct cell {
    uint64_t count;
    int32_t value;
};

/* Values that are equal modulo CELLS share a cell, and vote for who holds it. So
 * counts are exact for symbols that one table can span, and a stray one costs a
 * frequent value only one of its count. */
struct bdp_histogram {
    uint64_t total;
    struct cell cells[CELLS];
};

bdp_status bdp_histogram_new(bdp_histogram **histogram)
{
    if (histogram == NULL)
        return BDP_ERR_ARGUMENT;
    *histogram = calloc(1, sizeof **histogram);
    return *histogram != NULL ? BDP_OK : BDP_ERR_MEMORY;
}

static void vote(bdp_histogram *histogram, int32_t x)
{
    struct cell *cell = &histogram->cells[(uint32_t)x % CELLS];

    if (cell->value == x)
        cell->count++;
    else if (cell->count > 0)
        cell->count--;
    else
        *cell = (struct cell){1, x};
}

bdp_status bdp_histogram_add(bdp_histogram *histogram, const void *symbols, bdp_type symbol_type,
                             size_t count)
{
    if (histogram == NULL || (symbols == NULL && count > 0) ||
        (symbol_type != BDP_INT16 && symbol_type != BDP_INT32))
        return BDP_ERR_ARGUMENT;
    for (size_t i = 0; i < count; i++)
        vote(histogram, symbol_type == BDP_INT16 ? ((const int16_t *)symbols)[i]
                                                 : ((const int32_t *)symbols)[i]);
    histogram->total += count;
    return BDP_OK;
}

void bdp_histogram_free(bdp_histogram *histogram)
{
    free(histogram);
}

static double count_of(const bdp_histogram *histogram, int64_t x)
{
    const struct cell *cell = &histogram->cells[(uint32_t)x % CELLS];

    return cell->value == x ? (double)cell->count : 0;
}

/* Found a byte at a time, from the top, of the value less INT32_MIN. 0 for no symbols. */
static int64_t median_of(const bdp_histogram *histogram)
{
    uint64_t median = 0;
    uint64_t below = 0;
    uint64_t all = 0;

    for (size_t c = 0; c < CELLS; c++)
        all += histogram->cells[c].count;
    if (all == 0)
        return 0;
    for (int shift = 24; shift >= 0; shift -= 8) {
        uint64_t counts[256] = {0};
        size_t byte = 0;

        for (const struct cell *cell = histogram->cells; cell < histogram->cells + CELLS; cell++) {
            const uint64_t top = (uint64_t)((int64_t)cell->value - INT32_MIN) >> shift;

            if (cell->count > 0 && top / 256 == median)
                counts[top % 256] += cell->count;
        }
        while (below + counts[byte] <= all / 2)
            below += counts[byte++];
        median = 256 * median + byte;
    }
    return (int64_t)median + INT32_MIN;
}

/* About how many bits a slot saves each time that x occurs. Escaping costs twice
 * the length of x [AC-7], and a slot up to once. */
static double saving(int64_t x)
{
    return bdp_bit_length((uint64_t)llabs(x)) + 1;
}

struct run {
    int64_t first;
    size_t count;
};

/* Of the WINDOW values around the median, the run whose savings most exceed their
 * cost (Kadane's algorithm). */
static struct run best_run(const bdp_histogram *histogram)
{
    const int64_t last_start = INT32_MAX - (WINDOW - 1);
    const int64_t centred = median_of(histogram) - WINDOW / 2;
    const int64_t start = centred < INT32_MIN    ? INT32_MIN
                          : centred > last_start ? last_start
                                                 : centred;
    struct run best = {start + WINDOW / 2, 1};
    double best_gain = 0;
    double gain = 0;

    for (int64_t x = start, first = start; x < start + WINDOW; x++) {
        const double count = count_of(histogram, x);

        if (gain <= 0) {
            first = x;
            gain = 0;
        }
        gain += (count > 0 ? count * saving(x) : 0) - SLOT_BITS;
        if (gain > best_gain) {
            best = (struct run){first, (size_t)(x + 1 - first)};
            best_gain = gain;
        }
    }
    return best;
}

bdp_status bdp_tables_add_histogram(bdp_tables *tables, const bdp_histogram *histogram)
{
    if (histogram == NULL)
        return BDP_ERR_ARGUMENT;

    const struct run run = best_run(histogram);
    double escapes = histogram->total > 0 ? (double)histogram->total : 1;
    double *counts = malloc(run.count * sizeof *counts);

    if (counts == NULL)
        return BDP_ERR_MEMORY;
    for (size_t s = 0; s < run.count; s++) {
        counts[s] = count_of(histogram, run.first + (int64_t)s);
        escapes -= counts[s];
    }

    const bdp_status status =
        bdp_tables_add_probabilities(tables, (int32_t)run.first, counts, run.count, escapes, NULL);

    free(counts);
    return status;
}
