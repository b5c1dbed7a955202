/* rANS with bytes. It has no final interval, so its streams are packed as finished bytes. */
#include <string.h>

#include "coder.h"

#define LEAST (UINT32_C(1) << 23) /* of the state */

static size_t written;

bdp_state coder_encode(const struct message *message, uint8_t *out, size_t size)
{
    uint32_t x = LEAST;
    size_t first = size;

    for (size_t i = message->count; i-- > 0;) {
        const uint32_t start = message->bits[i] == '1' ? message->p[i] : 0;
        const uint32_t width = message->bits[i] == '1' ? 256 - start : message->p[i];

        for (; x >= LEAST * width; x >>= 8)
            out[--first] = (uint8_t)x;
        x = x / width * 256 + x % width + start;
    }
    for (int j = 0; j < 4; j++, x >>= 8)
        out[--first] = (uint8_t)x;
    written = size - first;
    return (bdp_state){.body = memmove(out, out + first, written), .size = written};
}

size_t coder_flush(void)
{
    return written;
}

bool coder_decode(struct message *message, const uint8_t *in, size_t size)
{
    uint32_t x = 0;
    size_t j = 0;

    while (j < 4)
        x = x << 8 | in[j++];
    for (size_t i = 0; i < message->count; i++) {
        const uint32_t p = message->p[i];

        message->bits[i] = x % 256 >= p ? '1' : '0';
        x = x % 256 >= p ? x / 256 * (256 - p) + x % 256 - p : x / 256 * p + x % 256;
        while (x < LEAST && j < size)
            x = x << 8 | in[j++];
    }
    return true;
}
