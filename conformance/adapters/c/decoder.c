/* bidipack-adapter --decoder: the library as the program that `bidipack-conform --decoder` runs. */
#include "decoder.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "support/input.h"
#include "support/messages.h"

#define EXIT_TROUBLE 126 /* which does not pass for a refusal */

static struct buffer contents_of(const char *path)
{
    struct buffer contents = {0};

    if (!read_whole_file(path, &contents))
        fail("cannot read %s: %s", path, strerror(errno));
    return contents;
}

/* From little-endian to this processor's order, or back. */
static void turn_words(void *words, size_t count)
{
    for (uint8_t *b = words; count-- > 0; b += 4) {
        const uint32_t word = b[0] | b[1] << 8 | b[2] << 16 | (uint32_t)b[3] << 24;

        memcpy(b, &word, sizeof word);
    }
}

static void write_words(const char *path, const void *words, size_t count)
{
    FILE *out = fopen(path, "wb");

    if (out == NULL || fwrite(words, 4, count, out) != count || fclose(out) != 0)
        fail("cannot write %s: %s", path, strerror(errno));
}

int decode_file(char *const *paths, const bdp_options *options)
{
    start_program((struct program){"bidipack-adapter", EXIT_TROUBLE, NULL});

    const struct buffer file = contents_of(paths[0]);
    const struct buffer side = paths[2] != NULL ? contents_of(paths[2]) : (struct buffer){0};
    bdp_reader *reader = NULL;
    bdp_error error;
    bdp_status status = bdp_reader_new(&reader, options, file.data, file.size, &error);
    const size_t frames = status == BDP_OK ? (size_t)bdp_reader_info(reader, BDP_INFO_FRAMES) : 0;
    const size_t n = frames > 0 ? (size_t)bdp_reader_info(reader, BDP_INFO_FRAME_SYMBOLS) : 0;
    const bool fits = status != BDP_OK || paths[2] == NULL || side.size == 4 * frames * n;
    int32_t *symbols = allocate(frames * n, sizeof *symbols);

    turn_words(side.data, side.size / 4);
    for (size_t i = 0; i < frames && fits && status == BDP_OK; i++)
        status =
            bdp_reader_frame(reader, i, symbols + i * n, BDP_INT32,
                             side.size > 0 ? side.data + 4 * i * n : NULL, BDP_UINT32, n, &error);
    turn_words(symbols, frames * n);

    if (!fits)
        remark("%s has %zu bytes, for %zu indexes of 4 each", paths[2], side.size, frames * n);
    else if (status != BDP_OK)
        remark("%s: %s", paths[0], error_text(&error).text);
    else
        write_words(paths[1], symbols, frames * n);
    bdp_reader_free(reader);
    free(symbols);
    free(side.data);
    free(file.data);
    return fits && status == BDP_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
