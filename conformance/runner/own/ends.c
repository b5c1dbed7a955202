/* [OWN-7] Where a message's stream may end, from nothing but own.encode and own.decode.
 *
 * The strings that decode to a message are an interval, and its own flush lies inside. So at
 * any length each edge can be found by bisection, outward from the flush. Guesses make that
 * cheaper, and never change the result. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "coder.h"

#define REACH 512     /* so many strings in a row always hold all 256 endings of a shorter one */
#define FAR (1 << 20) /* distances stop growing here */
#define CLOSE 9       /* bytes: beyond what registers of 64 bits can tell apart */
#define NO_GUESS (-FAR)

enum side { BELOW = -1, ABOVE = 1 };

/* ---- Strings as numbers ------------------------------------------------- */

static uint8_t byte_at(const struct point *point, size_t j)
{
    return j < point->bytes.size ? point->bytes.data[j] : point->fill;
}

/* The first L bytes of `point`, less those of the flush. */
static int distance(const struct own_message *message, const struct point *point, size_t L)
{
    int T = 0;

    for (size_t j = 0; j < L && abs(T) < FAR; j++)
        T = 256 * T + byte_at(point, j) - byte_at(&message->flush, j);
    return T;
}

/* For reading only. */
static struct point point_of(struct bytes bytes)
{
    return (struct point){.bytes = {.data = (uint8_t *)bytes.data, .size = bytes.size}};
}

bool put_terminated(struct buffer *out, const struct own_message *message, size_t L, int T)
{
    for (size_t j = 0; j < L; j++)
        bdp_put_byte(out, byte_at(&message->flush, j));
    for (size_t j = bytes_of(*out).size; L-- > 0;) {
        const int sum = out->data[--j] + T;

        out->data[j] = (uint8_t)sum;
        T = (sum - (uint8_t)sum) / 256;
    }
    return T == 0;
}

uint8_t last_byte(const struct own_message *message, size_t L, int T)
{
    return (uint8_t)(byte_at(&message->flush, L - 1) + T);
}

int terminator_for(const struct own_message *message, struct ends ends, uint8_t byte)
{
    return ends.U + (uint8_t)(byte - last_byte(message, ends.L, ends.U));
}

/* ---- What the decoder accepts ------------------------------------------- */

static uint8_t fill_of(enum side side)
{
    return side == BELOW ? 0x00 : 0xFF;
}

/* Whether string T decodes with the bytes after it that lead farthest to that side. */
static bool holds(struct coder *coder, const struct own_message *message, size_t L, int T,
                  enum side side)
{
    struct buffer string = {0};
    const bool inside = put_terminated(&string, message, L, T) &&
                        decodes(coder, bytes_of(string), fill_of(side), message);

    free(string.data);
    return inside;
}

/* U or V. A guess is tried first, and then its neighbours; then comes bisection. */
static int find_edge(struct coder *coder, const struct own_message *message, size_t L,
                     enum side side, int guess)
{
    int inside = -1; /* steps outward from the flush */
    int outside = REACH;
    int next = guess == NO_GUESS ? 0 : side * guess;

    for (int guided = guess == NO_GUESS ? 1 : 3; outside - inside > 1; guided--) {
        if (guided <= 0)
            next =
                inside + (outside - inside > 2 * inside + 8 ? inside + 4 : (outside - inside) / 2);
        next = next <= inside ? inside + 1 : next >= outside ? outside - 1 : next;
        if (holds(coder, message, L, side * next, side))
            inside = next++;
        else
            outside = next--;
    }
    return side * inside;
}

/* The size of the set, if the coder follows `p`. */
static int expected_width(const struct own_message *message)
{
    double width = 1;

    for (size_t i = 0; i < message->count; i++) {
        width *= (message->bits[i] == '0' ? message->p[i] : 256 - message->p[i]) / 256.;
        width *= width < 1 ? 256 : 1;
    }
    return (int)fmax(1, width - 0.5);
}

static struct ends ends_at(struct coder *coder, const struct own_message *message, size_t L, int U)
{
    U = find_edge(coder, message, L, BELOW, U);

