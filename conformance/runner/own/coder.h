/* [OWN-6 to OWN-9] An adapter's own coder, seen from outside.
 *
 *   coder.c     the four requests
 *   ends.c      a message's terminators, found by bisection
 *   frames.c    judging own.pack, and feeding own.unpack
 *   draw.c      messages and pairs that are aimed at rare events
 *   shrink.c    making a failure small
 *   campaign.c  all of that, batch after batch
 *   trials.c    what the runner reports of it */
#ifndef BDP_RUNNER_OWN_CODER_H
#define BDP_RUNNER_OWN_CODER_H

#include "conformance/runner/talk/pool.h"
#include "support/random.h"

/* Bytes that go on for ever with `fill`: a fraction in base 256. */
struct point {
    struct buffer bytes;
    uint8_t fill;
};

/* Strings of L bytes. U and V count from the first L bytes of the message's own flush. */
struct ends {
    size_t L;
    int U, V;
};

struct own_message {
    char *bits;
    uint8_t *p;
    size_t count;
    char *p_text; /* as JSON */
    bool typical; /* random, and not aimed */

    /* From study() on. A decoder may give the message for garbage too, so `seen` can be wider
     * than the encoder's interval. Nothing is held against an adapter until confirm() has cut
     * `firm` down to what its encoder reaches. */
    struct point flush;
    struct ends seen, firm;
    bool confirmed;
};

/* The first fault sticks, and no request goes out until it is cleared. */
struct coder {
    struct pool *pool;
    uint64_t work; /* in bits coded, and REQUEST_WORK for each request */
    size_t requests;
    int guesses; /* of a set's size from `p`: the right ones less the wrong */

    char *line;           /* the last request */
    struct outcome heard; /* its reply's text and log */
    struct outcome fault; /* NOT_RUN while there is none; UNSUPPORTED counts as one */
    json_t *request;      /* that shows the fault */
    json_t *expected;     /* a right reply to it, or NULL */
};

#define REQUEST_WORK 64

/* A frame to try. `luck` picks the terminator where the runner builds the frame. */
struct stream {
    struct own_message *message;
    uint64_t luck;
    bool typical; /* so is its message, and its partner was not chosen for it */
};

struct frame {
    struct parameters p;
    struct stream *streams;
};

/* ---- coder.c ----------------------------------------------------------- */

struct own_message *new_message(const char *bits, const uint8_t *p, size_t count);
void free_message(struct own_message *message);

/* Each takes over `text`. The second is for a fault that an earlier `line` shows. */
void blame(struct coder *coder, const char *clause, char *text);
void blame_line(struct coder *coder, const char *line, const char *clause, char *text);
bool is_at_fault(const struct coder *coder);
void move_fault(struct coder *to, struct coder *from);
void clear_fault(struct coder *coder);
void close_coder(struct coder *coder);

/* These two fill an empty buffer, or return false after a fault. */
bool ask_encode(struct coder *coder, const struct own_message *message, struct buffer *flush);
bool ask_pack(struct coder *coder, const struct frame *frame, struct buffer *packed);

/* What `bytes` and then `fill`s decode to, to free; NULL for anything but as many bits as `p`
 * has. Since that may be garbage, no reply that is an object is a fault. */
char *ask_decode(struct coder *coder, struct bytes bytes, uint8_t fill,
                 const struct own_message *like);
bool decodes(struct coder *coder, struct bytes bytes, uint8_t fill,
             const struct own_message *message);

/* Blames own.unpack unless it gives the frame's messages. */
void expect_unpacked(struct coder *coder, const struct frame *frame, struct bytes packed);

/* Takes over `line`, and blames the adapter unless its reply has these `bits`, if any. */
void expect_bits(struct coder *coder, char *line, const json_t *bits, const char *clause);

char *hex_text(struct bytes bytes);
struct bytes bytes_of(struct buffer buffer);

/* ---- ends.c ------------------------------------------------------------ */

/* Finds the flush and the terminators. `hint`, which may be empty or wrong, is the stream as
 * the adapter packs it. False after a fault. */
bool study(struct coder *coder, struct own_message *message, struct bytes hint);

/* Returns whether `firm` has changed. */
bool confirm(struct coder *coder, struct own_message *message);

/* Appends the string of L bytes that T stands for. False if there is none. */
bool put_terminated(struct buffer *out, const struct own_message *message, size_t L, int T);
uint8_t last_byte(const struct own_message *message, size_t L, int T);

/* The smallest T >= U that ends in `byte`; the byte is in the set if that T <= V. */
int terminator_for(const struct own_message *message, struct ends ends, uint8_t byte);

/* The size of the shortest safe start of `bytes`, or 0 if there is none. */
size_t safe_length(struct coder *coder, const struct own_message *message, struct bytes bytes);

/* ---- frames.c ---------------------------------------------------------- */

/* What came of packing. The last four, for Table II, count typical streams alone. */
struct figures {
    size_t streams, pairs, wasted;
    size_t typical_streams, typical_pairs, shared;
    int64_t saved; /* bytes, against the own flush */
};

/* [TERM-5] A byte of a backward stream as stored, and the other way round. */
uint8_t as_stored(uint8_t byte, bdp_layout layout);

/* How many stored bytes the sets of a forward and a backward stream have in common. */
unsigned common_bytes(const struct own_message *f, struct ends F, const struct own_message *b,
                      struct ends B, bdp_layout layout);

/* Sets hints[k] to stream k within `packed`, or leaves it empty. For the layout uni. */
void find_hints(const struct frame *frame, struct bytes packed, struct bytes *hints);

/* Both take studied messages, and blame the adapter for what they find. */
void try_pack(struct coder *coder, const struct frame *frame, struct figures *figures);
void try_unpack(struct coder *coder, const struct frame *frame);

/* ---- draw.c ------------------------------------------------------------ */

/* For each byte, a message whose set holds it and as little else as has been seen. */
struct partners {
    struct own_message *of[256];
};

/* `known` is a studied message or NULL, and `most` bounds the usual lengths. */
struct own_message *draw_message(struct coder *coder, struct random *random,
                                 const struct own_message *known, size_t most);

void note_partner(struct partners *partners, const struct own_message *message);
void free_partners(struct partners *partners);

/* Appends streams, two by two, in which each of the messages meets its edge cases. */
void draw_pairs(struct buffer *streams, struct random *random, struct own_message *const *messages,
                size_t count, const struct partners *partners, bdp_layout layout);

/* ---- shrink.c ---------------------------------------------------------- */

typedef void attempt(struct coder *coder, const struct frame *frame);

/* Replaces the fault that `try` found in `frame` with one of its kind in a smaller frame. */
void shrink_frame(struct coder *coder, const struct frame *frame, attempt *try);

#endif
