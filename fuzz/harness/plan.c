/* Takes a plan from a fuzzer's input. Its parts are either listed there, where
 * mutations reach each one, or drawn from a seed, in bulk. */
#include "plan.h"

#include <stdlib.h>

#define MOST_GROUPS 8 /* of tables, and of passes */
#define MOST_TABLES ((size_t)1 << 20)
#define MOST_ROUNDS ((size_t)1 << 17)

#define STREAM_PRICE 4
#define TABLE_PRICE 48
#define PASS_PRICE 8

static size_t bounded(size_t bound, size_t most)
{
    return bound > 0 && bound < most ? bound : most;
}

/* ---- Tables ------------------------------------------------------------ */

const bdp_tables *built_in_tables(void)
{
    static bdp_tables *tables;

    if (tables == NULL)
        REQUIRE(bdp_tables_new_gaussian(&tables) == BDP_OK);
    return tables;
}

enum shape_of_table { LISTED, RAGGED, PEAKED, SHAPES };

/* A peaked table gives most of its mass to the value 0 where it has it, as a latent's do.
 * The escape gets what the values leave. */
static void add_table(bdp_tables *tables, int32_t offset, size_t slots, enum shape_of_table shape,
                      struct bytes *in, struct random *random)
{
    const int32_t highest = INT32_MAX - (int32_t)(slots - 2);
    const size_t peak = offset <= 0 && -(int64_t)offset < (int64_t)slots - 1 ? (size_t)-offset : 0;
    const uint32_t spare = CDF_TOTAL - (uint32_t)slots;
    const uint32_t flanks = spare >> (1 + random_below(random, 12));
    uint32_t *cdf = allocate_exactly(slots + 1, sizeof *cdf);

    for (size_t s = 0; s + 1 < slots; s++) {
        const uint32_t left = CDF_TOTAL - cdf[s];
        const uint64_t width = shape == LISTED   ? take_number(in)
                               : shape == RAGGED ? random_below(random, 2 * left / (slots - s) + 1)
                               : s == peak       ? 1 + spare - flanks + flanks % (slots - 1)
                                                 : 1 + flanks / (slots - 1);

        cdf[s + 1] = cdf[s] + (width < left ? (uint32_t)width : left);
    }
    cdf[slots] = CDF_TOTAL;
    offset = offset < highest ? offset : highest;
    REQUIRE(bdp_tables_add(tables, offset, cdf, slots + 1, NULL) == BDP_OK);
    free(cdf);
}

/* A group is any number of tables with one offset, length and shape. */
bdp_tables *take_tables(struct bytes *in, struct room room)
{
    const size_t most = bounded(room.tables, MOST_TABLES);
    bdp_tables *tables = NULL;

    REQUIRE(bdp_tables_new(&tables) == BDP_OK);
    for (uint64_t groups = 1 + take_below(in, MOST_GROUPS); groups > 0; groups--) {
        if (tables->count == most || (tables->count > 0 && !afford(TABLE_PRICE)))
            break;

        const int32_t offset = take_signed(in);
        const size_t slots =
            2 +
            take_size(in, DIM_SLOTS, room.slots == 1 ? 0 : bounded(room.slots, CDF_TOTAL) - 2, 1);
        const enum shape_of_table shape = (enum shape_of_table)take_below(in, SHAPES);
        const size_t more =
            take_size(in, DIM_TABLES, most - tables->count - 1, TABLE_PRICE + slots);
        struct random random = {take_number(in)};

        for (size_t n = 0; n <= more; n++)
            add_table(tables, offset, slots, shape, in, &random);
    }
    return tables;
}

/* ---- Parts of frames --------------------------------------------------- */

unsigned take_choice(struct bytes *in, unsigned count, uint64_t admitted)
{
    unsigned choice = (unsigned)take_below(in, count);

    while (admitted != 0 && (admitted >> choice & 1) == 0)
        choice = (choice + 1) % count;
    return choice;
}

bdp_engine take_engine(struct bytes *in)
{
    bdp_engine engine = (bdp_engine)(BDP_ENGINE_PORTABLE + take_below(in, 3));

    while (bdp_path(engine) == NULL)
        engine--;
    return engine;
}

uint32_t *take_sizes(struct bytes *in, size_t most, size_t *count)
{
    *count = take_size(in, DIM_STREAMS, most, 2);

    const uint32_t least = (uint32_t)take_number(in);
    const uint64_t spread = 1 + take_below(in, ONE);
    struct random random = {take_number(in)};
    uint32_t *sizes = allocate_exactly(*count, sizeof *sizes);

    for (size_t i = 0; i < *count; i++)
        sizes[i] = least + (uint32_t)random_below(&random, spread);
    for (size_t n = (size_t)take_below(in, *count + 1), i = 0; n > 0 && *count > 0 && in->size > 0;
         n--, i++) {
        i = (i + (size_t)take_below(in, *count)) % *count;
        sizes[i] = (uint32_t)take_number(in);
    }
    return sizes;
}

