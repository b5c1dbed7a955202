/* Chapter 10: the fields of a .bdp file. The header's checksum is checked before
 * its fields are believed, so that damage is reported as damage. */
#include <stdlib.h>

#include "internal.h"

/* No frame needs more: an escaped symbol takes 16 + 65 bits and a little, and the
 * index and ends of 65,536 streams take less than a megabyte. */
#define MOST_SYMBOL_BYTES 11
#define MOST_OTHER_BYTES (1 << 20)

/* Reads the input from `at` up to `end`. The first failure sticks, with its byte,
 * and later reads give zeros. */
struct cursor {
    struct input *in;
    uint64_t at, end;
    bdp_error *where;
};

static bool good(const struct cursor *c)
{
    return c->where->status == BDP_OK;
}

static void fail(const struct cursor *c, bdp_status status, uint64_t offset)
{
    if (good(c) && status != BDP_OK) {
        c->where->status = status;
        c->where->offset = status == BDP_ERR_MEMORY ? -1 : (int64_t)offset;
    }
}

/* [FILE-10] Whether `size` more bytes are there. */
static bool has(const struct cursor *c, uint64_t size)
{
    if (size > c->end - c->at)
        fail(c, BDP_ERR_FILE_TRUNCATED, c->end);
    if (good(c) && !bdp_input_reaches(c->in, c->at + size))
        fail(c, c->in->held.failed ? BDP_ERR_MEMORY : BDP_ERR_FILE_TRUNCATED, c->in->end);
    return good(c);
}

static uint8_t get_byte(struct cursor *c)
{
    return has(c, 1) ? c->in->data[c->at++ - c->in->start] : 0;
}

/* [FILE-2] */
static uint64_t get_number(struct cursor *c)
{
    const uint64_t start = c->at;
    uint64_t n = 0;

    for (unsigned i = 0; i < MAX_NUMBER_SIZE; i++) {
        const uint8_t byte = get_byte(c);

        if (byte == 0 && i > 0)
            break;
        n |= (uint64_t)(byte & 0x7F) << 7 * i;
        if (byte < 0x80)
            return n;
    }
    fail(c, BDP_ERR_FILE_NUMBER, start);
    return 0;
}

/* [FILE-3] */
uint32_t bdp_checksum_at(const struct input *in, uint64_t at)
{
    const struct bytes stored = bdp_input_bytes(in, at, at + CHECKSUM_SIZE);
    uint32_t value = 0;

    for (unsigned byte = 0; byte < CHECKSUM_SIZE; byte++)
        value |= (uint32_t)stored.data[byte] << 8 * byte;
    return value;
}

/* [FILE-3] Returns the contents of a block, if they and the checksum are there. A
 * size above `largest` is damage, and a source is not read to its end for it. */
static struct cursor get_block(struct cursor *c, uint64_t largest)
{
    const uint64_t start = c->at;
    const uint64_t size = get_number(c);

    if (has(c, (size < largest ? size : largest) + CHECKSUM_SIZE) && size > largest)
        fail(c, BDP_ERR_FILE_TRUNCATED, start);
    return (struct cursor){c->in, c->at, c->at + size, c->where};
}

/* [FILE-10] */
static void expect_end(const struct cursor *c)
{
    if (c->at != c->end)
        fail(c, BDP_ERR_FILE_TRAILING, c->at);
}

/* [FILE-6] `cdf` has room for the longest table that can be there. */
static void get_table(struct cursor *c, bdp_tables *tables, uint32_t *cdf)
{
    const uint64_t start = c->at;
    const int64_t z = (int64_t)get_number(c);
    const uint64_t slots = get_number(c);
    uint64_t sum = 0;

    if (z > UINT32_MAX)
        fail(c, BDP_ERR_TABLE_OFFSET, start);
    if (slots > CDF_TOTAL)
        fail(c, BDP_ERR_TABLE_LENGTH, start);

    cdf[0] = 0;
    for (size_t s = 1; s <= slots && good(c); s++) {
        sum += get_number(c);
        if (sum > CDF_TOTAL)
            fail(c, BDP_ERR_TABLE_END, start);
        cdf[s] = (uint32_t)sum;
    }
    if (good(c)) {
        const int32_t offset = (int32_t)(z % 2 == 0 ? z / 2 : -(z + 1) / 2);

        fail(c, bdp_tables_add(tables, offset, cdf, (size_t)slots + 1, NULL), start);
    }
    if (!good(c))
        c->where->table = (int64_t)tables->count;
}

/* [FILE-6, LIM-2] */
static void get_tables(struct cursor *c, bdp_tables **tables)
{
    const uint64_t start = c->at;
    const uint64_t count = get_number(c);
    const uint64_t left = c->end - c->at; /* and each slot takes a byte or more */
    uint32_t *cdf = malloc((size_t)(left < CDF_TOTAL ? left + 2 : CDF_TOTAL + 1) * sizeof *cdf);

    if (count > MAX_TABLES)
        fail(c, BDP_ERR_TABLE_COUNT, start);
    if (cdf == NULL || bdp_tables_new(tables) != BDP_OK) {
        fail(c, BDP_ERR_MEMORY, start);
    } else {
        for (uint64_t t = 0; t < count && good(c); t++)
            get_table(c, *tables, cdf);
    }
    free(cdf);
}

