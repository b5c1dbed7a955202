/* Vectors exactly at a device's limits. Each is the first of a few recipes, from the richest to
 * the plainest, that is measured to be at its limit and within all the others. */
#include <inttypes.h>
#include <stdlib.h>

#include "support/names.h"
#include "vectors/large/make.h"
#include "vectors/limits.h"

#define SEEDS 40
#define USUAL_SYMBOLS 600

/* The operations that encode, with those that undo them, which each limit bounds; and how far
 * a vector of frames can go, by the specification or else by its size. */
static const struct {
    const char *ops, *clauses;
    int64_t most;
} EDGES[LIMIT_LAYOUTS] = {
    [LIMIT_STREAMS] = {"rtc.encode index.encode frame.encode file.encode", "FRAME-1", MAX_COUNT},
    [LIMIT_SYMBOLS] = {"frame.encode mixed.encode gaussian.indexes file.encode", "", 1 << 24},
    [LIMIT_SEGMENT_BYTES] = {"bounded.encode rtc.encode index.encode join frame.encode "
                             "mixed.join mixed.encode file.encode",
                             "", 1 << 24},
    [LIMIT_TABLES] = {"frame.encode mixed.encode file.encode", "TAB-5", 1 << 18},
    [LIMIT_TABLE_SLOTS] = {"frame.encode mixed.encode file.encode", "TAB-1", CDF_TOTAL},
    [LIMIT_PASSES] = {"frame.encode", "FRAME-5", 1 << 18},
};

/* One vector that is sought, or with an operation that encodes, two. */
struct aim {
    const struct limits *limits;
    enum limit limit; /* LIMIT_COUNT for none */
    const char *op;
    int layout, code, split;
    const struct recipe *twist;
};

static int64_t within(const struct aim *aim, enum limit limit, int64_t usual)
{
    const int64_t most = (int64_t)aim->limits->of[limit];

    return most > 0 && (limit == aim->limit || most < usual) ? most : usual;
}

static int64_t smaller(int64_t a, int64_t b)
{
    return a < b ? a : b;
}

/* Sizes for an index: the last is as large as may be. */
static json_t *sizes_recipe(const struct aim *aim, int plainness)
{
    const int64_t streams = within(aim, LIMIT_STREAMS, plainness == 0 ? 300 : 1);
    const int64_t count =
        admits(aim->limits, LIMIT_LAYOUTS, BDP_LAYOUT_UNI) ? streams : (streams + 1) / 2;
    const int64_t most = within(aim, LIMIT_SEGMENT_BYTES, 1000);
    const int64_t others = has_word("index.encode", aim->op) ? (INT32_MAX - most) / count : most;

    if (count > MAX_COUNT || others < (count > 1) || most >= PROTOCOL_MAX)
        return NULL;
    return parse("{'count':%" PRId64 ",'most':%" PRId64 ",'set':{'sizes/-1':%" PRId64
                 "},'n':%" PRId64 ",'u':%" PRId64 ",'bound':%" PRId64 "}",
                 count, others > 0 ? smaller(others, most) : 1, most, most, most + 1, most + 1);
}

/* The usual state takes a last byte that a partner can share, or one bit. */
static json_t *join_recipe(const struct aim *aim)
{
    const int64_t bodies = within(aim, LIMIT_SEGMENT_BYTES, 1) - 1;
    const int64_t forward = has_word("join", aim->op) ? bodies / 3 : bodies - smaller(bodies, 9);

    return parse("{'forward':{'bytes':%" PRId64 "},'backward':{'bytes':%" PRId64 "},'raw':%" PRId64
                 "}",
                 forward, bodies - forward, 8 * (bodies - forward) + 7);
}

