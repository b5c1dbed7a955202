/* Chapter 8. */
#include "suite.h"
#include "support/names.h"

#define TABLES                                                                                     \
    "[{'offset':-1,'cdf':[0,9000,52000,64000,65536]},{'offset':0,'cdf':[0,21001,43003,65000,"      \
    "65536]}]"

/* Random symbols in passes of the lengths that `lengths` lists. */
static json_t *drawn(const char *name, const char *lengths, json_t *fixed)
{
    struct random random = random_for(name);
    json_t *request = frame_of("fr", 1, parse(TABLES), json_object());
    json_t *list = parse("[%s]", lengths);
    json_t *passes = json_array();

    for (size_t i = 0; i < json_array_size(list); i++)
        json_array_append_new(
            passes, draw_pass(&random, json_object_get(request, "tables"), (size_t)item(list, i)));
    json_decref(list);
    json_object_update_new(request, fixed);
    return with_value(request, "passes", passes);
}

static void add_arrangements(json_t *suite)
{
    for (int i = 0; i < 3 * 4 * 2 * 2; i++) {
        const char *layout = LAYOUT_NAMES[i / 16];
        const char *index = INDEX_NAMES[i / 4 % 4];
        const char *split = SPLIT_NAMES[i / 2 % 2];
        const int streams = 5 + i % 2;
        const struct label each = label(
            streams % 2 != 0 && i >= 16 ? "FRAME-3 FRAME-2 FRAME-4" : "FRAME-2 FRAME-4 FRAME-1",
            "Every layout, index code and split.", "%s-%s-%s-%d", layout, index, split, streams);

        add_round_trip(suite, each,
                       drawn(each.name, "14,9",
                             parse("{'layout':'%s','index':'%s','split':'%s','streams':%d}", layout,
                                   index, split, streams)));
    }
}

/* clang-format off */
static const struct {
    const char *name, *about;
    int streams;
    const char *lengths;
} SPLITS[] = {
    {"no-passes", "With no passes, every stream is still terminated.", 3, ""},
    {"empty-pass", "One pass of no symbols.", 2, "0"},
    {"empty-passes-around", "Empty passes come first, between and last.", 3, "0,4,0,0,5,0"},
    {"1-in-1", "One symbol in one stream.", 1, "1"},
    {"1-in-2", "One symbol goes to the last stream in blocks, and else to the first.", 2, "1"},
    {"1-in-8", "One symbol in eight streams.", 8, "1"},
    {"3-in-7", "Fewer symbols than streams.", 7, "3"},
    {"10-in-3", "The longer block is the last.", 3, "10"},
    {"10-in-4", "Long and short blocks take turns.", 4, "10"},
    {"12-in-4", "The streams divide the pass.", 4, "12"},
    {"passes-restart", "Each pass starts again at stream 0.", 3, "4,5,1,7"},
    {"single-symbols", "Twelve passes of one symbol.", 3, "1,1,1,1,1,1,1,1,1,1,1,1"},
    {"one-stream-passes", "A stream stays open across passes.", 1, "3,4,5"},
    {"2-in-98", "In floating point, 49 * (2 / 98) falls short of 1.", 98, "2"},
    {"49-in-49", "In floating point, (1 / 49) * 49 falls short of 1.", 49, "49"},
    {"300-in-257", "Stream numbers pass 255.", 257, "300"},
    {"600-in-515", "Segment numbers pass 255.", 515, "600"},
    {"long-streams", "Segments pass 255 bytes.", 3, "900"},
};
/* clang-format on */

static void add_splits(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(SPLITS); i++) {
        for (const char *const *split = SPLIT_NAMES; *split != NULL; split++) {
            const struct label each =
                label("FRAME-5 FRAME-4", SPLITS[i].about, "%s-%s", SPLITS[i].name, *split);

            add_round_trip(suite, each,
                           drawn(each.name, SPLITS[i].lengths,
                                 parse("{'index':'rtc','split':'%s','streams':%d}", *split,
                                       SPLITS[i].streams)));
        }
    }
}

