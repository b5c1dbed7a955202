/* What every fuzz target uses: its input, read as fields, and its verdict.
 *
 * Any bytes are a valid input. A field past the end reads as 0, and one out of
 * range wraps, so no mutation is wasted on the input's own syntax. The script
 * fuzz/driver/fields.py writes the same fields. */
#ifndef BDP_FUZZ_H
#define BDP_FUZZ_H

#include "lib/internal.h"
#include "support/messages.h"
#include "support/random.h"

/* A broken promise aborts, which every engine takes for a finding. */
#define REQUIRE(promise) ((promise) ? (void)0 : promise_broken(#promise, __FILE__, __LINE__))

_Noreturn void promise_broken(const char *promise, const char *file, int line);

/* ---- input.c: each function takes its field off the front of `in` ------- */

/* One byte below F8, or F8..FF and then 1..8 bytes, least significant first.
 * So a random field is small, and a large one is still within reach. */
uint64_t take_number(struct bytes *in);
uint64_t take_below(struct bytes *in, uint64_t bound);
bool take_flag(struct bytes *in);

/* A number, as the z of [AC-7]. */
int32_t take_signed(struct bytes *in);

/* A number and that many bytes, or as many as are left. */
struct bytes take_bytes(struct bytes *in);

/* Replaces a field by a number at or near a power of two, which a change of bytes seldom
 * makes. Returns the new size, which is larger by `spare` at most. */
size_t put_edge(uint8_t *fields, size_t size, size_t spare, struct random *random);

/* Damages `victim` in up to seven places: bytes change, come and go. */
void take_edits(struct bytes *in, struct buffer *victim);

/* ---- sizes.c: any size is within reach, and small ones are the usual case -
 *
 * Sizes are paid for from an allowance, in units of about one symbol's work. An input's
 * first bytes are a ticket, which a hash of the rest turns into a level: one input in 4 * 2^n
 * has BASE_ALLOWANCE << n. So a mutant costs little on average, whatever it asks for. */

#define TICKET_SIZE 4
#define BASE_ALLOWANCE 256
#define LUCKIEST_LEVEL 12 /* that chance gives */
#define TOP_LEVEL 18      /* of the one right ticket */

enum dimension {
    DIM_STREAMS,
    DIM_SYMBOLS,
    DIM_PASSES,
    DIM_TABLES,
    DIM_SLOTS,
    DIM_CARRY,
    DIM_BYTES,
    DIM_FRAMES,
    DIM_ELEMENTS,
    DIM_MEMBERS,
    DIM_THREADS,
    DIMENSIONS
};

/* Of the input that is running. */
extern struct account {
    uint64_t allowance, spent;
    uint64_t earned; /* units that the code under test may take besides */
    uint64_t asked[DIMENSIONS], reached[DIMENSIONS]; /* the largest of each */
} account;

/* Opens the account, and returns the input without its ticket. */
struct bytes admit(struct bytes input);
void write_ticket(uint8_t *input, size_t size, unsigned level);

/* Pays, if that much is left. */
bool afford(uint64_t units);

/* A number up to `most`, at `price` units each; or a small one, if that is too dear. */
size_t take_size(struct bytes *in, enum dimension dimension, size_t most, uint64_t price);
void note_size(enum dimension dimension, uint64_t size);

/* ---- cost.c ------------------------------------------------------------ */

/* Runs a target, which fails if its time or memory is out of proportion to the account. */
void run_input(void (*target)(struct bytes), struct bytes input);

/* ---- memory.c ---------------------------------------------------------- */

/* Zeroed, never NULL, and no larger than asked, so that ASan guards both ends. */
void *allocate_exactly(size_t count, size_t size);

/* Both return a copy that the caller frees. */
struct buffer copy_of(struct bytes bytes);
struct buffer joined(struct bytes first, struct bytes second);

/* These append, without the code under test. */
void add_bytes(struct buffer *out, struct bytes bytes);
void add_run(struct buffer *out, uint8_t byte, size_t count);
void add_integer(struct buffer *out, uint64_t n, size_t size, bool big_endian);
PRINTF_LIKE(2) void add_format(struct buffer *out, const char *pattern, ...);

/* [FILE-3] The CRC-32 of `bytes` after others that have the CRC `crc`. */
uint32_t model_crc(uint32_t crc, struct bytes bytes);

struct bytes bytes_of(struct buffer buffer);
bool same_bytes(struct bytes a, struct bytes b);

/* A copy that touches an unreadable page on one side, and lasts until the next
 * call. That also stops what ASan cannot see, such as a vector gather. Bytes that outgrow
 * the yard are given back as they are. */
enum side { FRONT, BACK };
struct bytes fenced(struct bytes bytes, enum side side);

/* The memory in which those copies lie. */
#define YARD_SIZE ((size_t)1 << 27)
uint8_t *yard(void);

#endif