/* The body ends in a run of FF, for a carry to go through. */
bdp_stream take_state(struct bytes *in, size_t most_bytes, struct buffer *body)
{
    struct bytes start = take_bytes(in);
    struct buffer made = {0};
    bdp_stream state = {0};

    start.size = start.size < most_bytes ? start.size : most_bytes;
    add_bytes(&made, start);
    add_run(&made, 0xFF, take_size(in, DIM_CARRY, most_bytes - start.size, 1));
    *body = copy_of(bytes_of(made));
    free(made.data);
    state.body = body->data;
    state.size = body->size;
    state.low = (uint32_t)take_number(in);
    state.range = (uint32_t)take_number(in) + STEP;
    return state;
}

/* ---- The plan ---------------------------------------------------------- */

static void take_pass(struct bytes *in, struct plan *plan, size_t count)
{
    /* BDP_BOOL stands for no indexes; the library must then ignore the type. */
    static const bdp_type index_types[] = {BDP_UINT32, BDP_INT32, BDP_UINT8, BDP_BOOL};
    struct pass pass = {.tables = plan->tables, .count = count};

    pass.symbol_type = take_flag(in) ? BDP_INT16 : BDP_INT32;
    pass.index_type = index_types[take_below(in, COUNT_OF(index_types))];
    if (pass.index_type != BDP_BOOL)
        pass.indexes = allocate_exactly(indexes_size(&pass), 1);

    void *symbols = allocate_exactly(symbols_size(&pass), 1);

    take_symbols(in, &plan->options.p, &pass, symbols);
    plan->passes[plan->pass_count] = pass;
    plan->symbols[plan->pass_count++] = symbols;
}

/* A few passes, and then any number of rounds of the same. */
static void take_passes(struct bytes *in, struct plan *plan, struct room room)
{
    const size_t most_passes = bounded(room.passes, MOST_GROUPS * MOST_ROUNDS);
    const size_t most_symbols = bounded(room.symbols, MOST_SYMBOLS);
    const size_t distinct = (size_t)take_below(in, bounded(most_passes, MOST_GROUPS) + 1);
    size_t symbols = 0;

    plan->passes = allocate_exactly(distinct + 1, sizeof *plan->passes);
    plan->symbols = allocate_exactly(distinct + 1, sizeof *plan->symbols);
    for (plan->distinct = 0; plan->distinct < distinct; plan->distinct++) {
        take_pass(in, plan, take_size(in, DIM_SYMBOLS, most_symbols - symbols, 1));
        symbols += plan->passes[plan->distinct].count;
    }
    if (distinct == 0)
        return;

    const size_t most = bounded(most_passes / distinct, most_symbols / (symbols > 0 ? symbols : 1));
    const size_t price = symbols + distinct * (PASS_PRICE + plan->options.p.N_s / 16);

    plan->pass_count *= 1 + take_size(in, DIM_PASSES, bounded(most, MOST_ROUNDS) - 1, price);
    plan->passes = realloc(plan->passes, plan->pass_count * sizeof *plan->passes);
    plan->symbols = realloc(plan->symbols, plan->pass_count * sizeof *plan->symbols);
    REQUIRE(plan->passes != NULL && plan->symbols != NULL);
    for (size_t n = distinct; n < plan->pass_count; n++) {
        plan->passes[n] = plan->passes[n - distinct];
        plan->symbols[n] = plan->symbols[n - distinct];
    }
}

struct plan take_plan(struct bytes *in, struct room room)
{
    struct plan plan = {.options = bdp_options_or_defaults(NULL)};
    struct parameters *p = &plan.options.p;
    struct bytes small_table = {(const uint8_t[]){0, 4, 4, PEAKED}, 4}; /* of -2 to 2 */

    plan.options.engine = BDP_ENGINE_REF;
    p->N_s = 1 + take_size(in, DIM_STREAMS, bounded(room.streams, MAX_COUNT) - 1, STREAM_PRICE);
    p->layout = (bdp_layout)take_choice(in, BDP_LAYOUT_FR + 1, room.layouts);
    p->index = (bdp_index)take_choice(in, BDP_INDEX_BIC + 1, room.codes);
    p->split = (bdp_split)take_choice(in, BDP_SPLIT_INTERLEAVED + 1, room.splits);
    if (take_flag(in) && !room.only_built_in)
        plan.own_tables = take_tables(in, room);
    else if (!room.only_built_in && !afford(room.built_in_price))
        plan.own_tables = take_tables(&small_table, room);
    plan.tables = plan.own_tables != NULL ? plan.own_tables : built_in_tables();
    take_passes(in, &plan, room);
    return plan;
}

void free_plan(struct plan *plan)
{
    for (size_t n = 0; n < plan->distinct; n++) {
        free((void *)plan->passes[n].indexes);
        free(plan->symbols[n]);
    }
    free(plan->passes);
    free(plan->symbols);
    bdp_tables_free(plan->own_tables);
}
