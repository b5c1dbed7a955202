#include "parts.h"

#include <stdlib.h>

#include "support/names.h"

static uint64_t larger(uint64_t a, uint64_t b)
{
    return a > b ? a : b;
}

struct buffer bytes_at(const json_t *object, const char *key)
{
    struct buffer bytes = {0};

    put_hex(&bytes, text_at(object, key));
    if (bytes.failed)
        fail("out of memory");
    return bytes;
}

struct parameters parameters_of(const json_t *request)
{
    const int64_t streams = integer_at(request, "streams");

    return (struct parameters){streams < 0 ? 0
                                           : (size_t)(streams > INT32_MAX ? INT32_MAX : streams),
                               (bdp_layout)name_at(request, "layout", LAYOUT_NAMES),
                               (bdp_index)name_at(request, "index", INDEX_NAMES),
                               (bdp_split)name_at(request, "split", SPLIT_NAMES)};
}

struct index_parts index_parts(struct bytes code, bdp_index index, uint64_t N_e)
{
    struct bit_reader in = {.data = code.data, .size = 8 * (uint64_t)code.size};
    struct bit_reader front = in;
    struct index_parts parts = {0};
    bdp_error where = {0};

    if (N_e < 1 || N_e > MAX_COUNT || code.size == 0)
        return parts;

    uint64_t *b = allocate(2 * N_e + 1, sizeof *b);

    (void)bdp_get_index(&in, index, b, b + N_e, (size_t)N_e, &where);
    for (size_t i = 0; i < N_e; i++) {
        const uint64_t size = b[i] < ONE ? b[i] : ONE;

        parts.largest = larger(parts.largest, size);
        parts.last_start = parts.total;
        parts.total += size;
    }
    parts.size = (in.used + 7) / 8;
    if (index == BDP_INDEX_RTC || index == BDP_INDEX_BIC)
        parts.k = (unsigned)bdp_unpack(&front, 32);
    free(b);
    return parts;
}

static struct bytes take(struct bytes *rest, uint64_t wanted)
{
    const struct bytes front = {rest->data, wanted < rest->size ? (size_t)wanted : rest->size};

    if (front.size > 0)
        *rest = (struct bytes){rest->data + front.size, rest->size - front.size};
    return front;
}

static uint8_t take_byte(struct bytes *rest)
{
    return rest->size > 0 ? take(rest, 1).data[0] : 0;
}

uint64_t take_file_number(struct bytes *rest)
{
    uint64_t n = 0;
    uint8_t byte = 0x80;

    for (unsigned shift = 0; byte >= 0x80 && shift < 49; shift += 7) {
        byte = take_byte(rest);
        n |= (uint64_t)(byte % 128) << shift;
    }
    return n;
}

static struct bytes take_block(struct bytes *rest)
{
    const struct bytes contents = take(rest, take_file_number(rest));

    take(rest, 4);
    return contents;
}

static void take_tables(struct file_parts *parts, struct bytes rest)
{
    parts->tables = rest;
    parts->table_count = take_file_number(&rest);
    for (uint64_t t = 0; t < parts->table_count && rest.size > 0; t++) {
        take_file_number(&rest);

        const uint64_t slots = take_file_number(&rest);

        parts->slots = larger(parts->slots, slots);
        for (uint64_t s = 0; s < slots && rest.size > 0; s++)
            take_file_number(&rest);
    }
}

/* Returns the flags. */
static unsigned take_header(struct file_parts *parts, struct bytes rest)
{
    const unsigned flags = take_byte(&rest);

    parts->p.layout = (bdp_layout)take_byte(&rest);
    parts->p.index = (bdp_index)take_byte(&rest);
    parts->p.split = (bdp_split)take_byte(&rest);
    take_byte(&rest);
    parts->rank = take_byte(&rest);
    parts->elements = 1;
    for (uint64_t i = 0; i < parts->rank; i++) {
        const uint64_t axis = take_file_number(&rest);
        const bool fits = axis == 0 || parts->elements <= PROTOCOL_MAX / axis;

        parts->axis = larger(parts->axis, axis);
        parts->elements = fits ? parts->elements * axis : PROTOCOL_MAX;
    }
    parts->stored = (flags & FILE_STORED_TABLES) != 0;
    if (parts->stored)
        take_tables(parts, rest);
    return flags;
}

struct file_parts file_parts(struct bytes file)
{
    struct file_parts parts = {0};

    take(&file, FILE_MAGIC_SIZE + 1);

    const struct bytes header = take_block(&file);
    const unsigned flags = take_header(&parts, header);

    parts.header = header.size;
    for (struct bytes rest = file; rest.size > 0; take_block(&rest))
        parts.frame_count++;
    parts.frames = allocate(parts.frame_count, sizeof *parts.frames);
    for (size_t f = 0; f < parts.frame_count; f++) {
        struct frame_part *frame = &parts.frames[f];

        frame->bytes = take_block(&file);
        frame->block = frame->bytes.size;
        frame->N_s = take_file_number(&frame->bytes);
        take(&frame->bytes, (flags & BDP_FILE_INDEXED) != 0 ? 4 : 0);
    }
    return parts;
}
