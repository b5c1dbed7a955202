#include "input.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHUNK 65536
#define BYTE_ORDER_MARK 0xFEFF
#define END_OF_FILE 0x1A /* as DOS programs mark it */

bool read_whole_file(const char *path, struct buffer *contents)
{
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");

    *contents = (struct buffer){0};
    if (file == NULL)
        return false;
    while (!feof(file) && !ferror(file) && bdp_reserve(contents, CHUNK))
        contents->size += fread(contents->data + contents->size, 1, CHUNK, file);

    const bool whole = !contents->failed && !ferror(file);
    const int cause = contents->failed ? ENOMEM : errno;

    if (file != stdin)
        fclose(file);
    if (!whole) {
        free(contents->data);
        *contents = (struct buffer){0};
    }
    errno = cause;
    return whole;
}

struct encoding {
    size_t width; /* of a code unit, in bytes */
    bool big_endian;
};

static uint32_t unit_at(const uint8_t *data, struct encoding encoding)
{
    uint32_t unit = 0;

    for (size_t j = 0; j < encoding.width; j++)
        unit = unit << 8 | data[encoding.big_endian ? j : encoding.width - 1 - j];
    return unit;
}

/* Whether the data starts with this encoding's mark, or is mostly ASCII in it. */
static bool is_encoded(const uint8_t *data, size_t size, struct encoding encoding)
{
    const size_t units = size / encoding.width;
    size_t ascii = 0;

    if (units > 0 && unit_at(data, encoding) == BYTE_ORDER_MARK)
        return true;
    if (units == 0 || memchr(data, 0, size) == NULL)
        return false;
    for (size_t i = 0; i < units; i++) {
        const uint32_t unit = unit_at(data + i * encoding.width, encoding);

        ascii += unit > 0 && unit < 0x80;
    }
    return ascii > units / 2;
}

static struct encoding find_encoding(const uint8_t *data, size_t size)
{
    /* UTF-32 first, as its little-endian mark starts with that of UTF-16. */
    static const struct encoding wide[] = {{4, false}, {4, true}, {2, false}, {2, true}};

    for (size_t i = 0; i < sizeof wide / sizeof *wide; i++) {
        if (is_encoded(data, size, wide[i]))
            return wide[i];
    }
    return (struct encoding){1, false};
}

static void put_utf8(struct buffer *out, uint32_t c)
{
    static const uint8_t lead[] = {0x00, 0xC0, 0xE0, 0xF0};
    unsigned more = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;

    bdp_put_byte(out, (uint8_t)(lead[more] | c >> 6 * more));
    while (more-- > 0)
        bdp_put_byte(out, (uint8_t)(0x80 | (c >> 6 * more & 0x3F)));
}

/* False where a unit is cut short or is no character. */
static bool widen(struct buffer *out, const uint8_t *data, size_t size, struct encoding encoding)
{
    if (size % encoding.width != 0)
        return false;
    for (size_t at = 0; at < size; at += encoding.width) {
        uint32_t c = unit_at(data + at, encoding);

        if (encoding.width == 2 && c >> 10 == 0xD800 >> 10 && at + 2 < size &&
            unit_at(data + at + 2, encoding) >> 10 == 0xDC00 >> 10) {
            at += 2;
            c = 0x10000 + ((c & 0x3FF) << 10 | (unit_at(data + at, encoding) & 0x3FF));
        }
        if (c > 0x10FFFF || c >> 11 == 0xD800 >> 11)
            return false;
        put_utf8(out, c);
    }
    return true;
}

/* Drops marks (joined files have several) and mends line ends, in place. False
 * on a control character that text does not have. */
static bool tidy(char *text, size_t size)
{
    size_t kept = 0;

    for (size_t at = 0; at < size; at++) {
        const uint8_t c = (uint8_t)text[at];

        if (c == 0xEF && strncmp(text + at, "\xEF\xBB\xBF", 3) == 0)
            at += 2;
        else if (c == END_OF_FILE && at + 1 == size)
            break;
        else if (c < '\t' || (c > '\r' && c < ' '))
            return false;
        else if (c != '\r')
            text[kept++] = (char)c;
        else if (text[at + 1] != '\n')
            text[kept++] = '\n';
    }
    text[kept] = '\0';
    return true;
}

char *decode_text(const uint8_t *data, size_t size)
{
    const struct encoding encoding = find_encoding(data, size);
    struct buffer out = {0};
    bool is_text = true;

    if (encoding.width > 1)
        is_text = widen(&out, data, size, encoding);
    else
        bdp_put_bytes(&out, (struct bytes){data, size});
    bdp_put_byte(&out, '\0');
    if (!out.failed && is_text && tidy((char *)out.data, out.size - 1))
        return (char *)out.data;
    free(out.data);
    errno = out.failed ? ENOMEM : EILSEQ;
    return NULL;
}
