/* libbidipack: parallel arithmetic-coded frames with paired streams, shared
 * termination bytes and a compressed entry-point index.
 *
 * Ids such as [FRAME-2] name clauses of the specification. The library never
 * exits, prints or keeps global mutable state. A handle belongs to one thread
 * at a time, except that any number may read the same tables or options.
 * Each bdp_*_free() accepts NULL, and so does each `error` argument.
 *
 * Enumerations may gain values in later releases; no value changes. */
#ifndef BIDIPACK_H
#define BIDIPACK_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#if defined(__GNUC__)
#define BDP_API __attribute__((visibility("default")))
#else
#define BDP_API
#endif

#define BDP_VERSION "1.0.0"

/* The BDP_VERSION of the library that is running. */
BDP_API const char *bdp_version(void);

/* ---- Statuses ---------------------------------------------------------- */

typedef enum bdp_status {
    BDP_OK = 0,

    /* The call could not be served; the data may be fine. */
    BDP_ERR_ARGUMENT = 1,
    BDP_ERR_MEMORY = 2,
    BDP_ERR_CAPACITY = 3,
    BDP_ERR_ENGINE = 4,
    BDP_ERR_OUTPUT_CAP = 5,
    BDP_ERR_SYMBOL_TYPE = 6,

    /* A rule of the specification is broken; bdp_status_clause() names it. */
    BDP_ERR_BITS_END = 10,
    BDP_ERR_BOUND = 11,
    BDP_ERR_RTC_COUNT = 20,
    BDP_ERR_RTC_BOUND = 21,
    BDP_ERR_RTC_PADDING = 22,
    BDP_ERR_INDEX_CODE = 30,
    BDP_ERR_INDEX_COUNT = 31,
    BDP_ERR_SIZE_ZERO = 32,
    BDP_ERR_SIZE_SUM = 33,
    BDP_ERR_INDEX_PADDING = 34,
    BDP_ERR_TABLE_LENGTH = 40,
    BDP_ERR_TABLE_START = 41,
    BDP_ERR_TABLE_ORDER = 42,
    BDP_ERR_TABLE_END = 43,
    BDP_ERR_TABLE_OFFSET = 44,
    BDP_ERR_TABLE_INDEX = 45,
    BDP_ERR_STREAM_START = 50,
    BDP_ERR_NO_ESCAPE = 51,
    BDP_ERR_ESCAPE_RANGE = 52,
    BDP_ERR_ESCAPE_NEEDLESS = 53,
    BDP_ERR_STATE = 60,
    BDP_ERR_STATE_CARRY = 61,
    BDP_ERR_JOIN_LAYOUT = 62,
    BDP_ERR_STATE_BITS = 63,
    BDP_ERR_STATE_RANGE = 64,
    BDP_ERR_STATE_LOW = 65,
    BDP_ERR_MIXED_TERMINATOR = 70,
    BDP_ERR_MIXED_SIZE = 71,
    BDP_ERR_STREAM_COUNT = 80,
    BDP_ERR_LAYOUT = 81,
    BDP_ERR_SPLIT = 82,
    BDP_ERR_FRAME_TRUNCATED = 83,
    BDP_ERR_TERMINATOR = 84,
    BDP_ERR_SEGMENT_SIZE = 85,
    BDP_ERR_SCALE_NAN = 90,
    BDP_ERR_FILE_MAGIC = 100,
    BDP_ERR_FILE_VERSION = 101,
    BDP_ERR_FILE_NUMBER = 102,
    BDP_ERR_FILE_FLAGS = 103,
    BDP_ERR_FILE_TYPE = 104,
    BDP_ERR_FILE_SHAPE = 105,
    BDP_ERR_FILE_TRUNCATED = 106,
    BDP_ERR_FILE_TRAILING = 107,
    BDP_ERR_FILE_CHECKSUM = 108,
    BDP_ERR_FILE_FRAME_SIZE = 109,
    BDP_ERR_FILE_VALUE = 110,
    BDP_ERR_SIDE_MISSING = 111,
    BDP_ERR_SIDE_UNUSED = 112,
    BDP_ERR_SIDE_DIFFERS = 113,
    BDP_ERR_TABLE_COUNT = 120,
    BDP_ERR_PASS_LENGTH = 121,

    /* Probabilities that make no table. */
    BDP_ERR_PROBABILITY_NEGATIVE = 130,
    BDP_ERR_PROBABILITY_NOT_FINITE = 131,
    BDP_ERR_PROBABILITY_ALL_ZERO = 132
} bdp_status;

