/* Takes a plan from a fuzzer's input. Tables and symbols are either listed
 * there, where mutations reach each one, or drawn from a seed, in bulk. */
#include "plan.h"

#include <stdlib.h>

#include "support/random.h"

#define MOST_SLOTS 70000 /* in all tables: one of the longest, and a few more */
#define WILD_INDEX 65536 /* a listed index from here on is not wrapped to a table */

/* ---- Tables ------------------------------------------------------------ */

const bdp_tables *gaussian_tables(void)
{
    static bdp_tables *tables;

    if (tables == NULL)
        REQUIRE(bdp_tables_new_gaussian(&tables) == BDP_OK);
    return tables;
}

/* The widths come from `random`, or from `in` where that is NULL. The escape
 * gets what they leave. */
static void add_table(bdp_tables *tables, int32_t offset, size_t slots, struct bytes *in,
                      struct random *random)
{
    const int32_t highest = INT32_MAX - (int32_t)(slots - 2);
    uint32_t *cdf = allocate_exactly(slots + 1, sizeof *cdf);

    for (size_t s = 0; s + 1 < slots; s++) {
        const uint32_t left = CDF_TOTAL - cdf[s];
        const uint64_t width =
            random != NULL ? random_below(random, 2 * left / (slots - s) + 1) : take_number(in);

        cdf[s + 1] = cdf[s] + (width < left ? (uint32_t)width : left);
    }
    cdf[slots] = CDF_TOTAL;
    offset = offset < highest ? offset : highest;
    REQUIRE(bdp_tables_add(tables, offset, cdf, slots + 1, NULL) == BDP_OK);
    free(cdf);
}

/* Each group is one listed table, or any number of drawn ones. */
static bdp_tables *take_tables(struct bytes *in)
{
    bdp_tables *tables = NULL;
    size_t total = 0;

    REQUIRE(bdp_tables_new(&tables) == BDP_OK);
    for (uint64_t groups = 1 + take_below(in, 8); groups > 0; groups--) {
        const int32_t offset = take_signed(in);
        const size_t slots = 2 + (size_t)take_below(in, CDF_TOTAL - 1);
        const bool drawn = take_flag(in);
        struct random random = {drawn ? take_number(in) : 0};

        for (uint64_t n = drawn ? 1 + take_below(in, 300) : 1; n > 0; n--) {
            total += slots;
            if (total <= MOST_SLOTS)
                add_table(tables, offset, slots, in, drawn ? &random : NULL);
        }
    }
    return tables;
}

/* ---- Passes ------------------------------------------------------------ */

size_t symbols_size(const struct pass *pass)
{
    return pass->count * (pass->symbol_type == BDP_INT16 ? sizeof(int16_t) : sizeof(int32_t));
}

/* Stores what the type keeps of the index; returns a table to pick its symbol from. */
static const struct table *set_index(const struct pass *pass, size_t i, uint64_t index)
{
    if (pass->indexes != NULL && pass->index_type == BDP_UINT8)
        ((uint8_t *)pass->indexes)[i] = (uint8_t)index;
    else if (pass->indexes != NULL)
        ((uint32_t *)pass->indexes)[i] = (uint32_t)index;
    return &pass->tables->rows[bdp_index_at(pass, i) % pass->tables->count];
}

static void set_symbol(const struct pass *pass, void *symbols, size_t i, int32_t x)
{
    if (pass->symbol_type == BDP_INT16)
        ((int16_t *)symbols)[i] = (int16_t)x;
    else
        ((int32_t *)symbols)[i] = x;
}

/* A value as likely as the table says; an escaped one has any number of bits. */
static int32_t draw_value(struct random *random, const struct table *table)
{
    const uint64_t c = random_below(random, CDF_TOTAL);
    size_t s = 0;

    for (size_t end = table->length - 1; end - s > 1;) {
        const size_t m = (s + end) / 2;

        *(table->cdf[m] <= c ? &s : &end) = m;
    }
    if (s < table->length - 2)
        return table->offset + (int32_t)s;

    const int64_t scale = INT64_C(1) << random_below(random, 32);

    return (int32_t)((int32_t)random_next(random) / scale);
}

