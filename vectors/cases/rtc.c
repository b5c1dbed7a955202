/* Chapter 2. */
#include "suite.h"

static json_t *rtc(const char *sizes, int64_t bound)
{
    return parse("{'op':'rtc.encode','sizes':[%s],'bound':%" D "}", sizes, bound);
}

/* clang-format off */
static const struct {
    const char *name, *clauses, *about, *sizes;
    int64_t bound;
} LISTS[] = {
    {"ties", "RTC-1 RTC-2", "Ties at every level give x = 1.", "7,7,3,7,7,2,7,7", 8},
    {"rising", "RTC-2 RTC-1", "Every x is 0.", "1,2,3,4,5,6,7,8", 9},
    {"falling", "RTC-2 RTC-1", "Every x is 1.", "8,7,6,5,4,3,2,1", 9},
    {"flat-subtrees", "RTC-2", "Nodes that equal b_min take no bits.", "4,4,4,4,4,4,9,4", 100},
    {"node-order", "RTC-2", "Nodes are coded level by level, not depth first.",
     "11,40,23,5,61,17,33,52,8,29,47,2,58,36,14,44", 64},
    {"b-min-just-below", "RTC-2", "b_min is a_1 - 1.", "999,1000,1000,999", 1001},
    {"zeros", "RTC-2 BITS-3", "All sizes are 0, so b_min is pack(0, 0).", "0,0,0,0", 10},
    {"zeros-no-bits", "RTC-2", "With T = 1 there are no bits at all.", "0,0", 1},
    {"above-2-31", "RTC-2", "Sizes pass 2^31.", "2147483648,5,4294967295,2147483647", 4294967296},
    {"above-2-32", "RTC-2", "Sizes pass 2^32.", "4294967296,4294967297,1,8589934592", 8589934593},
    {"near-2-53", "RTC-2", "Sizes are as large as the protocol allows.",
     "9007199254740990,9007199254740989,0,9007199254740987", PROTOCOL_MAX},
    {"equal-2", "RTC-4 RTC-2", "Two equal sizes lower b_min by one.", "5,5", 8},
    {"equal-8", "RTC-4 RTC-2", "Eight equal sizes lower b_min by one.", "9,9,9,9,9,9,9,9", 10},
    {"equal-ones", "RTC-4 RTC-2", "Sizes of 1 give b_min = 0.", "1,1,1,1", 2},
    {"equal-but-last", "RTC-4 RTC-2", "Only the last size is larger.", "6,6,6,7", 8},
    {"equal-but-first", "RTC-4 RTC-2", "Only the first size is larger.", "7,6,6,6", 8},
    {"equal-but-second", "RTC-4 RTC-2", "Only the second size is larger.", "6,7,6,6", 8},
    {"equal-padded", "RTC-6 RTC-4", "Equal sizes are padded with the lowered b_min.", "5,5,5", 8},
    {"equal-padded-5", "RTC-6 RTC-4", "The padding holds a flat subtree.", "3,3,3,3,3", 4},
    {"zeros-padded", "RTC-6", "Three zeros.", "0,0,0", 4},
    {"padding-is-b-min", "RTC-6", "The padding is neither 0 nor the last size.", "4,9,7", 16},
    {"one-size", "RTC-5", "One size is only pack(size, T).", "5", 8},
    {"one-zero", "RTC-5", "One size of 0.", "0", 8},
    {"one-size-no-bits", "RTC-5", "One size with T = 1 takes no bits.", "0", 1},
    {"one-size-greatest", "RTC-5", "One size of T - 1.", "999", 1000},
};
/* clang-format on */

static void add_small_trees(json_t *suite)
{
    for (int i = 0; i < 16; i++) {
        const struct label pair =
            label("RTC-2 RTC-1", "Every pair below 4.", "%d,%d", i / 4, i % 4);

        add_round_trip(suite, label(pair.clauses, pair.about, "pair-%d-%d", i / 4, i % 4),
                       rtc(pair.name, 4));
    }
}