/* Where a call failed. All count from 0; one that does not apply is -1. */
typedef struct bdp_error {
    bdp_status status;
    int64_t frame;    /* in a file */
    int64_t stream;   /* in the frame */
    int64_t table;    /* in the set of tables */
    int64_t position; /* in the array at fault: pass, cdf, sizes, scales */
    int64_t offset;   /* byte of the index, frame or file that was given */
    int64_t reserved[4];
} bdp_error;

/* "BDP_ERR_TERMINATOR", a phrase for people, and "FRAME-6" (NULL where the
 * status breaks no clause). */
BDP_API const char *bdp_status_name(bdp_status status);
BDP_API const char *bdp_status_text(bdp_status status);
BDP_API const char *bdp_status_clause(bdp_status status);

/* Writes cause, clause and place as one line, cut to fit; returns `text`.
 * 256 bytes hold any message. */
BDP_API char *bdp_error_format(const bdp_error *error, char *text, size_t size);

/* ---- Options ----------------------------------------------------------- */

typedef enum bdp_layout { BDP_LAYOUT_UNI, BDP_LAYOUT_FB, BDP_LAYOUT_FR } bdp_layout;
typedef enum bdp_split { BDP_SPLIT_BLOCKS, BDP_SPLIT_INTERLEAVED } bdp_split;
typedef enum bdp_index { BDP_INDEX_I32, BDP_INDEX_GAMMA, BDP_INDEX_RTC, BDP_INDEX_BIC } bdp_index;

/* Every engine gives the same bytes, symbols and statuses. */
typedef enum bdp_engine {
    BDP_ENGINE_REF,      /* the readable codec */
    BDP_ENGINE_FAST,     /* the best of those below that this processor runs */
    BDP_ENGINE_PORTABLE, /* the fast engine in plain C */
    BDP_ENGINE_AVX2,
    BDP_ENGINE_AVX512
} bdp_engine;

typedef enum bdp_option {
    BDP_OPT_STREAMS, /* 1 to 65,536; default 1 */
    BDP_OPT_LAYOUT,  /* default BDP_LAYOUT_FR */
    BDP_OPT_INDEX,   /* default BDP_INDEX_RTC */
    BDP_OPT_SPLIT,   /* default BDP_SPLIT_INTERLEAVED */
    BDP_OPT_ENGINE,  /* default BDP_ENGINE_FAST */
    BDP_OPT_THREADS, /* at most this many, 1 to 1,024; default 1 */

    /* A reader refuses a file with more symbols, in all its frames together.
     * Unless this is set, a frame may hold 2^29, and so may a file, or 2^19 for
     * each of its bytes if that is more. */
    BDP_OPT_MAX_SYMBOLS,

    /* In billionths of a frame's payload. A writer gives each frame nearly as
     * many streams as keep its index and termination within this, or else one.
     * The default, 0, leaves the count to BDP_OPT_STREAMS. */
    BDP_OPT_MAX_OVERHEAD,

    /* 1: a reader needs only the header to be intact, and a damaged or missing
     * frame fails alone. Default 0. */
    BDP_OPT_SALVAGE
} bdp_option;

/* A handle copies its options when it is made; NULL stands for the defaults. */
typedef struct bdp_options bdp_options;

BDP_API bdp_status bdp_options_new(bdp_options **options);
BDP_API bdp_status bdp_options_set(bdp_options *options, bdp_option option, int64_t value);
BDP_API void bdp_options_free(bdp_options *options);

