/* The request that a recipe describes, for each operation that does not decode. */
#include <stdlib.h>
#include <string.h>

#include "make.h"
#include "protocol/json/serve.h"
#include "support/names.h"

#define TRIALS 100000 /* enough for the rarest twist */

struct order {
    const json_t *recipe;
    const struct twist *twist;
    struct random random;
    json_t *request;
};

static json_t *list_of(const void *items, bdp_type type, size_t count)
{
    return needed(json_of(FORM_INTEGERS, values_of(items, type, count)));
}

/* Item i of a list that repeats, or the integer that stands for such a list. */
static size_t cycled(const json_t *recipe, const char *key, size_t i, int64_t least, int64_t most)
{
    const json_t *list = json_object_get(recipe, key);

    if (json_array_size(list) == 0)
        return (size_t)setting(recipe, key, least, least, most);

    const int64_t n = item(list, i % json_array_size(list));

    if (n < least || n > most)
        fail("a recipe's \"%s\" holds a value out of range", key);
    return (size_t)n;
}

static bool fill_sizes(struct order *order)
{
    const size_t count = (size_t)setting(order->recipe, "count", 1, 1, MOST_ITEMS);
    const int64_t least = setting(order->recipe, "least", 1, 0, PROTOCOL_MAX - 1);
    const int64_t most = setting(order->recipe, "most", least, least, PROTOCOL_MAX - 1);
    const bool spread = json_is_true(json_object_get(order->recipe, "spread"));
    const unsigned bits = bdp_bit_length((uint64_t)(most - least));
    uint64_t *sizes = allocate(count, sizeof *sizes);
    uint64_t sum = 0;

    for (size_t i = 0; i < count; i++) {
        const int64_t above = spread ? draw_magnitude(&order->random, bits) % (most - least + 1)
                                     : draw(&order->random, 0, most - least);

        sizes[i] = (uint64_t)(least + above);
        sum += i + 1 < count ? sizes[i] : 0;
    }

    const uint64_t total = (uint64_t)setting(order->recipe, "total", 0, 1, PROTOCOL_MAX);

    if (total > sum)
        sizes[count - 1] = total - sum;
    with_value(order->request, "sizes", list_of(sizes, BDP_UINT64, count));
    if (is_op(order->request, "rtc.encode") && json_object_get(order->recipe, "bound") == NULL)
        with_value(order->request, "bound", json_integer(most + 1));
    free(sizes);
    return total == 0 || total > sum;
}

/* A body of "bytes" that are not FF, and then "ff" that are. */
static void add_stream(struct order *order, const char *key)
{
    const json_t *recipe = json_object_get(order->recipe, key);
    struct buffer body = {0};

    for (int64_t j = setting(recipe, "bytes", 0, 0, MOST_ITEMS); j > 0; j--)
        bdp_put_byte(&body, (uint8_t)((random_next(&order->random) >> 32) * 255 >> 32));
    for (int64_t j = setting(recipe, "ff", 0, 0, MOST_ITEMS); j > 0; j--)
        bdp_put_byte(&body, 0xFF);
    with_value(order->request, key,
               json_pack("{s:o, s:I, s:I}", "body", hex_of(body), "low",
                         (json_int_t)setting(recipe, "low", 0, 0, UINT32_MAX), "range",
                         (json_int_t)setting(recipe, "range", INT64_C(1) << 31, 0, UINT32_MAX)));
}

static void add_raw(struct order *order, int64_t count)
{
    with_value(order->request, "raw", draw_digits(&order->random, (size_t)count, 2));
}

static bool fill_join(struct order *order)
{
    add_stream(order, "forward");
    if (is_op(order->request, "join"))
        add_stream(order, "backward");
    else
        add_raw(order, setting(order->recipe, "raw", 0, 0, MOST_ITEMS));
    return true;
}

/* The first two states are as in a join; "others" describes each of the rest. */
static bool fill_states(struct order *order)
{
    json_t *states = json_array();

    for (size_t k = 0; k < cycled(order->recipe, "streams", 0, 1, MAX_COUNT); k++) {
        const char *key = k == 0 ? "forward" : k == 1 ? "backward" : "others";

        add_stream(order, key);

        const json_t *stream = json_object_get(order->request, key);
        json_t *state =
            parse("{'finished':false,'held':'','pending':0,'precision':32,"
                  "'wide_low':'%08x','wide_range':'%08x'}",
                  (unsigned)integer_at(stream, "low"), (unsigned)integer_at(stream, "range"));

        json_object_set(state, "body", json_object_get(stream, "body"));
        json_array_append_new(states, state);
        json_object_del(order->request, key);
    }
    with_value(order->request, "states", states);
    return true;
}

