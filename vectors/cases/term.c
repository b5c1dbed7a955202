/* Chapter 6. */
#include "suite.h"

#define AT(steps, rest) ((int64_t)(steps)*STEP + (rest))

static json_t *state(int64_t low, int64_t range)
{
    return parse("{'op':'terminate','low':%" D ",'range':%" D "}", low, range);
}

/* clang-format off */
static const struct {
    const char *name, *about;
    int64_t low, range;
    bool renormalized;
    int U, V;
} STATES[] = {
    {"no-symbols", "The state that an encoder starts in.", 0, AT(256, -1), false, 0, 254},
    {"exact-fit", "A range of exactly 2^24 holds one byte.", AT(7, 0), STEP, false, 7, 7},
    {"exact-fit-at-0", "V = U = 0.", 0, STEP, false, 0, 0},
    {"exact-fit-at-255", "v is exactly 1.", AT(255, 0), STEP, false, 255, 255},
    {"one-above-fit", "V < U, by 1 in low.", AT(7, 1), STEP, true, 1, 255},
    {"one-below-fit", "V < U, with low just short of a byte.", AT(8, -1), STEP, true, 256, 510},
    {"widest-miss", "The widest range for which V < U.", AT(7, 1), AT(2, -2), true, 1, 510},
    {"narrowest-hit", "One more, and V = U.", AT(7, 1), AT(2, -1), false, 8, 8},
    {"halves", "The renormalized range is exactly 2^32.", AT(7, 1 << 23), STEP, true, 128, 383},
    {"miss-at-0", "V is 0 before renormalization.", 1, STEP, true, 1, 255},
    {"miss-at-top", "U is 256 before renormalization.", AT(256, -1), STEP, true, 256, 510},
    {"only-256", "The one terminator carries.", AT(256, -1), AT(1, 1), false, 256, 256},
    {"sum-wraps", "low + range passes 2^32.", AT(240, 1), AT(64, 0), false, 241, 303},
    {"greatest", "low and range are both 2^32 - 1.", AT(256, -1), AT(256, -1), false, 256, 510},
    {"sum-is-2-32", "low + range is exactly 2^32.", 1, AT(256, -1), false, 1, 255},
    {"sign-bits", "low and range are both 2^31.", AT(128, 0), AT(128, 0), false, 128, 255},
    {"high-just-short", "v is just short of a byte.", AT(3, 0), AT(5, -1), false, 3, 6},
    {"low-just-past", "u is just past a byte.", AT(200, 1), AT(5, -1), false, 201, 204},
};
/* clang-format on */

void add_terminate_cases(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(STATES); i++)
        add_answered(suite, label("TERM-2 TERM-1", STATES[i].about, "%s", STATES[i].name),
                     state(STATES[i].low, STATES[i].range),
                     parse("{'renormalized':%s,'U':%d,'V':%d}",
                           STATES[i].renormalized ? "true" : "false", STATES[i].U, STATES[i].V));
    add_random(suite, "terminate", 60, 0, "TERM-2 TERM-1");
    add_faults(suite, state(AT(3, 5), AT(9, 0)));
}

/* ---- Joining ------------------------------------------------------------ */

/* A state whose terminators are U..V; a V - U of 255 or more gets there by TERM-3. */
struct side {
    const char *body;
    int U, V;
};

static json_t *stream_of(struct side side)
{
    const bool renormalized = side.V - side.U >= 255;
    const int64_t unit = renormalized ? 1 << 16 : STEP;
    const int64_t early = side.U > 0 ? 5 : 0;
    const int64_t top = renormalized ? AT(side.body[0] == '\0' ? 0x3C : 0xFF, 0) : 0;

    return parse("{'body':'%s','low':%" D ",'range':%" D "}", side.body,
                 top + side.U * unit - early, (side.V + 1 - side.U) * unit + early);
}

static json_t *join(const char *layout, json_t *forward, json_t *backward)
{
    return json_pack("{s:s, s:s, s:o, s:o}", "op", "join", "layout", layout, "forward", forward,
                     "backward", backward);
}