/* [FILE-4] */
static void get_option(struct cursor *c, bdp_options *options, bdp_option option)
{
    const uint64_t start = c->at;

    fail(c, bdp_options_set(options, option, get_byte(c)), start);
}

/* [LIM-3] By default a long sequence may exceed the cap, as far as the bytes that
 * are really there account for it. */
static bool is_within_cap(struct input *in, const struct file_header *header,
                          const bdp_options *options)
{
    const uint64_t symbols = header->frames * header->frame_symbols;

    if (symbols <= options->max_symbols)
        return true;
    return !options->cap_is_set && options->max_symbols == DEFAULT_OUTPUT_CAP &&
           header->frame_symbols <= DEFAULT_OUTPUT_CAP &&
           bdp_input_reaches(in, (symbols + SYMBOLS_PER_BYTE - 1) / SYMBOLS_PER_BYTE);
}

/* [FILE-4, FILE-5] */
static void get_header(struct cursor *c, bdp_reader *reader)
{
    struct file_header *header = &reader->header;
    const uint64_t start = c->at;

    header->flags = get_byte(c);
    get_option(c, &reader->options, BDP_OPT_LAYOUT);
    get_option(c, &reader->options, BDP_OPT_INDEX);
    get_option(c, &reader->options, BDP_OPT_SPLIT);
    header->element = (bdp_type)get_byte(c);
    header->rank = get_byte(c);
    if (header->rank > MAX_RANK)
        fail(c, BDP_ERR_FILE_SHAPE, c->at - 1);
    for (size_t i = 0; i < header->rank && good(c); i++)
        header->shape[i] = get_number(c);
    if (!good(c))
        return;

    const bdp_status status = bdp_check_header(header);
    const size_t field = status == BDP_ERR_FILE_FLAGS ? 0 : status == BDP_ERR_FILE_TYPE ? 4 : 5;

    fail(c, status, start + field);
    if (good(c) && !is_within_cap(c->in, header, &reader->options))
        fail(c, c->in->held.failed ? BDP_ERR_MEMORY : BDP_ERR_OUTPUT_CAP, start + field);
    if (!good(c))
        return;

    if ((header->flags & FILE_STORED_TABLES) != 0)
        get_tables(c, &reader->stored);
    expect_end(c);
}

/* [FILE-1, FILE-3] */
bdp_status bdp_parse_header(bdp_reader *reader, bdp_error *where)
{
    struct scan *s = &reader->scan;
    struct cursor c = {&s->in, 0, UINT64_MAX, where};

    for (size_t j = 0; j < FILE_MAGIC_SIZE; j++) {
        if (get_byte(&c) != (uint8_t)FILE_MAGIC[j])
            fail(&c, BDP_ERR_FILE_MAGIC, j);
    }
    if (get_byte(&c) != FILE_VERSION)
        fail(&c, BDP_ERR_FILE_VERSION, FILE_MAGIC_SIZE);

    struct cursor header = get_block(&c, UINT64_MAX);

    if (!good(&c))
        return where->status;
    s->crc = bdp_crc(0, bdp_input_bytes(&s->in, 0, header.end));
    if (s->crc != bdp_checksum_at(&s->in, header.end))
        fail(&c, BDP_ERR_FILE_CHECKSUM, header.end);
    get_header(&header, reader);

    s->header = &reader->header;
    s->options = &reader->options;
    s->largest_block = MOST_SYMBOL_BYTES * reader->header.frame_symbols + MOST_OTHER_BYTES;
    s->at = header.end + CHECKSUM_SIZE;
    s->first_fault = bdp_no_error();
    return where->status;
}

/* [FILE-7] */
struct file_frame bdp_parse_frame(struct scan *s, uint64_t at, uint64_t *end)
{
    bdp_error where = {BDP_OK};
    struct cursor file = {&s->in, at, UINT64_MAX, &where};
    struct cursor c = get_block(&file, s->largest_block);
    const uint64_t start = c.at;
    uint32_t side_checksum = 0;

    if (good(&c) && end != NULL)
        *end = c.end;

    const uint64_t N_s = get_number(&c);

    if ((s->header->flags & BDP_FILE_INDEXED) != 0 && has(&c, CHECKSUM_SIZE)) {
        side_checksum = bdp_checksum_at(c.in, c.at);
        c.at += CHECKSUM_SIZE;
    }
    if (N_s < 1 || N_s > MAX_COUNT)
        fail(&c, BDP_ERR_STREAM_COUNT, start);
    if (!good(&c))
        return (struct file_frame){.status = where.status, .offset = (uint64_t)where.offset};
    return (struct file_frame){c.at, bdp_input_bytes(c.in, c.at, c.end), (size_t)N_s, side_checksum,
                               BDP_OK};
}
