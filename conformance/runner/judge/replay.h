/* The reference's inner view of a request and its encoding, which no reply shows. */
#ifndef BDP_RUNNER_REPLAY_H
#define BDP_RUNNER_REPLAY_H

#include "lib/internal.h"
#include "protocol/json/inverse.h"
#include "protocol/json/serve.h"

/* For a `{body, low, range}` that the reference accepts: its terminators [TERM-2], its
 * length L [TERM-4], and its ending in bits [MIX-1]. */
struct ending ending_of(const json_t *stream);
size_t terminated_length(const json_t *stream);
struct bit_ending bit_ending_of(const json_t *stream);

/* A decoder that has been through `frame`, with the parameters, tables and passes of
 * the call's request; NULL if it refuses. */
bdp_decoder *replay_frame(struct call *call, struct bytes frame);

/* NULL if the file is refused. */
bdp_reader *open_file(struct call *call, struct bytes file);

/* Those of the call's request, or NULL. */
const uint32_t *file_indexes(struct call *call);

/* Takes the reader's decoder through frame i. */
bool replay_file_frame(struct call *call, bdp_reader *reader, const uint32_t *indexes, size_t i);

#endif
