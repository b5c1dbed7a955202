/* Chapter 10, for any contents. */
#include <stdlib.h>

#include "forge.h"
#include "lib/internal.h"
#include "support/names.h"

static void put_number(struct buffer *out, uint64_t n)
{
    do {
        bdp_put_byte(out, (uint8_t)(n % 128 + (n >= 128 ? 128 : 0)));
        n /= 128;
    } while (n > 0);
}

/* Takes `from` on into the running checksum, and appends that to `out`. */
static void put_checksum(struct buffer *out, struct crc *crc, const struct buffer *in, size_t from)
{
    if (in->size > from)
        bdp_add_crc(crc, (struct bytes){in->data + from, in->size - from});
    for (unsigned shift = 0; shift < 32; shift += 8)
        bdp_put_byte(out, (uint8_t)(crc->value >> shift));
}

/* A file as it grows: the finished blocks, and the contents of the next. */
struct draft {
    struct buffer file, contents;
    struct crc crc;
    size_t checked; /* bytes of the file that the checksum has passed */
};

static void close_block(struct draft *d, bool with_length)
{
    if (with_length)
        put_number(&d->file, d->contents.size);
    bdp_put_bytes(&d->file, (struct bytes){d->contents.data, d->contents.size});
    put_checksum(&d->file, &d->crc, &d->file, d->checked);
    d->checked = d->file.size;
    d->contents.size = 0;
}

json_t *sealed_file(const char *text)
{
    struct draft d = {0};
    bool inside = false;

    bdp_start_crc(&d.crc);
    while (*(text = put_hex(inside ? &d.contents : &d.file, text)) != '\0') {
        if (*text == ']' || *text == ')')
            close_block(&d, *text == ']');
        if (*text != ' ')
            inside = *text == '[' || *text == '(';
        text++;
    }
    free(d.contents.data);
    return hex_of(d.file);
}

static void put_tables(struct buffer *out, const json_t *tables)
{
    put_number(out, json_array_size(tables));
    for (size_t t = 0; t < json_array_size(tables); t++) {
        const int64_t offset = integer_at(json_array_get(tables, t), "offset");
        const json_t *cdf = json_object_get(json_array_get(tables, t), "cdf");

        put_number(out, offset < 0 ? (uint64_t)-offset * 2 - 1 : (uint64_t)offset * 2);
        put_number(out, json_array_size(cdf) - 1);
        for (size_t s = 1; s < json_array_size(cdf); s++)
            put_number(out, (uint64_t)(item(cdf, s) - item(cdf, s - 1)));
    }
}

static void put_header(struct buffer *out, const json_t *request)
{
    const json_t *tables = json_object_get(request, "tables");
    const json_t *shape = json_object_get(request, "shape");

    bdp_put_byte(out, (uint8_t)(json_is_true(json_object_get(request, "sequence")) +
                                2 * (json_object_get(request, "indexes") != NULL) +
                                4 * (tables != NULL)));
    bdp_put_byte(out, (uint8_t)name_at(request, "layout", LAYOUT_NAMES));
    bdp_put_byte(out, (uint8_t)name_at(request, "index", INDEX_NAMES));
    bdp_put_byte(out, (uint8_t)name_at(request, "split", SPLIT_NAMES));
    bdp_put_byte(out, (uint8_t)name_at(request, "type", TYPE_NAMES));
    bdp_put_byte(out, (uint8_t)json_array_size(shape));
    for (size_t i = 0; i < json_array_size(shape); i++)
        put_number(out, (uint64_t)item(shape, i));
    if (tables != NULL)
        put_tables(out, tables);
}

static void put_side_checksum(struct buffer *out, const json_t *indexes)
{
    struct buffer numbers = {0};
    struct crc crc;

    for (size_t i = 0; i < json_array_size(indexes); i++)
        put_number(&numbers, (uint64_t)item(indexes, i));
    bdp_start_crc(&crc);
    put_checksum(out, &crc, &numbers, 0);
    free(numbers.data);
}

/* Frame f's part of a flat list. It is empty, and so reads as zeros, if there is no such list. */
static json_t *slice(const json_t *request, const char *key, size_t f)
{
    const size_t n = length_at(request, "symbols") / length_at(request, "streams");
    json_t *whole = json_object_get(request, key);

    if (whole != NULL && json_array_size(whole) == n)
        return json_incref(whole);

    json_t *part = json_array();

    for (size_t i = 0; i < n && whole != NULL; i++)
        append(part, item(whole, f * n + i));
    return part;
}

static void flip_if(bool flips, struct buffer *out)
{
    if (flips && !out->failed)
        out->data[out->size - 1] ^= 0x80;
}

static bool put_frame(struct buffer *out, const json_t *request, json_t *tables, size_t f,
                      const struct twist *twist)
{
    const int64_t N_s = item(json_object_get(request, "streams"), f);
    json_t *indexes = slice(request, "indexes", f);
    json_t *frame = with_value(json_copy((json_t *)request), "tables", json_incref(tables));

    with_value(frame, "streams", json_integer(N_s));
    with_value(
        frame, "passes",
        json_pack("[{s:o,s:o}]", "symbols", slice(request, "symbols", f), "indexes", indexes));
    put_number(out, (uint64_t)N_s);
    if (json_object_get(request, "indexes") != NULL)
        put_side_checksum(out, indexes);
    flip_if(twist->flaw == SIDE_CHECKSUM, out);

    const bool done = forge_frame(out, frame, twist);

    for (size_t j = 0; twist->flaw == BYTES_AFTER_FRAME && j < 65536; j++)
        bdp_put_byte(out, 0);
    json_decref(frame);
    return done;
}

static void start_file(struct draft *d, const json_t *request)
{
    bdp_start_crc(&d->crc);
    put_hex(&d->file, "8942445001");
    put_header(&d->contents, request);
    close_block(d, true);
}

void forge_file_around(struct buffer *out, const json_t *request, struct bytes frame)
{
    struct draft d = {0};

    start_file(&d, request);
    put_number(&d.contents, (uint64_t)integer_at(request, "streams"));
    if (json_object_get(request, "indexes") != NULL)
        put_side_checksum(&d.contents, json_object_get(request, "indexes"));
    bdp_put_bytes(&d.contents, frame);
    close_block(&d, true);
    free(d.contents.data);
    *out = d.file;
}

bool forge_file(struct buffer *out, const json_t *request, const struct twist *twist)
{
    static const struct twist NONE;
    const size_t frames = length_at(request, "streams");
    json_t *tables = json_incref(json_object_get(request, "tables"));
    struct draft d = {0};
    bool done = true;

    if (tables == NULL)
        tables = gaussian_tables();
    start_file(&d, request);
    flip_if(twist->flaw == HEADER_CHECKSUM, &d.file);
    for (size_t f = 0; f < frames && done; f++) {
        const struct twist *own = f + 1 + twist->frames_after == frames ? twist : &NONE;

        done = put_frame(&d.contents, request, tables, f, own);
        close_block(&d, true);
        flip_if(own->flaw == BLOCK_CHECKSUM, &d.file);
    }
    json_decref(tables);
    free(d.contents.data);
    *out = d.file;
    return done;
}
