/* What the kernels want to know of each table, worked out as it joins its set. */
#include <stdlib.h>
#include <string.h>

#include "work.h"

#define BUCKET_SIZE (CDF_TOTAL / BUCKETS)
#define LIKELY_COUNT (CDF_TOTAL / 4) /* from here on, testing for 0 first pays */

/* The kernels' look-ups leave out the escape, bounds that need 17 bits, and
 * values that one of the symbol types cannot hold. */
static struct guess guess_of(const struct table *table, size_t s)
{
    const int64_t value = table->offset + (int64_t)s;
    const bool plain = s != bdp_escape_slot(table) && table->cdf[s + 1] < CDF_TOTAL &&
                       value >= INT16_MIN && value <= INT16_MAX;

    return (struct guess){plain ? table->cdf[s] | table->cdf[s + 1] << 16 : NO_BOUNDS,
                          (uint32_t)value};
}

/* How much of slot s lies in the bucket that begins at `start`, which it meets. */
static uint32_t overlap(const uint32_t *cdf, size_t s, uint32_t start)
{
    const uint32_t end = start + BUCKET_SIZE;

    return (cdf[s + 1] < end ? cdf[s + 1] : end) - (cdf[s] > start ? cdf[s] : start);
}

/* A bucket's guess is the slot with the most of it. The slot that has been
 * `tried` before any guess is the last choice. */
static void fill_guesses(struct guess *guesses, const struct table *table, size_t tried)
{
    const uint32_t *cdf = table->cdf;
    size_t s = 0;

    for (uint32_t bucket = 0; bucket < BUCKETS;) {
        const uint32_t start = bucket * BUCKET_SIZE;
        size_t best = s;
        uint32_t most = 0;

        for (;; s++) {
            const uint32_t share = overlap(cdf, s, start);

            if (share > most && (s != tried || share == BUCKET_SIZE)) {
                best = s;
                most = share;
            }
            if (cdf[s + 1] >= start + BUCKET_SIZE)
                break;
        }

        /* A wide slot fills the buckets that follow too. */
        const struct guess guess = guess_of(table, best);

        do
            guesses[bucket++] = guess;
        while (bucket < cdf[best + 1] / BUCKET_SIZE);
    }
}

/* The entries start as NO_BOUNDS. */
static void fill_near(uint32_t *near, const struct table *table)
{
    const int64_t end = table->offset + (int64_t)bdp_escape_slot(table);

    for (int64_t x = table->offset > -NEAR ? table->offset : -NEAR; x < end && x < NEAR; x++)
        near[x + NEAR] = guess_of(table, (size_t)(x - table->offset)).bounds;
}

/* Both arrays double whenever the count of tables reaches a power of two. */
static bool make_room(struct guide *guide)
{
    if ((guide->count & (guide->count - 1)) != 0)
        return true;

    const size_t capacity = guide->count > 0 ? 2 * (size_t)guide->count : 1;
    uint32_t *zeros = realloc(guide->zeros, (capacity + 1) * sizeof *zeros);

    if (zeros == NULL)
        return false;
    guide->zeros = zeros;
    if (capacity > PREPARED_TABLES)
        return true;

    struct lookups *lookups = realloc(guide->lookups, (capacity + 1) * sizeof *lookups);

    if (lookups != NULL)
        guide->lookups = lookups;
    return lookups != NULL;
}

bool bdp_guide_add(struct guide *guide, const struct table *table)
{
    if (!make_room(guide))
        return false;

    const size_t t = guide->count++;
    const size_t s = bdp_slot_of(table, 0);
    const uint32_t bounds = guess_of(table, s).bounds;
    const bool likely = (bounds >> 16) - (bounds & 0xFFFF) >= LIKELY_COUNT;

    guide->zeros[t] = bounds;
    guide->zeros[t + 1] = NO_BOUNDS;
    if (likely)
        guide->likely = guide->count;
    if (t < LEADING_TABLES) {
        guide->leading[t] = bounds;
        for (unsigned byte = 0; byte < 4; byte++)
            guide->planes[byte][t] = (uint8_t)(bounds >> 8 * byte);
    }
    if (t < PREPARED_TABLES) {
        guide->prepared++;
        memset(&guide->lookups[t], NO_BOUNDS, 2 * sizeof *guide->lookups);
        fill_guesses(guide->lookups[t].guesses, table, likely ? s : SIZE_MAX);
        fill_near(guide->lookups[t].near, table);
    }
    return true;
}

void bdp_guide_free(struct guide *guide)
{
    free(guide->zeros);
    free(guide->lookups);
}

/* cut(c) <= code exactly when c <= q. A guess lies partly in its own bucket, so
 * those of the buckets on either side of q's enclose the slot. */
size_t bdp_find_slot(const bdp_tables *tables, uint32_t t, uint32_t code, uint32_t range)
{
    const struct table *table = &tables->rows[t];
    const uint32_t q = (uint32_t)((((uint64_t)code + 1) * CDF_TOTAL - 1) / range);
    size_t s = 0;
    size_t last = table->length - 2;

    if (t < tables->guide.prepared) {
        const struct guess *guesses = tables->guide.lookups[t].guesses;
        const size_t bucket = q / BUCKET_SIZE;

        if (bucket > 0)
            s = guesses[bucket - 1].value - (uint32_t)table->offset;
        if (bucket < BUCKETS - 1)
            last = guesses[bucket + 1].value - (uint32_t)table->offset;
    }
    for (size_t count = last - s + 1; count > 1; count -= count / 2)
        s += table->cdf[s + count / 2] <= q ? count / 2 : 0;
    return s;
}
