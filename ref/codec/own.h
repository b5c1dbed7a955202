/* Chapter 13: frames for an arithmetic coder that is not chapter 5's. */
#ifndef BDP_OWN_H
#define BDP_OWN_H

#include "codec.h"

/* A stream that lacks only its last byte, T in U..V. Start from {0} and free the body.
 * If that has `failed`, so will its frame. */
struct open_stream {
    struct buffer body;
    struct ending ending;
    bool shares; /* false for finished bytes */
};

bdp_status bdp_open_state(struct open_stream *stream, const bdp_state *state);
bdp_status bdp_open_bytes(struct open_stream *stream, struct bytes finished);

/* The caller provides the arrays: N_e sizes and N_e + 1 entry points. */
struct own_frame {
    struct parameters p;
    uint64_t *b, *h;
    size_t index_size;
};

/* Uses up the N_s streams, and appends the frame to `out`. */
bdp_status bdp_put_own_frame(struct buffer *out, struct own_frame *f, struct open_stream *streams,
                             bdp_error *where);

/* Fills N_s empty buffers. */
bdp_status bdp_get_own_frame(struct bytes frame, struct own_frame *f, struct buffer *streams,
                             size_t padding, bdp_error *where);

#endif
