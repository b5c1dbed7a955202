/* What every fuzz target uses: its input, read as fields, and its verdict.
 *
 * Any bytes are a valid input. A field past the end reads as 0, and one out of
 * range wraps, so no mutation is wasted on the input's own syntax. The script
 * fuzz/driver/fields.py writes the same fields. */
#ifndef BDP_FUZZ_H
#define BDP_FUZZ_H

#include "lib/internal.h"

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

/* Damages `victim` in up to seven places: bytes change, come and go. */
void take_edits(struct bytes *in, struct buffer *victim);

/* ---- memory.c ---------------------------------------------------------- */

/* Zeroed, never NULL, and no larger than asked, so that ASan guards both ends. */
void *allocate_exactly(size_t count, size_t size);

/* Both return a copy that the caller frees. */
struct buffer copy_of(struct bytes bytes);
struct buffer joined(struct bytes first, struct bytes second);

struct bytes bytes_of(struct buffer buffer);
bool same_bytes(struct bytes a, struct bytes b);

/* A copy that touches an unreadable page on one side, and lasts until the next
 * call. That also stops what ASan cannot see, such as a vector gather. */
enum side { FRONT, BACK };
struct bytes fenced(struct bytes bytes, enum side side);

#endif
