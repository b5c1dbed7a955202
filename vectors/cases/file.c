/* Chapter 10: files that the forge makes from a request. */
#include "suite.h"

#define TABLE "{'offset':-1,'cdf':[0,9000,52000,64000,65536]}"

/* One int32 frame of one axis with the built-in tables, unless `keys` says otherwise. */
static json_t *file_of(const char *symbols, const char *keys)
{
    json_t *request = parse("{'op':'file.encode','layout':'fr','index':'rtc','split':'interleaved',"
                            "'type':'int32','sequence':false,'streams':[2],'symbols':[%s]}",
                            symbols);

    with(request, "{'shape':[%zu]}", length_at(request, "symbols"));
    return with(request, "{%s}", keys);
}

struct array {
    const char *name, *clauses, *about, *symbols, *keys;
};

/* clang-format off */
static const struct array GOOD[] = {
    {"plain", "FILE-1 FILE-3 FILE-4", "One frame, table 0 for every element.", "0,0,1,0,-1", ""},
    {"indexed", "FILE-8 GAUSS-3", "Built-in tables by index.", "0,3,-200,1", "'indexes':[0,20,63,9]"},
    {"stored", "FILE-6", "One stored table.", "0,1,-1,9", "'tables':[" TABLE "]"},
    {"stored-extremes", "FILE-6 FILE-2", "Offsets at both ends of int32, and widths of 0 and 65536.",
     "2147483647,-2147483648", "'indexes':[0,1],'tables':[{'offset':2147483647,'cdf':[0,65536,65536]},"
     "{'offset':-2147483648,'cdf':[0,127,255,16638,33022,65536]}]"},
    {"stored-none", "FILE-6", "No elements, and an empty list of tables.", "", "'tables':[]"},
    {"stored-none-indexed", "FILE-8 FILE-6", "No elements need no tables, nor any indexes.", "",
     "'tables':[],'indexes':[]"},
    {"stored-none-empty-frames", "FILE-8 FILE-6", "Frames of no elements need no table 0.", "",
     "'tables':[],'sequence':true,'shape':[2,0],'streams':[1,3]"},
    {"axes-to-3-bytes", "FILE-2", "Axes on both sides of 2^7, and at 2^14.", "",
     "'shape':[0,127,128,16384]"},
    {"axes-to-4-bytes", "FILE-2", "Axes just below 2^14, and at 2^21.", "", "'shape':[16383,0,2097152]"},
    {"axis-below-2-21", "FILE-2", "The longest axis of three bytes.", "", "'shape':[0,2097151]"},
    {"axis-below-2-28", "FILE-2", "The longest axis of four bytes.", "", "'shape':[0,268435455]"},
    {"axis-of-2-28", "FILE-2", "The shortest axis of five bytes.", "", "'shape':[0,268435456]"},
    {"axis-below-2-35", "FILE-2", "The longest axis of five bytes.", "", "'shape':[0,34359738367]"},
    {"axis-of-2-35", "FILE-2", "The shortest axis of six bytes.", "", "'shape':[0,34359738368]"},
    {"rank-0", "FILE-5", "An array of no axes has one element.", "1", "'shape':[]"},
    {"rank-3", "FILE-5", "Three axes.", "0,1,0,0,-1,0,0,0,1,0,0,2", "'shape':[2,3,2]"},
    {"empty", "FILE-5", "An axis of 0.", "", "'shape':[3,0,5]"},
    {"empty-indexed", "FILE-8", "The side checksum of no indexes is 0.", "", "'indexes':[]"},
    {"largest-product", "FILE-5 FILE-2", "The axes that are not 0 multiply to 2^40.", "",
     "'shape':[1048576,0,1048576]"},
    {"largest-axis", "FILE-2 FILE-5", "An axis of 2^40 takes six bytes.", "",
     "'shape':[0,1099511627776]"},
    {"sequence", "FILE-7 FILE-3", "Three frames, each with its own stream count and side checksum.",
     "0,1,5,-3,0,0", "'sequence':true,'shape':[3,2],'streams':[1,2,3],'indexes':[0,5,30,31,2,2]"},
    {"sequence-shrinks-rtc", "FILE-7", "A frame has fewer and shorter segments than the one before.",
     "99999,99999,99999,99999,0,0,0,0", "'sequence':true,'shape':[2,4],'streams':[4,2]"},
    {"sequence-shrinks-gamma", "FILE-7", "A frame has fewer segments than the one before.",
     "0,1,0,1", "'sequence':true,'shape':[2,2],'streams':[4,2],'index':'gamma'"},
    {"sequence-of-scalars", "FILE-5", "Each frame holds one element.", "1,0",
     "'sequence':true,'streams':[1,1]"},
    {"sequence-of-none", "FILE-5", "No frames at all.", "", "'sequence':true,'shape':[0,4],'streams':[]"},
    {"sequence-of-empty", "FILE-5", "Two frames of no elements.", "",
     "'sequence':true,'shape':[2,0],'streams':[1,4]"},
    {"300-streams", "FILE-2 FILE-7", "N_s and the block's length take two bytes.", "0,1",
     "'streams':[300]"},
};

