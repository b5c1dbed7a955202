/* Chapter 5. */
#include <stdlib.h>

#include "suite.h"
#include "support/names.h"

static json_t *each_twice(const json_t *list)
{
    json_t *twice = json_array();

    for (size_t i = 0; i < 2 * json_array_size(list); i++)
        append(twice, item(list, i / 2));
    return twice;
}

/* One stream for uni, and otherwise a pair that holds the same symbols twice. */
static json_t *mirrored(const char *layout, const char *tables, const json_t *pass)
{
    if (has_word("uni", layout))
        return frame_of(layout, 1, parse("[%s]", tables), json_deep_copy(pass));
    return frame_of(layout, 2, parse("[%s]", tables),
                    json_pack("{s:o, s:o}", "symbols", each_twice(json_object_get(pass, "symbols")),
                              "indexes", each_twice(json_object_get(pass, "indexes"))));
}

static void add_in_each_layout(json_t *suite, struct label each, const char *tables, json_t *pass)
{
    for (const char *const *layout = LAYOUT_NAMES; *layout != NULL; layout++)
        add_round_trip(suite, label(each.clauses, each.about, "%s-%s", each.name, *layout),
                       mirrored(*layout, tables, pass));
    json_decref(pass);
}

/* ---- States on the edge of a rule --------------------------------------- */

#define ODD "{'offset':-1,'cdf':[0,7001,40013,65003,65536]}"
#define BYTES "{'offset':0,'cdf':[0,256,512,513,65535,65536]}," ODD
#define TO_ONE "{'offset':0,'cdf':[0,254,257,65536]},{'offset':0,'cdf':[0,43691,55000,65536]}," ODD

/* A long escape at the end brings the lowest bits of the state into the stream. */
/* clang-format off */
static const struct {
    const char *name, *clauses, *about, *tables, *symbols, *indexes;
} CORNERS[] = {
    {"first-range", "AC-1", "The first range is 2^32 - 1, so the upper half starts below 1/2.",
     "{'offset':0,'cdf':[0,32768,65536,65536]}", "1,0,0,0,0,0,0,0,0,0", "0,0,0,0,0,0,0,0,0,0"},
    {"exact-product", "AC-2", "Slots whose cuts differ from (range >> 16) * c.", ODD,
     "0,1,0,-1,1,1,0,0,-1,1,0,1,1,0,0,999999", "0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0"},
    {"range-2-24", "AC-4", "The range is exactly 2^24, and is left alone.", BYTES,
     "1,0,1,1,0,-1,1,0,0,999999", "0,1,1,1,1,1,1,1,1,1"},
    {"ends-at-range-2-24", "AC-4 TERM-3", "The stream ends with a range of exactly 2^24.", BYTES,
     "1", "0"},
    {"ends-on-exact-fit", "AC-4 TERM-3", "The final interval is [0, 2^24), so one byte is enough.",
     "{'offset':0,'cdf':[0,24929,65536]},{'offset':0,'cdf':[0,673,65536]}", "0,0", "0,1"},
    {"range-below-2-24", "AC-4", "The range is 2^24 - 1, so a byte is shifted out.", BYTES,
     "0,0,1,1,0,-1,1,0,0,999999", "0,1,1,1,1,1,1,1,1,1"},
    {"ends-below-range-2-24", "AC-4", "The last symbol leaves a range of 2^24 - 1.", BYTES,
     "0", "0"},
    {"two-shifts", "AC-4", "The narrowest slot shifts out two bytes at once.", BYTES,
     "1,2,2,0,2,2", "1,0,0,1,0,0"},
    {"low-2-32", "AC-3", "low reaches exactly 2^32, which carries.", TO_ONE, "1,1,0,999999",
     "0,1,2,2"},
    {"low-below-2-32", "AC-3", "low reaches 2^32 - 1, which does not carry.",
     "{'offset':0,'cdf':[0,254,257,65536]},{'offset':0,'cdf':[0,1268,65536,65536]},"
     "{'offset':0,'cdf':[0,43260,60000,65536]}", "1,1,1,999999", "0,1,2,2"},
    {"ends-at-low-2-32", "AC-3 TERM-2", "The last symbol brings low to exactly 2^32.", TO_ONE,
     "1,1", "0,1"},
    {"ends-at-high-2-32", "TERM-2 AC-2", "The stream ends with v = 1 exactly.", TO_ONE, "1,0", "0,1"},
    {"code-on-cut", "AC-2", "code equals a slot's lower cut.", ODD,
     "0,1,1,-1,-1,-1,-1,-1,-1,-1,-1,-1,-1,-1,-1,-1,-1", "0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0,0"},
    {"code-below-cut", "AC-2", "code is one below a slot's upper cut.",
     ODD ",{'offset':0,'cdf':[0,65533,65536,65536]}", "0,1,0,1,1,1,1", "0,0,0,1,1,1,1"},
    {"all-zero-bytes", "FRAME-8 AC-2", "Every byte of the stream is 00.", BYTES, "0,0,0,0,0",
     "0,0,0,0,0"},
    {"no-bits", "AC-2", "A slot that holds the whole range costs nothing.",
     "{'offset':7,'cdf':[0,65536,65536]}", "7,7,7", "0,0,0"},
};
/* clang-format on */

