/* Every count, length, position, offset and run that an implementation must hold, and the largest
 * value of each, as measured from vectors. */
#ifndef BDP_QUANTITIES_H
#define BDP_QUANTITIES_H

#include <stdio.h>

#include "protocol/json/values.h"

/* clang-format off */
#define QUANTITIES(X) \
    X(BOUND, "BITS-3", "the bound of a bounded integer") \
    X(TREE_SIZES, "RTC-7", "sizes in a tree") \
    X(TREE_PADDING, "RTC-6", "padding leaves") \
    X(TREE_SIZE, "RTC-1", "a size in a tree") \
    X(TREE_BITS, "RTC-2", "bits of a tree") \
    X(INDEX_SIZES, "IDX-3", "sizes in an index alone") \
    X(INDEX_SIZE, "IDX-2", "a size in an index alone") \
    X(INDEX_TOTAL, "IDX-2", "the total of an index alone") \
    X(INDEX_BITS, "IDX-4", "bits of an index") \
    X(TABLE_COUNT, "TAB-5", "tables") \
    X(TABLE_INDEX, "TAB-5", "a table index") \
    X(TABLE_SLOTS, "TAB-1", "slots in a table") \
    X(ALL_SLOTS, "TAB-1", "slots in all tables") \
    X(SLOT_CODED, "TAB-4", "a slot that is coded") \
    X(EMPTY_SLOTS, "TAB-4", "empty slots in a row") \
    X(MAGNITUDE, "AC-7", "the magnitude of a value") \
    X(STREAM_ESCAPES, "AC-7", "escapes in a stream") \
    X(FORWARD_SYMBOLS, "FRAME-5", "symbols in a forward stream") \
    X(BACKWARD_SYMBOLS, "FRAME-5", "symbols in a backward stream") \
    X(FORWARD_BYTES, "AC-5", "bytes in a forward stream") \
    X(BACKWARD_BYTES, "FRAME-2", "bytes in a backward stream") \
    X(FORWARD_IDLE, "AC-4", "symbols in a row that shift nothing, forward") \
    X(BACKWARD_IDLE, "AC-4", "symbols in a row that shift nothing, backward") \
    X(FORWARD_CARRY, "AC-3", "bytes that a carry runs through, forward") \
    X(BACKWARD_CARRY, "AC-3", "bytes that a carry runs through, backward") \
    X(UNCARRIED_RUN, "AC-3", "`FF` in a row that no carry reaches") \
    X(LAST_RUN, "TERM-4", "`FF` in a row before a terminator") \
    X(FORWARD_BODY, "TERM-8", "bytes in a forward body that is joined") \
    X(BACKWARD_BODY, "TERM-8", "bytes in a backward body that is joined") \
    X(MIXED_SYMBOLS, "MIX-4", "symbols in a mixed segment") \
    X(MIXED_BYTES, "MIX-3", "bytes in a mixed segment") \
    X(MIXED_CARRY, "AC-3", "bytes that a carry runs through, in a mixed segment") \
    X(RAW_BITS, "MIX-3", "raw bits") \
    X(STREAM_COUNT, "FRAME-1", "streams") \
    X(SEGMENT_COUNT, "FRAME-2", "segments") \
    X(SEGMENT_BYTES, "FRAME-7", "bytes in a segment") \
    X(ENTRY_POINT, "FRAME-4", "the start of a segment") \
    X(FRAME_BYTES, "FRAME-4", "bytes in a frame") \
    X(PASS_COUNT, "FRAME-5", "passes") \
    X(PASS_START, "FRAME-5", "bytes in a stream before a pass") \
    X(BLOCKS_PASS, "FRAME-5", "symbols in a pass, `blocks`") \
    X(INTERLEAVED_PASS, "FRAME-5", "symbols in a pass, `interleaved`") \
    X(BLOCKS_PRODUCT, "FRAME-5", "`n N_s`, `blocks`") \
    X(INTERLEAVED_PRODUCT, "FRAME-5", "`n N_s`, `interleaved`") \
    X(WIDE_ROWS, "FRAME-5", "rows of more than 16 streams") \
    X(SCALE_COUNT, "GAUSS-2", "scales") \
    X(FILE_BYTES, "FILE-10", "bytes in a file") \
    X(HEADER_BYTES, "FILE-3", "bytes in the header block") \
    X(BLOCK_BYTES, "FILE-3", "bytes in a frame block") \
    X(AXIS_COUNT, "FILE-5", "axes") \
    X(AXIS_LENGTH, "FILE-5", "the length of an axis") \
    X(FRAME_COUNT, "FILE-5", "frames") \
    X(ELEMENT_COUNT, "FILE-5", "elements") \
    X(FRAME_START, "FILE-5", "elements before a frame") \
    X(SIDE_INDEXES, "FILE-8", "indexes under one side checksum") \
    X(FAULT_STREAM, "FRAME-6", "the stream of a fault") \
    X(FAULT_POSITION, "TAB-5", "the place of a fault in its list") \
    X(FAULT_OFFSET, "FRAME-7", "the byte of a fault")
/* clang-format on */

#define AS_NAME(name, clause, what) name,
enum quantity { QUANTITIES(AS_NAME) QUANTITY_COUNT };

/* IN_A_FILE is the part of DECODING that a decoder of files must take, whatever its cap. */
enum side { ENCODING, DECODING, IN_A_FILE, SIDE_COUNT };

/* Start from {0}. */
struct quantities {
    uint64_t of[SIDE_COUNT][QUANTITY_COUNT];
};

/* `reply` is the reference's. Of a refusal only the place is measured. */
void measure_vector(struct quantities *largest, const json_t *request, const json_t *reply);

/* As a page of the manual. */
void write_quantities(FILE *file, const struct quantities *largest);

/* ---- courses.c: what needs the symbols to be coded ----------------------- */

struct rows {
    size_t count;
    struct table *at;
    uint32_t *entries;
};

/* One pass: `n` symbols and their indexes, if there are any, from place `from` on. */
struct stretch {
    const json_t *symbols, *indexes;
    size_t from, n;
};

void note(uint64_t *largest, enum quantity quantity, uint64_t value);

/* From a list, or from the bytes that a file stores. Free `at` and `entries`. */
struct rows measure_tables(uint64_t *largest, const json_t *list, struct bytes stored);

void measure_streams(uint64_t *largest, const struct parameters *p, const struct rows *rows,
                     const struct stretch *passes, size_t count);

#endif