static const struct array BAD[] = {
    {"product-too-large", "FILE-5", "The axes that are not 0 multiply to more than 2^40.", "",
     "'shape':[1048576,0,1048577]"},
    {"product-wraps", "FILE-5", "The axes multiply to 0 modulo 2^64.", "",
     "'shape':[4294967296,4294967296]"},
    {"sequence-of-rank-0", "FILE-5", "A sequence has no first axis.", "0", "'sequence':true,'shape':[]"},
    {"stored-cdf-of-two", "TAB-1 FILE-6", "An unused table has one slot.", "0",
     "'tables':[" TABLE ",{'offset':0,'cdf':[0,65536]}]"},
    {"stored-cdf-ends-low", "TAB-2 FILE-6", "The widths add up to 65535.", "0",
     "'tables':[{'offset':0,'cdf':[0,60000,65535]}]"},
    {"stored-cdf-ends-high", "TAB-2 FILE-6", "The widths add up to 65537.", "0",
     "'tables':[{'offset':0,'cdf':[0,60000,65537]}]"},
    {"stored-width-wraps", "TAB-2 FILE-6", "The widths add up to 65536 modulo 2^32.", "0",
     "'tables':[{'offset':0,'cdf':[0,60000,4295032832]}]"},
    {"stored-total-wraps", "TAB-2 FILE-6", "The widths add up to 2^17.", "0",
     "'tables':[{'offset':0,'cdf':[0,65536,131072]}]"},
    {"stored-offset-wraps", "TAB-3 FILE-6", "An unused table starts at 2^31.", "0",
     "'tables':[" TABLE ",{'offset':2147483648,'cdf':[0,9,65536]}]"},
    {"stored-value-too-high", "TAB-3 FILE-6", "An unused table's last value is 2^31.", "0",
     "'tables':[" TABLE ",{'offset':2147483647,'cdf':[0,9,99,65536]}]"},
};

static const struct array UNWRITABLE[] = {
    {"no-streams", "FRAME-1", "A frame has no streams.", "0", "'streams':[0]"},
    {"65537-streams", "FRAME-1", "A frame has one stream too many.", "0", "'streams':[65537]"},
    {"index-64", "TAB-5", "There is no built-in table 64.", "0", "'indexes':[64]"},
    {"no-table-0", "TAB-5 FILE-8", "An element needs table 0, and there is none.", "0", "'tables':[]"},
    {"index-too-few", "PROTO-3", "There is one index too few.", "0,0", "'indexes':[0]"},
    {"symbol-too-few", "PROTO-3", "There is one symbol too few.", "0,0", "'shape':[3]"},
    {"stream-count-too-few", "PROTO-3", "A frame has no stream count.", "0,0", "'sequence':true"},
    {"above-int32", "AC-8 FILE-9", "Symbols are int32 whatever the type.", "2147483648",
     "'type':'int64'"},
};

/* The values at the edges of each type: those that it holds, and two that it does not. */
static const char *const TYPES[][4] = {
    {"int8", "-128,127", "-129", "128"},
    {"uint8", "0,255", "-1", "256"},
    {"int16", "-32768,32767", "-32769", "32768"},
    {"uint16", "0,65535", "-1", "65536"},
    {"int32", "-2147483648,2147483647"},
    {"uint32", "0,2147483647", "-1", "-2147483648"},
    {"int64", "-2147483648,2147483647"},
    {"uint64", "0,2147483647", "-1", "-2147483648"},
    {"bool", "0,1", "-1", "2"},
    {"float16", "-65504,-2047,2048,2050,4100,65504", "-2049", "65536"},
    {"float32", "-2147483648,-16777215,16777216,16777218,2147483520", "-16777217", "2147483647"},
    {"float64", "-2147483648,16777217,2147483647"},
};