static void add_corners(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(CORNERS); i++) {
        json_t *pass =
            parse("{'symbols':[%s],'indexes':[%s]}", CORNERS[i].symbols, CORNERS[i].indexes);
        json_t *request = mirrored("uni", CORNERS[i].tables, pass);

        add_in_each_layout(suite,
                           label(CORNERS[i].clauses, CORNERS[i].about, "%s", CORNERS[i].name),
                           CORNERS[i].tables, pass);
        add_twisted(suite,
                    label("FRAME-6 TERM-2", "T is V, in a state on the edge of a rule.",
                          "%s-t-is-v", CORNERS[i].name),
                    VALID, request, (struct twist){.choice = T_HIGHEST, .tail = "ffffff"});
    }
}

/* ---- Long carries ------------------------------------------------------- */

#define STEERING                                                                                   \
    "{'offset':0,'cdf':[0,6007,13001,19013,26003,32009,39019,45007,52009,59009,65536,65536]}"

/* The symbols of the stream 80, `zeros` bytes of 00, 55. While their interval
 * straddles 1/2 the encoder writes 7F FF FF ..., which a carry then turns over. */
static json_t *steered(size_t zeros, size_t count)
{
    json_t *row = parse(STEERING);
    uint32_t cdf[12];
    const struct table table = {0, COUNT_OF(cdf), cdf};
    uint8_t *target = allocate(zeros + 2, 1);
    json_t *symbols = json_array();
    struct decoder d;

    for (size_t s = 0; s < COUNT_OF(cdf); s++)
        cdf[s] = (uint32_t)item(json_object_get(row, "cdf"), s);
    target[0] = 0x80;
    target[zeros + 1] = 0x55;
    (void)bdp_start_decoder(&d, (struct source){{target, zeros + 2}, FORWARD});
    for (size_t i = 0; i < count; i++) {
        int32_t x = 0;

        (void)bdp_get_value(&d, &table, &x);
        append(symbols, x);
    }
    free(target);
    json_decref(row);
    return pass_of(symbols);
}

/* The first count of symbols from `count` on after which the canonical T carries. */
static json_t *ending_in_carry(const char *layout, size_t count)
{
    for (;; count++) {
        json_t *pass = steered(count, count);
        json_t *request = mirrored(layout, STEERING, pass);
        json_t *code = forge(request, &(struct twist){.traits = CARRYING});

        json_decref(pass);
        if (code != NULL) {
            json_decref(code);
            return request;
        }
        json_decref(request);
    }
}

/* A symbol takes a little over 0.4 byte. */
static void add_carries(json_t *suite)
{
    static const size_t RUNS[] = {1, 2, 5, 9, 20, 300};

    for (size_t i = 0; i < COUNT_OF(RUNS); i++) {
        const size_t count = RUNS[i] * 5 / 2;

        add_in_each_layout(
            suite, label("AC-3", "A carry turns a run of FF into 00.", "carry-%zu", RUNS[i]),
            STEERING, steered(RUNS[i] + 3, count + 20));
        for (const char *const *layout = LAYOUT_NAMES; *layout != NULL; layout++)
            add_round_trip(suite,
                           label("TERM-4 AC-3", "The terminator carries through a run of FF.",
                                 "final-carry-%zu-%s", RUNS[i], *layout),
                           ending_in_carry(*layout, count + 2));
    }
    add_in_each_layout(suite, label("AC-3", "A run of FF that no carry reaches.", "ff-run-stays"),
                       STEERING, steered(40, 61));
}

/* ---- The first four bytes ----------------------------------------------- */

/* The top of the first interval is FF FF FF FE .., and these tables stay there.
 * Raising that FE adds 2^32 to `code` after four shifts, so a decoder that lacks
 * AC-6 and clamps its slot or its code, or wraps at 32 bits, ends as if nothing had happened. */
static void add_stream_starts(json_t *suite, const char *layout, size_t stream)
{
    static const char *const TOPS[][3] = {
        {"escape", "{'offset':5,'cdf':[0,65535,65536]}", "0,0,0,5,5,0"},
        {"slot", "{'offset':0,'cdf':[0,65535,65536,65536]}", "1,1,1,0,0,1"},
        {"wide-slot", "{'offset':0,'cdf':[0,61440,65536,65536]}", "1,1,1,1,1,1,1,1,1,1,1,1,1,0"},
    };
    const char *side = stream == 0 ? "forward" : "backward";

    for (size_t i = 0; i < COUNT_OF(TOPS); i++) {
        json_t *pass = pass_of(parse("[%s]", TOPS[i][2]));
        json_t *request = mirrored(layout, TOPS[i][1], pass);

        if (stream == 0)
            add_round_trip(suite,
                           label("AC-6", "A stream starts with FF FF FF FE.",
                                 "starts-below-all-ff-%s-%s", TOPS[i][0], layout),
                           json_incref(request));
        add_twisted(suite,
                    label("AC-6", "A stream starts with FF FF FF FF, and is sound otherwise.",
                          "starts-all-ff-%s-%s-%s", TOPS[i][0], side, layout),
                    INVALID, request, (struct twist){.stream = stream, .all_ff = true});
        json_decref(pass);
    }
}

void add_coder_cases(json_t *suite)
{
    add_corners(suite);
    add_carries(suite);
    add_escape_cases(suite);
    add_stream_starts(suite, "uni", 0);
    for (size_t stream = 0; stream < 2; stream++) {
        add_stream_starts(suite, "fb", stream);
        add_stream_starts(suite, "fr", stream);
    }
    add_refused(suite, label("AC-6", "A stream of no symbols is FF FF FF FF.", "all-ff-no-symbols"),
                decoding_of(frame_of("uni", 1, json_array(), pass_of(json_array())),
                            json_string("20ffffffff")));
}