static void add_counts(json_t *suite)
{
    static const size_t COUNTS[] = {3,  4,  5,  6,  7,  8,   9,   15,  16,
                                    17, 31, 32, 33, 64, 255, 256, 257, 1024};

    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        const struct label counted =
            label("RTC-2 RTC-1", "Sizes like those of a real frame.", "count-%zu", COUNTS[i]);
        struct random random = random_for(counted.name);
        json_t *sizes = json_array();

        for (size_t j = 0; j < COUNTS[i]; j++)
            append(sizes, draw(&random, 70, 130));
        add_round_trip(suite, counted, with_value(rtc("", 1000), "sizes", sizes));
    }
}

static void add_refusals(json_t *suite)
{
    static const char *const OUTSIDE[][2] = {
        {"first-size-is-bound", "8,1,2,3"}, {"last-size-is-bound", "1,2,3,8"},
        {"only-size-is-bound", "8"},        {"size-above-bound", "1,9"},
        {"first-size-negative", "-1,2"},    {"only-size-negative", "-1"},
        {"size-wraps", "1,4294967298"}};

    for (size_t i = 0; i < COUNT_OF(OUTSIDE); i++)
        add_refused(suite, label("RTC-7", "A size is outside 0..T-1.", "%s", OUTSIDE[i][0]),
                    rtc(OUTSIDE[i][1], 8));
    add_refused(suite, label("RTC-7", "There are no sizes.", "no-sizes"), rtc("", 8));
    add_refused(suite, label("BITS-2", "There are no bits.", "no-bits"),
                decoding_of(rtc("0,0", 8), json_string("")));
    add_twisted(suite, label("BITS-2 RTC-5", "One size lacks its last bit.", "one-size-cut"),
                INVALID, rtc("7", 8), (struct twist){.cut = 1});
    add_twisted(suite, label("BITS-2", "The bits end before an x of 0.", "x-missing"), INVALID,
                rtc("2,3", 8), (struct twist){.cut = 1, .cut_zeros = true});
    add_twisted(suite,
                label("RTC-6", "A padding leaf equals the equal sizes.", "padding-leaf-is-size"),
                INVALID, rtc("5,5,5", 8), (struct twist){.raised_leaf = 1});
    add_twisted(suite, label("RTC-6", "The first of 7 padding leaves is raised.", "padding-1-of-7"),
                INVALID, rtc("2,3,4,5,6,7,2,3,4", 8), (struct twist){.raised_leaf = 1});
    add_twisted(suite, label("RTC-6", "The last of 7 padding leaves is raised.", "padding-7-of-7"),
                INVALID, rtc("2,3,4,5,6,7,2,3,4", 8), (struct twist){.raised_leaf = -1});
    add_refused(suite, label("RTC-6", "The largest leaf is padding.", "padding-leaf-is-largest"),
                with(decoding_of(rtc("2,3,2,7", 8), NULL), "{'count':3}"));
    add_refused(suite,
                label("RTC-6", "The middle of 3 padding leaves is raised.", "padding-2-of-3"),
                with(decoding_of(rtc("2,3,2,7,5,2,3,2", 8), NULL), "{'count':5}"));
    add_faults(suite, rtc("0,0", 1));
}

void add_rtc_cases(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(LISTS); i++)
        add_round_trip(suite, label(LISTS[i].clauses, LISTS[i].about, "%s", LISTS[i].name),
                       rtc(LISTS[i].sizes, LISTS[i].bound));
    add_small_trees(suite);
    add_counts(suite);
    add_random(suite, "rtc.encode", 30, 16, "RTC-2 RTC-1");
    add_recipes(suite, INDEX_RECIPES, "rtc.decode", "", json_object());
    add_twisted(suite, label("RTC-4", "A loose b_min, with no padding.", "loose-unpadded"), VALID,
                rtc("5,9,7,9", 16), (struct twist){.looseness = 2});
    add_twisted(suite, label("RTC-4 RTC-6", "The padding is the loose b_min.", "loose-padded"),
                VALID, rtc("5,9,7,9,6", 16), (struct twist){.looseness = 2});
    add_twisted(suite, label("RTC-4", "Equal sizes over a loose b_min.", "loose-equal"), VALID,
                rtc("9,9,9,9", 16), (struct twist){.looseness = 3});
    add_twisted(suite,
                label("RTC-5 BITS-2", "No b_min is read after one size.", "one-size-trailing"),
                VALID, rtc("5", 8), (struct twist){.tail = "0110"});
    add_refusals(suite);
}
