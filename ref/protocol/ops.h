/* [PROTO-5] One function for each operation. Each puts its reply, or refuses the call. */
#ifndef BDP_OPS_H
#define BDP_OPS_H

#include "call.h"

/* ops_index.c */
void op_bounded_encode(struct call *call);
void op_bounded_decode(struct call *call);
void op_rtc_encode(struct call *call);
void op_rtc_decode(struct call *call);
void op_index_encode(struct call *call);
void op_index_decode(struct call *call);

/* ops_term.c */
void op_terminate(struct call *call);
void op_join(struct call *call);
void op_mixed_terminate(struct call *call);
void op_mixed_join(struct call *call);
void op_mixed_encode(struct call *call);
void op_mixed_decode(struct call *call);

/* ops_frame.c */
void op_frame_encode(struct call *call);
void op_frame_decode(struct call *call);

/* ops_file.c */
void op_gaussian_table(struct call *call);
void op_gaussian_indexes(struct call *call);
void op_file_encode(struct call *call);
void op_file_decode(struct call *call);

/* ops_own.c */
void op_pack(struct call *call);
void op_unpack(struct call *call);
void op_own_encode(struct call *call);
void op_own_decode(struct call *call);
void op_own_pack(struct call *call);
void op_own_unpack(struct call *call);

#endif
