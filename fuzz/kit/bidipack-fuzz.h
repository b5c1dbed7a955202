/* Coverage-guided fuzzing of your C or C++ implementation against the reference.
 *
 * Define any of the functions below, at least one, and link:
 *
 *     clang -g -O1 -fsanitize=fuzzer,address mine.c $(pkg-config --cflags --libs bidipack-fuzz)
 *
 * The kit finds them by weak references, so give them in a source or an object file, not
 * in a static library. Each array has exactly the size that is stated. The manual's page
 * "Fuzzing" tells the rest, and bidipack-conform(1) the limits. */
#ifndef BIDIPACK_FUZZ_H
#define BIDIPACK_FUZZ_H

#include <bidipack.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A function returns a size, or one of these. */
enum {
    BDP_FUZZ_REFUSED = -1,    /* the specification forbids the input */
    BDP_FUZZ_UNSUPPORTED = -2 /* your code lacks a feature; the input is dropped */
};

/* Words such as "streams=64 layouts=fb,fr builtin_tables=true". No input goes beyond them. */
const char *bdp_fuzz_limits(void);

/* ---- Chapters 3 and 6 --------------------------------------------------- */

/* An encoder returns the bytes written, for which `capacity` is ample. */
int64_t bdp_fuzz_index_encode(bdp_index code, const uint32_t *sizes, size_t count, uint8_t *out,
                              size_t capacity);

/* Returns the bytes used; more may follow them. */
int64_t bdp_fuzz_index_decode(bdp_index code, const uint8_t *in, size_t size, uint32_t *sizes,
                              size_t count);

/* [TERM-7, TERM-8] */
int64_t bdp_fuzz_join(bdp_layout layout, const bdp_stream *forward, const bdp_stream *backward,
                      uint8_t *out, size_t capacity);

/* ---- Chapter 8 ---------------------------------------------------------- */

/* Always well formed. */
typedef struct bdp_fuzz_table {
    int32_t offset;
    size_t length;
    const uint32_t *cdf;
} bdp_fuzz_table;

typedef struct bdp_fuzz_pass {
    size_t count;
    const uint32_t *indexes; /* one may name no table */
    int32_t *symbols;        /* an encoder reads them, and a decoder writes them */
} bdp_fuzz_pass;

typedef struct bdp_fuzz_frame {
    bdp_layout layout;
    bdp_index index;
    bdp_split split;
    size_t streams; /* 1 to 65,536 */
    size_t table_count;
    const bdp_fuzz_table *tables;
    size_t pass_count;
    const bdp_fuzz_pass *passes;
} bdp_fuzz_frame;

int64_t bdp_fuzz_frame_encode(const bdp_fuzz_frame *frame, uint8_t *out, size_t capacity);

/* With the end check. Returns the bytes used; more may follow them. */
int64_t bdp_fuzz_frame_decode(const bdp_fuzz_frame *frame, const uint8_t *in, size_t size);

/* ---- Chapter 10 --------------------------------------------------------- */

typedef struct bdp_fuzz_array {
    bdp_type element;
    size_t rank;
    uint64_t shape[64];
    size_t count;            /* of symbols, and of indexes */
    const uint32_t *indexes; /* NULL where there are none */
    int32_t *symbols;
} bdp_fuzz_array;

typedef struct bdp_fuzz_file {
    bdp_layout layout;
    bdp_index index;
    bdp_split split;
    int sequence;
    size_t frame_count;
    const uint32_t *streams; /* of each frame */
    size_t table_count;
    const bdp_fuzz_table *tables; /* to store, or NULL for the built-in set */
    bdp_fuzz_array array;
} bdp_fuzz_file;

int64_t bdp_fuzz_file_encode(const bdp_fuzz_file *file, uint8_t *out, size_t capacity);

/* Given `count` and `indexes`, fills the element type, the shape and the symbols, and
 * returns how many those are. Refuse a file that claims more than `count`. */
int64_t bdp_fuzz_file_decode(const uint8_t *in, size_t size, bdp_fuzz_array *array);

#ifdef __cplusplus
}
#endif

#endif