static bool fill_packed(struct order *order)
{
    fill_states(order);

    json_t *frame = ask_reference(with(order->request, "{'op':'pack'}"));

    with(order->request, "{'op':'unpack','streams':%zu,'padding':%d}",
         length_at(order->request, "states"), (int)setting(order->recipe, "padding", 0, 0, 255));
    json_object_del(order->request, "states");
    json_object_update_new(order->request, frame);
    return true;
}

/* The tables' own scales and their neighbours, among others from 2^-5 to 2^9; and zeros,
 * denormals, the largest numbers and infinities, of both signs. The infinities keep to the last
 * eighth, as one of them may take a whole run off an implementation's quick way. */
static bool fill_scales(struct order *order)
{
    static const int64_t EXTREMES[] = {0, 1, 0x7F7FFFFF, 0x7F800000};
    const size_t count = (size_t)setting(order->recipe, "symbols", 0, 0, MOST_ITEMS);
    json_t *palette = json_array();
    json_t *scales = json_array();

    for (size_t i = 0; i < 448; i++) {
        const float sigma = bdp_gaussian_scale(i % GAUSSIAN_TABLES);
        uint32_t pattern = 0;

        memcpy(&pattern, &sigma, sizeof pattern);
        append(palette, i < 192 ? (int64_t)(pattern + i / GAUSSIAN_TABLES - 1)
                                : draw(&order->random, 0x3D000000, 0x44000000));
    }
    for (size_t i = 0; i < 64; i++)
        append(palette, EXTREMES[i % 4] + (i < 32 ? 0 : INT64_C(1) << 31));
    for (size_t i = 0; i < count; i++) {
        const size_t n = random_next(&order->random) % 512;
        const bool held_back = n >= 448 && n % 4 == 3 && i < count - count / 8;

        json_array_append(scales, json_array_get(palette, n - held_back));
    }
    with_value(order->request, "scales", scales);
    json_decref(palette);
    return true;
}

/* With room for `total` symbols, but with no passes yet. */
static struct content open_content(struct order *order, const struct model *model, uint64_t total)
{
    const json_t *recipe = order->recipe;

    if (total > MOST_ITEMS)
        fail("a recipe has too many symbols");
    return (struct content){.random = &order->random,
                            .model = model,
                            .p = {1, (bdp_layout)named_setting(recipe, "layout", LAYOUT_NAMES),
                                  BDP_INDEX_I32,
                                  (bdp_split)named_setting(recipe, "split", SPLIT_NAMES)},
                            .symbols = allocate(total, sizeof(int32_t)),
                            .indexes = allocate(total, sizeof(uint32_t)),
                            .bits = (unsigned)setting(recipe, "bits", 31, 1, 31),
                            .twist = order->twist,
                            .bytes = (uint64_t)setting(recipe, "bytes", 0, 1, MOST_ITEMS),
                            .trials = (unsigned)setting(recipe, "trials", TRIALS, 1, TRIALS)};
}

static bool fill_content(const struct content *content, const json_t *recipe)
{
    if (content->twist != NULL && content->twist->stream >= content->p.N_s)
        fail("a recipe's \"stream\" is not among its \"streams\"");
    draw_content(content, recipe);
    return content->twist == NULL || settle_ending(content);
}

static json_t *with_symbols(json_t *object, const struct content *content, size_t from, size_t n)
{
    with_value(object, "symbols", list_of(content->symbols + from, BDP_INT32, n));
    return with_value(object, "indexes", list_of(content->indexes + from, BDP_UINT32, n));
}

static void close_content(struct content *content, struct model *model)
{
    free(content->symbols);
    free(content->indexes);
    free_model(model);
}

static bool fill_frame(struct order *order)
{
    const size_t listed = length_at(order->recipe, "symbols");
    const size_t count =
        (size_t)setting(order->recipe, "passes", listed > 0 ? (int64_t)listed : 1, 0, MOST_ITEMS);
    size_t *lengths = allocate(count, sizeof *lengths);
    uint64_t total = 0;

    for (size_t i = 0; i < count; i++)
        total += lengths[i] = cycled(order->recipe, "symbols", i, 0, MOST_ITEMS);

    struct model model = make_model(&order->random, order->recipe);
    struct content content = open_content(order, &model, total);
    json_t *passes = json_array();

    content.p.N_s = cycled(order->recipe, "streams", 0, 1, MAX_COUNT);
    content.pass_count = count;
    content.lengths = lengths;

    const bool done = fill_content(&content, order->recipe);

    for (size_t i = 0, from = 0; i < count; from += lengths[i++])
        json_array_append_new(passes, with_symbols(json_object(), &content, from, lengths[i]));
    with_value(order->request, "streams", json_integer((json_int_t)content.p.N_s));
    with_value(order->request, "tables", json_incref(model.list));
    with_value(order->request, "passes", passes);
    close_content(&content, &model);
    free(lengths);
    return done;
}

