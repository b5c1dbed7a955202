/* What adapter.c needs of a coder. */
#ifndef BDP_TESTS_OWN_CODER_H
#define BDP_TESTS_OWN_CODER_H

#include <stdbool.h>

#include "bidipack.h"

#define READ_AHEAD 16 /* bytes, for every decoder here */

/* [OWN-6] `bits` holds '0' and '1'. */
struct message {
    char *bits;
    uint8_t *p;
    size_t count;
};

/* Codes the message into `out`, which has `size` bytes, and stops before the flush. A coder that
 * has only finished bytes gives those, with `bits` 0. */
bdp_state coder_encode(const struct message *message, uint8_t *out, size_t size);

/* Ends that stream in the coder's usual way, and returns its size. */
size_t coder_flush(void);

/* Fills in the bits, unless it refuses the bytes. */
bool coder_decode(struct message *message, const uint8_t *in, size_t size);

#endif
