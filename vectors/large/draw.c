/* Random recipes, so that fresh vectors can be as large as golden ones. */
#include <inttypes.h>

#include "make.h"
#include "support/names.h"

#define SMALL 40     /* up to this size, a request is drawn value by value */
#define MIDDLING 600 /* and up to this one, where no recipe serves */
#define COSTLY 65536 /* above it, long escapes are rare */
#define ATTEMPTS 4   /* to find a twist that suits a recipe */

/* Of that bit length; and half the time within a few of a power of two. */
static size_t size_of_length(struct random *random, int64_t bits, size_t most)
{
    const int64_t power = INT64_C(1) << bits;
    const int64_t size =
        one_in(random, 2) ? power + draw(random, -3, 3) : draw(random, power / 2, power);

    if (size < 1 || most < 1)
        return 1;
    return (uint64_t)size > most ? most : (size_t)size;
}

size_t draw_size(struct random *random, size_t most)
{
    return size_of_length(random, draw(random, 1, bdp_bit_length(most | 1)), most);
}

size_t usual_size(struct random *random)
{
    const int64_t bits = bdp_bit_length(MOST_FRESH_SIZE - 1);
    const int64_t one = draw(random, 5, bits);
    const int64_t other = draw(random, 5, bits);

    if (!one_in(random, 12))
        return (size_t)draw(random, 1, one_in(random, 2) ? 8 : SMALL);
    return size_of_length(random, one < other ? one : other, MOST_FRESH_SIZE);
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

static void set(json_t *recipe, const char *key, uint64_t value)
{
    with_value(recipe, key, json_integer((json_int_t)value));
}

static void choose(struct random *random, json_t *recipe, const char *key, const char *const *names)
{
    size_t count = 0;

    while (names[count] != NULL)
        count++;
    with_value(recipe, key, json_string(names[random_below(random, count)]));
}

static void add_sizes(struct random *random, json_t *recipe, bool tree, size_t size)
{
    const size_t count = size <= MAX_COUNT ? size : draw_size(random, MAX_COUNT);
    const int64_t room = tree ? PROTOCOL_MAX / 2 : INT32_MAX / (int64_t)count;
    const int64_t most = 1 + draw_magnitude(random, bdp_bit_length((uint64_t)room)) % room;

    with(recipe, "{'count':%zu,'most':%" PRId64 "}", count, most);
    set(recipe, "least", (uint64_t)(one_in(random, 2) ? !tree : draw(random, 1, most)));
    with_value(recipe, "spread", json_boolean(one_in(random, 3)));
}

static void add_body(struct random *random, json_t *recipe, const char *key, size_t size)
{
    json_t *stream = draw_state(random);
    const size_t part = draw_size(random, size);
    const size_t bytes = one_in(random, 2) ? part : size + 1 - part;

    with_value(recipe, key, with(stream, "{'bytes':%zu,'ff':%zu}", bytes, size - bytes));
}

static void add_bodies(struct random *random, json_t *recipe, size_t size)
{
    const bool forward = one_in(random, 2);

    add_body(random, recipe, forward ? "forward" : "backward", size);
    add_body(random, recipe, forward ? "backward" : "forward", draw_size(random, size));
    choose(random, recipe, "layout", LAYOUT_NAMES + BDP_LAYOUT_FB);
}

/* A frame's request lists the built-in tables, so they suit it only where it is large anyway. */
static void add_model(struct random *random, json_t *recipe, bool file, size_t size)
{
    if ((file || size > 10000) && one_in(random, 2)) {
        set(recipe, "rate", (uint64_t)draw(random, 0, GAUSSIAN_TABLES - 1));
        return;
    }

    const size_t tables = draw_size(random, one_in(random, 3) ? smaller(size / 8, 1 << 17) : 8);

    set(recipe, "tables", tables);
    set(recipe, "slots", 1 + draw_size(random, smaller(size / tables, CDF_TOTAL - 1)));
    if (tables < 16 && one_in(random, 3))
        choose(random, recipe, "style", STYLES);
}

static void add_course(struct random *random, json_t *recipe, size_t rows, size_t size)
{
    choose(random, recipe, "draw", MANNERS);
    set(recipe, "bits", (uint64_t)draw(random, 1, size > COSTLY ? 4 : 31));
    if (size > COSTLY || one_in(random, 4))
        with(recipe, "{'draw':'mass'}");
    if (one_in(random, 3)) {
        const char *key = one_in(random, 3) ? "idle" : "run";

        set(recipe, key, one_in(random, 2) ? rows / 4 : draw_size(random, rows));
        set(recipe, "from", draw_size(random, rows / 2));
        choose(random, recipe, "end", OUTLETS);
    }
}

/* Half the time, about as many as a device has lanes. */
static size_t draw_streams(struct random *random, size_t symbols)
{
    return draw_size(random, smaller(2 * symbols, one_in(random, 2) ? 70 : MAX_COUNT));
}

/* The twist goes to any stream, but often to one of the last. Returns the count of rows. */
static size_t add_streams(struct random *random, json_t *recipe, size_t symbols)
{
    const size_t streams = draw_streams(random, symbols);
    const size_t rows = symbols / streams;

    set(recipe, "streams", streams);
    set(recipe, "stream", streams - draw_size(random, streams));
    set(recipe, "earlier", draw_size(random, rows) - 1);
    if (one_in(random, 8))
        set(recipe, "only", random_below(random, streams));
    return rows;
}

static size_t add_passes(struct random *random, json_t *recipe, size_t size)
{
    const size_t passes = one_in(random, 2) ? 1 : draw_size(random, smaller(size / 8, 1 << 17));
    const size_t rows = add_streams(random, recipe, size / passes);
    json_t *lengths = repeated((int64_t)(size / passes), 1);

    for (int64_t i = draw(random, 0, 4); i > 0; i--)
        append(lengths, draw(random, 0, (int64_t)(size / passes)));
    with_value(recipe, "symbols", lengths);
    set(recipe, "passes", passes);
    return rows * passes;
}

/* Frames take turns among a few counts of streams, one of which is the twisted frame's. */
static size_t add_frames(struct random *random, json_t *recipe, size_t size)
{
    static const char *const TYPES[] = {"int32", "int64", "float64", NULL};
    const size_t frames = one_in(random, 2) ? 1 : draw_size(random, smaller(size / 8, 1 << 17));
    const size_t rows = add_streams(random, recipe, size / frames);
    const size_t streams = (size_t)integer_at(recipe, "streams");
    const size_t twisted = frames - draw_size(random, frames);
    json_t *counts = json_array();

    for (size_t i = 0; i < 3; i++)
        append(counts, (int64_t)(i == twisted % 3 ? streams : draw_streams(random, size / frames)));
    with_value(recipe, "streams", counts);
    with(recipe, "{'shape':[%zu,%zu],'frames_after':%zu}", frames, size / frames,
         frames - 1 - twisted);
    with_value(recipe, "sequence", json_boolean(frames > 1));
    choose(random, recipe, "type", TYPES);
    return rows;
}

/* NULL if the operation's requests have no size. */
static json_t *draw_recipe(struct random *random, const char *op, size_t size)
{
    const char *keys = find_operation(is_decoding(op) ? find_operation(op)->undoes : op)->request;
    json_t *recipe = parse("{'symbols':%zu,'trials':2000}", size);

    set(recipe, "seed", random_below(random, UINT32_MAX));
    choose(random, recipe, "layout", LAYOUT_NAMES);
    choose(random, recipe, "index", INDEX_NAMES);
    choose(random, recipe, "split", SPLIT_NAMES);
    if (has_word(keys, "raw"))
        set(recipe, "raw", draw_size(random, size));
    if (has_word(keys, "sizes")) {
        add_sizes(random, recipe, has_word(keys, "bound"), size);
    } else if (has_word(keys, "forward")) {
        add_bodies(random, recipe, size);
    } else if (has_word(keys, "shape")) {
        add_model(random, recipe, true, size);
        add_course(random, recipe, add_frames(random, recipe, size), size);
    } else if (has_word(keys, "tables")) {
        add_model(random, recipe, false, size);
        add_course(random, recipe,
                   has_word(keys, "passes") ? add_passes(random, recipe, size) : size, size);
    } else if (!has_word(keys, "scales")) {
        json_decref(recipe);
        return NULL;
    }
    return recipe;
}

/* The request is NULL if the operation has no recipes, or the twist does not suit. */
static struct specimen try_specimen(struct random *random, const char *op,
                                    const struct recipe *twist, size_t size)
{
    json_t *recipe = draw_recipe(random, op, size);
    struct specimen specimen = {0};

    if (recipe != NULL && twist != NULL)
        with(recipe, "{'twist':'%s'}", twist->name);
    if (recipe != NULL)
        specimen = make_specimen(op, twist != NULL ? twist->kind : CANONICAL, recipe);
    if (specimen.request != NULL) {
        json_t *shared = specimen.request;

        specimen.request = clone_of(shared);
        json_decref(shared);
    }
    if (twist == NULL) {
        specimen.clauses = usual_clauses(op);
        specimen.about = "A random input.";
    }
    json_decref(recipe);
    return specimen;
}

struct specimen fresh_specimen(struct random *random, const char *op, enum kind kind, size_t size)
{
    if (size <= SMALL)
        return draw_specimen(random, op, kind, size);

    const struct fault *fault = kind == INVALID ? draw_fault(random, op) : NULL;
    const bool twisted = kind != CANONICAL && is_decoding(op) && !(fault && one_in(random, 4));
    struct specimen specimen = {0};

    for (unsigned i = 0; i < ATTEMPTS && specimen.request == NULL; i++)
        specimen = try_specimen(random, op, twisted ? draw_twist(random, op, kind) : NULL, size);
    if (specimen.request == NULL)
        return draw_specimen(random, op, kind, smaller(size, MIDDLING));
    return twisted ? specimen : faulted(specimen, fault);
}