/* Values that a type lacks, though it holds their low bits, or both the values around them. */
static const struct {
    const char *type;
    int64_t least, most, lacks[8];
} HOLES[] = {
    {"int8", -1, 1, {256, 65536, INT32_MIN}},
    {"uint8", 0, 1, {65536, INT32_MIN}},
    {"int16", -1, 1, {65536, INT32_MIN}},
    {"uint16", 0, 1, {1 << 24, INT32_MIN}},
    {"bool", 0, 1, {256, 65536, INT32_MIN}},
    {"float16", -65504, 65504, {2049, -4098, 8196, -16392, 32784, -32769, 65505, INT32_MIN}},
    {"float32", INT32_MIN, 2147483520,
     {16777217, -33554434, 67108868, -134217736, 268435472, -536870944, 1073741888, -1073741825}},
};

/* A type's last value, and the next, which it lacks, as two slots of a table. */
static const struct {
    const char *type;
    int last;
} BRINKS[] = {{"int8", 127}, {"uint8", 255},    {"int16", 32767},     {"uint16", 65535},
              {"bool", 1},   {"float16", 2048}, {"float32", 16777216}};
/* clang-format on */

static void add_arrays(json_t *suite, const struct array *arrays, size_t count,
                       void (*add)(json_t *, struct label, json_t *))
{
    for (const struct array *array = arrays; array < arrays + count; array++)
        add(suite, label(array->clauses, array->about, "%s", array->name),
            file_of(array->symbols, array->keys));
}

static void add_types(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
        const char *type = TYPES[i][0];

        add_round_trip(suite,
                       label("FILE-9 FILE-4", "The edges of an element type.", "%s-edges", type),
                       with(file_of(TYPES[i][1], ""), "{'type':'%s'}", type));
        for (size_t j = 2; j < 4 && TYPES[i][j] != NULL; j++)
            add_refused_both_ways(suite,
                                  label("FILE-9", "The element type does not hold a value.",
                                        "%s-misfit-%zu", type, j - 1),
                                  with(file_of(TYPES[i][j], ""), "{'type':'%s'}", type));
    }
}

static void add_holes(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(HOLES); i++) {
        for (size_t j = 0; j < COUNT_OF(HOLES[i].lacks) && HOLES[i].lacks[j] != 0; j++) {
            const struct label symbols = label("", "", "%" D ",%" D ",%" D, HOLES[i].least,
                                               HOLES[i].lacks[j], HOLES[i].most);

            add_refused_both_ways(suite,
                                  label("FILE-9", "The type lacks only the middle value of three.",
                                        "%s-hole-%zu", HOLES[i].type, j + 1),
                                  with(file_of(symbols.name, ""), "{'type':'%s'}", HOLES[i].type));
        }
    }
}

static json_t *at_brink(size_t i, int step)
{
    const int last = BRINKS[i].last;

    return with(file_of(label("", "", "%d,%d,%d", last, last + step, last).name, ""),
                "{'type':'%s','tables':[{'offset':%d,'cdf':[0,30000,50000,65535,65536]}]}",
                BRINKS[i].type, last);
}

static void add_brinks(json_t *suite)
{
    for (size_t i = 0; i < COUNT_OF(BRINKS); i++) {
        add_round_trip(suite,
                       label("FILE-9", "The table has a value that the type lacks, but unused.",
                             "%s-unused-slot", BRINKS[i].type),
                       at_brink(i, 0));
        add_refused_both_ways(suite,
                              label("FILE-9", "A value that the type lacks has a slot.",
                                    "%s-misfit-in-slot", BRINKS[i].type),
                              at_brink(i, 1));
    }
}

static json_t *without_indexes(json_t *request)
{
    json_object_del(request, "indexes");
    return request;
}

/* Of n zeros, all in table 0 but for one. */
static json_t *lone_index(size_t n, size_t place, int index)
{
    json_t *request = with(file_of("", ""), "{'shape':[%zu]}", n);
    json_t *indexes = repeated(0, n);

    json_array_set_new(indexes, place, json_integer(index));
    return with_value(with_value(request, "symbols", repeated(0, n)), "indexes", indexes);
}

