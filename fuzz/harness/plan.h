/* A plan is all that goes into a frame: parameters, tables and passes. Taking
 * one from the input, rather than a frame's bytes, gets a fuzzer past the index
 * and the end check at once, and lets a few bytes stand for a large pass. */
#ifndef BDP_PLAN_H
#define BDP_PLAN_H

#include "fuzz.h"

#define MOST_SYMBOLS ((size_t)1 << 24) /* in a frame */

/* What a plan may use at most. 0 sets no bound but the specification's and the allowance. */
struct room {
    size_t streams, symbols, passes, tables, slots;
    uint64_t layouts, codes, splits; /* a bit for each */
    uint64_t built_in_price;         /* to pay for the built-in tables */
    bool only_built_in;
};

struct plan {
    bdp_options options;      /* with the readable engine */
    const bdp_tables *tables; /* the built-in set, or `own_tables` */
    bdp_tables *own_tables;
    size_t pass_count;
    size_t distinct; /* later passes repeat these, with the same arrays */
    struct pass *passes;
    void **symbols; /* now and then, one that cannot be encoded */
};

/* ---- plan.c ------------------------------------------------------------ */

/* The built-in set, made once. */
const bdp_tables *built_in_tables(void);
bdp_tables *take_tables(struct bytes *in, struct room room);

/* One of the first `count` values that has its bit in `admitted`, unless that is 0. */
unsigned take_choice(struct bytes *in, unsigned count, uint64_t admitted);

/* A path of the fast engine; the next best where this processor lacks it. */
bdp_engine take_engine(struct bytes *in);

/* Up to `most` sizes of segments, listed or drawn. Free them. */
uint32_t *take_sizes(struct bytes *in, size_t most, size_t *count);

/* A final state, legal or not, whose body is kept in `body`. */
bdp_stream take_state(struct bytes *in, size_t most_bytes, struct buffer *body);

struct plan take_plan(struct bytes *in, struct room room);
void free_plan(struct plan *plan);

/* ---- symbols.c --------------------------------------------------------- */

/* Fills the arrays of a pass. */
void take_symbols(struct bytes *in, const struct parameters *p, const struct pass *pass,
                  void *symbols);

uint32_t index_at(const struct pass *pass, size_t i);
int32_t symbol_at(const struct pass *pass, const void *symbols, size_t i);
void set_symbol(const struct pass *pass, void *symbols, size_t i, int32_t x);

/* [FRAME-5] */
size_t stream_at(const struct parameters *p, size_t i, size_t count);

/* Of a pass's arrays, in bytes. */
size_t symbols_size(const struct pass *pass);
size_t indexes_size(const struct pass *pass);

/* ---- model.c: a second encoder, which shares no code with the library --- */

/* Departures from the canonical frame. Start from {0}. */
struct twist {
    uint64_t seed; /* unless 0, it makes each choice that the specification leaves open */
    enum { SOUND, T_BELOW_U, T_ABOVE_V, SPARE_BYTE, FLAWS } flaw;
    size_t stream; /* that has the flaw */
};

struct model {
    bdp_error error;
    struct buffer bytes; /* to free */
    double payload_bits;
    size_t flaw_start, flaw_end; /* the segment with the flaw, if that could be made */
};

struct model model_frame(const struct plan *plan, struct twist twist);

/* Of any sizes above 0 that the code can express, whatever their sum. */
struct buffer model_index(bdp_index code, const uint32_t *sizes, size_t count, uint64_t seed);

/* ---- coding.c ---------------------------------------------------------- */

/* What coding gave. The caller frees `bytes.data`. */
struct outcome {
    bdp_error error;
    struct buffer bytes; /* the frame; or the symbols of the passes that succeeded */
    size_t used;         /* of a decoded frame */
};

/* Through the public API, on the caller's handle. The first two allocate nothing. */
void run_passes(bdp_encoder *encoder, const struct plan *plan);
bdp_status run_encoder(bdp_encoder *encoder, const struct plan *plan, struct bytes *frame,
                       bdp_error *error);
struct outcome encode_with(bdp_encoder *encoder, const struct plan *plan);

/* Unless `overlap` is 0, it chooses how the indexes lie where the symbols are to go. */
struct outcome decode_with(bdp_decoder *decoder, const struct plan *plan, struct bytes frame,
                           uint64_t overlap);

/* The same, on a new handle with the plan's options. */
struct outcome encode_plan(const struct plan *plan);
struct outcome decode_plan(const struct plan *plan, struct bytes frame);

/* Straight on ref/codec. The first appends every symbol to one new stream; the
 * second runs the passes on streams that the caller has started, with no end check. */
bool encode_stream(const struct plan *plan, struct encoder *e);
struct outcome decode_streams(const struct plan *plan, struct frame_decoder *f);

/* Whether `decoded` succeeded and holds the plan's symbols. */
bool gives_plan(const struct outcome *decoded, const struct plan *plan);

/* Whether both are refusals, or both successes with the same bytes. */
bool same_verdict(const struct outcome *a, const struct outcome *b);

/* In status and place. */
bool same_error(const bdp_error *a, const bdp_error *b);

/* In error, bytes and size. */
bool same_outcome(const struct outcome *a, const struct outcome *b);

struct twist take_twist(struct bytes *in, const struct plan *plan);

/* A frame to decode: the input's own bytes, or the plan's frame with damage. */
struct buffer take_frame(struct bytes *in, const struct plan *plan);

#endif