/* ---- Tables ------------------------------------------------------------ */

/* Symbols are BDP_INT16 or BDP_INT32. Table indexes are BDP_UINT8, BDP_UINT32
 * or BDP_INT32; NULL indexes put every symbol in table 0. The other types
 * describe scales, or the array that a file was made from [FILE-4]. */
typedef enum bdp_type {
    BDP_INT8,
    BDP_UINT8,
    BDP_INT16,
    BDP_UINT16,
    BDP_INT32,
    BDP_UINT32,
    BDP_INT64,
    BDP_UINT64,
    BDP_BOOL,
    BDP_FLOAT16,
    BDP_FLOAT32,
    BDP_FLOAT64,
    BDP_BFLOAT16 /* for scales alone */
} bdp_type;

/* A set of tables, numbered from 0 as they are added and checked only then.
 * A refused table leaves the set as it was. */
typedef struct bdp_tables bdp_tables;

BDP_API bdp_status bdp_tables_new(bdp_tables **tables);

/* [GAUSS-3] The 64 built-in Gaussian tables. */
BDP_API bdp_status bdp_tables_new_gaussian(bdp_tables **tables);

/* [TAB-1] Adds a copy of cdf[0..length-1]; slot s stands for offset + s. */
BDP_API bdp_status bdp_tables_add(bdp_tables *tables, int32_t offset, const uint32_t *cdf,
                                  size_t length, bdp_error *error);

/* Adds a table in which offset + s has weight p[s], for 1 to 65,535 values,
 * and all other values together have weight `escape`. Weights need not sum to
 * 1. The escape and each positive weight get a slot that is not empty. */
BDP_API bdp_status bdp_tables_add_probabilities(bdp_tables *tables, int32_t offset, const double *p,
                                                size_t count, double escape, bdp_error *error);

/* Counts symbols that come with no model, in any number of parts, in 1 MB. */
typedef struct bdp_histogram bdp_histogram;

BDP_API bdp_status bdp_histogram_new(bdp_histogram **histogram);
BDP_API bdp_status bdp_histogram_add(bdp_histogram *histogram, const void *symbols,
                                     bdp_type symbol_type, size_t count);
BDP_API void bdp_histogram_free(bdp_histogram *histogram);

/* Adds a table that is fitted to those symbols, and can code any int32. */
BDP_API bdp_status bdp_tables_add_histogram(bdp_tables *tables, const bdp_histogram *histogram);

BDP_API size_t bdp_tables_count(const bdp_tables *tables);

/* `*cdf` lasts as long as the set. */
BDP_API bdp_status bdp_tables_get(const bdp_tables *tables, size_t index, int32_t *offset,
                                  const uint32_t **cdf, size_t *length);
BDP_API void bdp_tables_free(bdp_tables *tables);

/* [GAUSS-2] The built-in table for each standard deviation. */
BDP_API bdp_status bdp_scale_indexes(const float *scales, size_t count, uint8_t *indexes,
                                     bdp_error *error);

/* The same for BDP_FLOAT16, BDP_BFLOAT16, BDP_FLOAT32 or BDP_FLOAT64, in the
 * machine's byte order and at any alignment. */
BDP_API bdp_status bdp_scale_indexes_of(const void *scales, bdp_type type, size_t count,
                                        uint8_t *indexes, bdp_error *error);

/* ---- Frames ------------------------------------------------------------ */

/* Codes frame after frame: any number of passes, then finish. Each pass may
 * bring other tables. After a failed pass the frame is lost, and each call up
 * to and including finish repeats the error. */
typedef struct bdp_encoder bdp_encoder;

BDP_API bdp_status bdp_encoder_new(bdp_encoder **encoder, const bdp_options *options);
BDP_API bdp_status bdp_encoder_pass(bdp_encoder *encoder, const bdp_tables *tables,
                                    const void *symbols, bdp_type symbol_type, const void *indexes,
                                    bdp_type index_type, size_t count, bdp_error *error);