/* clang-format off */
static const struct {
    const char *name, *about;
    struct side one, other;
} PAIRS[] = {
    {"one-byte", "Two empty bodies share the segment's only byte.", {"", 24, 24}, {"", 24, 24}},
    {"same-byte", "The sets meet only without reversal.", {"12", 52, 52}, {"3456", 52, 52}},
    {"reversed-byte", "The sets meet only with reversal.", {"12", 44, 44}, {"3456", 52, 52}},
    {"apart", "Single terminators that never meet.", {"0102", 9, 9}, {"030405", 77, 77}},
    {"apart-wide", "Sets that do not meet each take U.", {"ab", 2, 4}, {"cd", 9, 11}},
    {"touching", "One set's V is the other's U.", {"ab", 10, 24}, {"cd", 24, 30}},
    {"adjacent", "One set ends just before the other starts.", {"ab", 10, 23}, {"cd", 24, 30}},
    {"nested", "One set holds the other.", {"ab", 10, 200}, {"cd", 50, 60}},
    {"only-ff", "The sets meet in FF alone.", {"ab", 250, 255}, {"cd", 255, 255}},
    {"only-00", "The sets meet in 00, which carries on one side.", {"ab", 256, 256}, {"cd", 0, 0}},
    {"one-wraps", "The smallest byte lies past the wrap.", {"ab", 250, 262}, {"cd", 3, 252}},
    {"both-wrap", "Both sets wrap, so 00 is shared.", {"ab", 240, 270}, {"cd", 250, 258}},
    {"wrap-unused", "A set wraps, but meets the other before.", {"ab", 250, 258}, {"cd", 252, 255}},
    {"wrap-only", "The sets meet only modulo 256.", {"ab", 256, 290}, {"cd", 24, 24}},
    {"carry-apart", "U carries, with nothing shared.", {"12ffff", 256, 257}, {"cd", 77, 77}},
    {"carry-both", "Both sides carry through FF.", {"12ffff", 255, 256}, {"34feff", 256, 256}},
    {"carry-to-first", "The carry makes the first byte FF.", {"feffff", 256, 256}, {"", 0, 9}},
    {"carry-stops", "The carry stops before an earlier FF.", {"ff7fff", 256, 256}, {"ff", 0, 9}},
    {"carry-past-fe", "The carry stops in an FE after FFs.", {"fffffe", 256, 256}, {"ff", 0, 9}},
    {"all-ff-at-limit", "A body of FF has v = 1 exactly.", {"ffff", 250, 255}, {"", 255, 255}},
    {"byte-twice", "Two terminators give the shared byte.", {"", 10, 400}, {"cd", 24, 24}},
    {"byte-once-early", "Only T < 256 gives the shared byte.", {"", 10, 270}, {"cd", 24, 24}},
    {"extra-byte-carries", "T carries into the extra byte.", {"", 100, 400}, {"cd", 24, 24}},
    {"extra-byte-is-ff", "T carries through the extra byte.", {"12ff", 100, 400}, {"cd", 24, 24}},
    {"extra-byte-stays-ff", "The extra byte is FF and stays.", {"12", 10, 400}, {"cd", 24, 24}},
    {"both-renormalized", "Both streams are renormalized.", {"", 1, 300}, {"cd", 250, 510}},
};
/* clang-format on */

static void add_pairs(json_t *suite, const char *layout)
{
    for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
        const char *about = PAIRS[i].about;

        add_answered(suite, label("TERM-6 TERM-4", about, "%s-%s", PAIRS[i].name, layout),
                     join(layout, stream_of(PAIRS[i].one), stream_of(PAIRS[i].other)), NULL);
        add_answered(suite, label("TERM-6 TERM-4", about, "%s-%s-swapped", PAIRS[i].name, layout),
                     join(layout, stream_of(PAIRS[i].other), stream_of(PAIRS[i].one)), NULL);
    }
}

/* The same odd state on each side in turn, beside a harmless one. */
static void add_sides(json_t *suite, struct label each, bool good, json_t *stream)
{
    for (int i = 0; i < 4; i++) {
        const char *layout = i < 2 ? "fb" : "fr";
        const char *key = i % 2 == 0 ? "forward" : "backward";
        const struct side harmless = {"5a", 0, 40};
        const struct label named =
            label(each.clauses, each.about, "%s-%s-%s", each.name, key, layout);
        json_t *request = with_value(join(layout, stream_of(harmless), stream_of(harmless)), key,
                                     json_incref(stream));

        if (good)
            add_answered(suite, named, request, NULL);
        else
            add_refused(suite, named, request);
    }
    json_decref(stream);
}

