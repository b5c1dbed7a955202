/* The algorithm, written once and compiled for each path. In a chunk of a row:
 *
 *  1. Vectors code the zeros that shift no byte, which in latents is most
 *     symbols, and note the lanes that are left.
 *  2. If many are, a decoder's vectors try a guess for each.
 *  3. The rest are coded one by one. They are independent and take few
 *     branches, so the processor overlaps them.
 *
 * Without vectors, each lane takes step 1 and then, if need be, step 3.
 *
 * A path defines KERNEL and TARGET, the attributes of its inner and outer
 * functions, and includes this file, which defines PATH. With vectors it has:
 *
 *   LANES             the lanes in a vector
 *   CROWD             how many lanes left of a whole chunk make step 2 pay
 *   lanes, mask       LANES of uint32_t, with C's operators; a truth for each
 *   splat, load, store, load_indexes, load_symbols, store_symbols
 *   minimum, maximum, at_least, is_zero                      all unsigned
 *   choose(m, a, b)   a where m holds, and b elsewhere
 *   set_of, mask_of   from a mask to a bit for each lane, and back
 *   cut(range, c)     [AC-2], for c below 2^16
 *   quotient(a, b)    a / b in single precision, for a and b below 2^31
 *   shift_bits        8 times shift_of()
 *   swap_bytes        reverses the bytes of each lane
 *   gather(p, n, at)  in lane j, the four bytes at p + n at[j]
 *   gather_guesses    likewise both halves of a struct guess
 *   look_up_leading   guide->leading[] of BATCH indexes; NO_BOUNDS beyond it */
#include <string.h>

#include "kernel_row.h"

#include "kernel_lane.h"

KERNEL struct encoder *encoders_of(struct row row)
{
    return row.decoding ? NULL : row.strip->encoders + column_of(row);
}

KERNEL void code_lane(struct row row, struct encoder *encoders, size_t j)
{
    if (row.decoding)
        decode_lane(row, j);
    else
        encode_lane(row, encoders, j);
}

#ifdef LANES
#include "kernel_vector.h"

/* Step 1 for a whole chunk on the leading tables, which is the usual case. */
KERNEL uint64_t skim_whole(struct row row)
{
    const size_t written = row.decoding ? CHUNK * row.symbol_size : 0;

#pragma GCC unroll 8
    for (size_t byte = 0; byte < written; byte += sizeof(lanes))
        store(row.symbols + byte, splat(0));
    return code_batch(row, true, UINT32_MAX) | code_batch(from_lane(row, BATCH), true, UINT32_MAX)
                                                   << BATCH;
}

/* Step 1 for any chunk. */
KERNEL uint64_t skim(struct row row, size_t count)
{
    const uint64_t present = UINT64_MAX >> (CHUNK - count);
    uint64_t left = 0;

    if (row.decoding)
        memset(row.symbols, 0, count * row.symbol_size);
    for (size_t j = 0; j < count; j += BATCH)
        left |= code_batch(from_lane(row, j), row.tables->guide.leading_suffice,
                           present >> j & UINT32_MAX)
                << j;
    return left;
}

/* Steps 2 and 3. */
KERNEL void code_left(struct row row, size_t count, uint64_t left)
{
    struct encoder *encoders = encoders_of(row);

    if (row.decoding && (size_t)__builtin_popcountll(left) * CHUNK >= CROWD * count)
        left = decode_crowd(row, count / LANES, left);
    for (; left != 0; left &= left - 1)
        code_lane(row, encoders, (size_t)__builtin_ctzll(left));
}

KERNEL void code_row(struct row row, size_t width)
{
    for (size_t j = 0; j < width; j += CHUNK) {
        const struct row chunk = from_lane(row, j);
        const size_t count = width - j < CHUNK ? width - j : CHUNK;
        const bool usual = count == CHUNK && row.tables->guide.leading_suffice;
        const uint64_t left = LIKELY(usual) ? skim_whole(chunk) : skim(chunk, count);

        if (left != 0)
            code_left(chunk, count, left);
    }
}
#else
/* Steps 1 and 3 without vectors. */
KERNEL void code_row(struct row row, size_t count)
{
    struct encoder *encoders = encoders_of(row);

    for (size_t j = 0; j < count; j++) {
        if (UNLIKELY(!code_zero(row, j)))
            code_lane(row, encoders, j);
    }
}
#endif

KERNEL struct row next_row(struct row row, const struct tile *tile)
{
    row.number++;
    row.indexes += tile->index_stride;
    row.symbols += tile->symbol_stride;
    return row;
}

KERNEL void code_rows(struct strip *strip, const struct tile *tile, bool decoding,
                      size_t index_size, size_t symbol_size)
{
    const size_t width = tile->width;
    const size_t last = tile->first_row + tile->rows - 1;
    struct row row = {
        .decoding = decoding,
        .index_size = index_size,
        .symbol_size = symbol_size,
        .strip = strip,
        .tables = strip->job->pass->tables,
        .unfolded = strip->job->engine->unfolded.data,
        .number = tile->first_row,
        .state = strip->state + tile->first_column,
        .indexes = tile->indexes,
        .symbols = tile->symbols,
    };

    for (;; row = next_row(row, tile)) {
        code_row(row, width);
        if (row.number == last)
            return;
    }
}

/* Each pair of types gets code of its own. */
KERNEL void code_tile(struct strip *strip, const struct tile *tile, bool decoding)
{
    const struct job *job = strip->job;

    if (job->index_size == 1 && job->symbol_size == 2)
        code_rows(strip, tile, decoding, 1, 2);
    else if (job->index_size == 1)
        code_rows(strip, tile, decoding, 1, 4);
    else if (job->symbol_size == 2)
        code_rows(strip, tile, decoding, 4, 2);
    else
        code_rows(strip, tile, decoding, 4, 4);
}

TARGET static void encode(struct strip *strip, const struct tile *tile)
{
    code_tile(strip, tile, false);
}

TARGET static void decode(struct strip *strip, const struct tile *tile)
{
    code_tile(strip, tile, true);
}

static const struct path PATH = {encode, decode};