    const int V = U + expected_width(message) - 1;
    const struct ends ends = {
        L, U, find_edge(coder, message, L, ABOVE, coder->guesses > -64 ? V : NO_GUESS)};

    if (ends.U <= ends.V)
        coder->guesses += abs(ends.V - V) <= 1 ? 1 : -1;
    return ends;
}

static bool is_safe(struct coder *coder, const struct own_message *message, size_t L)
{
    return holds(coder, message, L, 0, BELOW) && holds(coder, message, L, 0, ABOVE);
}

/* [OWN-6] A flush may drop its last bytes of 00, so as many follow as a message can need. */
static size_t longest_stream(const struct own_message *message)
{
    return message->flush.bytes.size + 2 * message->count + 8;
}

static bool flush_decodes(struct coder *coder, struct own_message *message, uint8_t fill,
                          size_t size)
{
    message->flush.fill = fill;
    return holds(coder, message, size, 0, fill == 0 ? BELOW : ABOVE);
}

static bool find_flush(struct coder *coder, struct own_message *message)
{
    if (!ask_encode(coder, message, &message->flush.bytes))
        return false;

    char *line = format("%s", coder->line);
    const size_t size = message->flush.bytes.size;

    if (!flush_decodes(coder, message, 0x00, size) &&
        !flush_decodes(coder, message, 0x00, longest_stream(message)) &&
        !flush_decodes(coder, message, 0xFF, longest_stream(message))) {
        char *hex = hex_text(bytes_of(message->flush.bytes));

        blame_line(coder, line, "OWN-6",
                   format("own.decode does not give the message for its own flush, \"%.200s\", "
                          "with 00s or with FFs after it; it answers %s",
                          hex, coder->heard.reply != NULL ? coder->heard.reply : "nothing"));
        free(hex);
    }
    free(line);
    return !is_at_fault(coder);
}

bool study(struct coder *coder, struct own_message *message, struct bytes hint)
{
    if (!find_flush(coder, message))
        return false;

    const struct point hinted = point_of(hint);
    const bool guided = hint.size > 0 && hint.size <= longest_stream(message);
    size_t L = guided ? hint.size : message->flush.bytes.size + 1;

    while (!guided && L > 1 && is_safe(coder, message, L - 1))
        L--;

    struct ends ends =
        ends_at(coder, message, L, guided ? distance(message, &hinted, L) : NO_GUESS);

    /* Shorter, while the strings include all 256 endings of one; then longer, while there are none.
     */
    while (ends.L > 1 && terminator_for(message, ends, 0) + 255 <= ends.V)
        ends = ends_at(coder, message, ends.L - 1, NO_GUESS);
    while (ends.U > ends.V && ends.L < longest_stream(message) && !is_at_fault(coder))
        ends = ends_at(coder, message, ends.L + 1, NO_GUESS);
    if (ends.U > ends.V)
        blame(coder, "OWN-7", format("no start of the message's own flush is safe"));
    message->seen = message->firm = ends;
    return !is_at_fault(coder);
}

size_t safe_length(struct coder *coder, const struct own_message *message, struct bytes bytes)
{
    const struct ends seen = message->seen;
    const struct point point = point_of(bytes);
    const int T = distance(message, &point, seen.L);
    size_t safe = bytes.size + 1;

    if (seen.L <= bytes.size && seen.U <= T && T <= seen.V)
        return seen.L;
    for (size_t unsafe = 0; safe - unsafe > 1;) {
        const struct bytes start = {bytes.data, (unsafe + safe) / 2};

        if (decodes(coder, start, 0x00, message) && decodes(coder, start, 0xFF, message))
            safe = start.size;
        else
            unsafe = start.size;
    }
    return safe <= bytes.size ? safe : 0;
}

/* ---- What the encoder reaches ------------------------------------------- */

/* The flushes of longer messages that start with this one: they lie inside its true interval. */
struct witnesses {
    struct point at[6];
    size_t count;
};

static bool is_run(const struct point *point, size_t first, uint8_t byte)
{
    size_t j = 0;

    while (j < CLOSE && byte_at(point, first + j) == byte)
        j++;
    return j == CLOSE;
}

