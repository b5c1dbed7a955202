/* Messages and pairs. Chance alone would take millions of them to meet a carry through three
 * FFs, or two sets that touch only past the wrap; so most are aimed. */
#include <stdlib.h>
#include <string.h>

#include "coder.h"

#define MAX_BITS 4000
#define TYPICAL_BITS 24 /* from here on, where an interval lies is as good as random */

static size_t draw(struct random *random, size_t least, size_t most)
{
    return least + (size_t)random_below(random, most - least + 1);
}

static bool one_in(struct random *random, size_t n)
{
    return random_below(random, n) == 0;
}

/* ---- Messages ----------------------------------------------------------- */

/* Powers of 2 put edges exactly on a byte, and make widths of exactly 2^-8 and 1. Extreme odds
 * make a coder shift out the most at once. */
enum odds { ANY, EVEN, POWERS, EXTREME };

static void draw_odds(struct random *random, enum odds odds, uint8_t *p, size_t count)
{
    static const uint8_t ROUND[] = {128, 128, 128, 64, 192, 32, 224, 16, 1, 255};
    static const uint8_t SKEWED[] = {1, 1, 2, 3, 253, 254, 255, 255};

    for (size_t i = 0; i < count; i++) {
        p[i] = odds == ANY      ? (uint8_t)draw(random, 1, 255)
               : odds == EVEN   ? 128
               : odds == POWERS ? ROUND[random_below(random, COUNT_OF(ROUND))]
                                : SKEWED[random_below(random, COUNT_OF(SKEWED))];
    }
}

/* A run of 0s or of 1s at the end leaves one edge of the interval where it was long before. */
static struct own_message *draw_odd_message(struct random *random, size_t most)
{
    char bits[MAX_BITS];
    uint8_t p[MAX_BITS];
    const enum odds odds = (enum odds)draw(random, ANY, EXTREME);
    const size_t longest = one_in(random, 200) ? 16 * most : odds == EXTREME ? most / 4 : most;
    const size_t count = draw(random, 1, one_in(random, 2) ? longest : longest / 4 + 1);
    const size_t run = one_in(random, 3) ? draw(random, 1, count) : 0;
    const char last = one_in(random, 2) ? '0' : '1';

    draw_odds(random, odds, p, count);
    for (size_t i = 0; i < count; i++)
        bits[i] = (char)(i + run >= count ? last : '0' + one_in(random, 2));
    return new_message(bits, p, count);
}

static struct own_message *draw_typical_message(struct random *random, size_t most)
{
    char bits[MAX_BITS];
    uint8_t p[MAX_BITS];
    const size_t longest = one_in(random, 16) ? 5 * most : most;
    const size_t count = draw(random, most < TYPICAL_BITS ? 1 : TYPICAL_BITS, longest);

    draw_odds(random, ANY, p, count);
    for (size_t i = 0; i < count; i++)
        bits[i] = (char)('0' + (random_below(random, 256) >= p[i]));

    struct own_message *message = new_message(bits, p, count);

    message->typical = most >= TYPICAL_BITS;
    return message;
}

/* Lets the decoder make the message, from the start of a real stream and then a run of 00 or
 * FF. Its interval closes in on a round number, so the encoder writes FF after FF, and a carry
 * has just passed through them, still waits in `low`, hangs on the terminator, or never comes. */
static struct own_message *draw_aimed_message(struct coder *coder, struct random *random,
                                              const struct own_message *known, size_t most)
{
    static const uint8_t EDGES[] = {0x00, 0x01, 0x7F, 0x80, 0xFE, 0xFF};
    const struct bytes flush = bytes_of(known->flush.bytes);
    const size_t kept = draw(random, 0, flush.size < 4 ? flush.size : 4);
    const size_t longest = one_in(random, 16) ? most / 2 : most / 16 + 2;
    const size_t run = most >= TYPICAL_BITS && one_in(random, 160) ? 270 : draw(random, 1, longest);
    const uint8_t fill = one_in(random, 3) ? 0xFF : 0x00;
    const enum odds odds = run > longest || one_in(random, 3) ? EVEN : ANY;
    struct buffer target = {0};
    uint8_t p[MAX_BITS];

    bdp_put_bytes(&target, (struct bytes){flush.data, kept});
    if (one_in(random, 3) || (kept == 0 && !one_in(random, 8)))
        bdp_put_byte(&target, one_in(random, 2) ? EDGES[random_below(random, COUNT_OF(EDGES))]
                                                : (uint8_t)random_next(random));
    for (size_t j = 0; j < run; j++)
        bdp_put_byte(&target, fill);

    /* It ends from two bytes before the run does to four after. A bit at any odds is worth 0.72. */
    const size_t worth =
        draw(random, target.size > 2 ? 8 * target.size - 16 : 1, 8 * target.size + 32);
    const size_t count = odds == EVEN ? worth : worth * 25 / 18;

    for (size_t j = 0; j < 8; j++)
        bdp_put_byte(&target, (uint8_t)random_next(random));
    draw_odds(random, odds, p, count);
    if (count > 8 && !one_in(random, 3)) /* or even odds might never straddle a round number */
        draw_odds(random, ANY, p, 8);

    struct own_message *blank = new_message("", p, count);
    char *bits = ask_decode(coder, bytes_of(target), 0x55, blank);
    struct own_message *message = bits != NULL ? new_message(bits, p, count) : NULL;

    free(bits);
    free_message(blank);
    free(target.data);
    return message;
}

