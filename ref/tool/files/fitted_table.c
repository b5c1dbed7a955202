/* A table has at most 65,535 values, and the file pays a byte or more for each.
 * So the table covers the run of values that earns its keep, and the rest escape. */
#include "fitted_table.h"

#include <stdlib.h>

#include "support/messages.h"
#include "codec/codec.h"

#define WINDOW (CDF_TOTAL - 1)
#define SAMPLES 1023
#define SLOT_BITS 8 /* [FILE-6] */

static int compare(const void *a, const void *b)
{
    const int32_t x = *(const int32_t *)a;
    const int32_t y = *(const int32_t *)b;

    return (x > y) - (x < y);
}

/* The first of the WINDOW values around the median of a sample. */
static int64_t window_start(const int32_t *symbols, size_t count)
{
    const size_t taken = count < SAMPLES ? count : SAMPLES;
    const int64_t last_start = INT32_MAX - (WINDOW - 1);
    int32_t sample[SAMPLES] = {0};

    for (size_t i = 0; i < taken; i++)
        sample[i] = symbols[(uint64_t)i * count / taken];
    qsort(sample, taken, sizeof *sample, compare);

    const int64_t start = (int64_t)sample[taken / 2] - WINDOW / 2;

    return start < INT32_MIN ? INT32_MIN : start > last_start ? last_start : start;
}

/* About how many bits a slot saves each time that x occurs. Escaping costs twice
 * the length of x [AC-7], and a slot up to once. */
static double saving(int64_t x)
{
    return bdp_bit_length((uint64_t)llabs(x)) + 1;
}

struct run {
    size_t first, count;
};

/* The run of slots whose savings most exceed their cost (Kadane's algorithm). */
static struct run best_run(const double *histogram, int64_t start)
{
    struct run best = {WINDOW / 2, 1};
    double best_gain = 0;
    double gain = 0;

    for (size_t s = 0, first = 0; s < WINDOW; s++) {
        if (gain <= 0) {
            first = s;
            gain = 0;
        }
        gain += histogram[s] * saving(start + (int64_t)s) - SLOT_BITS;
        if (gain > best_gain) {
            best = (struct run){first, s + 1 - first};
            best_gain = gain;
        }
    }
    return best;
}

bdp_tables *fit_table(const int32_t *symbols, size_t count)
{
    const int64_t start = window_start(symbols, count);
    double *histogram = allocate(WINDOW, sizeof *histogram);
    bdp_tables *tables = NULL;

    for (size_t i = 0; i < count; i++) {
        if (symbols[i] >= start && symbols[i] < start + WINDOW)
            histogram[symbols[i] - start]++;
    }

    const struct run run = best_run(histogram, start);
    double escapes = count > 0 ? (double)count : 1;

    for (size_t s = run.first; s < run.first + run.count; s++)
        escapes -= histogram[s];
    must(bdp_tables_new(&tables));
    must(bdp_tables_add_probabilities(tables, (int32_t)(start + (int64_t)run.first),
                                      histogram + run.first, run.count, escapes, NULL));
    free(histogram);
    return tables;
}
