/* The forge: an encoder that checks nothing, and can be told to stray from the
 * canonical code in one chosen way. Whether the result is valid follows from
 * that choice, without asking any decoder. */
#ifndef BDP_FORGE_H
#define BDP_FORGE_H

#include "protocol/json/inverse.h"

/* The terminator that the twisted stream takes. */
enum choice {
    T_CANONICAL,
    T_LOWEST,  /* U */
    T_MIDDLE,  /* halfway from U to V */
    T_HIGHEST, /* V */
    T_ZERO,    /* the first in U..V whose byte is 00 */
    T_BELOW,   /* U - 1, where the bytes that follow still give the same symbols */
    T_ABOVE,   /* V + 1, likewise */
    T_CROSSING /* on both sides, the partner's last byte but one */
};

/* What may hold of the twisted stream's ending. */
enum trait {
    RENORMALIZED = 1 << 0,
    NOT_RENORMALIZED = 1 << 1,
    CARRYING = 1 << 2,      /* T >= 256 */
    ONE_CHOICE = 1 << 3,    /* V = U */
    BYTE_IN_SET = 1 << 4,   /* T mod 256 is in the set, whether or not T is in U..V */
    SECOND_CHOICE = 1 << 5, /* T - 256 would give the same byte */
    SHARING = 1 << 6,
    MUST_CARRY = 1 << 7, /* U = 256 */
    APART = 1 << 8       /* it has a partner, with which it shares nothing */
};

/* What is wrong with a file, around a frame that is sound. */
enum flaw { FLAWLESS, HEADER_CHECKSUM, BLOCK_CHECKSUM, SIDE_CHECKSUM, BYTES_AFTER_FRAME };

/* All zeros is the canonical code. */
struct twist {
    /* The index, and RTC */
    uint64_t looseness; /* lowers b_min by up to this */
    unsigned extra_k;   /* raises k by up to this */
    int raised_leaf;    /* 1 or -1: the first or the last padding leaf is b_min + 1 */
    int padding_bit;    /* 1 or -1: the first or the last padding bit is 1 */

    /* One stream, and its segment */
    size_t stream;
    enum choice choice;
    bool share;         /* with a choice: the partner ends in the same stored byte */
    int slack;          /* bytes put in after the forward stream, or taken out of it */
    uint8_t filler;     /* the bytes put in, or a mixed segment's gap */
    bool needless;      /* its last value has a slot, but is escaped */
    const char *escape; /* its last value is an escape with these bits */
    bool all_ff;        /* its first bytes, FF FF FF FE, become FF FF FF FF */
    unsigned traits;    /* these must hold */
    size_t earlier;     /* `needless` and `escape` come so many values before the last */

    /* A file, and the one frame of it that takes the twist */
    size_t frames_after;
    enum flaw flaw;

    /* The whole code, in bits or bytes as the operation has it */
    size_t cut;       /* so many are dropped from the end */
    bool cut_zeros;   /* and they must be zeros */
    const char *tail; /* digits that are added */
};

/* The bits or hex that an encoding request gives under `twist`, as a string.
 * NULL if the request does not lend itself to the twist. */
json_t *forge(const json_t *request, const struct twist *twist);

/* The hex of a file, from hex in which "[...]" stands for a block and "(...)"
 * for a block that brings its own length. Spaces are skipped. */
json_t *sealed_file(const char *text);

/* The file of one frame, whose bytes are given. The request is one to encode the file, but for
 * `streams`, which is that frame's N_s, and `symbols`, which it does without. */
void forge_file_around(struct buffer *out, const json_t *request, struct bytes frame);

/* ---- Between the forge's own files. False means what forge()'s NULL does. */

bool forge_rtc(struct bit_writer *out, const json_t *sizes, uint64_t T, const struct twist *twist);
bool forge_index(struct buffer *out, bdp_index code, const json_t *sizes,
                 const struct twist *twist);

/* Codes a request's passes on p->N_s new encoders. */
bool forge_streams(struct encoder *streams, const struct parameters *p, const json_t *tables,
                   const json_t *passes, const struct twist *twist);

/* Uses up `count` encoders, 1 or 2. `side` is the twisted one's place among them. */
bool forge_segment(struct buffer *out, struct encoder *streams, size_t count, bdp_layout layout,
                   size_t side, const struct twist *twist);

bool forge_frame(struct buffer *out, const json_t *request, const struct twist *twist);
bool forge_mixed(struct buffer *out, const json_t *request, const struct twist *twist);
bool forge_file(struct buffer *out, const json_t *request, const struct twist *twist);

/* The list of the 64 built-in tables. It is shared, so change only a deep copy. */
json_t *gaussian_tables(void);

#endif
