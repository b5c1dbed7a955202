/* The inside of the public handles. For the library and the project's own
 * programs; it is not installed and promises nothing. */
#ifndef BDP_LIB_H
#define BDP_LIB_H

#include "codec/codec.h"
#include "fast/fast.h"

#define MAX_SYMBOLS (UINT64_C(1) << 40) /* [LIM-1] in a pass, and in a file */
#define MAX_TABLES (UINT32_C(1) << 24)  /* [LIM-2] */
#define MAX_THREADS 1024
#define DEFAULT_OUTPUT_CAP (INT64_C(1) << 29)
#define GAUSSIAN_TABLES 64

/* ---- status.c ---------------------------------------------------------- */

/* BDP_OK, and no place. */
bdp_error bdp_no_error(void);

/* Hands `status` at `where` to a caller who asked for it; returns `status`. */
bdp_status bdp_report(bdp_error *error, bdp_status status, bdp_error where);

/* ---- options.c --------------------------------------------------------- */

struct bdp_options {
    struct parameters p;
    bdp_engine engine;
    unsigned threads;
    uint64_t max_symbols;
};

/* A copy, or the defaults for NULL. */
bdp_options bdp_options_or_defaults(const bdp_options *options);

/* ---- tables.c ---------------------------------------------------------- */

struct bdp_tables {
    struct table *rows;
    size_t count, capacity;
    struct guide guide;
};

/* ---- gaussian.c -------------------------------------------------------- */

/* [GAUSS-1] sigma_i, for i below GAUSSIAN_TABLES. */
float bdp_gaussian_scale(size_t i);

/* ---- pass.c ------------------------------------------------------------ */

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

/* ---- encoder.c, decoder.c ---------------------------------------------- */

struct bdp_encoder {
    bdp_options options;
    struct frame_encoder frame;
    struct engine engine;
    size_t capacity; /* streams that the arrays can hold */
    bool open;       /* a frame has begun */
    struct buffer out;
    bdp_error error;
};

struct bdp_decoder {
    bdp_options options;
    struct frame_decoder frame; /* its streams are up to date after finish */
    struct engine engine;
    size_t capacity;
    bdp_error error;
};

/* Changes the stream count, between frames. */
bdp_status bdp_encoder_resize(bdp_encoder *encoder, size_t N_s);
bdp_status bdp_decoder_resize(bdp_decoder *decoder, size_t N_s);

/* Where in the frame byte j of stream k lies, or the segment's nearest byte. */
uint64_t bdp_frame_offset(const struct frame_decoder *f, size_t k, uint64_t j);

#endif
