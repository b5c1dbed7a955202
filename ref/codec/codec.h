/* The readable codec: one file for each of chapters 1 to 8 of spec/, declared
 * here in the same order. It calls nothing but libc, and takes from the public
 * header only the names of statuses and parameters.
 *
 * The paper counts segments from 1 and C from 0: b[i] is b_(i+1), h[n] is h_n. */
#ifndef BDP_CODEC_H
#define BDP_CODEC_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "bidipack.h"

#define MAX_COUNT 65536                /* of sizes, and of streams */
#define SIZE_LIMIT (UINT64_C(1) << 31) /* the sum of the sizes stays below */
#define CDF_TOTAL 65536
#define ONE (UINT64_C(1) << 32)  /* 1, in the units of low and range */
#define STEP (UINT32_C(1) << 24) /* 2^-8, the weight of the next byte */

/* ---- 1. Bits and bounded integers: bits.c ------------------------------ */

/* Bytes that someone else owns. */
struct bytes {
    const uint8_t *data;
    size_t size;
};

/* Bytes that grow. Start from {0} and free `data`. Once memory runs out,
 * `failed` stays set and writes are dropped, so a caller checks it once. */
struct buffer {
    uint8_t *data;
    size_t size, capacity;
    bool failed;
};

/* `used` and `size` count bits. */
struct bit_writer {
    struct buffer bytes;
    uint64_t used;
};

/* Past the end a reader gives zeros and sets `overrun`, checked once too. */
struct bit_reader {
    const uint8_t *data;
    uint64_t size, used;
    bool overrun;
};

bool bdp_reserve(struct buffer *out, size_t more);
void bdp_put_byte(struct buffer *out, uint8_t byte);
void bdp_put_bytes(struct buffer *out, struct bytes bytes);
void bdp_put_bit(struct bit_writer *out, bool bit);
bool bdp_get_bit(struct bit_reader *in);
void bdp_pack(struct bit_writer *out, uint64_t n, uint64_t u);
uint64_t bdp_unpack(struct bit_reader *in, uint64_t u);
bdp_status bdp_put_bounded(struct bit_writer *out, uint64_t n, uint64_t u);
bdp_status bdp_get_bounded(struct bit_reader *in, uint64_t u, uint64_t *n);
unsigned bdp_bit_length(uint64_t n);
void bdp_put_gamma(struct bit_writer *out, uint64_t n);
uint64_t bdp_get_gamma(struct bit_reader *in);

/* ---- 2. Range-Tree Compression: rtc.c ---------------------------------- */

bdp_status bdp_put_rtc(struct bit_writer *out, const uint64_t *b, size_t count, uint64_t T);
bdp_status bdp_get_rtc(struct bit_reader *in, uint64_t *b, size_t count, uint64_t T);

/* ---- 3. The entry-point index: index.c --------------------------------- */

/* Both fill the entry points h[0..N_e]. The writer starts on a whole byte. */
bdp_status bdp_put_index(struct bit_writer *out, bdp_index code, const uint64_t *b, uint64_t *h,
                         size_t N_e, bdp_error *where);
bdp_status bdp_get_index(struct bit_reader *in, bdp_index code, uint64_t *b, uint64_t *h,
                         size_t N_e, bdp_error *where);

/* ---- 4. Tables: table.c ------------------------------------------------ */

struct table {
    int32_t offset;
    size_t length; /* of cdf: one more than the number of slots */
    const uint32_t *cdf;
};

bdp_status bdp_check_table(const struct table *table, bdp_error *where);
size_t bdp_escape_slot(const struct table *table);
size_t bdp_slot_of(const struct table *table, int32_t x);

/* ---- 5. The arithmetic coder: coder.c ---------------------------------- */

struct encoder {
    struct buffer body;
    uint32_t low, range;
};

enum direction { FORWARD, BACKWARD, BACKWARD_REVERSED };

/* Where a stream's bytes lie. */
struct source {
    struct bytes segment;
    enum direction direction;
};

struct decoder {
    struct source in;
    uint64_t shifted; /* the size that the encoder's body had at this point */
    uint32_t code, range;
};

uint8_t bdp_rho(uint8_t n);
uint8_t bdp_stream_byte(const struct source *in, uint64_t j);
void bdp_start_encoder(struct encoder *e);
void bdp_carry(struct buffer *body);
void bdp_shift_out(struct encoder *e);
bdp_status bdp_put_value(struct encoder *e, const struct table *table, int32_t x);
bdp_status bdp_start_decoder(struct decoder *d, struct source in);
bdp_status bdp_get_value(struct decoder *d, const struct table *table, int32_t *x);
uint32_t bdp_decoder_low(const struct decoder *d);

/* ---- 6. Termination and joining: term.c -------------------------------- */

/* The ways to end a stream: T in U..V. */
struct ending {
    bool renormalized;
    int32_t U, V;
};

/* The way that a pair ends. */
struct joint {
    bool shared;
    int32_t T_f, T_b;
};

bdp_status bdp_check_state(uint32_t range);
bdp_status bdp_check_encoder(const struct encoder *e);
struct ending bdp_ending(uint32_t low, uint32_t range);
struct joint bdp_choose_joint(struct ending F, struct ending B, bdp_layout layout);

/* These two use up their encoders, and append the segment to `out`. */
void bdp_put_single(struct buffer *out, struct encoder *forward);
bool bdp_put_pair(struct buffer *out, struct encoder *forward, struct encoder *backward,
                  bdp_layout layout);

/* ---- 7. The mixed segment: mixed.c ------------------------------------- */

/* The shortest ending in bits: s of them, with the value T. */
struct bit_ending {
    unsigned s;
    uint32_t T;
};

struct bit_ending bdp_bit_ending(uint32_t low, uint32_t range);
bdp_status bdp_put_mixed(struct encoder *e, const bool *raw, size_t r);
bool bdp_get_raw_bit(struct bytes segment, uint64_t j);
bdp_status bdp_check_mixed(const struct decoder *d, uint64_t r);

/* ---- 8. Frames: frame.c ------------------------------------------------ */

struct parameters {
    size_t N_s;
    bdp_layout layout;
    bdp_index index;
    bdp_split split;
};

/* The caller provides the arrays: N_s streams (an encoder's zeroed at first),
 * N_e sizes and N_e + 1 entry points. */
struct frame_encoder {
    struct parameters p;
    struct encoder *streams;
    uint64_t *b, *h;
};

struct frame_decoder {
    struct parameters p;
    struct decoder *streams;
    uint64_t *b, *h;
    size_t index_size;
};

/* What a decoder knows of a stream after its last symbol. */
struct stream_end {
    struct ending ending;
    int32_t T;
    uint64_t L;
};

bdp_status bdp_check_parameters(const struct parameters *p);
size_t bdp_segment_count(const struct parameters *p);
size_t bdp_segment_of(const struct parameters *p, size_t k);
bool bdp_opens_pair(const struct parameters *p, size_t k);
size_t bdp_stream_of(const struct parameters *p, uint64_t i, uint64_t n);
void bdp_start_frame(struct frame_encoder *f);
bdp_status bdp_put_frame(struct buffer *out, struct frame_encoder *f, bdp_error *where);
bdp_status bdp_open_frame(struct frame_decoder *f, struct bytes frame, bdp_error *where);
struct stream_end bdp_stream_end(const struct decoder *d);
bdp_status bdp_end_check(const struct frame_decoder *f, bdp_error *where);

#endif