static void add_side_information(json_t *suite)
{
    json_t *twins = file_of("0,1", "'indexes':[0,1],'tables':[" TABLE "," TABLE "]");
    json_t *tables = json_array();

    add_refused(
        suite,
        label("FILE-8", "The indexes differ, but name a table that is alike.", "side-differs"),
        with(decoding_of(json_incref(twins), NULL), "{'indexes':[1,0]}"));
    add_refused(suite, label("PROTO-3", "There is one index too many.", "index-too-many"),
                with(decoding_of(twins, NULL), "{'indexes':[0,1,0]}"));
    add_refused(
        suite, label("FILE-8", "An indexed file, all in table 0, gets no indexes.", "side-missing"),
        without_indexes(decoding_of(file_of("0,1", "'indexes':[0,0]"), NULL)));
    add_refused(suite, label("FILE-8", "A file that is not indexed gets indexes.", "side-unused"),
                with(decoding_of(file_of("0,1", ""), NULL), "{'indexes':[0,0]}"));
    add_answered(suite,
                 label("FILE-8", "With no elements, indexes may be absent.", "empty-side-absent"),
                 without_indexes(decoding_of(file_of("", "'indexes':[]"), NULL)),
                 parse("{'type':'int32','shape':[0],'symbols':[]}"));

    for (int t = 0; t < 130; t++)
        json_array_append_new(tables, parse("{'offset':%d,'cdf':[0,65000,65536]}", t));
    add_round_trip(suite, label("FILE-8", "The side checksum is of one byte.", "one-index"),
                   file_of("0", "'indexes':[3]"));
    add_round_trip(suite, label("FILE-8", "Only the first index is not 0.", "lone-first-index"),
                   lone_index(64, 0, 5));
    add_round_trip(suite, label("FILE-8 FILE-2", "One index of 128 lies among zeros.", "lone-128"),
                   with_value(lone_index(1030, 700, 128), "tables", json_incref(tables)));
    add_round_trip(suite,
                   label("FILE-8 FILE-2", "Indexes from 128 on take two bytes.", "wide-indexes"),
                   with_value(file_of("127,128,129", "'indexes':[127,128,129]"), "tables", tables));
}

/* Three frames of one element and two tables that are alike: only the side checksums can tell. */
static void add_stale_sides(json_t *suite)
{
    static const char *const SIDES[][4] = {
        {"stored-repeats", "The stored checksums are alike, and the indexes not.", "1,1,1",
         "1,0,1"},
        {"given-repeats", "The frames get the same indexes, and had others.", "1,0,1", "1,1,1"},
        {"frames-swapped", "Two frames get each other's indexes.", "1,0,1", "1,1,0"},
        {"stored-zeros", "The encoder's indexes were all 0.", "0,0,0", "0,1,0"},
        {"given-zeros", "The decoder's indexes are all 0.", "0,1,0", "0,0,0"},
    };

    for (size_t i = 0; i < COUNT_OF(SIDES); i++) {
        json_t *request = with(file_of("0,0,0", "'sequence':true,'streams':[1,1,1]"),
                               "{'tables':[" TABLE "," TABLE "],'indexes':[%s]}", SIDES[i][2]);

        add_refused(suite, label("FILE-8", SIDES[i][1], "side-%s", SIDES[i][0]),
                    with(decoding_of(request, NULL), "{'indexes':[%s]}", SIDES[i][3]));
    }
}

/* One of each fault of a frame, to show that a file's reader checks its frames. */
static void add_frame_recipes(json_t *suite, const struct recipe *recipes, const char *names)
{
    for (const struct recipe *recipe = recipes; recipe->name != NULL; recipe++) {
        if (has_word(recipe->ops, "file.decode") && has_word(names, recipe->name))
            add_found(suite, recipe, "file.decode", "", 0, json_object());
    }
}

void add_file_cases(json_t *suite)
{
    add_arrays(suite, GOOD, COUNT_OF(GOOD), add_round_trip);
    add_round_trip(suite, label("FILE-5", "The most axes.", "rank-64"),
                   with_value(file_of("1", ""), "shape", repeated(1, 64)));
    add_types(suite);
    add_side_information(suite);
    add_random(suite, "file.encode", 30, 24, "FILE-7 FILE-4");
    add_frame_recipes(suite, INDEX_RECIPES,
                      "b-min-zero k-31 last-padding-bit trailing-zero last-byte-missing");
    add_frame_recipes(suite, STREAM_RECIPES, "unshared t-is-v t-above spare-zero needless-escape");
    add_arrays(suite, BAD, COUNT_OF(BAD), add_refused_both_ways);
    add_refused_both_ways(suite, label("FILE-5", "One axis too many.", "rank-65"),
                          with_value(file_of("1", ""), "shape", repeated(1, 65)));
    add_arrays(suite, UNWRITABLE, COUNT_OF(UNWRITABLE), add_refused);
    add_faults(suite, file_of("0,1", ""));
    add_file_structure_cases(suite);
    add_holes(suite);
    add_brinks(suite);
    add_stale_sides(suite);
}
