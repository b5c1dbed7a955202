/* The inside of the fast engine: how a pass is cut up for threads and lanes.
 *
 * Think of a pass as a matrix with a column for each stream, whose row r holds
 * each stream's r-th symbol. A thread takes a strip of columns, and gives it to
 * a kernel in tiles; a kernel codes a row of a tile a chunk at a time. */
#ifndef BDP_WORK_H
#define BDP_WORK_H

#include "lib/lib.h"

#define STRIP 256 /* the most streams in a strip */
#define CHUNK 64  /* the streams that a 64-bit set can name */
#define BATCH 32  /* the streams whose tables are looked up together */

/* The kernels' speed rests on inlining, but with a sanitizer's checks in every
 * copy they would take minutes to compile. */
#if defined(__has_feature)
#define SANITIZED                                                                                  \
    (__has_feature(address_sanitizer) || __has_feature(memory_sanitizer) ||                        \
     __has_feature(thread_sanitizer) || __has_feature(undefined_behavior_sanitizer))
#else
#define SANITIZED 0
#endif
#if SANITIZED || defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__) ||                  \
    !defined(__OPTIMIZE__)
#define ALWAYS_INLINE inline
#else
#define ALWAYS_INLINE inline __attribute__((always_inline))
#endif

#define UNLIKELY(condition) __builtin_expect((condition), 0)

/* Only a hint, so the place may lie outside the array; hence no pointer sum. */
static inline void prefetch(const uint8_t *array, size_t place)
{
    __builtin_prefetch(
        (const void *)((uintptr_t)array + place)); // NOLINT(performance-no-int-to-ptr)
}

/* A pass, with exactly one of `encoder` and `decoder`. No thread changes it. */
struct job {
    const struct engine *engine;
    const struct parameters *p;
    const struct pass *pass;
    struct frame_encoder *encoder;
    struct frame_decoder *decoder;
    uint8_t *symbols; /* an encoder only reads them */
    size_t symbol_size, index_size;
    size_t rows, extras; /* whole rows, and the symbols left over */
};

/* The earliest symbol that has failed so far. */
struct failure {
    bdp_status status; /* with BDP_OK, the rest is not set */
    bdp_error where;
    struct decoder stream; /* as that symbol left it */
};

/* Streams `first` onward, as a thread's own copy of the engine's arrays. Up to
 * a whole BATCH, the lanes after the last stream may be used as scratch. */
struct strip {
    _Alignas(64) uint32_t point[STRIP];
    uint32_t range[STRIP], next[STRIP], limit[STRIP];
    size_t first, width;
    const struct job *job;
    struct encoder *encoders; /* of these streams, if the job has any */
    struct failure *failure;
};

/* Whole rows of a strip, or a last row that is cut short. Strides count bytes. */
struct tile {
    const uint8_t *indexes;
    uint8_t *symbols;
    size_t index_stride, symbol_stride;
    size_t first_row, rows, width;
    size_t spare; /* the elements after the last row that may be read too */
};

/* ---- portable.c, avx2.c, avx512.c: kernels.h, compiled three times ----- */

struct path {
    void (*encode)(struct strip *strip, const struct tile *tile);
    void (*decode)(struct strip *strip, const struct tile *tile);

    /* One symbol, the first of each array, which is in `row` of the pass. */
    void (*encode_one)(struct strip *strip, size_t lane, size_t row, const uint8_t *index,
                       uint8_t *symbol);
    void (*decode_one)(struct strip *strip, size_t lane, size_t row, const uint8_t *index,
                       uint8_t *symbol);
};

/* Each gives NULL unless the processor and the system can run it. */
const struct path *bdp_portable_path(void);
const struct path *bdp_avx2_path(void);
const struct path *bdp_avx512_path(void);

/* ---- defer.c ----------------------------------------------------------- */

/* Have ref/codec code a lane's symbol in `row`. After a failure the lane's
 * state is still a valid one, so a kernel may go on. */
void bdp_defer_encode(struct strip *strip, size_t lane, size_t row);
int32_t bdp_defer_decode(struct strip *strip, size_t lane, size_t row);

/* Keeps the earlier of two failures in `kept`. */
void bdp_keep_earlier(struct failure *kept, const struct failure *other);

/* ---- guide.c ----------------------------------------------------------- */

/* [AC-5] The slot of table t that holds `code`. */
size_t bdp_find_slot(const bdp_tables *tables, uint32_t t, uint32_t code, uint32_t range);

/* A code's bucket or, very near its lower edge, the one before. */
static inline uint32_t bucket_of(uint32_t code, uint32_t range)
{
    return code / ((range >> BUCKET_BITS) + 1);
}

/* ---- unfold.c ---------------------------------------------------------- */

/* Fills the engine's `unfolded`, `next` and `limit`, unless memory is short. */
bool bdp_unfold(struct engine *engine, const struct frame_decoder *f);

/* Copies a stream's state from the engine's form to the codec's. */
void bdp_fold(struct decoder *d, uint32_t code, uint32_t range, uint32_t next, uint32_t limit);

/* Where the next byte of `d` is, in a copy that has this limit. */
uint32_t bdp_next_of(const struct decoder *d, uint32_t limit);

/* ---- schedule.c -------------------------------------------------------- */

/* [FRAME-5] Where in the pass stream k has its symbol of `row`. */
size_t bdp_position(const struct job *job, size_t k, size_t row);

/* ---- transpose.c ------------------------------------------------------- */

/* Between a matrix of elements of `size` bytes, stored row by row, and its
 * columns, each of which starts at element starts[column] of `array`. */
void bdp_columns_to_rows(uint8_t *matrix, const uint8_t *array, const size_t *starts, size_t width,
                         size_t rows, size_t size);
void bdp_rows_to_columns(uint8_t *array, const uint8_t *matrix, const size_t *starts, size_t width,
                         size_t rows, size_t size);

/* ---- pool.c ------------------------------------------------------------ */

/* Calls task(context, i) for each i below `count`, on up to `threads` threads
 * with the caller's, and returns when all are done. Makes the pool and its
 * threads as they are needed, and does without those that cannot be had. */
void bdp_pool_run(struct pool **pool, size_t threads, void (*task)(void *, size_t), void *context,
                  size_t count);
void bdp_pool_free(struct pool *pool);

#endif
