/* The inside of the public handles. It is the one header through which the
 * project's programs look into them; it is not installed and promises nothing. */
#ifndef BDP_INTERNAL_H
#define BDP_INTERNAL_H

#include "codec/codec.h"
#include "fast/fast.h"

#define MAX_TABLES (UINT32_C(1) << 24) /* [LIM-2] */
#define DEFAULT_OUTPUT_CAP (INT64_C(1) << 29)
#define SYMBOLS_PER_BYTE (1 << 19) /* more than any table that has an escape can code */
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
    bool cap_is_set;      /* otherwise the default cap grows with a file's bytes */
    int64_t max_overhead; /* in billionths */
    bool salvage;
};

/* A copy, or the defaults for NULL. */
bdp_options bdp_options_or_defaults(const bdp_options *options);

/* ---- gaussian.c -------------------------------------------------------- */

/* [GAUSS-1] sigma_i, for i below GAUSSIAN_TABLES; and the same as binary32's bits. */
float bdp_gaussian_scale(size_t i);
uint32_t bdp_gaussian_bits(size_t i);

/* [GAUSS-3] Makes the first few built-in tables reach to table `last`, or to their end. */
bdp_status bdp_extend_gaussian(bdp_tables *tables, size_t last);

/* ---- scales_avx2.c ----------------------------------------------------- */

/* [GAUSS-2] Converts scales of `size` bytes, given the bits of infinity and of each
 * table's largest scale. Returns how many it has done: it leaves the last few, all
 * from near one that is not finite, and all where the processor or the size does not suit. */
size_t bdp_avx2_scale_indexes(const uint64_t *limits, uint64_t infinity, const uint8_t *scales,
                              size_t size, size_t count, uint8_t *indexes);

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

/* What the symbols of the open frame have cost so far, in bits. */
double bdp_encoder_payload(const bdp_encoder *encoder);

/* For x >= 1, in plain arithmetic, so that no libm can change a file. */
double bdp_log2(double x);

/* Where in the frame byte j of stream k lies, or the segment's nearest byte. */
uint64_t bdp_frame_offset(const struct frame_decoder *f, size_t k, uint64_t j);

/* ---- crc.c -------------------------------------------------------------- */

/* [FILE-3] The CRC-32 of `bytes` after others that have the CRC `crc`: by the
 * rule, eight bytes a step, and the quickest way that this build has. */
uint32_t bdp_plain_crc(uint32_t crc, struct bytes bytes);
uint32_t bdp_sliced_crc(uint32_t crc, struct bytes bytes);
uint32_t bdp_crc(uint32_t crc, struct bytes bytes);

/* Of two polynomials, modulo the CRC's. */
uint32_t bdp_crc_product(uint32_t a, uint32_t b);

/* A running bdp_crc(). */
struct crc {
    uint32_t value;
};

void bdp_start_crc(struct crc *crc);
void bdp_add_crc(struct crc *crc, struct bytes bytes);

/* ---- Chapter 10, for writing and reading alike: file.c ------------------ */

#define FILE_MAGIC "\x89\x42\x44\x50" /* [FILE-1] */
#define FILE_MAGIC_SIZE 4
#define FILE_VERSION 1
#define FILE_STORED_TABLES 4 /* [FILE-4] the flag after the two public ones */
#define MAX_NUMBER_SIZE 6    /* [FILE-2] */
#define MAX_RANK 64          /* [FILE-5] */
#define CHECKSUM_SIZE 4      /* [FILE-3] */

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

/* [FILE-8] Whether a frame's arrays suit the header. */
bdp_status bdp_check_side(const struct file_header *header, const struct pass *pass,
                          const void *symbols);

struct side_summary {
    uint32_t checksum;
    uint8_t largest; /* of the indexes, if that is below 128; else 128 or more */
};

struct side_summary bdp_summarize_side(const struct pass *pass);

/* [FILE-9] */
bdp_status bdp_check_elements(bdp_type element, const struct pass *pass, const void *symbols,
                              bdp_error *where);

/* [FILE-7] A frame's block, parsed. */
struct file_frame {
    uint64_t offset; /* in the file: of the frame, or of the fault */
    struct bytes bytes;
    size_t N_s;
    uint32_t side_checksum;
    bdp_status status; /* of the block; after a fault, only `offset` is set */
};

bdp_error bdp_frame_fault(const struct file_frame *frame, uint64_t number);

/* ---- input.c ------------------------------------------------------------ */

/* `data` has a file's bytes from `start` up to `end`: all of a file in memory, or
 * those from a source that are `held`. */
struct input {
    const uint8_t *data;
    uint64_t start, end;
    bdp_source *source; /* NULL once it has ended */
    void *context;
    struct buffer held; /* `failed` tells a lack of memory from the end of the file */
};

