/* The fast engine, as the rest of the library sees it. It gives the bytes,
 * symbols and statuses of ref/codec, to which it hands every rare or faulty
 * symbol. docs/performance.md tells how it works. */
#ifndef BDP_FAST_H
#define BDP_FAST_H

#include "codec/codec.h"

#define MAX_SYMBOLS (UINT64_C(1) << 40) /* [LIM-1] in a pass, and in a file */
#define MAX_THREADS 1024

/* ---- guide.c: what is worked out ahead about a set of tables ----------- */

#define LEADING_TABLES 32   /* so many have their bounds of 0 in registers */
#define PREPARED_TABLES 512 /* so many have look-ups, which come to 2.7 MB */
#define BUCKET_BITS 9
#define BUCKETS (1 << BUCKET_BITS)
#define NEAR 136 /* the values from -NEAR to NEAR - 1 have their bounds at hand */

/* The bounds of slot s are cdf[s] + 2^16 cdf[s + 1]. These stand in where the
 * kernels must not take the slot, and no code lies between them. */
#define NO_BOUNDS 0

/* The best bet for a code in one of BUCKETS equal parts of the range. */
struct guess {
    uint32_t bounds;
    uint32_t value; /* offset + s, modulo 2^32 */
};

/* One table's look-ups. Their size is an odd number of cache lines, or else the
 * same entry of every table would fall in the same few sets of the cache. */
struct lookups {
    struct guess guesses[BUCKETS]; /* for a decoder */
    uint32_t near[2 * NEAR];       /* for an encoder */
};

/* Start from {0}. Both arrays end with one more entry, all NO_BOUNDS, which
 * stands for the tables that they lack. */
struct guide {
    uint32_t *zeros;         /* for each table, the bounds of the value 0 */
    struct lookups *lookups; /* for each of the first `prepared` */
    uint32_t count, prepared;

    uint32_t likely;                   /* 0 is likely in no table from this one on */
    uint32_t leading[LEADING_TABLES];  /* the start of `zeros` */
    uint8_t planes[4][LEADING_TABLES]; /* the same, a byte of each at a time */
};

/* Takes in the set's next table. Without memory it changes nothing and fails. */
bool bdp_guide_add(struct guide *guide, const struct table *table);
void bdp_guide_free(struct guide *guide);

/* ---- pass.c ------------------------------------------------------------ */

struct bdp_tables {
    struct table *rows;
    size_t count, capacity;
    struct guide guide;
};

/* BDP_OK, and no place. */
bdp_error bdp_no_error(void);

/* What encoder and decoder both know of a pass. */
struct pass {
    const bdp_tables *tables;
    const void *indexes;
    bdp_type index_type, symbol_type;
    size_t count;
};

bdp_status bdp_check_pass(const struct pass *pass, const void *symbols);
uint32_t bdp_index_at(const struct pass *pass, size_t i);
int32_t bdp_symbol_at(const struct pass *pass, const void *symbols, size_t i);

/* Symbol i of a pass on the readable codec; a failure fills `where`. */
bdp_status bdp_encode_symbol(struct frame_encoder *f, const struct pass *pass, const void *symbols,
                             size_t i, bdp_error *where);
bdp_status bdp_decode_symbol(struct frame_decoder *f, const struct pass *pass, void *symbols,
                             size_t i, bdp_error *where);

/* ---- engine.c ---------------------------------------------------------- */

/* The kernels for one instruction set; NULL for BDP_ENGINE_REF and for those
 * that this processor lacks. */
const struct path *bdp_path(bdp_engine engine);

/* A part of an encoder or decoder. Start from {0}, and set the first three. */
struct engine {
    const struct path *path;
    unsigned threads;
    size_t thread_symbols; /* the least share of a pass that is worth a thread */
    size_t frame_size;     /* a sign of the rate: a decoder's frame, or an encoder's last */

    /* While `running`, the streams' states are here and not in the frame. */
    bool running;
    uint32_t *states; /* aligned, within `memory` */
    uint8_t *memory;

    struct buffer unfolded;
    struct pool *pool;
};

struct engine bdp_engine_of(bdp_engine engine, unsigned threads);
void bdp_engine_free(struct engine *engine);

/* These take over the streams of a frame that has just begun. For the reference
 * engine, or without memory, `running` stays false and ref/codec does the work. */
void bdp_take_encoders(struct engine *engine, const struct frame_encoder *f);
void bdp_take_decoders(struct engine *engine, const struct frame_decoder *f);

/* Drops the streams of a frame, if the engine has any. */
void bdp_stop_engine(struct engine *engine);

/* Whether a checked pass goes to the engine. One without symbols or without
 * tables touches no stream, so ref/codec can take it at any time. */
bool bdp_engine_suits(const struct engine *engine, const struct pass *pass);

/* Hands the streams back for the end check, if the engine is running. */
void bdp_return_decoders(struct engine *engine, struct frame_decoder *f);

/* ---- schedule.c -------------------------------------------------------- */

/* A pass that suits the engine. A failure stops the engine, and leaves in
 * `where`, and in the decoder at fault, what ref/codec would. */
bdp_status bdp_fast_encode(struct engine *engine, struct frame_encoder *f, const struct pass *pass,
                           const void *symbols, bdp_error *where);
bdp_status bdp_fast_decode(struct engine *engine, struct frame_decoder *f, const struct pass *pass,
                           void *symbols, bdp_error *where);

/* ---- join.c ------------------------------------------------------------ */

/* bdp_put_frame() for a running engine, which it stops. */
bdp_status bdp_fast_put_frame(struct buffer *out, struct engine *engine, struct frame_encoder *f,
                              bdp_error *where);

#endif
