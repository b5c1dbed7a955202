#ifndef BDP_ADAPTER_DECODER_H
#define BDP_ADAPTER_DECODER_H

#include "bidipack.h"

/* `paths` holds IN.bdp, OUT, and INDEXES or NULL. Returns the exit status. */
int decode_file(char *const *paths, const bdp_options *options);

#endif