/* The streams are as many as may be, so that a twist lies in the last that the device has. */
static json_t *symbols_recipe(const struct aim *aim, int plainness)
{
    const bool sized = aim->limit == LIMIT_SEGMENT_BYTES;
    const bool built_in = aim->limits->of[LIMIT_BUILTIN_TABLES] != 0;
    const int64_t bytes = within(aim, LIMIT_SEGMENT_BYTES, 0);
    const int64_t streams =
        within(aim, LIMIT_STREAMS, sized ? 1 + (aim->layout != BDP_LAYOUT_UNI) : 70);
    const int64_t passes = has_word("frame.encode", aim->op) ? within(aim, LIMIT_PASSES, 1) : 1;
    const int64_t wanted = sized            ? bytes / 7 + 16
                           : plainness == 1 ? 3 * streams - 1
                                            : USUAL_SYMBOLS + 3 * streams + 2 * passes;
    const int64_t symbols = within(aim, LIMIT_SYMBOLS, wanted);
    json_t *recipe = parse("{'streams':%" PRId64 ",'stream':%" PRId64
                           ",'type':'int32','shape':[%" PRId64 "],'draw':'%s','bits':%d}",
                           streams, has_word("mixed.encode", aim->op) ? 0 : streams - 1, symbols,
                           sized            ? "escapes"
                           : plainness == 0 ? "flat"
                           : plainness < 3  ? "mass"
                                            : "calm",
                           sized || plainness == 0 ? 31 : 6);
    json_t *lengths = json_array();

    for (int64_t i = 0; i < passes; i++)
        append(lengths, (symbols + i) / passes);
    with_value(recipe, "symbols", passes > 1 ? json_incref(lengths) : json_integer(symbols));
    json_decref(lengths);
    if (sized)
        with(recipe, "{'bytes':%" PRId64 ",'rate':0}", bytes);
    else if (built_in && plainness > 0)
        with(recipe, "{'rate':%d}", plainness == 1 ? 40 : 12);
    if (built_in)
        return recipe;
    with(recipe, "{'tables':%" PRId64 ",'slots':%" PRId64 "}", within(aim, LIMIT_TABLES, 4),
         within(aim, LIMIT_TABLE_SLOTS, 9));
    if (aim->limit != LIMIT_TABLE_SLOTS && (sized || plainness > 2))
        with(recipe, "{'first':{'offset':0,'cdf':[0,65535,65536]}}");
    else if (plainness > 2)
        with(recipe, "{'style':'sparse'}");
    return recipe;
}

static json_t *recipe_for(const struct aim *aim, int plainness)
{
    const bool sizes = has_word("bounded.encode rtc.encode index.encode", aim->op);
    const bool joins = has_word("join mixed.join", aim->op);

    if (!sizes && aim->limit < LIMIT_LAYOUTS && within(aim, aim->limit, 0) > EDGES[aim->limit].most)
        return NULL;

    json_t *recipe = sizes   ? sizes_recipe(aim, plainness)
                     : joins ? join_recipe(aim)
                             : symbols_recipe(aim, plainness);

    if (recipe == NULL)
        return NULL;
    if (has_word("bounded.encode", aim->op))
        json_object_del(recipe, "set");
    if (aim->twist != NULL)
        with(recipe, "{'twist':'%s'}", aim->twist->name);
    return with(recipe, "{'layout':'%s','index':'%s','split':'%s'}", LAYOUT_NAMES[aim->layout],
                INDEX_NAMES[aim->code], SPLIT_NAMES[aim->split]);
}

static bool is_hit(const struct aim *aim, const json_t *stub)
{
    const json_t *needs = json_object_get(stub, "needs");
    const int64_t short_by =
        aim->limit < LIMIT_LAYOUTS
            ? within(aim, aim->limit, 0) - needed_of(aim->limits, needs, aim->limit)
            : 0;
    const bool pairs = aim->limit == LIMIT_STREAMS && integer_at(needs, "segments") > 0 &&
                       !admits(aim->limits, LIMIT_LAYOUTS, BDP_LAYOUT_UNI);

    return exceeded_limit(aim->limits, stub) == NULL && short_by <= pairs;
}

static json_t *stub_for(const struct aim *aim, const char *op, json_t *recipe)
{
    const char *keys = find_operation(aim->op)->request;
    const bool at = aim->limit < LIMIT_LAYOUTS;
    char *name = at ? format("at-limit-%s", LIMIT_NAMES[aim->limit]) : format("within-limits");
    char *clauses = format("%s %s", has_word("index.encode", aim->op) ? "IDX-3" : usual_clauses(op),
                           at && has_word(keys, "tables") ? EDGES[aim->limit].clauses : "");

    if (has_word(keys, "layout"))
        add_text(&name, "-%s", LAYOUT_NAMES[aim->layout]);
    if (has_word(keys, "index"))
        add_text(&name, "-%s", INDEX_NAMES[aim->code]);
    if (has_word(keys, "split"))
        add_text(&name, "-%s", SPLIT_NAMES[aim->split]);
    if (aim->twist != NULL)
        add_text(&name, "-%s", aim->twist->name);

    json_t *stub = new_stub(op, name, CANONICAL, clauses,
                            at ? "It is exactly at a limit that was stated."
                               : "It is made to be within the limits that were stated.",
                            recipe);

    free(name);
    free(clauses);
    return stub;
}

