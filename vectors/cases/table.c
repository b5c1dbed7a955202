/* Chapter 4. */
#include "suite.h"

#define GOOD "{'offset':0,'cdf':[0,20000,50000,65536]}"

struct use {
    const char *name, *clauses, *about, *tables, *symbols;
};

/* clang-format off */
static const struct use WELL_FORMED[] = {
    {"three-entries", "TAB-1", "The shortest cdf.", "{'offset':4,'cdf':[0,50000,65536]}", "4,5,4,3"},
    {"empty-first-slots", "TAB-4", "The first slots are empty, and code is 0.",
     "{'offset':0,'cdf':[0,0,0,40000,65536]}", "2,2,2,2"},
    {"empty-middle-slots", "TAB-4", "Empty slots lie just below the one that is coded.",
     "{'offset':0,'cdf':[0,9,9,9,40000,65536]}", "3,0,0,0,1,2,3"},
    {"empty-last-slots", "TAB-4", "The last slots and the escape are empty.",
     "{'offset':0,'cdf':[0,9,65536,65536,65536,65536]}", "1,0,1,1"},
    {"escape-is-no-value", "TAB-4", "The value after the last slot's is escaped.", GOOD, "1,2,1"},
    {"below-the-table", "TAB-4", "Values just below the offset are escaped.", GOOD, "-1,-2,-3,-4"},
    {"greatest-offset", "TAB-3", "The only value is 2^31 - 1; the escape has none.",
     "{'offset':2147483647,'cdf':[0,50000,65536]}", "2147483647,-2147483648,2147483646"},
    {"greatest-values", "TAB-3", "The last value is 2^31 - 1.",
     "{'offset':2147483645,'cdf':[0,9,99,50000,65536]}", "2147483647,2147483645,-2147483648"},
    {"least-offset", "TAB-3", "The first value is -2^31, and x - offset passes 2^31.",
     "{'offset':-2147483648,'cdf':[0,9,50000,65536]}", "-2147483648,2147483647,-2147483647,0"},
    {"no-tables", "TAB-5", "No symbols need no tables.", "", ""},
    {"unused-tables", "TAB-5", "Tables that nothing uses are fine.", GOOD "," GOOD, "1"},
};

/* Only sound slots are used, so a coder that does not check gets through. */
static const struct use MALFORMED[] = {
    {"cdf-of-two", "TAB-1", "A cdf has only the escape.", "{'offset':0,'cdf':[0,65536]}", "3"},
    {"cdf-starts-at-1", "TAB-2", "A cdf starts at 1.", "{'offset':0,'cdf':[1,9,50000,65536]}", "1"},
    {"cdf-falls", "TAB-2", "A cdf falls by 1.", "{'offset':0,'cdf':[0,30000,40000,39999,65536]}", "0"},
    {"cdf-ends-low", "TAB-2", "A cdf ends at 65535.", "{'offset':0,'cdf':[0,50000,65535]}", "0"},
    {"cdf-ends-high", "TAB-2", "A cdf ends at 65537.", "{'offset':0,'cdf':[0,50000,65537]}", "0"},
    {"cdf-of-15-bits", "TAB-2", "A cdf ends at 32768.", "{'offset':0,'cdf':[0,20000,32768]}", "0"},
    {"value-too-high", "TAB-3", "The last value is 2^31.",
     "{'offset':2147483646,'cdf':[0,20000,40000,60000,65536]}", "2147483646"},
    {"offset-too-low", "TAB-3", "The first value is -2^31 - 1.",
     "{'offset':-2147483649,'cdf':[0,20000,40000,65536]}", "-2147483648"},
    {"no-symbols-bad-table", "TAB-2", "A cdf falls, in a frame with no symbols.",
     "{'offset':0,'cdf':[0,9,8,65536]}", ""},
    {"bad-table-between", "TAB-2", "The second of three tables falls.",
     GOOD ",{'offset':0,'cdf':[0,9,8,65536]}," GOOD, "1"},
};
/* clang-format on */

static json_t *request_for(const struct use *use)
{
    return frame_of("uni", 1, parse("[%s]", use->tables), pass_of(parse("[%s]", use->symbols)));
}

/* The two tables are alike, so the frame is sound whichever a bad index is taken for. */
static void add_bad_index(json_t *suite, const char *name, int64_t index)
{
    const struct label bad = label("TAB-5", "A table index names no table.", "index-%s", name);
    json_t *request = frame_of("fb", 2, parse("[" GOOD "," GOOD "]"), pass_of(parse("[1,0,1,1]")));
    json_t *code = forge(request, &(struct twist){0});

    with(request, "{'passes':[{'symbols':[1,0,1,1],'indexes':[0,1,0,%" D "]}]}", index);
    add_refused(suite, bad, json_incref(request));
    add_refused(suite, bad, decoding_of(request, code));
}

static void add_many_tables(json_t *suite)
{
    json_t *tables = json_array();

    for (int t = 0; t < 300; t++)
        json_array_append_new(tables, parse("{'offset':%d,'cdf':[0,%d,65536]}", t, 99 + 200 * t));
    add_round_trip(suite, label("TAB-5", "Table indexes pass 127 and 255.", "300-tables"),
                   frame_of("fr", 2, tables,
                            parse("{'symbols':[0,127,128,255,256,299,0],"
                                  "'indexes':[0,127,128,255,256,299,256]}")));
}

static void add_many_slots(json_t *suite)
{
    json_t *cdf = json_array();

    for (int s = 0; s <= 600; s++)
        append(cdf, s * CDF_TOTAL / 600);
    add_round_trip(suite, label("TAB-4", "Slots pass 127 and 255.", "600-slots"),
                   frame_of("fr", 2, json_pack("[{s:i, s:o}]", "offset", -300, "cdf", cdf),
                            pass_of(parse("[-300,-173,-172,-45,-44,0,211,212,298,299,-301]"))));
}

void add_table_cases(json_t *suite)
{
    for (const struct use *use = WELL_FORMED; use < WELL_FORMED + COUNT_OF(WELL_FORMED); use++)
        add_round_trip(suite, label(use->clauses, use->about, "%s", use->name), request_for(use));
    add_many_tables(suite);
    add_many_slots(suite);

    for (const struct use *use = MALFORMED; use < MALFORMED + COUNT_OF(MALFORMED); use++)
        add_refused_both_ways(suite, label(use->clauses, use->about, "%s", use->name),
                              request_for(use));
    add_refused_both_ways(
        suite, label("TAB-2", "A cdf falls, in a frame with no passes.", "no-passes-bad-table"),
        with(frame_of("uni", 1, parse("[{'offset':0,'cdf':[0,9,8,65536]}]"), json_object()),
             "{'passes':[]}"));
    add_bad_index(suite, "is-count", 2);
    add_bad_index(suite, "negative", -1);
    add_bad_index(suite, "wraps-8", 256);
    add_bad_index(suite, "wraps-16", 65536);
    add_bad_index(suite, "wraps-32", ONE);
    add_refused(suite, label("TAB-5", "There is a symbol, and no table.", "index-without-tables"),
                frame_of("uni", 1, json_array(), pass_of(parse("[0]"))));
    add_faults(suite, frame_of("fb", 2, parse("[" GOOD "]"), pass_of(parse("[1,0,1]"))));
}
