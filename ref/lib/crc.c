/* [FILE-3] CRC-32: the rule, and quicker ways to the same value. configure
 * defines HAVE_LIBDEFLATE or HAVE_ZLIB if it links that library. */
#if defined(HAVE_LIBDEFLATE)
#include <libdeflate.h>
#elif defined(HAVE_ZLIB)
#include <zlib.h>
#endif

#include "internal.h"

#define SLICES 8
#define WORTH_SLICING 1024 /* bytes */

/* The remainder r times x. Its top bit is the coefficient of x^0. */
static uint32_t times_x(uint32_t r)
{
    return (r >> 1) ^ ((r & 1) != 0 ? UINT32_C(0xEDB88320) : 0);
}

/* [FILE-3] */
uint32_t bdp_plain_crc(uint32_t crc, struct bytes bytes)
{
    uint32_t r = ~crc;

    for (size_t j = 0; j < bytes.size; j++) {
        r ^= bytes.data[j];
        for (unsigned bit = 0; bit < 8; bit++)
            r = times_x(r);
    }
    return ~r;
}

/* table[n][b] is what the byte b adds when n more follow it. */
uint32_t bdp_sliced_crc(uint32_t crc, struct bytes bytes)
{
    uint32_t table[SLICES][256];
    uint32_t r = ~crc;

    if (bytes.size < WORTH_SLICING)
        return bdp_plain_crc(crc, bytes);
    for (unsigned b = 0; b < 256; b++)
        table[0][b] = ~bdp_plain_crc(UINT32_MAX, (struct bytes){&(uint8_t){(uint8_t)b}, 1});
    for (unsigned n = 1; n < SLICES; n++) {
        for (unsigned b = 0; b < 256; b++)
            table[n][b] = (table[n - 1][b] >> 8) ^ table[0][table[n - 1][b] & 0xFF];
    }
    for (; bytes.size >= SLICES; bytes.data += SLICES, bytes.size -= SLICES) {
        const uint8_t *b = bytes.data;

        r = table[0][b[7]] ^ table[1][b[6]] ^ table[2][b[5]] ^ table[3][b[4]] ^
            table[4][b[3] ^ (r >> 24)] ^ table[5][b[2] ^ (r >> 16 & 0xFF)] ^
            table[6][b[1] ^ (r >> 8 & 0xFF)] ^ table[7][b[0] ^ (r & 0xFF)];
    }
    return bdp_plain_crc(~r, bytes);
}

uint32_t bdp_crc(uint32_t crc, struct bytes bytes)
{
    if (bytes.size == 0) /* both libraries start afresh at a null pointer */
        return crc;
#if defined(HAVE_LIBDEFLATE)
    return libdeflate_crc32(crc, bytes.data, bytes.size);
#elif defined(HAVE_ZLIB)
    return (uint32_t)crc32_z(crc, bytes.data, bytes.size);
#else
    return bdp_sliced_crc(crc, bytes);
#endif
}

uint32_t bdp_crc_product(uint32_t a, uint32_t b)
{
    uint32_t product = 0;

    for (; a != 0; a <<= 1, b = times_x(b))
        product ^= (0 - (a >> 31)) & b;
    return product;
}

void bdp_start_crc(struct crc *crc)
{
    crc->value = 0;
}

void bdp_add_crc(struct crc *crc, struct bytes bytes)
{
    crc->value = bdp_crc(crc->value, bytes);
}