/* clang-format off */
static const struct recipe ENDINGS[] = {
    {"frame.decode", "ends-renormalized", CANONICAL, "TERM-3 FRAME-6 FRAME-7",
     "The stream needs the extra renormalization.", {.traits = RENORMALIZED}},
    {"frame.decode", "ends-renormalized-carrying", CANONICAL, "TERM-3 TERM-4 FRAME-6",
     "T carries into the byte of the extra renormalization.", {.traits = RENORMALIZED | CARRYING}},
    {"frame.decode", "ends-carrying", CANONICAL, "TERM-4 FRAME-6", "The canonical T carries.",
     {.traits = NOT_RENORMALIZED | CARRYING}},
    {"frame.decode", "ends-without-choice", CANONICAL, "TERM-3 FRAME-6",
     "V = U, so nothing more is shifted out.", {.traits = ONE_CHOICE}},
    {"frame.decode", "ends-sharing", CANONICAL, "FRAME-7 TERM-7", "The pair shares a byte.",
     {.traits = SHARING | NOT_RENORMALIZED}},
    {"frame.decode", "ends-apart", CANONICAL, "FRAME-7 TERM-7", "The pair cannot share a byte.",
     {.traits = APART}},
    {0},
};

/* Where a stream can lie: first, last or between; alone, or on either side of a pair. */
static const struct place {
    const char *layout;
    size_t stream, streams;
    bool paired;
} PLACES[] = {
    {"uni", 0, 1, false}, {"uni", 1, 3, false}, {"uni", 1, 2, false},
    {"fb", 0, 2, true}, {"fb", 3, 4, true}, {"fb", 2, 3, false},
    {"fr", 2, 4, true}, {"fr", 1, 2, true}, {"fr", 3, 5, true}, {"fr", 4, 5, false},
};
/* clang-format on */

/* Zeros follow a lone stream, and with them U - 1 gives other symbols. */
static bool suits(const struct twist *twist, const struct place *place)
{
    const bool needs_partner = twist->share || twist->choice == T_CROSSING ||
                               twist->choice == T_BELOW ||
                               (twist->traits & (SHARING | APART)) != 0 ||
                               (twist->choice == T_LOWEST && twist->slack == 0);

    return place->paired ? twist->slack != -1 : !needs_partner;
}

static void add_in_each_place(json_t *suite, const struct recipe *recipes)
{
    for (const struct recipe *recipe = recipes; recipe->name != NULL; recipe++) {
        for (const struct place *place = PLACES; place < PLACES + COUNT_OF(PLACES); place++) {
            char variant[64];

            snprintf(variant, sizeof variant, "%s-%zu-of-%zu", place->layout, place->stream,
                     place->streams);
            if (has_word(recipe->ops, "frame.decode") && suits(&recipe->twist, place))
                add_found(suite, recipe, "frame.decode", variant, place->stream,
                          parse("{'layout':'%s','streams':%zu}", place->layout, place->streams));
        }
    }
}

