/* Chapter 10: the rules that hold for writing and reading alike. */
#include "internal.h"

/* Loops over so many elements, with no way out, are what compilers vectorize. */
#define RUN 1024
#define LANES 64

#define PART 32768 /* bytes that stay in the nearest cache from one loop to the next */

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

static uint8_t largest_of(const uint8_t *bytes, size_t count)
{
    uint8_t lanes[LANES] = {0};
    uint8_t largest = 0;
    size_t i = 0;

    for (; count - i >= LANES; i += LANES) {
#pragma GCC unroll 4
        for (size_t j = 0; j < LANES; j++)
            lanes[j] = bytes[i + j] > lanes[j] ? bytes[i + j] : lanes[j];
    }
    for (size_t j = 0; j < LANES; j++)
        largest = lanes[j] > largest ? lanes[j] : largest;
    for (; i < count; i++)
        largest = bytes[i] > largest ? bytes[i] : largest;
    return largest;
}

/* Whether each of a run of indexes is below 128, and so is now in `out`. */
static bool narrow(uint8_t *restrict out, const uint32_t *restrict indexes)
{
    uint32_t all = 0;

    for (size_t i = 0; i < RUN; i++) {
        out[i] = (uint8_t)indexes[i];
        all |= indexes[i];
    }
    return all < 0x80;
}

/* [FILE-2] Writes indexes as numbers, from *i on, until `room` is nearly full. */
static size_t format_indexes(uint8_t *out, size_t room, const struct pass *pass, size_t *i)
{
    const uint8_t *bytes = pass->index_type == BDP_UINT8 ? pass->indexes : NULL;
    const uint32_t *words = pass->indexes;
    size_t size = 0;

    while (*i < pass->count && room - size >= (size_t)RUN * MAX_NUMBER_SIZE) {
        const size_t first = *i;
        const size_t count = pass->count - first < RUN ? pass->count - first : RUN;

        if (bytes == NULL && count == RUN && narrow(out + size, words + first)) {
            size += RUN;
        } else {
            for (size_t j = first; j < first + count; j++)
                size += bdp_format_number(out + size, bytes != NULL ? bytes[j] : words[j]);
        }
        *i += count;
    }
    return size;
}

static void take_in(struct side_summary *side, const uint8_t *numbers, size_t size)
{
    side->checksum = bdp_crc(side->checksum, (struct bytes){numbers, size});

    const uint8_t largest = largest_of(numbers, size);

    side->largest = largest > side->largest ? largest : side->largest;
}

/* [FILE-8] The checksum is taken over numbers, so it is the same for either width
 * of index. Bytes below 128 are their own numbers. */
struct side_summary bdp_summarize_side(const struct pass *pass)
{
    struct side_summary side = {0};
    uint8_t numbers[PART];

    if (pass->indexes == NULL)
        return side;
    if (pass->index_type == BDP_UINT8) {
        for (size_t i = 0; i < pass->count && side.largest < 0x80; i += PART)
            take_in(&side, (const uint8_t *)pass->indexes + i,
                    pass->count - i < PART ? pass->count - i : PART);
        if (side.largest < 0x80)
            return side;
        side.checksum = 0;
    }
    for (size_t i = 0; i < pass->count;)
        take_in(&side, numbers, format_indexes(numbers, PART, pass, &i));
    return side;
}

/* Whether a float with so many significant bits holds x exactly. */
static bool fits_significand(int32_t x, unsigned bits)
{
    uint64_t magnitude = (uint64_t)(x < 0 ? -(int64_t)x : x);

    while (magnitude >> bits != 0 && magnitude % 2 == 0)
        magnitude /= 2;
    return magnitude >> bits == 0;
}

/* [FILE-9] The symbols that a type holds without a gap. */
static const struct span {
    int32_t least, most;
} SPANS[] = {
    [BDP_INT8] = {INT8_MIN, INT8_MAX},
    [BDP_UINT8] = {0, UINT8_MAX},
    [BDP_INT16] = {INT16_MIN, INT16_MAX},
    [BDP_UINT16] = {0, UINT16_MAX},
    [BDP_INT32] = {INT32_MIN, INT32_MAX},
    [BDP_UINT32] = {0, INT32_MAX},
    [BDP_INT64] = {INT32_MIN, INT32_MAX},
    [BDP_UINT64] = {0, INT32_MAX},
    [BDP_BOOL] = {0, 1},
    [BDP_FLOAT16] = {-(1 << 11), (1 << 11) - 1},
    [BDP_FLOAT32] = {-(1 << 24), (1 << 24) - 1},
    [BDP_FLOAT64] = {INT32_MIN, INT32_MAX},
};

/* [FILE-9] */
static bool fits_element(bdp_type element, int32_t x)
{
    if (element == BDP_FLOAT16)
        return x >= -65504 && x <= 65504 && fits_significand(x, 11);
    if (element == BDP_FLOAT32)
        return fits_significand(x, 24);
    return x >= SPANS[element].least && x <= SPANS[element].most;
}

/* Whether a run of symbols lies in a span. Each has a power of two of values, so
 * one OR tests them all. */
static bool is_within(struct span span, const struct pass *pass, const void *symbols, size_t first)
{
    const int16_t *halves = symbols;
    const int32_t *words = symbols;
    uint16_t all_halves = 0;
    uint32_t all_words = 0;

    if (pass->symbol_type == BDP_INT16) {
#pragma GCC unroll 4
        for (size_t i = 0; i < RUN; i++)
            all_halves |= (uint16_t)(halves[first + i] - span.least);
        return all_halves <= (span.most < INT16_MAX ? span.most : INT16_MAX) - span.least;
    }
#pragma GCC unroll 4
    for (size_t i = 0; i < RUN; i++)
        all_words |= (uint32_t)words[first + i] - (uint32_t)span.least;
    return all_words <= (uint32_t)span.most - (uint32_t)span.least;
}

/* [FILE-9] */
bdp_status bdp_check_elements(bdp_type element, const struct pass *pass, const void *symbols,
                              bdp_error *where)
{
    const struct span span = SPANS[element];

    if (span.least <= SPANS[pass->symbol_type].least && span.most >= SPANS[pass->symbol_type].most)
        return BDP_OK;
    for (size_t first = 0; first < pass->count; first += RUN) {
        if (pass->count - first >= RUN && is_within(span, pass, symbols, first))
            continue;
        for (size_t i = first; i < pass->count && i < first + RUN; i++) {
            if (!fits_element(element, bdp_symbol_at(pass, symbols, i))) {
                where->position = (int64_t)i;
                return BDP_ERR_FILE_VALUE;
            }
        }
    }
    return BDP_OK;
}

bdp_error bdp_frame_fault(const struct file_frame *frame, uint64_t number)
{
    bdp_error where = bdp_no_error();

    where.status = frame->status;
    where.frame = (int64_t)number;
    where.offset = frame->status == BDP_ERR_MEMORY ? -1 : (int64_t)frame->offset;
    return where;
}