/* Where the segment must have a size, the raw bits make that up. */
static bool fill_mixed(struct order *order)
{
    const size_t n = cycled(order->recipe, "symbols", 0, 0, MOST_ITEMS);
    struct model model = make_model(&order->random, order->recipe);
    struct content content = open_content(order, &model, n);
    int64_t raw = setting(order->recipe, "raw", 0, 0, MOST_ITEMS);

    content.pass_count = 1;
    content.lengths = &n;
    draw_content(&content, order->recipe);
    with_value(order->request, "tables", json_incref(model.list));
    with_symbols(order->request, &content, 0, n);
    if (content.bytes > 0) {
        json_t *bare = forge(with(order->request, "{'raw':''}"), &(struct twist){0});

        raw = 8 * ((int64_t)content.bytes - (int64_t)json_string_length(bare) / 2);
        json_decref(bare);
    }
    close_content(&content, &model);
    if (raw >= 0 && raw <= MOST_ITEMS)
        add_raw(order, raw);
    return raw >= 0 && raw <= MOST_ITEMS;
}

static bool fill_frames(struct order *order, const struct content *whole, size_t frames, size_t n)
{
    json_t *streams = json_array();
    bool done = order->twist->frames_after < frames || frames == 0;

    for (size_t f = 0; f < frames && done; f++) {
        struct content frame = *whole;

        frame.p.N_s = cycled(order->recipe, "streams", f, 1, MAX_COUNT);
        frame.pass_count = 1;
        frame.lengths = &n;
        frame.symbols += f * n;
        frame.indexes += f * n;
        if (f + 1 + order->twist->frames_after != frames) {
            frame.twist = NULL;
            frame.bytes = 0;
        }
        done = fill_content(&frame, order->recipe);
        append(streams, (int64_t)frame.p.N_s);
    }
    with_value(order->request, "streams", streams);
    return done;
}

/* With "rate" 0, or one table, every index is 0, and the file has none. */
static bool fill_file(struct order *order)
{
    const json_t *recipe = order->recipe;
    const bool sequence = json_is_true(json_object_get(recipe, "sequence"));
    const size_t frames = sequence ? cycled(recipe, "shape", 0, 0, MOST_ITEMS) : 1;
    uint64_t n = 1;

    for (size_t i = sequence; i < length_at(recipe, "shape") && n <= MOST_ITEMS; i++)
        n *= cycled(recipe, "shape", i, 0, MOST_ITEMS);

    struct model model = make_model(&order->random, recipe);
    struct content content = open_content(order, &model, n > MOST_ITEMS ? n : frames * n);
    const bool done = fill_frames(order, &content, frames, (size_t)n);

    with_value(order->request, "sequence", json_boolean(sequence));
    with_symbols(order->request, &content, 0, frames * (size_t)n);
    if (model.count == 1 || setting(recipe, "rate", -1, 0, MAX_TABLES) == 0)
        json_object_del(order->request, "indexes");
    if (json_object_get(recipe, "tables") != NULL)
        with_value(order->request, "tables", json_incref(model.list));
    close_content(&content, &model);
    return done;
}

json_t *make_request(const char *op, const json_t *recipe, const struct twist *twist)
{
    static const char *const AS_GIVEN[] = {"n",     "u",     "bound", "layout",
                                           "index", "split", "type",  "shape"};
    static const struct {
        const char *ops;
        bool (*fill)(struct order *order);
    } FILLERS[] = {
        {"rtc.encode index.encode", fill_sizes},
        {"join mixed.join", fill_join},
        {"pack", fill_states},
        {"unpack", fill_packed},
        {"frame.encode", fill_frame},
        {"mixed.encode", fill_mixed},
        {"gaussian.indexes", fill_scales},
        {"file.encode", fill_file},
    };
    const uint64_t seed = (uint64_t)setting(recipe, "seed", 0, 0, PROTOCOL_MAX);
    struct order order = {recipe, twist, {seed}, needed(json_pack("{s:s}", "op", op))};
    bool done = true;

    for (size_t i = 0; i < COUNT_OF(AS_GIVEN); i++) {
        json_t *value = json_object_get(recipe, AS_GIVEN[i]);

        if (value != NULL && has_word(find_operation(op)->request, AS_GIVEN[i]))
            with_value(order.request, AS_GIVEN[i], json_incref(value));
    }
    for (size_t i = 0; i < COUNT_OF(FILLERS); i++) {
        if (has_word(FILLERS[i].ops, op))
            done = FILLERS[i].fill(&order);
    }
    if (done)
        return order.request;
    json_decref(order.request);
    return NULL;
}