/* The strings that lie between two witnesses, or end as close to one as makes no difference. */
static struct ends between(const struct own_message *message, const struct witnesses *w, size_t L)
{
    struct ends ends = {L, FAR, -FAR};

    for (size_t i = 0; i < w->count; i++) {
        const int T = distance(message, &w->at[i], L);
        const int U = T + !is_run(&w->at[i], L, 0x00);
        const int V = T - !is_run(&w->at[i], L, 0xFF);

        if (abs(T) <= 2 * REACH) {
            ends.U = U < ends.U ? U : ends.U;
            ends.V = V > ends.V ? V : ends.V;
        }
    }
    return ends;
}

/* The message, and then `more` times `bit` at even odds. */
static struct own_message *extended(const struct own_message *message, size_t more, char bit)
{
    const size_t count = message->count + more;
    char *bits = memset(allocate(count + 1, 1), bit, count);
    uint8_t *p = memset(allocate(count, 1), 128, count);
    struct own_message *longer = new_message(memcpy(bits, message->bits, message->count),
                                             memcpy(p, message->p, message->count), count);

    free(bits);
    free(p);
    return longer;
}

/* Takes over `longer`. Returns the size of its flush. */
static size_t add_witness(struct coder *coder, struct witnesses *w,
                          const struct own_message *message, struct own_message *longer)
{
    struct point *point = &w->at[w->count++];

    point->fill = message->flush.fill;
    ask_encode(coder, longer, &point->bytes);
    free_message(longer);
    return point->bytes.size;
}

/* The decoder says which longer message lies at the edge that was seen, whatever the coder's
 * model and the order of its symbols. An adaptive model may need many bits to get there. */
static void approach(struct coder *coder, struct witnesses *w, const struct own_message *message,
                     enum side side)
{
    const struct ends seen = message->seen;
    struct buffer edge = {0};

    put_terminated(&edge, message, seen.L, side == BELOW ? seen.U : seen.V);
    for (size_t j = 0; j < 3 * CLOSE; j++)
        bdp_put_byte(&edge, fill_of(side));
    for (size_t more = 256; more <= 4096; more *= 16) {
        struct own_message *longer = extended(message, more, '0');
        char *bits = ask_decode(coder, bytes_of(edge), fill_of(side), longer);

        if (bits == NULL || strncmp(bits, message->bits, message->count) != 0) {
            free_message(longer);
            free(bits);
            break;
        }
        free(longer->bits);
        longer->bits = bits;

        const size_t size = add_witness(coder, w, message, longer);
        const struct ends ends = between(message, w, seen.L);

        if (size > seen.L + 2 * CLOSE || (side == BELOW ? ends.U <= seen.U : ends.V >= seen.V))
            break;
    }
    free(edge.data);
}

bool confirm(struct coder *coder, struct own_message *message)
{
    const struct ends seen = message->seen;
    const size_t flush = message->flush.bytes.size;
    struct witnesses w = {0};

    if (message->confirmed || is_at_fault(coder))
        return false;
    approach(coder, &w, message, BELOW);
    approach(coder, &w, message, ABOVE);

    struct ends firm = between(message, &w, seen.L);

    if (firm.U > seen.U || firm.V < seen.V) {
        add_witness(coder, &w, message, extended(message, 256, '0'));
        add_witness(coder, &w, message, extended(message, 256, '1'));
        firm = between(message, &w, seen.L);
    }
    firm.U = firm.U > seen.U ? firm.U : seen.U;
    firm.V = firm.V < seen.V ? firm.V : seen.V;
    if (firm.L == 1 && firm.V - firm.U == 255) /* [OWN-8] */
        firm.V--;
    while (firm.U > firm.V && firm.L < longest_stream(message))
        firm = between(message, &w, firm.L + 1);
    if (firm.U > firm.V) /* nothing is shown, so only its own flush can be asked of it */
        firm = (struct ends){flush > seen.L ? flush : seen.L, 0, -1};

    for (size_t i = 0; i < w.count; i++)
        free(w.at[i].bytes.data);
    if (is_at_fault(coder))
        return false;
    message->firm = firm;
    message->confirmed = true;
    return firm.L != seen.L || firm.U != seen.U || firm.V != seen.V;
}
