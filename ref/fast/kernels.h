/* The algorithm, written once and compiled for each path. In a chunk of a row:
 *
 *  1. Vectors code the zeros that shift no byte, which in latents is most
 *     symbols, and note the lanes that are left.
 *  2. If many are, a decoder's vectors try a guess for each.
 *  3. The rest are coded one by one. They are independent and take few
 *     branches, so the processor overlaps them.
 *
 * A path defines these and includes this file, which defines PATH:
 *
 *   LANES, TARGET     the lanes in a vector; the attribute of its functions
 *   lanes, mask       LANES of uint32_t, with C's operators; a truth for each
 *   splat, load, store, load_indexes, load_symbols, store_symbols
 *   minimum, maximum, at_least, is_zero                      all unsigned
 *   choose(m, a, b)   a where m holds, and b elsewhere
 *   set_of, mask_of   from a mask to a bit for each lane, and back
 *   cut(range, c)     [AC-2], for c below 2^16
 *   gather(p, n, i)   the four bytes at p + n i
 *
 * and where LANES > 1:
 *
 *   CROWD             how many lanes of a whole chunk make step 2 pay
 *   look_up_leading   guide->leading[] of BATCH indexes; NO_BOUNDS beyond it
 *   gather_guesses    both halves of a struct guess
 *   quotient(a, b)    a / b in single precision, for a and b below 2^31
 *   shifts_of         shift_of() in each lane
 *   swap_bytes        reverses the bytes of each lane */
#include <string.h>

#define ALL_LANES ((UINT64_C(1) << LANES) - 1)
#define UNROLLED _Pragma("GCC unroll 4")

#include "kernel_row.h"

#include "kernel_decode.h"
#include "kernel_encode.h"

/* Step 1 for `count` lanes. It reads whole batches, and so may read further. */
KERNEL uint64_t code_zeros(struct row row, size_t count, bool decoding)
{
    const uint64_t present = UINT64_MAX >> (CHUNK - count);
    uint64_t left = 0;

    UNROLLED
    for (size_t batch = 0; batch < CHUNK; batch += BATCH) {
        lanes bounds[BATCH / LANES];

        if (batch >= count)
            break;
        zero_bounds(row, batch, bounds);
        UNROLLED
        for (size_t v = 0; v < BATCH / LANES; v++) {
            const size_t j = batch + v * LANES;
            const mask in_row = mask_of(present >> j);

            left |= (decoding ? decode_zeros(row, j, bounds[v], in_row)
                              : encode_zeros(row, j, bounds[v], in_row))
                    << j;
        }
    }
    return left & present;
}

KERNEL void clear_symbols(struct row row, size_t count)
{
    static const uint32_t zeros[LANES];

    if (count < CHUNK) {
        memset(row.symbols, 0, count * row.symbol_size);
        return;
    }
#pragma GCC unroll 8
    for (size_t byte = 0; byte < CHUNK * row.symbol_size; byte += sizeof zeros)
        store(row.symbols + byte, splat(0));
}

KERNEL void code_lane(struct row row, size_t j, bool decoding)
{
    if (decoding)
        decode_lane(row, j);
    else
        encode_lane(row, j);
}

/* Up to CHUNK lanes, of a row in which `readable` elements may be read. */
KERNEL void code_chunk(struct row row, size_t count, size_t readable, bool decoding)
{
    uint64_t left;

    if (count == CHUNK) {
        if (decoding)
            clear_symbols(row, CHUNK);
        left = code_zeros(row, CHUNK, decoding);
    } else if (readable >= (count + BATCH - 1) / BATCH * BATCH) {
        if (decoding)
            clear_symbols(row, count);
        left = code_zeros(row, count, decoding);
    } else {
        left = UINT64_MAX >> (CHUNK - count);
    }
    if (left == 0)
        return;
#if LANES > 1
    if (decoding && (size_t)__builtin_popcountll(left) * CHUNK >= CROWD * count)
        left = decode_crowd(row, count - count % LANES, left);
#endif
    for (; left != 0; left &= left - 1)
        code_lane(row, (size_t)__builtin_ctzll(left), decoding);
}

KERNEL struct row row_of(struct strip *strip, size_t index_size, size_t symbol_size)
{
    return (struct row){
        .strip = strip,
        .tables = strip->job->pass->tables,
        .unfolded = strip->job->engine->unfolded.data,
        .index_size = index_size,
        .symbol_size = symbol_size,
    };
}

KERNEL void code_rows(struct row row, const struct tile *tile, bool decoding)
{
    for (size_t r = 0; r < tile->rows; r++) {
        const size_t after = (tile->rows - 1 - r) * tile->width + tile->spare;

        row.number = tile->first_row + r;
        for (row.lane = 0; row.lane < tile->width; row.lane += CHUNK) {
            const size_t rest = tile->width - row.lane;

            row.indexes = tile->indexes + r * tile->index_stride + row.lane * row.index_size;
            row.symbols = tile->symbols + r * tile->symbol_stride + row.lane * row.symbol_size;
            code_chunk(row, rest < CHUNK ? rest : CHUNK, rest + after, decoding);
        }
    }
}

/* Each pair of types gets code of its own. */
KERNEL void code_tile(struct strip *strip, const struct tile *tile, bool decoding)
{
    const struct job *job = strip->job;

    if (job->index_size == 1 && job->symbol_size == 2)
        code_rows(row_of(strip, 1, 2), tile, decoding);
    else if (job->index_size == 1)
        code_rows(row_of(strip, 1, 4), tile, decoding);
    else if (job->symbol_size == 2)
        code_rows(row_of(strip, 4, 2), tile, decoding);
    else
        code_rows(row_of(strip, 4, 4), tile, decoding);
}

KERNEL void code_one(struct strip *strip, size_t lane, size_t number, const uint8_t *index,
                     uint8_t *symbol, bool decoding)
{
    struct row row = row_of(strip, strip->job->index_size, strip->job->symbol_size);

    row.number = number;
    row.lane = lane;
    row.indexes = index;
    row.symbols = symbol;
    code_lane(row, 0, decoding);
}

TARGET static void encode(struct strip *strip, const struct tile *tile)
{
    code_tile(strip, tile, false);
}

TARGET static void decode(struct strip *strip, const struct tile *tile)
{
    code_tile(strip, tile, true);
}

TARGET static void encode_one(struct strip *strip, size_t lane, size_t row, const uint8_t *index,
                              uint8_t *symbol)
{
    code_one(strip, lane, row, index, symbol, false);
}

TARGET static void decode_one(struct strip *strip, size_t lane, size_t row, const uint8_t *index,
                              uint8_t *symbol)
{
    code_one(strip, lane, row, index, symbol, true);
}

static const struct path PATH = {encode, decode, encode_one, decode_one};
