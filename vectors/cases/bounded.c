/* Chapter 1. */
#include "suite.h"

static json_t *bounded(int64_t n, int64_t u)
{
    return parse("{'op':'bounded.encode','n':%" D ",'u':%" D "}", n, u);
}

static void add_value(json_t *suite, const char *about, int64_t n, int64_t u)
{
    add_round_trip(suite, label("BITS-3", about, "%" D "-of-%" D, n, u), bounded(n, u));
}

static void add_wide_bounds(json_t *suite)
{
    static const int64_t BOUNDS[] = {255,
                                     256,
                                     257,
                                     65535,
                                     65537,
                                     2147483647,
                                     2147483649,
                                     4294967295,
                                     4294967296,
                                     4294967297,
                                     PROTOCOL_MAX - 2,
                                     PROTOCOL_MAX};

    for (size_t i = 0; i < COUNT_OF(BOUNDS); i++) {
        const int64_t u = BOUNDS[i];

        add_value(suite, "The least value of a wide range.", 0, u);
        add_value(suite, "The value below the first midpoint.", u / 2 - 1, u);
        add_value(suite, "The first midpoint, which is in the upper half.", u / 2, u);
        add_value(suite, "A value for which a + b is near 2u.", u - 2, u);
        add_value(suite, "The greatest value, for which a + b is near 2u.", u - 1, u);
    }
}

static void add_refusals(json_t *suite)
{
    add_refused(suite, label("BITS-4", "n equals u.", "n-is-u"), bounded(5, 5));
    add_refused(suite, label("BITS-4", "n is above u.", "n-above-u"), bounded(6, 5));
    add_refused(suite, label("BITS-4", "n is 1 where u = 1 needs no bits.", "1-of-1"),
                bounded(1, 1));
    add_refused(suite, label("BITS-4", "n is in range only modulo 2^32.", "n-wraps"),
                bounded(ONE + 2, 5));
    add_refused(suite, label("BITS-2", "There are no bits, and u = 2 needs one.", "no-bits"),
                parse("{'op':'bounded.decode','u':2,'bits':''}"));
    add_twisted(suite, label("BITS-2", "The bits end with a byte, one short.", "ninth-bit-missing"),
                INVALID, bounded(77, 512), (struct twist){.cut = 1});
    add_faults(suite, bounded(0, 1));
}

void add_bounded_cases(json_t *suite)
{
    add_answered(suite, label("BITS-3", "The example in the specification.", "example"),
                 bounded(2, 5), parse("{'bits':'01'}"));
    for (int64_t u = 1; u <= 7; u++) {
        for (int64_t n = 0; n < u; n++)
            add_value(suite, "Every value of a small range.", n, u);
    }
    add_wide_bounds(suite);
    add_random(suite, "bounded.encode", 12, 53, "BITS-3");
    add_recipes(suite, INDEX_RECIPES, "bounded.decode", "", json_object());
    add_twisted(suite, label("BITS-2", "u = 1 reads none of the bits.", "bits-unread"), VALID,
                bounded(0, 1), (struct twist){.tail = "10"});
    add_answered(suite, label("PROTO-2", "A key that no operation has is ignored.", "unknown-key"),
                 with(bounded(2, 5), "{'remark':'ignore this'}"), parse("{'bits':'01'}"));
    add_refusals(suite);
}
