/* LZMA's range coder, from the source that Debian's lzma-dev ships. It keeps its own adaptive
 * model, for which `p` only picks a context, and starts each stream with a byte of 00. */
#define _7ZIP_ST /* NOLINT: their switch for one thread */

/* NOLINTBEGIN(bugprone-suspicious-include): the coder's functions are static */
#include <lzma/LzFind.c>
#include <lzma/LzmaDec.c>
#include <lzma/LzmaEnc.c>
/* NOLINTEND(bugprone-suspicious-include) */

#include "coder.h"

#define EVEN (kBitModelTotal / 2)

static CRangeEnc rc;

bdp_state coder_encode(const struct message *message, uint8_t *out, size_t size)
{
    CLzmaProb model[4] = {EVEN, EVEN, EVEN, EVEN};

    rc.bufBase = out;
    rc.bufLim = out + size;
    RangeEnc_Init(&rc);
    for (size_t i = 0; i < message->count; i++)
        RangeEnc_EncodeBit(&rc, &model[message->p[i] / 64], message->bits[i] == '1');
    return (bdp_state){.body = out,
                       .size = (size_t)(rc.buf - out),
                       .has_held = 1,
                       .held = rc.cache,
                       .pending = rc.cacheSize - 1,
                       .low = rc.low,
                       .range = rc.range,
                       .bits = 32};
}

size_t coder_flush(void)
{
    RangeEnc_FlushData(&rc);
    return (size_t)(rc.buf - rc.bufBase);
}

/* Their macro works on these very names. */
bool coder_decode(struct message *message, const uint8_t *in, size_t size)
{
    CLzmaProb model[4] = {EVEN, EVEN, EVEN, EVEN};
    CLzmaDec start;

    LzmaDec_InitRc(&start, in);

    const Byte *buf = in + RC_INIT_SIZE;
    UInt32 range = start.range;
    UInt32 code = start.code;
    UInt32 bound = 0;
    unsigned ttt = 0;

    for (size_t i = 0; i < message->count; i++) {
        unsigned bit = 0;

        if (buf == in + size)
            return false;
        GET_BIT(&model[message->p[i] / 64], bit)
        message->bits[i] = (char)('0' + bit);
    }
    return in[0] == 0;
}
