/* Opus's range coder, from Debian's libopus.a. The package has no header for it. */
#include "coder.h"

/* Its context, as the library lays it out. */
struct context {
    uint8_t *buf;
    uint32_t unused[5];
    uint32_t offs, rng, val, ext;
    int rem, error;
    uint32_t spare[8];
};

void ec_enc_init(struct context *context, uint8_t *bytes, uint32_t size);
void ec_encode_bin(struct context *context, unsigned from, unsigned to, unsigned bits);
void ec_enc_done(struct context *context);
void ec_dec_init(struct context *context, const uint8_t *bytes, uint32_t size);
unsigned ec_decode_bin(struct context *context, unsigned bits);
void ec_dec_update(struct context *context, unsigned from, unsigned to, unsigned total);

static struct context ec;

bdp_state coder_encode(const struct message *message, uint8_t *out, size_t size)
{
    ec_enc_init(&ec, out, (uint32_t)size);
    for (size_t i = 0; i < message->count; i++) {
        const bool one = message->bits[i] == '1';

        ec_encode_bin(&ec, one ? message->p[i] : 0, one ? 256 : message->p[i], 8);
    }
    return (bdp_state){.body = out,
                       .size = ec.offs,
                       .has_held = ec.rem >= 0,
                       .held = (uint8_t)ec.rem,
                       .pending = ec.ext,
                       .low = ec.val,
                       .range = ec.rng,
                       .bits = 31};
}

size_t coder_flush(void)
{
    ec_enc_done(&ec);
    return ec.offs;
}

bool coder_decode(struct message *message, const uint8_t *in, size_t size)
{
    ec_dec_init(&ec, in, (uint32_t)size);
    for (size_t i = 0; i < message->count; i++) {
        const bool one = ec_decode_bin(&ec, 8) >= message->p[i];

        ec_dec_update(&ec, one ? message->p[i] : 0, one ? 256 : message->p[i], 256);
        message->bits[i] = one ? '1' : '0';
    }
    return true;
}
