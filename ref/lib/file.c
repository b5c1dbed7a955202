/* Chapter 10: the rules that hold for writing and reading alike. */
#include "internal.h"

/* [FILE-3] */
void bdp_start_crc(struct crc *crc)
{
    for (uint32_t byte = 0; byte < 256; byte++) {
        uint32_t r = byte;

        for (unsigned bit = 0; bit < 8; bit++)
            r = (r >> 1) ^ ((r & 1) != 0 ? UINT32_C(0xEDB88320) : 0);
        crc->table[byte] = r;
    }
    crc->value = 0;
}

/* [FILE-3] */
void bdp_add_crc(struct crc *crc, struct bytes bytes)
{
    uint32_t r = ~crc->value;

    for (size_t j = 0; j < bytes.size; j++)
        r = (r >> 8) ^ crc->table[(r ^ bytes.data[j]) & 0xFF];
    crc->value = ~r;
}

/* [FILE-2] */
size_t bdp_format_number(uint8_t out[MAX_NUMBER_SIZE], uint64_t n)
{
    size_t size = 0;

    for (; n >= 0x80; n >>= 7)
        out[size++] = (uint8_t)(n | 0x80);
    out[size++] = (uint8_t)n;
    return size;
}

/* [FILE-4, FILE-5] */
bdp_status bdp_check_header(struct file_header *header)
{
    const bool sequence = (header->flags & BDP_FILE_SEQUENCE) != 0;
    uint64_t product = 1; /* of the axes that are not 0 */

    if (header->flags >= 2 * FILE_STORED_TABLES)
        return BDP_ERR_FILE_FLAGS;
    if ((unsigned)header->element > BDP_FLOAT64)
        return BDP_ERR_FILE_TYPE;
    if (sequence && header->rank == 0)
        return BDP_ERR_FILE_SHAPE;

    header->frames = sequence ? header->shape[0] : 1;
    header->frame_symbols = 1;
    for (size_t i = 0; i < header->rank; i++) {
        const uint64_t axis = header->shape[i];

        if (axis > MAX_SYMBOLS / product)
            return BDP_ERR_FILE_SHAPE;
        product *= axis > 0 ? axis : 1;
        if (i > 0 || !sequence)
            header->frame_symbols *= axis;
    }
    return BDP_OK;
}

/* [FILE-8] */
bdp_status bdp_check_side(const struct file_header *header, const struct pass *pass,
                          const void *symbols)
{
    const bool indexed = (header->flags & BDP_FILE_INDEXED) != 0;

    if (pass->count != header->frame_symbols)
        return BDP_ERR_ARGUMENT;
    if (pass->count > 0 && indexed != (pass->indexes != NULL))
        return indexed ? BDP_ERR_SIDE_MISSING : BDP_ERR_SIDE_UNUSED;
    return bdp_check_pass(pass, symbols);
}

/* [FILE-8] Taken over numbers, so it is the same for either width of index. */
uint32_t bdp_side_checksum(const struct pass *pass)
{
    struct crc crc;
    uint8_t chunk[1024];

    bdp_start_crc(&crc);
    for (size_t i = 0; i < pass->count;) {
        size_t size = 0;

        for (; i < pass->count && size + MAX_NUMBER_SIZE <= sizeof chunk; i++)
            size += bdp_format_number(chunk + size, bdp_index_at(pass, i));
        bdp_add_crc(&crc, (struct bytes){chunk, size});
    }
    return crc.value;
}

/* Whether a float with so many significant bits holds x exactly. */
static bool fits_significand(int32_t x, unsigned bits)
{
    uint64_t magnitude = (uint64_t)(x < 0 ? -(int64_t)x : x);

    while (magnitude >> bits != 0 && magnitude % 2 == 0)
        magnitude /= 2;
    return magnitude >> bits == 0;
}

/* [FILE-9] */
static bool fits_element(bdp_type element, int32_t x)
{
    switch (element) {
    case BDP_BOOL:
        return x == 0 || x == 1;
    case BDP_INT8:
        return x >= INT8_MIN && x <= INT8_MAX;
    case BDP_UINT8:
        return x >= 0 && x <= UINT8_MAX;
    case BDP_INT16:
        return x >= INT16_MIN && x <= INT16_MAX;
    case BDP_UINT16:
        return x >= 0 && x <= UINT16_MAX;
    case BDP_UINT32:
    case BDP_UINT64:
        return x >= 0;
    case BDP_FLOAT16:
        return x >= -65504 && x <= 65504 && fits_significand(x, 11);
    case BDP_FLOAT32:
        return fits_significand(x, 24);
    default:
        return true;
    }
}

/* [FILE-9] */
bdp_status bdp_check_elements(bdp_type element, const struct pass *pass, const void *symbols,
                              bdp_error *where)
{
    if (element == pass->symbol_type)
        return BDP_OK;
    for (size_t i = 0; i < pass->count; i++) {
        if (!fits_element(element, bdp_symbol_at(pass, symbols, i))) {
            where->position = (int64_t)i;
            return BDP_ERR_FILE_VALUE;
        }
    }
    return BDP_OK;
}