/* clang-format off */
/* Frames of no symbols, with i32 or gamma. Such a stream ends in one byte, 00 to FE. */
static const struct {
    const char *name, *clauses, *about, *layout, *index;
    size_t streams;
    const char *hex;
    int used; /* 0 if invalid */
} IDLE[] = {
    {"fe", "FRAME-6", "A stream of no symbols ends in V = FE.", "uni", "gamma", 1, "80fe", 2},
    {"shared-fe", "FRAME-7", "One byte, FE, ends two streams.", "fb", "gamma", 2, "80fe", 2},
    {"shared-7f", "FRAME-7", "One byte is 7F, and FE reversed.", "fr", "gamma", 2, "807f", 2},
    {"unshared", "FRAME-7", "Two streams take a byte each.", "fr", "gamma", 2, "40fe7f", 3},
    {"ff", "FRAME-6", "A stream of no symbols ends in FF.", "uni", "gamma", 1, "80ff", 0},
    {"last-ff", "FRAME-6", "The last of three ends in FF.", "uni", "gamma", 3, "e00000ff", 0},
    {"forward-ff", "FRAME-6", "The forward stream ends in FF.", "fr", "gamma", 2, "40ff00", 0},
    {"backward-ff", "FRAME-6", "The backward stream ends in FF.", "fb", "gamma", 2, "4000ff", 0},
    {"two-bytes", "FRAME-7", "A stream of no symbols has two bytes.", "uni", "gamma", 1, "400000", 0},
    {"absent-partner", "FRAME-7 FRAME-3", "The odd stream's segment has room for a partner.",
     "fb", "gamma", 3, "a0000000", 0},
    {"three-bytes", "FRAME-7", "A pair of no symbols has three bytes.", "fb", "gamma", 2,
     "60000000", 0},
    {"two-spare-bytes", "FRAME-7", "A stream of no symbols has three bytes.", "uni", "gamma", 1,
     "60000000", 0},
    {"four-bytes", "FRAME-7", "A pair of no symbols has four bytes.", "fr", "gamma", 2,
     "2000000000", 0},
    {"far-ff", "FRAME-6", "Of 34 streams, only the last is at fault.", "fr", "gamma", 34,
     "ffff40" "00000000000000000000000000000000" "00ff", 0},
    {"far-spare-byte", "FRAME-7", "Of 19 segments, only the last is at fault.", "uni", "gamma", 19,
     "ffffd0" "000000000000000000000000000000000000" "0000", 0},
    {"sizes-trade", "FRAME-7", "The total would suit two pairs, but one has three bytes.", "fb",
     "gamma", 4, "7000000000", 0},
    {"no-bytes", "BITS-2 FRAME-4", "There are no bytes.", "uni", "gamma", 1, "", 0},
    {"index-cut", "BITS-2 FRAME-4", "The data ends inside the index.", "uni", "i32", 1, "010000", 0},
    {"index-cut-gamma", "BITS-2 FRAME-4", "The index holds 8 sizes of 9.", "uni", "gamma", 9, "ff", 0},
    {"index-alone", "FRAME-4", "Only the index is there.", "uni", "gamma", 1, "80", 0},
    {"segment-missing", "FRAME-4", "The last segment is missing.", "uni", "gamma", 2, "c000", 0},
    {"empty-segment", "IDX-1", "A segment has no bytes.", "fb", "i32", 2, "00000000", 0},
    {"huge-segment", "FRAME-4", "A segment claims 2^31 - 1 bytes.", "uni", "i32", 1, "ffffff7f00", 0},
    {"size-wraps-16", "FRAME-4", "A size is 1 modulo 2^16.", "uni", "i32", 1, "0100010000", 0},
    {"size-wraps-30", "FRAME-4", "A size is 1 modulo 2^30.", "uni", "i32", 1, "0100004000", 0},
    {"size-wraps-31", "IDX-2", "A size is 1 modulo 2^31.", "uni", "i32", 1, "0100008000", 0},
    {"sum-wraps", "IDX-2", "The sum is 1 modulo 2^32.", "uni", "i32", 2, "ffffffff020000000000", 0},
};
/* clang-format on */

static void add_idle_frames(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(IDLE); i++) {
        const struct label each = label(IDLE[i].clauses, IDLE[i].about, "idle-%s", IDLE[i].name);
        json_t *request =
            with(frame_of(IDLE[i].layout, IDLE[i].streams, json_array(), json_object()),
                 "{'index':'%s','passes':[]}", IDLE[i].index);

        request = decoding_of(request, json_string(IDLE[i].hex));
        if (IDLE[i].used > 0)
            add_valid(suite, each, request, parse("{'symbols':[],'used':%d}", IDLE[i].used));
        else
            add_refused(suite, each, request);
    }
}

static void add_unknown_key(json_t *suite)
{
    json_t *request = with(frame_of("fr", 4, parse(TABLES), pass_of(parse("[0,1,-1,0,0,2,0,0,1]"))),
                           "{'index':'rtc','remark':{'ignore':['this']}}");

    add_answered(suite, label("PROTO-2", "A key that no operation has is ignored.", "unknown-key"),
                 request, NULL);
}

static void add_many_passes(json_t *suite)
{
    json_t *request = frame_of("fb", 3, parse(TABLES), pass_of(json_array()));

    for (int i = 0; i < 260; i++)
        json_array_append_new(json_object_get(request, "passes"), pass_of(repeated(i % 3 - 1, 2)));
    add_round_trip(suite, label("FRAME-5", "More than 255 passes.", "261-passes"), request);
}

void add_frame_cases(json_t *suite)
{
    add_arrangements(suite);
    add_splits(suite);
    add_many_passes(suite);
    add_unknown_key(suite);
    add_in_each_place(suite, ENDINGS);
    add_random(suite, "frame.encode", 60, 40, "FRAME-4 FRAME-2 FRAME-5 AC-2");
    add_in_each_place(suite, STREAM_RECIPES);
    for (const char *const *code = INDEX_NAMES; *code != NULL; code++)
        add_recipes(suite, INDEX_RECIPES, "frame.decode", *code, parse("{'index':'%s'}", *code));
    add_idle_frames(suite);
}