/* Whether the bytes up to `end` are there. This and forgetting may move those that are held. */
bool bdp_input_reaches(struct input *in, uint64_t end);
void bdp_input_forget(struct input *in, uint64_t before);
struct bytes bdp_input_bytes(const struct input *in, uint64_t from, uint64_t to);

/* ---- parse.c, salvage.c, scan.c ----------------------------------------- */

#define MARK_SPACING 64

struct salvage {
    struct buffer marks; /* the CRC from first_mark to every MARK_SPACING-th byte after it */
    uint64_t first_mark;
    uint32_t powers[64];   /* x^(8 * 2^n), or 0 until it is needed */
    bool counts_are_exact; /* each gap has the least frames that it can */
};

/* The way through a file's blocks. */
struct scan {
    struct input in;
    const struct file_header *header;
    const bdp_options *options;
    uint64_t largest_block; /* that a frame of this file could fill */
    uint64_t at, frame;     /* the next block, and the next frame */
    uint32_t crc;           /* up to `at` */
    uint64_t resumes;       /* the frames before this one are lost to `fault` */
    struct file_frame fault;
    bdp_error first_fault;
    struct salvage salvage;
};

/* Given the reader's options and input, fills its header and tables, and starts its scan. */
bdp_status bdp_parse_header(bdp_reader *reader, bdp_error *where);

/* What the block at `at` claims, with its checksum unchecked. If the block is all
 * there, `end`, unless NULL, gets the place of that checksum. */
struct file_frame bdp_parse_frame(struct scan *s, uint64_t at, uint64_t *end);
uint32_t bdp_checksum_at(const struct input *in, uint64_t at);

/* The CRC of the file up to `end`, where the block at s->at claims to end. */
uint32_t bdp_salvage_crc(struct scan *s, uint64_t end);

/* Moves from a damaged block to the next intact one. Returns how many frames that
 * has passed, or 0 if no later frame can be placed. */
uint64_t bdp_skip_damage(struct scan *s);

/* The next frame, whose bytes last until the scan goes on. */
struct file_frame bdp_scan_frame(struct scan *s);

/* Whether no frame is left but those that are lost. */
bool bdp_scan_is_over(const struct scan *s);

/* Returns the file's first fault. */
bdp_error bdp_scan_to_end(struct scan *s);
void bdp_scan_free(struct scan *s);

/* ---- block.c, search.c, reader.c, writer.c ------------------------------ */

struct bdp_block {
    /* Whose frame it holds; neither, if it holds none. */
    const bdp_writer *writer;
    const bdp_reader *reader;
    uint64_t number;
    struct file_frame frame;
    struct buffer bytes; /* the frame's, unless they lie in a file in memory */
    double payload_bits, correction;
    bool is_empty; /* it was encoded from no symbols */

    bdp_tables *built_in; /* the first few */
    bdp_encoder *encoder;
    bdp_decoder *decoder; /* after decoding, it holds the frame's end state */
};

struct bdp_reader {
    struct file_header header;
    bdp_options options; /* with the file's layout, index code and split */
    bdp_tables *stored;  /* NULL for the built-in set */
    struct scan scan;
    uint64_t next; /* the frame that bdp_reader_next() takes */

    /* For a file in memory. Frames past these are lost to the scan's fault. */
    struct file_frame *frames;
    size_t listed;

    bdp_block *block; /* for bdp_reader_frame() */
};

struct bdp_writer {
    struct file_header header;
    bdp_options options;
    const bdp_tables *stored; /* NULL for the built-in set */
    size_t table_count;
    bool has_begun;    /* frame 0 is put; unlike `frames`, blocks may then read this */
    double correction; /* of eq. 1, by frame 0 */
    uint64_t frames;   /* put so far */
    uint32_t crc;
    struct buffer out;
    bdp_block *block; /* for bdp_writer_frame() */
};

bdp_status bdp_block_prepare(bdp_block *block, const struct file_header *header,
                             const bdp_tables *stored, struct pass *pass, const void *symbols,
                             uint32_t *side_checksum);

/* Gives the block an encoder with the options, and keeps the one that it has if it can. */
bdp_status bdp_block_encoder(bdp_block *block, const bdp_options *options);

/* Encodes a frame, which stays in the encoder unless it is then kept as the block's. */
bdp_status bdp_block_try(bdp_block *block, size_t N_s, const struct pass *pass, const void *symbols,
                         double *payload_bits, bdp_error *where);
void bdp_block_keep(bdp_block *block, double payload_bits);

/* Keeps the frame with nearly the most streams that meet the writer's bound, or else with one. */
bdp_status bdp_search_streams(bdp_block *block, const bdp_writer *writer, const struct pass *pass,
                              const void *symbols, bdp_error *where);

#endif
