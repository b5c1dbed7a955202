/* A coder that is right, and awkward to judge from outside. It writes words of 16 bits, after a
 * first word that its decoder never looks at. A 1 takes the lower part. It leaves the top of each
 * interval unused, but its decoder reads that as a 0, and so accepts more than was encoded. Its
 * flush is long, and counts on FFs after it. */
#include <string.h>

#include "coder.h"

#define BITS 40
#define WHOLE (UINT64_C(1) << BITS)
#define WORD (WHOLE >> 16) /* the weight of the next word */

static struct {
    uint8_t *out;
    size_t size;
    uint64_t low, range;
    uint16_t held;
    size_t pending; /* words of FFFF */
} e;

static void put_word(uint64_t word)
{
    e.out[e.size++] = (uint8_t)(word >> 8);
    e.out[e.size++] = (uint8_t)word;
}

static void shift_out(void)
{
    const uint64_t word = e.low / WORD;

    if (word == 0xFFFF) {
        e.pending++;
    } else {
        put_word(e.held + (word >> 16));
        for (; e.pending > 0; e.pending--)
            put_word(0xFFFF + (word >> 16));
        e.held = (uint16_t)word;
    }
    e.low = e.low % WORD << 16;
}

bdp_state coder_encode(const struct message *message, uint8_t *out, size_t size)
{
    memset(&e, 0, sizeof e);
    e.out = memset(out, 0, size);
    e.range = WHOLE;
    for (size_t i = 0; i < message->count; i++) {
        const uint64_t unit = e.range >> 8;
        const unsigned ones = 256U - message->p[i];

        e.low += message->bits[i] == '0' ? unit * ones : 0;
        e.range = unit * (message->bits[i] == '0' ? message->p[i] : ones);
        for (; e.range < WORD; e.range <<= 16)
            shift_out();
    }
    out[e.size] = (uint8_t)(e.held >> 8);
    return (bdp_state){.body = out,
                       .size = e.size + 1,
                       .has_held = 1,
                       .held = (uint8_t)e.held,
                       .pending = 2 * e.pending,
                       .low = e.low,
                       .range = e.range,
                       .bits = BITS};
}

size_t coder_flush(void)
{
    e.low += e.range - 1;
    for (int i = 0; i < 4; i++)
        shift_out();
    while (e.size > 2 && e.out[e.size - 1] == 0xFF && e.out[e.size - 2] == 0xFF)
        e.size -= 2;
    return e.size;
}

bool coder_decode(struct message *message, const uint8_t *in, size_t size)
{
    uint64_t code = 0;
    uint64_t range = WHOLE;
    size_t j = 2;

    while (j < 2 + BITS / 8)
        code = code << 8 | in[j++];
    for (size_t i = 0; i < message->count; i++) {
        const uint64_t unit = range >> 8;
        const unsigned ones = 256U - message->p[i];
        const bool one = code < unit * ones;

        message->bits[i] = one ? '1' : '0';
        code -= one ? 0 : unit * ones;
        range = unit * (one ? ones : message->p[i]);
        for (; range < WORD; range <<= 16, j += 2) {
            if (j + 2 > size || code >= WHOLE)
                return false;
            code = code << 16 | (unsigned)in[j] << 8 | in[j + 1];
        }
    }
    return true;
}