struct own_message *draw_message(struct coder *coder, struct random *random,
                                 const struct own_message *known, size_t most)
{
    const size_t kind = draw(random, 1, 10);
    struct own_message *aimed =
        kind <= 3 && known != NULL ? draw_aimed_message(coder, random, known, most) : NULL;

    if (aimed != NULL)
        return aimed;
    return kind <= 6 ? draw_odd_message(random, most) : draw_typical_message(random, most);
}

/* ---- Pairs -------------------------------------------------------------- */

/* A narrow set first, and then a short message. */
static size_t bulk_of(const struct own_message *message)
{
    return (size_t)(message->seen.V - message->seen.U) * 2 * MAX_BITS + message->count;
}

void note_partner(struct partners *partners, const struct own_message *message)
{
    const struct ends seen = message->seen;

    for (int T = seen.U; T <= seen.V; T++) {
        struct own_message **place = &partners->of[last_byte(message, seen.L, T)];

        if (*place == NULL || bulk_of(message) < bulk_of(*place)) {
            free_message(*place);
            *place = new_message(message->bits, message->p, message->count);
            bdp_put_bytes(&(*place)->flush.bytes, bytes_of(message->flush.bytes));
            (*place)->flush.fill = message->flush.fill;
            (*place)->seen = (*place)->firm = seen;
        }
    }
}

void free_partners(struct partners *partners)
{
    for (size_t z = 0; z < 256; z++)
        free_message(partners->of[z]);
}

static void put_pair(struct buffer *streams, struct random *random, struct own_message *one,
                     struct own_message *other, bool by_chance)
{
    const bool swapped = one_in(random, 2);
    struct stream pair[2] = {{.message = swapped ? other : one},
                             {.message = swapped ? one : other}};

    if (other == NULL)
        return;
    for (size_t i = 0; i < 2; i++) {
        pair[i].luck = random_next(random);
        pair[i].typical = by_chance && one != other && one->typical && other->typical;
    }
    bdp_put_bytes(streams, (struct bytes){(const uint8_t *)pair, sizeof pair});
}

/* A partner whose set meets the message's in one byte, if a short search finds one. */
static struct own_message *touching(struct random *random, const struct own_message *message,
                                    struct own_message *const *messages, size_t count,
                                    bdp_layout layout)
{
    for (int i = 0; i < 8; i++) {
        struct own_message *other = messages[random_below(random, count)];

        if (common_bytes(message, message->seen, other, other->seen, layout) == 1)
            return other;
    }
    return NULL;
}

/* A partner with one byte in its set forces the terminator that gives it, or tempts a packer
 * with the first beyond an edge. Each message meets U - 1, U, V and V + 1 in one layout or
 * the other, one byte in between, and any other message. */
void draw_pairs(struct buffer *streams, struct random *random, struct own_message *const *messages,
                size_t count, const struct partners *partners, bdp_layout layout)
{
    for (size_t i = 0; i < count; i++) {
        struct own_message *message = messages[i];
        const struct ends seen = message->seen;
        const int wrap = terminator_for(message, seen, 0);
        const int within = wrap <= seen.V && one_in(random, 2)
                               ? wrap - (int)draw(random, 0, 1)
                               : seen.U + (int)draw(random, 0, (size_t)(seen.V - seen.U));
        const int aims[] = {seen.U - 1, seen.U, seen.V, seen.V + 1, within};

        for (size_t a = 0; a < COUNT_OF(aims); a++) {
            const uint8_t z = as_stored(last_byte(message, seen.L, aims[a]), layout);

            if ((i >> a) % 2 == (layout == BDP_LAYOUT_FR))
                put_pair(streams, random, message, partners->of[z], false);
        }
        for (int n = message->typical ? 3 : 1; n > 0; n--)
            put_pair(streams, random, message, messages[random_below(random, count)], true);
        put_pair(streams, random, message, touching(random, message, messages, count, layout),
                 false);
    }
}
