/* Chapter 7. */
#include "suite.h"

#define TABLE "{'offset':-1,'cdf':[0,9000,52000,64000,65536]}"

static json_t *mixed(const char *symbols, json_t *raw)
{
    json_t *request = parse("{'op':'mixed.encode','tables':[" TABLE "]}");

    json_object_update_new(request, pass_of(parse("[%s]", symbols)));
    return with_value(request, "raw", raw);
}

static json_t *state(int64_t low, int64_t range)
{
    return parse("{'op':'mixed.terminate','low':%" D ",'range':%" D "}", low, range);
}

static json_t *joined(const char *body, int64_t low, int64_t range, const char *raw)
{
    return parse("{'op':'mixed.join','forward':{'body':'%s','low':%" D ",'range':%" D
                 "},'raw':'%s'}",
                 body, low, range, raw);
}

/* For each s, an interval that is one step exactly, and the two that just miss it. */
static void add_states(json_t *suite)
{
    for (int s = 1; s <= 8; s++) {
        const int64_t step = (int64_t)ONE >> s;

        add_answered(suite, label("MIX-1", "The interval is one step exactly.", "exact-fit-%d", s),
                     state(step, step), parse("{'s':%d,'T':1}", s));
        add_answered(suite, label("MIX-1", "u is just past the step.", "low-past-fit-%d", s),
                     state(step + 1, step), parse("{'s':%d,'T':3}", s + 1));
        add_answered(suite,
                     label("MIX-1", "v is just short of the step.", "high-short-of-fit-%d", s),
                     state(step - 1, step), parse("{'s':%d,'T':2}", s + 1));
    }
    add_answered(suite, label("MIX-1", "The state that an encoder starts in.", "no-symbols"),
                 state(0, UINT32_MAX), parse("{'s':1,'T':0}"));
    add_answered(suite, label("MIX-1", "low and range are both 2^32 - 1.", "greatest"),
                 state(UINT32_MAX, UINT32_MAX), parse("{'s':1,'T':2}"));
    add_answered(suite, label("MIX-2 MIX-1", "Two terminators fit.", "two-fit"),
                 state(1, UINT32_MAX - 1), parse("{'s':2,'T':1}"));
    add_random(suite, "mixed.terminate", 30, 0, "MIX-1");
    add_faults(suite, state(5, 1 << 30));
}

static void add_joins(json_t *suite)
{
    add_answered(suite, label("MIX-1 MIX-3", "T is 2^s, and carries through FF.", "carry"),
                 joined("12ffff", UINT32_MAX, 1 << 30 | 1, "1"), parse("{'hex':'13000001'}"));
    add_answered(suite, label("MIX-1 MIX-3", "T is 2^s - 1, and does not carry.", "no-carry"),
                 joined("ffff", INT64_C(3) << 30, 1 << 30, "1"), parse("{'hex':'ffffc1'}"));
    add_answered(suite, label("MIX-3", "Nine bits of T spill into a second byte.", "nine-bits"),
                 joined("", STEP + 1, STEP, "1100000"), parse("{'hex':'0183'}"));
    add_random(suite, "mixed.join", 30, 12, "MIX-3 MIX-1");
    add_faults(suite, joined("12", 5, 1 << 30, "101"));
}

void add_mixed_cases(json_t *suite)
{
    add_states(suite);
    add_joins(suite);
    add_answered(suite, label("MIX-3", "The example in the specification.", "example"),
                 mixed("1,0,0", json_string("110")), parse("{'hex':'db'}"));
    add_round_trip(suite, label("MIX-3", "No symbols and no raw bits.", "empty"),
                   mixed("", json_string("")));
    for (size_t r = 0; r <= 17; r++) {
        const struct label each =
            label("MIX-3 MIX-5", "Every width of the gap.", "raw-bits-%zu", r);
        struct random random = random_for(each.name);

        add_round_trip(suite, each, mixed("0,1,-1,0,5,0", draw_digits(&random, r, 2)));
    }
    add_random(suite, "mixed.encode", 40, 24, "MIX-3 MIX-1 MIX-4");
    for (const char *const *variant = (const char *const[]){"1", "2", "3", NULL}; *variant;
         variant++)
        add_recipes(suite, STREAM_RECIPES, "mixed.decode", *variant, json_object());
    add_refused(suite, label("MIX-5", "The segment has no bytes.", "no-bytes"),
                decoding_of(mixed("", json_string("")), json_string("")));
    add_refused(suite, label("MIX-5", "The count of raw bits is 3 modulo 2^32.", "count-wraps"),
                with(decoding_of(mixed("0", json_string("101")), NULL), "{'count':4294967299}"));
    add_refused(
        suite, label("AC-6", "The segment starts with FF FF FF FF.", "starts-all-ff"),
        with(decoding_of(mixed("", json_string("")), json_string("ffffffff")), "{'count':31}"));
    add_refused(suite, label("TAB-5", "A table index names no table.", "index-is-count"),
                with(decoding_of(mixed("0", json_string("")), NULL), "{'indexes':[1]}"));
    add_refused(suite, label("TAB-5", "A table index names no table.", "index-is-count"),
                with(mixed("0", json_string("")), "{'indexes':[1]}"));
    add_faults(suite, mixed("0,1", json_string("")));
}
