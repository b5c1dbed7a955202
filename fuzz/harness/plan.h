/* A plan is all that goes into a frame: parameters, tables and passes. Taking
 * one from the input, rather than a frame's bytes, gets a fuzzer past the index
 * and the end check at once, and lets a few bytes stand for a large pass. */
#ifndef BDP_PLAN_H
#define BDP_PLAN_H

#include "fuzz.h"

#define MAX_PASSES 8

struct plan {
    bdp_options options;      /* with the readable engine */
    const bdp_tables *tables; /* the built-in set, or `own_tables` */
    bdp_tables *own_tables;
    size_t pass_count;
    struct pass passes[MAX_PASSES];
    void *symbols[MAX_PASSES]; /* now and then, one that cannot be encoded */
};

/* ---- plan.c ------------------------------------------------------------ */

/* The built-in set, made once. */
const bdp_tables *gaussian_tables(void);

/* A path of the fast engine; the next best where this processor lacks it. */
bdp_engine take_engine(struct bytes *in);

struct plan take_plan(struct bytes *in, size_t most_streams, size_t most_symbols);
void free_plan(struct plan *plan);

/* Of a pass's symbols, in bytes. */
size_t symbols_size(const struct pass *pass);

/* ---- coding.c ---------------------------------------------------------- */

/* What coding gave. The caller frees `bytes.data`. */
struct outcome {
    bdp_error error;
    struct buffer bytes; /* the frame; or the symbols of the passes that succeeded */
    size_t used;         /* of a decoded frame */
};

/* Through the public API, on the caller's handle. The first allocates nothing itself. */
bdp_status run_encoder(bdp_encoder *encoder, const struct plan *plan, struct bytes *frame,
                       bdp_error *error);
struct outcome encode_with(bdp_encoder *encoder, const struct plan *plan);
struct outcome decode_with(bdp_decoder *decoder, const struct plan *plan, struct bytes frame);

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

/* The same, and both have the same status, place and size. */
bool same_outcome(const struct outcome *a, const struct outcome *b);

/* A frame to decode: the input's own bytes, or the plan's frame with damage. */
struct buffer take_frame(struct bytes *in, const struct plan *plan);

#endif
