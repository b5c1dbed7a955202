/* Chapter 10: taking a .bdp file apart. A block's checksum is checked before
 * its fields are believed, so that damage is reported as damage. */
#include <stdlib.h>

#include "internal.h"

/* Reads file[at..end). The first failure sticks, with its byte, and later reads
 * give zeros. */
struct cursor {
    const uint8_t *file;
    size_t at, end;
    bdp_error *where;
};

static bool good(const struct cursor *c)
{
    return c->where->status == BDP_OK;
}

static void fail(const struct cursor *c, bdp_status status, size_t offset)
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
    return good(c);
}

static uint8_t get_byte(struct cursor *c)
{
    return has(c, 1) ? c->file[c->at++] : 0;
}

/* [FILE-2] */
static uint64_t get_number(struct cursor *c)
{
    const size_t start = c->at;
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
static uint32_t get_checksum(struct cursor *c)
{
    uint32_t value = 0;

    for (unsigned byte = 0; byte < 4; byte++)
        value |= (uint32_t)get_byte(c) << 8 * byte;
    return value;
}

/* [FILE-3] Steps over a block and returns its contents. The checksum takes in
 * all from `start` on. */
static struct cursor get_block(struct cursor *c, struct crc *crc, size_t start)
{
    const uint64_t size = get_number(c);
    struct cursor block = *c;

    if (has(c, size)) {
        c->at += (size_t)size;
        bdp_add_crc(crc, (struct bytes){c->file + start, c->at - start});
    }
    block.end = c->at;
    if (get_checksum(c) != crc->value)
        fail(c, BDP_ERR_FILE_CHECKSUM, block.end);
    return block;
}

/* [FILE-10] */
static void expect_end(const struct cursor *c)
{
    if (c->at != c->end)
        fail(c, BDP_ERR_FILE_TRAILING, c->at);
}

/* [FILE-6] `cdf` has room for the longest table. */
static void get_table(struct cursor *c, bdp_tables *tables, uint32_t *cdf)
{
    const size_t start = c->at;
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
    const size_t start = c->at;
    const uint64_t count = get_number(c);
    uint32_t *cdf = malloc((CDF_TOTAL + 1) * sizeof *cdf);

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
    const size_t start = c->at;

    fail(c, bdp_options_set(options, option, get_byte(c)), start);
}

/* [FILE-4, FILE-5] */
static void get_header(struct cursor *c, bdp_reader *reader)
{
    struct file_header *header = &reader->header;
    const size_t start = c->at;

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
    if (good(c) && header->frames * header->frame_symbols > reader->options.max_symbols)
        fail(c, BDP_ERR_OUTPUT_CAP, start + field);
    if (!good(c))
        return;

    if ((header->flags & FILE_STORED_TABLES) != 0)
        get_tables(c, &reader->tables);
    else
        fail(c, bdp_tables_new_gaussian(&reader->tables), c->at);
    expect_end(c);
}

/* [FILE-7] */
static struct file_frame get_frame(struct cursor *c, unsigned flags)
{
    const size_t start = c->at;
    const uint64_t N_s = get_number(c);
    const uint32_t side_checksum = (flags & BDP_FILE_INDEXED) != 0 ? get_checksum(c) : 0;

    if (N_s < 1 || N_s > MAX_COUNT)
        fail(c, BDP_ERR_STREAM_COUNT, start);
    return (struct file_frame){
        c->at, {c->file + c->at, c->end - c->at}, (size_t)N_s, side_checksum};
}

/* [FILE-7, FILE-10] */
static void get_frames(struct cursor *c, struct crc *crc, bdp_reader *reader)
{
    /* A block takes 5 bytes or more, so the file's size bounds the list, however
     * many frames the header claims. */
    const uint64_t most = (c->end - c->at) / 5;
    const size_t room = (size_t)(reader->header.frames < most ? reader->header.frames : most);

    reader->frames = calloc(room + 1, sizeof *reader->frames);
    if (reader->frames == NULL) {
        fail(c, BDP_ERR_MEMORY, c->at);
        return;
    }
    for (size_t i = 0; i < reader->header.frames && good(c); i++) {
        struct cursor block = get_block(c, crc, c->at);

        reader->frames[i] = get_frame(&block, reader->header.flags);
        if (!good(c))
            c->where->frame = (int64_t)i;
    }
    expect_end(c);
}

/* [FILE-1] */
bdp_status bdp_parse_file(bdp_reader *reader, struct bytes file, bdp_error *where)
{
    struct cursor c = {file.data, 0, file.size, where};
    struct crc crc;

    for (size_t j = 0; j < FILE_MAGIC_SIZE; j++) {
        if (get_byte(&c) != (uint8_t)FILE_MAGIC[j])
            fail(&c, BDP_ERR_FILE_MAGIC, j);
    }
    if (get_byte(&c) != FILE_VERSION)
        fail(&c, BDP_ERR_FILE_VERSION, FILE_MAGIC_SIZE);

    bdp_start_crc(&crc);

    struct cursor header = get_block(&c, &crc, 0);

    get_header(&header, reader);
    if (good(&c))
        get_frames(&c, &crc, reader);
    return where->status;
}