/* clang-format off */
static const struct {
    const char *name, *clauses, *about, *body;
    int64_t low, range;
    bool good;
} ODD_STATES[] = {
    {"empty-at-limit", "TERM-8", "An empty body with v = 1.", "", AT(128, 0), AT(128, 0), true},
    {"ff-then-other", "TERM-8", "v > 1, and only the last byte is not FF.", "ff00", AT(200, 0),
     AT(99, 0), true},
    {"many-ff-then-other", "TERM-8", "v > 1, and only the 18th byte is not FF.",
     "ffffffffffffffffffffffffffffffffff00ff", AT(200, 0), AT(99, 0), true},
    {"other-then-ff", "TERM-8", "v > 1, and only the first byte is not FF.", "00ff", AT(200, 0),
     AT(99, 0), true},
    {"extremes", "TERM-1", "low and range are both 2^32 - 1.", "12", AT(256, -1), AT(256, -1), true},
    {"least-range", "TERM-1", "range is exactly 2^24.", "12", AT(9, 0), STEP, true},
    {"set-of-255", "TERM-3 TERM-6", "A renormalized set lacks only 00.", "12", AT(9, 1), STEP, true},
    {"empty-past-limit", "TERM-8", "An empty body with v just above 1, though no T carries.", "",
     AT(128, 0), AT(128, 1), false},
    {"ff-past-limit", "TERM-8", "A body of FF with v just above 1, though no T carries.", "ffffff",
     AT(128, 1), AT(128, 0), false},
    {"ff-renormalized", "TERM-8", "A body of FF with v > 1, and V < U.", "ff", AT(255, 9), STEP,
     false},
    {"low-negative", "TERM-1", "low is -1.", "12", -1, AT(9, 0), false},
    {"low-too-high", "TERM-1", "low is 2^32.", "12", AT(256, 0), AT(9, 0), false},
    {"range-too-low", "TERM-1", "range is 2^24 - 1.", "12", 0, AT(1, -1), false},
    {"range-too-high", "TERM-1", "range is 2^32.", "12", 0, AT(256, 0), false},
    {"range-wraps", "TERM-1", "range is 2^31 modulo 2^32.", "12", 0, AT(384, 0), false},
};
/* clang-format on */

/* `first`, and then `count` bytes that rise by `step` from `from`. */
static json_t *long_stream(uint8_t first, size_t count, unsigned from, unsigned step)
{
    struct buffer body = {0};

    bdp_put_byte(&body, first);
    for (size_t j = 0; j < count; j++)
        bdp_put_byte(&body, (uint8_t)(from + j * step));
    return with_value(stream_of((struct side){"", 256, 256}), "body", hex_of(body));
}

void add_join_cases(json_t *suite)
{
    add_pairs(suite, "fb");
    add_pairs(suite, "fr");
    add_answered(suite, label("TERM-5", "Every byte value is reversed.", "every-byte-reversed"),
                 join("fr", long_stream(0, 256, 1, 1), long_stream(0, 256, 1, 1)), NULL);
    add_sides(suite, label("TERM-4 TERM-6", "A carry through 20 FFs.", "carry-20"), true,
              long_stream(0x7F, 20, 0xFF, 0));
    add_sides(suite, label("TERM-4 TERM-6", "A carry through 1,100 FFs.", "carry-1100"), true,
              long_stream(0x7F, 1100, 0xFF, 0));
    for (size_t i = 0; i < COUNT_OF(ODD_STATES); i++)
        add_sides(suite,
                  label(ODD_STATES[i].clauses, ODD_STATES[i].about, "%s", ODD_STATES[i].name),
                  ODD_STATES[i].good,
                  parse("{'body':'%s','low':%" D ",'range':%" D "}", ODD_STATES[i].body,
                        ODD_STATES[i].low, ODD_STATES[i].range));
    add_random(suite, "join", 100, 6, "TERM-6 TERM-4");
    add_faults(suite, join("fb", stream_of(PAIRS[1].one), stream_of(PAIRS[1].other)));
}