/* `*frame` lasts until the next call on this encoder. */
BDP_API bdp_status bdp_encoder_finish(bdp_encoder *encoder, const uint8_t **frame, size_t *size,
                                      bdp_error *error);
BDP_API void bdp_encoder_free(bdp_encoder *encoder);

/* Decodes frame after frame: start, the encoder's passes, then finish. Trust
 * the symbols only once finish has returned BDP_OK. After a failure each call
 * repeats the error until the next start. */
typedef struct bdp_decoder bdp_decoder;

BDP_API bdp_status bdp_decoder_new(bdp_decoder **decoder, const bdp_options *options);

/* The bytes are borrowed until finish. They need no padding and may go on past
 * the frame. */
BDP_API bdp_status bdp_decoder_start(bdp_decoder *decoder, const uint8_t *frame, size_t size,
                                     bdp_error *error);

/* The symbols may overlap the indexes, which then count as they were before
 * the call, at the cost of a copy. After a failure the symbols are undefined. */
BDP_API bdp_status bdp_decoder_pass(bdp_decoder *decoder, const bdp_tables *tables, void *symbols,
                                    bdp_type symbol_type, const void *indexes, bdp_type index_type,
                                    size_t count, bdp_error *error);

/* [FRAME-6, FRAME-7] The end check. `used`, unless NULL, gets the frame's size. */
BDP_API bdp_status bdp_decoder_finish(bdp_decoder *decoder, size_t *used, bdp_error *error);
BDP_API void bdp_decoder_free(bdp_decoder *decoder);

/* ---- The paper's packing, for use with another arithmetic coder -------- */

/* [OWN-1] Any arithmetic encoder after its last symbol, and before its own flush.
 * Its bytes are the body, then `held` if it has one, then `pending` bytes of FF.
 * Its interval, [low, low + range) / 2^bits, follows them. Start from {0}. */
typedef struct bdp_state {
    const uint8_t *body;
    size_t size;
    uint64_t pending;
    uint64_t low;   /* below 2^(bits+1); from 2^bits on it holds a carry */
    uint64_t range; /* 1 to 2^bits; with 64 bits, 0 stands for 2^64 */
    uint32_t bits;  /* 0 to 64 */
    uint8_t has_held, held;
    uint8_t carry; /* not 0 for a carry that is not in `low`, as with 64 bits */
    uint64_t reserved[2];
} bdp_state;

/* [OWN-4] Packs frame after frame: add each stream, then finish. Of the options,
 * the layout and the index code apply. Bytes are copied. After a failed add the
 * frame is lost, and each call up to and including finish repeats the error. */
typedef struct bdp_packer bdp_packer;

BDP_API bdp_status bdp_packer_new(bdp_packer **packer, const bdp_options *options);
BDP_API bdp_status bdp_packer_add(bdp_packer *packer, const bdp_state *state, bdp_error *error);

/* [OWN-3] A finished stream, as from rANS, in reading order. It shares no byte. */
BDP_API bdp_status bdp_packer_add_bytes(bdp_packer *packer, const uint8_t *bytes, size_t size,
                                        bdp_error *error);

/* `*frame` lasts until the next call on this packer. */
BDP_API bdp_status bdp_packer_finish(bdp_packer *packer, const uint8_t **frame, size_t *size,
                                     bdp_error *error);
BDP_API void bdp_packer_free(bdp_packer *packer);

/* [OWN-5] Checks a frame of `count` streams, and copies each for its decoder: its
 * whole segment in reading order, and then `padding` zeros. The bytes may go on past
 * the frame; `used`, unless NULL, gets its size. */
typedef struct bdp_unpacker bdp_unpacker;

BDP_API bdp_status bdp_unpacker_new(bdp_unpacker **unpacker, const bdp_options *options,
                                    const uint8_t *frame, size_t size, size_t count, size_t padding,
                                    size_t *used, bdp_error *error);

/* `*size` counts the padding. `*bytes` lasts as long as the unpacker. */
BDP_API bdp_status bdp_unpacker_stream(const bdp_unpacker *unpacker, size_t stream,
                                       const uint8_t **bytes, size_t *size);