static bool add_hit(json_t *stubs, const struct aim *aim, const char *op)
{
    for (int plainness = 0; plainness < 4; plainness++) {
        json_t *recipe = recipe_for(aim, plainness);
        json_t *stub = recipe != NULL ? stub_for(aim, op, recipe) : NULL;
        const bool seeks = aim->twist != NULL && aim->twist->twist.choice == T_CANONICAL;
        json_t *vector = stub != NULL ? complete_stub(stub, seeks ? SEEDS : 1) : NULL;
        const bool hit = vector != NULL && is_hit(aim, stub);

        if (hit)
            json_array_append(stubs, stub);
        json_decref(vector);
        json_decref(stub);
        if (hit)
            return true;
    }
    return false;
}

/* The nth of the names that are admitted, from the last and round again. */
static int nth_choice(const struct limits *limits, enum limit choice, int n)
{
    static const int COUNTS[] = {BDP_LAYOUT_FR + 1, BDP_INDEX_BIC + 1, BDP_SPLIT_INTERLEAVED + 1};
    const int count = COUNTS[choice - LIMIT_LAYOUTS];
    int number = 0;

    do
        number = (number + count - 1) % count;
    while (!admits(limits, choice, number) || n-- > 0);
    return number;
}

static bool has_id(const json_t *stubs, const struct aim *aim)
{
    json_t *stub = stub_for(aim, aim->op, json_object());
    bool found = false;

    for (size_t i = 0; i < json_array_size(stubs); i++)
        found |= json_equal(json_object_get(json_array_get(stubs, i), "id"),
                            json_object_get(stub, "id"));
    json_decref(stub);
    return found;
}

/* Every layout, index code and split has its turn, unless the vectors are huge. Returns whether
 * a limit was reached. */
static bool add_edge(json_t *stubs, const struct limits *limits, enum limit limit, const char *op)
{
    const bool huge = limits->of[limit] > (1 << 18) && !has_word("index.encode", op);
    bool reached = false;

    for (int turn = 0; turn < 4 && !(huge && reached); turn++) {
        const struct aim aim = {limits,
                                limit,
                                op,
                                .layout = nth_choice(limits, LIMIT_LAYOUTS, turn),
                                .code = nth_choice(limits, LIMIT_INDEX_CODES, turn),
                                .split = nth_choice(limits, LIMIT_SPLITS, turn)};

        if ((has_word("join", op) && aim.layout == BDP_LAYOUT_UNI) || has_id(stubs, &aim) ||
            !add_hit(stubs, &aim, op))
            continue;
        reached = true;
        if (decoder_of(op) != NULL)
            add_hit(stubs, &aim, decoder_of(op)->name);
    }
    return reached;
}

/* Limits may shut out most of the golden set's valid and invalid codes, so each is made anew. */
static void add_twists(json_t *stubs, const struct limits *limits, const struct recipe *twists,
                       const char *op)
{
    for (int n = 0; twists[n].name != NULL; n++) {
        bool added = !has_word(twists[n].ops, decoder_of(op)->name);

        for (int turn = 0; turn < 4 && !added; turn++) {
            const struct aim aim = {limits,
                                    LIMIT_COUNT,
                                    op,
                                    nth_choice(limits, LIMIT_LAYOUTS, n + turn),
                                    nth_choice(limits, LIMIT_INDEX_CODES, n + turn),
                                    nth_choice(limits, LIMIT_SPLITS, n),
                                    &twists[n]};

            added = suits_index(&twists[n].twist, INDEX_NAMES[aim.code]) &&
                    add_hit(stubs, &aim, decoder_of(op)->name);
        }
    }
}

json_t *limit_stubs(const struct limits *limits, struct message *unreached)
{
    static const char *const TWISTED[] = {"index.encode", "frame.encode", "file.encode"};
    json_t *stubs = json_array();

    for (size_t i = 0; i < COUNT_OF(TWISTED) && has_limits(limits); i++) {
        add_twists(stubs, limits, INDEX_RECIPES, TWISTED[i]);
        add_twists(stubs, limits, STREAM_RECIPES, TWISTED[i]);
    }
    for (enum limit limit = 0; limit < LIMIT_LAYOUTS; limit++) {
        bool reached = limits->of[limit] == 0;

        for (size_t i = 0; i < OPERATION_COUNT && limits->of[limit] > 0; i++) {
            if (has_word(EDGES[limit].ops, OPERATIONS[i].name))
                reached |= add_edge(stubs, limits, limit, OPERATIONS[i].name);
        }
        if (!reached && unreached != NULL)
            say_more(unreached, "%s%s", *unreached->text != '\0' ? ", " : "", LIMIT_NAMES[limit]);
    }
    return stubs;
}
