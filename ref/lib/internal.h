/* The inside of the public handles. It is the one header through which the
 * project's programs look into them; it is not installed and promises nothing. */
#ifndef BDP_INTERNAL_H
#define BDP_INTERNAL_H

#include "codec/codec.h"
#include "fast/fast.h"

#define MAX_TABLES (UINT32_C(1) << 24) /* [LIM-2] */
#define DEFAULT_OUTPUT_CAP (INT64_C(1) << 29)
#define GAUSSIAN_TABLES 64

/* ---- status.c ---------------------------------------------------------- */

/* Hands `status` at `where` to a caller who asked for it; returns `status`. */
bdp_status bdp_report(bdp_error *error, bdp_status status, bdp_error where);

/* ---- options.c --------------------------------------------------------- */

struct bdp_options {
    struct parameters p;
    bdp_engine engine;
    unsigned threads;
    uint64_t max_symbols;
};

/* A copy, or the defaults for NULL. */
bdp_options bdp_options_or_defaults(const bdp_options *options);

/* ---- gaussian.c -------------------------------------------------------- */

/* [GAUSS-1] sigma_i, for i below GAUSSIAN_TABLES. */
float bdp_gaussian_scale(size_t i);

/* ---- encoder.c, decoder.c ---------------------------------------------- */

struct bdp_encoder {
    bdp_options options;
    struct frame_encoder frame;
    struct engine engine;
    size_t capacity; /* streams that the arrays can hold */
    bool open;       /* a frame has begun */
    struct buffer out;
    bdp_error error;
};

struct bdp_decoder {
    bdp_options options;
    struct frame_decoder frame; /* its streams are up to date after finish */
    struct engine engine;
    size_t capacity;
    bdp_error error;
};

/* Changes the stream count, between frames. */
bdp_status bdp_encoder_resize(bdp_encoder *encoder, size_t N_s);
bdp_status bdp_decoder_resize(bdp_decoder *decoder, size_t N_s);

/* Where in the frame byte j of stream k lies, or the segment's nearest byte. */
uint64_t bdp_frame_offset(const struct frame_decoder *f, size_t k, uint64_t j);

/* ---- Chapter 10, the .bdp file: file.c, parse.c, reader.c --------------- */

#define FILE_MAGIC "\x89\x42\x44\x50" /* [FILE-1] */
#define FILE_MAGIC_SIZE 4
#define FILE_VERSION 1
#define FILE_STORED_TABLES 4 /* [FILE-4] the flag after the two public ones */
#define MAX_NUMBER_SIZE 6    /* [FILE-2] */
#define MAX_RANK 64          /* [FILE-5] */

/* [FILE-3] A running CRC-32. It carries its own table, as the library has no
 * globals to fill. */
struct crc {
    uint32_t table[256];
    uint32_t value;
};

void bdp_start_crc(struct crc *crc);
void bdp_add_crc(struct crc *crc, struct bytes bytes);

/* [FILE-2] Returns how many bytes it wrote. */
size_t bdp_format_number(uint8_t out[MAX_NUMBER_SIZE], uint64_t n);

/* [FILE-4, FILE-5] The header, but for its tables. */
struct file_header {
    unsigned flags;
    bdp_type element;
    size_t rank;
    uint64_t shape[MAX_RANK];
    uint64_t frames, frame_symbols; /* filled by bdp_check_header() */
};

bdp_status bdp_check_header(struct file_header *header);

/* [FILE-8] Whether a frame's arrays suit the header; and its indexes' checksum. */
bdp_status bdp_check_side(const struct file_header *header, const struct pass *pass,
                          const void *symbols);
uint32_t bdp_side_checksum(const struct pass *pass);

/* [FILE-9] */
bdp_status bdp_check_elements(bdp_type element, const struct pass *pass, const void *symbols,
                              bdp_error *where);

/* [FILE-7] A frame's block, parsed. */
struct file_frame {
    size_t offset; /* of the frame, in the file */
    struct bytes bytes;
    size_t N_s;
    uint32_t side_checksum;
};

struct bdp_reader {
    struct file_header header;
    bdp_options options; /* with the file's layout, index code and split */
    bdp_tables *tables;
    struct file_frame *frames;
    bdp_decoder *decoder; /* after bdp_reader_frame(), it holds that frame's end state */
};

/* Fills all of `reader` but the decoder. */
bdp_status bdp_parse_file(bdp_reader *reader, struct bytes file, bdp_error *where);

#endif