BDP_API void bdp_unpacker_free(bdp_unpacker *unpacker);

/* ---- The packing's parts ----------------------------------------------- */

/* Where `capacity` is too small, the functions that take one write nothing,
 * set `*size` to what is needed and return BDP_ERR_CAPACITY. */

/* [IDX] The entry-point index of `count` segments. */
BDP_API bdp_status bdp_index_encode(bdp_index code, const uint32_t *sizes, size_t count,
                                    uint8_t *out, size_t capacity, size_t *size, bdp_error *error);
BDP_API bdp_status bdp_index_decode(bdp_index code, const uint8_t *in, size_t size, uint32_t *sizes,
                                    size_t count, size_t *used, bdp_error *error);

/* [TERM-2, TERM-3] The terminators U..V of the interval [low, low + range) / 2^32. */
BDP_API bdp_status bdp_terminate(uint32_t low, uint32_t range, int *renormalized, int32_t *U,
                                 int32_t *V);

/* An encoder that has coded its last symbol. */
typedef struct bdp_stream {
    const uint8_t *body; /* the bytes written so far, in the order written */
    size_t size;
    uint32_t low, range;
} bdp_stream;

/* [TERM-6, TERM-7] Ends two streams and lays them out as one segment, or one
 * stream where `backward` is NULL. The bodies' sizes plus 4 are capacity
 * enough. `shared` may be NULL. */
BDP_API bdp_status bdp_join(bdp_layout layout, const bdp_stream *forward,
                            const bdp_stream *backward, uint8_t *out, size_t capacity, size_t *size,
                            int *shared, bdp_error *error);

/* ---- .bdp files -------------------------------------------------------- */

enum {
    BDP_FILE_SEQUENCE = 1, /* the first axis counts frames; otherwise one frame */
    BDP_FILE_INDEXED = 2   /* each symbol has a table index, which the file lacks */
};

/* Builds a file, one frame a call. NULL `tables` means the built-in
 * set; others are stored in the file, and borrowed, unchanged, until the writer
 * is freed. A refused frame leaves the writer as it was, unless memory ran out. */
typedef struct bdp_writer bdp_writer;

BDP_API bdp_status bdp_writer_new(bdp_writer **writer, const bdp_options *options,
                                  const bdp_tables *tables, bdp_type element, const uint64_t *shape,
                                  size_t rank, unsigned flags, bdp_error *error);

/* `streams` is this frame's stream count, or 0 to leave it to the options. */
BDP_API bdp_status bdp_writer_frame(bdp_writer *writer, size_t streams, const void *symbols,
                                    bdp_type symbol_type, const void *indexes, bdp_type index_type,
                                    size_t count, bdp_error *error);

/* For streaming, at any time: hands over the bytes that have not been taken yet,
 * and forgets them. They last until the next call that adds a frame. */
BDP_API bdp_status bdp_writer_take(bdp_writer *writer, const uint8_t **bytes, size_t *size,
                                   bdp_error *error);

/* After the last frame: the file, less what was taken. It lasts as long as the writer. */
BDP_API bdp_status bdp_writer_finish(bdp_writer *writer, const uint8_t **file, size_t *size,
                                     bdp_error *error);
BDP_API void bdp_writer_free(bdp_writer *writer);

typedef enum bdp_info {
    BDP_INFO_VERSION,
    BDP_INFO_FLAGS,   /* BDP_FILE_SEQUENCE and BDP_FILE_INDEXED */
    BDP_INFO_ELEMENT, /* a bdp_type */
    BDP_INFO_LAYOUT,
    BDP_INFO_INDEX,
    BDP_INFO_SPLIT,
    BDP_INFO_FRAMES,
    BDP_INFO_FRAME_SYMBOLS,
    BDP_INFO_STORED_TABLES /* 1, or 0 for the built-in set */
} bdp_info;

/* Of the options, the engine, the threads, BDP_OPT_MAX_SYMBOLS and
 * BDP_OPT_SALVAGE apply. */