/* The tables come from a span of the set, and change after each run. */
static void draw_symbols(struct bytes *in, const struct pass *pass, void *symbols)
{
    struct random random = {take_number(in)};
    const uint64_t first = take_below(in, pass->tables->count);
    const uint64_t span = 1 + take_below(in, pass->tables->count - first);
    const uint64_t run = 1 + take_below(in, 4096);
    uint64_t index = 0;

    for (size_t i = 0; i < pass->count; i++) {
        if (i % run == 0)
            index = first + random_below(&random, span);
        set_symbol(pass, symbols, i, draw_value(&random, set_index(pass, i, index)));
    }
}

/* Each listed symbol replaces a drawn one, some way after the last. */
static void list_symbols(struct bytes *in, const struct pass *pass, void *symbols)
{
    size_t i = 0;

    for (uint64_t n = take_below(in, pass->count + 1); n > 0 && in->size > 0; n--, i++) {
        i = (i + (size_t)take_below(in, pass->count)) % pass->count;

        const uint64_t index = take_number(in);
        const struct table *table =
            set_index(pass, i, index < WILD_INDEX ? index % pass->tables->count : index);

        if (take_flag(in))
            set_symbol(pass, symbols, i, take_signed(in));
        else
            set_symbol(pass, symbols, i,
                       table->offset + (int32_t)take_below(in, table->length - 2));
    }
}

static void take_pass(struct bytes *in, struct plan *plan, size_t count)
{
    /* BDP_BOOL stands for no indexes; the library must then ignore the type. */
    static const bdp_type index_types[] = {BDP_UINT32, BDP_INT32, BDP_UINT8, BDP_BOOL};
    struct pass pass = {.tables = plan->tables, .count = count};

    pass.symbol_type = take_flag(in) ? BDP_INT16 : BDP_INT32;
    pass.index_type = index_types[take_below(in, 4)];
    if (pass.index_type != BDP_BOOL)
        pass.indexes = allocate_exactly(count, pass.index_type == BDP_UINT8 ? 1 : sizeof(uint32_t));

    void *symbols = allocate_exactly(symbols_size(&pass), 1);

    draw_symbols(in, &pass, symbols);
    list_symbols(in, &pass, symbols);
    plan->passes[plan->pass_count] = pass;
    plan->symbols[plan->pass_count++] = symbols;
}

/* ---- The plan ---------------------------------------------------------- */

bdp_engine take_engine(struct bytes *in)
{
    bdp_engine engine = (bdp_engine)(BDP_ENGINE_PORTABLE + take_below(in, 3));

    while (bdp_path(engine) == NULL)
        engine--;
    return engine;
}

struct plan take_plan(struct bytes *in, size_t most_streams, size_t most_symbols)
{
    struct plan plan = {.options = bdp_options_or_defaults(NULL)};

    plan.options.engine = BDP_ENGINE_REF;
    plan.options.p.N_s = 1 + (size_t)take_below(in, most_streams);
    plan.options.p.layout = (bdp_layout)take_below(in, BDP_LAYOUT_FR + 1);
    plan.options.p.index = (bdp_index)take_below(in, BDP_INDEX_BIC + 1);
    plan.options.p.split = (bdp_split)take_below(in, BDP_SPLIT_INTERLEAVED + 1);
    plan.own_tables = take_flag(in) ? take_tables(in) : NULL;
    plan.tables = plan.own_tables != NULL ? plan.own_tables : gaussian_tables();

    for (uint64_t passes = take_below(in, MAX_PASSES + 1); passes > 0; passes--) {
        const size_t count = (size_t)take_below(in, most_symbols + 1);

        take_pass(in, &plan, count);
        most_symbols -= count;
    }
    return plan;
}

void free_plan(struct plan *plan)
{
    for (size_t n = 0; n < plan->pass_count; n++) {
        free((void *)plan->passes[n].indexes);
        free(plan->symbols[n]);
    }
    bdp_tables_free(plan->own_tables);
}
