/* The algorithm, written once and compiled for each path. In a chunk of a row:
 *
 *  1. Vectors code the zeros that shift no byte, which in latents is most
 *     symbols, and note the lanes that are left.
 *  2. If a crowd of them is, vectors look up a slot for each: an encoder by the
 *     symbol, and a decoder by a guess from code / range, which it then checks.
 *  3. The rest are coded one by one. They are independent and take few
 *     branches, so the processor overlaps them.
 *
 * Without vectors, each lane takes step 1 and then, if need be, step 3.
 *
 * A path defines KERNEL and TARGET, the attributes of its inner and outer functions, and
 * SPARSE_STREAMS, and includes this file, which defines PATH. With vectors it has:
 *
 *   LANES             the lanes in a vector
 *   CROWD             how many lanes left of a whole chunk make step 2 pay
 *   lanes, mask       LANES of uint32_t, with C's operators; a truth for each
 *   splat, load, store
 *   load_indexes, load_symbols, store_symbols                by element size
 *   minimum, maximum, at_least, is_zero                      all unsigned
 *   choose(m, a, b)   a where m holds, and b elsewhere
 *   set_of, mask_of   from a mask to a bit for each lane, and back
 *   cut(range, c)     [AC-2], for c below 2^16
 *   quotient(a, b)    a / b in single precision, for a and b below 2^31
 *   shift_bits        8 times shift_of()
 *   swap_bytes        reverses the bytes of each lane
 *   gather(p, n, at)  in lane j, the four bytes at p + n at[j]
 *   gather_guesses    likewise, both halves of a struct guess
 *   look_up_leading   guide->leading[] of BATCH indexes; NO_BOUNDS beyond it */
#include <string.h>

#include "kernel_row.h"

#include "kernel_lane.h"

KERNEL void code_lane(struct row row, struct encoder *encoders, size_t j)
{
    if (row.decoding)
        decode_lane(row, j);
    else
        encode_lane(row, encoders, j);
}

#ifdef LANES
#include "kernel_zeros.h"

#include "kernel_crowd.h"

#define ROWS_AHEAD 8

/* Steps 2 and 3. */
KERNEL void code_left(struct row row, size_t count, uint64_t left)
{
    struct encoder *encoders = encoders_of(row);

    if ((size_t)__builtin_popcountll(left) * CHUNK >= CROWD * count) {
        const size_t whole = count - count % LANES;

        left = row.decoding ? decode_crowd(row, whole, left) : encode_crowd(row, whole, left);
    }
    for (; left != 0; left &= left - 1)
        code_lane(row, encoders, (size_t)__builtin_ctzll(left));
}

/* A strip of a wide matrix jumps further from row to row than processors foresee. A decoder
 * asks for its lines as a writer, since another core's guesses may have taken them. */
KERNEL void prefetch_chunk(struct row row, size_t count, const struct tile *tile)
{
    for (size_t byte = 0; byte < count * row.index_size; byte += CACHE_LINE)
        __builtin_prefetch(ahead(row.indexes, ROWS_AHEAD * tile->index_stride + byte));
    for (size_t byte = 0; byte < count * row.symbol_size; byte += CACHE_LINE) {
        const void *line = ahead(row.symbols, ROWS_AHEAD * tile->symbol_stride + byte);

        if (row.decoding)
            __builtin_prefetch(line, 1);
        else
            __builtin_prefetch(line, 0);
    }
}

/* The next row's bounds are looked up before it is known which lanes are left,
 * which gives the processor work while it waits to learn that. */
KERNEL void code_chunk(struct row row, size_t count, size_t index_stride, lanes *bounds)
{
    const uint64_t left = skim(row, count, bounds);
    struct row next = row;

    next.indexes += index_stride;
    look_up_zeros(next, count, bounds);
    if (left != 0)
        code_left(row, count, left);
}

KERNEL void code_columns(struct row row, const struct tile *tile, size_t width)
{
    const size_t last = tile->first_row + tile->rows - 1;
    lanes bounds[STRIP / LANES];

    for (size_t j = 0; j < width; j += CHUNK)
        look_up_zeros(from_lane(row, j), least(width - j, CHUNK), bounds + j / LANES);
    for (;; row = next_row(row, tile)) {
        const size_t stride = row.number < last ? tile->index_stride : 0;

        for (size_t j = 0; j < width; j += CHUNK) {
            const size_t count = least(width - j, CHUNK);

            prefetch_chunk(from_lane(row, j), count, tile);
            code_chunk(from_lane(row, j), count, stride, bounds + j / LANES);
        }
        if (row.number == last)
            return;
    }
}

/* The narrowest types get code of their own for a chunk, and for the half of one
 * that each of two threads has. */
KERNEL void code_rows(struct row row, const struct tile *tile)
{
    const bool narrowest = row.index_size == 1 && row.symbol_size == 2;

    if (narrowest && tile->width == CHUNK)
        code_columns(row, tile, CHUNK);
    else if (narrowest && tile->width == BATCH)
        code_columns(row, tile, BATCH);
    else
        code_columns(row, tile, tile->width);
}
#else
KERNEL void code_rows(struct row row, const struct tile *tile)
{
    const size_t width = tile->width;
    const size_t last = tile->first_row + tile->rows - 1;
    struct encoder *encoders = encoders_of(row);

    for (;; row = next_row(row, tile)) {
        for (size_t j = 0; j < width; j++) {
            if (UNLIKELY(!code_zero(row, j)))
                code_lane(row, encoders, j);
        }
        if (row.number == last)
            return;
    }
}
#endif

KERNEL struct row first_row(struct strip *strip, const struct tile *tile, bool decoding,
                            size_t index_size, size_t symbol_size)
{
    return (struct row){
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
}

/* Each pair of types gets code of its own. */
KERNEL void code_tile(struct strip *strip, const struct tile *tile, bool decoding)
{
    const struct job *job = strip->job;

    if (job->index_size == 1 && job->symbol_size == 2)
        code_rows(first_row(strip, tile, decoding, 1, 2), tile);
    else if (job->index_size == 1)
        code_rows(first_row(strip, tile, decoding, 1, 4), tile);
    else if (job->symbol_size == 2)
        code_rows(first_row(strip, tile, decoding, 4, 2), tile);
    else
        code_rows(first_row(strip, tile, decoding, 4, 4), tile);
}

TARGET static void encode(struct strip *strip, const struct tile *tile)
{
    code_tile(strip, tile, false);
}

TARGET static void decode(struct strip *strip, const struct tile *tile)
{
    code_tile(strip, tile, true);
}

static const struct path PATH = {encode, decode, SPARSE_STREAMS};