typedef struct bdp_reader bdp_reader;

/* Checks a file's structure and every checksum, and decodes nothing. The bytes
 * are borrowed until the reader is freed. */
BDP_API bdp_status bdp_reader_new(bdp_reader **reader, const bdp_options *options,
                                  const uint8_t *file, size_t size, bdp_error *error);

/* Gives up to `size` more bytes of a file and returns how many. 0 ends the file,
 * so a source that fails must keep the cause for its owner. */
typedef size_t bdp_source(void *context, uint8_t *bytes, size_t size);

/* For streaming: checks only the header, and leaves the rest to bdp_reader_next()
 * and bdp_reader_finish(), which call `source` on their caller's thread. */
BDP_API bdp_status bdp_reader_open(bdp_reader **reader, const bdp_options *options,
                                   bdp_source *source, void *context, bdp_error *error);

/* -1 for an unknown `info`. */
BDP_API int64_t bdp_reader_info(const bdp_reader *reader, bdp_info info);
BDP_API const uint64_t *bdp_reader_shape(const bdp_reader *reader, size_t *rank);

/* The file's own tables, which last as long as the reader; NULL for the built-in set. */
BDP_API const bdp_tables *bdp_reader_tables(const bdp_reader *reader);

/* Decodes and checks one frame; `count` is BDP_INFO_FRAME_SYMBOLS. Frames come in
 * any order, except that a streaming reader cannot go back. */
BDP_API bdp_status bdp_reader_frame(bdp_reader *reader, size_t frame, void *symbols,
                                    bdp_type symbol_type, const void *indexes, bdp_type index_type,
                                    size_t count, bdp_error *error);

/* Reads on to the end of the file, without decoding, and returns the first fault
 * in its structure or checksums, also one that salvage has stepped over. */
BDP_API bdp_status bdp_reader_finish(bdp_reader *reader, bdp_error *error);
BDP_API void bdp_reader_free(bdp_reader *reader);

/* ---- Frames of a file, on several threads ------------------------------ */

/* One frame on its way to a writer or from a reader, with a coder of its own. Use
 * it again and again. Blocks may be encoded or decoded at the same time as each
 * other, and as any call on their writer or reader but the one that frees it. */
typedef struct bdp_block bdp_block;

BDP_API bdp_status bdp_block_new(bdp_block **block);

/* bdp_writer_frame() in two steps: frames are encoded in any order, and put in
 * theirs. A stream count for BDP_OPT_MAX_OVERHEAD starts from what frame 0 has
 * shown, so put that frame before encoding another. */
BDP_API bdp_status bdp_block_encode(bdp_block *block, const bdp_writer *writer, uint64_t frame,
                                    size_t streams, const void *symbols, bdp_type symbol_type,
                                    const void *indexes, bdp_type index_type, size_t count,
                                    bdp_error *error);
BDP_API bdp_status bdp_writer_put(bdp_writer *writer, const bdp_block *block, bdp_error *error);

/* bdp_reader_frame() in two steps. The first takes the next frame, from 0 on, and
 * checks its checksum; with a NULL `block` it only steps over it. Without
 * BDP_OPT_SALVAGE, each call after a failure repeats the error. */
BDP_API bdp_status bdp_reader_next(bdp_reader *reader, bdp_block *block, bdp_error *error);
BDP_API bdp_status bdp_block_decode(bdp_block *block, void *symbols, bdp_type symbol_type,
                                    const void *indexes, bdp_type index_type, size_t count,
                                    bdp_error *error);

typedef enum bdp_measure {
    BDP_MEASURE_STREAMS,
    BDP_MEASURE_BYTES,       /* of the frame, with its index */
    BDP_MEASURE_PAYLOAD_BITS /* once encoded; the frame's other bits are overhead */
} bdp_measure;

/* -1 where the block does not know it. */
BDP_API double bdp_block_measure(const bdp_block *block, bdp_measure measure);
BDP_API void bdp_block_free(bdp_block *block);

#ifdef __cplusplus
}
#endif

#endif
