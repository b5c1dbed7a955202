/* Reading a file, and making plain text of it however it was saved. */
#ifndef BDP_INPUT_H
#define BDP_INPUT_H

#include "codec/codec.h"

/* Fills `contents` from a file, or from standard input for "-"; free its `data`.
 * On failure it returns false, with errno set and nothing to free. */
bool read_whole_file(const char *path, struct buffer *contents);

/* Text as a string to free: UTF-8, no byte-order marks, and LF for every line
 * end (CRLF, CR). The input is UTF-16 or UTF-32 of either byte order, with or
 * without a mark, or else bytes, which pass as they are. Returns NULL with errno
 * ENOMEM, or EILSEQ for what is not text. */
char *decode_text(const uint8_t *data, size_t size);

#endif
