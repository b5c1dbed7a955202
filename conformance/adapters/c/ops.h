/* [PROTO-5] One function for each operation. Each returns its reply, or NULL
 * once the call is refused. */
#ifndef BDP_OPS_H
#define BDP_OPS_H

#include "request.h"

/* ops_index.c */
json_t *op_bounded_encode(struct call *call);
json_t *op_bounded_decode(struct call *call);
json_t *op_rtc_encode(struct call *call);
json_t *op_rtc_decode(struct call *call);
json_t *op_index_encode(struct call *call);
json_t *op_index_decode(struct call *call);

/* ops_term.c */
json_t *op_terminate(struct call *call);
json_t *op_join(struct call *call);
json_t *op_mixed_terminate(struct call *call);
json_t *op_mixed_join(struct call *call);
json_t *op_mixed_encode(struct call *call);
json_t *op_mixed_decode(struct call *call);

/* ops_frame.c */
json_t *op_frame_encode(struct call *call);
json_t *op_frame_decode(struct call *call);

/* ops_file.c */
json_t *op_gaussian_table(struct call *call);
json_t *op_gaussian_indexes(struct call *call);
json_t *op_file_encode(struct call *call);
json_t *op_file_decode(struct call *call);

#endif
