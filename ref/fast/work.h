/* The inside of the fast engine: how a pass is cut up for threads and lanes.
 *
 * Think of a pass as a matrix with a column for each stream, whose row r holds
 * each stream's r-th symbol. A thread takes a strip of columns, and gives it to
 * a kernel in tiles; a kernel codes a row of a tile a chunk at a time. */
#ifndef BDP_WORK_H
#define BDP_WORK_H

#include <stdatomic.h>

#include "fast.h"

#define STRIP 256 /* the most streams in a strip */
#define CHUNK 64  /* the streams that a 64-bit set can name */
#define BATCH 32  /* the streams whose tables are looked up together */
#define CACHE_LINE 64

/* The kernels' speed rests on inlining, but with a sanitizer's checks in every
 * copy they would take minutes to compile. */
#if defined(__has_feature)
#define SANITIZED                                                                                  \
    (__has_feature(address_sanitizer) || __has_feature(memory_sanitizer) ||                        \
     __has_feature(thread_sanitizer) || __has_feature(undefined_behavior_sanitizer))
#elif defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define SANITIZED 1
#else
#define SANITIZED 0
#endif
#if SANITIZED || !defined(__OPTIMIZE__)
#define ALWAYS_INLINE inline
#else
#define ALWAYS_INLINE inline __attribute__((always_inline))
#endif

#define LIKELY(condition) __builtin_expect((condition), 1)
#define UNLIKELY(condition) __builtin_expect((condition), 0)

static inline size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* For a prefetch. That is only a hint, so the place may lie outside the array; hence no pointer
 * sum. */
static inline const void *ahead(const uint8_t *array, size_t place)
{
    return (const void *)((uintptr_t)array + place); // NOLINT(performance-no-int-to-ptr)
}

/* A pass, with exactly one of `encoder` and `decoder`. Threads change only `stop`. */
struct job {
    const struct engine *engine;
    const struct parameters *p;
    const struct pass *pass;
    struct frame_encoder *encoder;
    struct frame_decoder *decoder;
    uint8_t *symbols; /* an encoder only reads them */
    size_t symbol_size, index_size;
    size_t rows, extras; /* whole rows, and the symbols left over */
    size_t row, end;     /* the band that is being coded; the last takes the extras too */
    atomic_size_t stop;  /* the position of the earliest failure so far, or the count */
};

/* [FRAME-5] Where in the pass stream k has its symbol of `row`. */
static inline size_t bdp_position(const struct job *job, size_t k, size_t row)
{
    if (job->p->split == BDP_SPLIT_INTERLEAVED)
        return row * job->p->N_s + k;
    return k * job->rows + (size_t)((uint64_t)k * job->extras / job->p->N_s) + row;
}

/* The earliest symbol that has failed so far. */
struct failure {
    bdp_status status; /* with BDP_OK, the rest is not set */
    bdp_error where;
    struct decoder stream; /* as that symbol left it */
};

/* The states of STRIP streams lie in a block of four arrays. Given the address
 * of a stream's first word, these are the places of all four. */
enum {
    POINT = 0, /* an encoder's low, or a decoder's code */
    RANGE = STRIP,
    NEXT = 2 * STRIP, /* a decoder's places in `unfolded` */
    LIMIT = 3 * STRIP,
    BLOCK_WORDS = 4 * STRIP
};

static inline uint32_t *state_of(const struct engine *engine, size_t k)
{
    return engine->states + k / STRIP * BLOCK_WORDS + k % STRIP;
}

/* Streams `first` onward. Up to a whole vector, a kernel may read the states
 * after the last, and write them back as they were. */
struct strip {
    struct job *job;
    size_t first, width;
    uint32_t *state;
    struct encoder *encoders; /* if the job has any */
    struct failure failure;
};

/* A rectangle of a strip, not empty. Strides count bytes. */
struct tile {
    const uint8_t *indexes;
    uint8_t *symbols;
    size_t index_stride, symbol_stride;
    size_t first_row, rows, first_column, width;
};

/* ---- portable.c, avx2.c, avx512.c: kernels.h, compiled three times ----- */

/* Vector paths may read each row of a tile on to a whole number of batches. */
struct path {
    void (*encode)(struct strip *strip, const struct tile *tile);
    void (*decode)(struct strip *strip, const struct tile *tile);
    size_t sparse_streams; /* the interleaved streams that are worth a thread at low rates */
};

/* Each gives NULL unless the processor and the system can run it. */
const struct path *bdp_portable_path(void);
const struct path *bdp_avx2_path(void);
const struct path *bdp_avx512_path(void);

/* ---- defer.c ----------------------------------------------------------- */

/* Have ref/codec code a symbol of the strip. After a failure the stream's
 * state is still a valid one, so a kernel may go on. */
void bdp_defer_encode(struct strip *strip, size_t column, size_t row);
int32_t bdp_defer_decode(struct strip *strip, size_t column, size_t row);

/* Keeps the earlier of two failures in `kept`. */
void bdp_keep_earlier(struct failure *kept, const struct failure *other);

/* ---- guide.c ----------------------------------------------------------- */

/* [AC-5] The slot of table t that holds `code`. */
size_t bdp_find_slot(const bdp_tables *tables, uint32_t t, uint32_t code, uint32_t range);

/* ---- unfold.c ---------------------------------------------------------- */

/* [TERM-5] bdp_rho() of eight bytes at once. */
static inline uint64_t rho_of_each(uint64_t n)
{
    const uint64_t each = UINT64_C(0x0101010101010101);

    n = (n & 0x0F * each) << 4 | (n >> 4 & 0x0F * each);
    n = (n & 0x33 * each) << 2 | (n >> 2 & 0x33 * each);
    return (n & 0x55 * each) << 1 | (n >> 1 & 0x55 * each);
}

/* [TERM-5] `size` bytes of a backward stream, from either order to the other. */
void bdp_copy_backward(uint8_t *out, const uint8_t *in, size_t size, bool reverse_bits);

/* Fills the engine's `unfolded` and its states, unless memory is short. */
bool bdp_unfold(struct engine *engine, const struct frame_decoder *f);

/* Between the engine's form of a decoder's state and the codec's. */
void bdp_load_decoder(struct decoder *d, const uint32_t *state);
void bdp_store_decoder(uint32_t *state, const struct decoder *d);

/* ---- tiles.c ----------------------------------------------------------- */

/* Whether strips are staged as rows, in which case they are at most CHUNK wide. */
static inline bool is_transposed(const struct parameters *p)
{
    return p->split == BDP_SPLIT_BLOCKS && p->N_s > 1;
}

/* Codes the strip's symbols in the job's band, but few that come after a failure. */
void bdp_code_strip(struct strip *strip);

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
