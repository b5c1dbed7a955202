/* The inputs of trials. */
#include <stdlib.h>

#include "trial.h"

#define PICK(random, ...)                                                                          \
    ((const int64_t[]){__VA_ARGS__})[random_below(random, sizeof((const int64_t[]){__VA_ARGS__}) / \
                                                              sizeof(int64_t))]

static size_t index_bytes(const struct pass *pass)
{
    return pass->count * (pass->index_type == BDP_UINT8 ? 1 : 4);
}

/* Slots that are empty, of one count or wide, and often one with most of the range. */
static void add_odd_table(struct random *random, bdp_tables *tables, size_t slots)
{
    uint32_t *cdf = place_array(NO_FENCE, NULL, (slots + 1) * sizeof *cdf);
    const size_t peak = (size_t)random_below(random, slots - 1);
    const uint32_t spread = (uint32_t)PICK(random, 0, 300, 20000, 65535, 65535);
    const uint32_t escape = (uint32_t)PICK(random, 0, 1, 1, 1);
    const int64_t centred = -(int64_t)peak;
    const int64_t offset = PICK(random, centred, centred, centred, centred, centred, 1, 32760,
                                -32770, INT32_MIN, INT32_MAX - (int64_t)slots + 2);

    cdf[0] = 0;
    for (size_t s = 0; s < slots; s++) {
        const uint32_t any = (uint32_t)random_below(random, spread / slots + 1);
        const uint32_t count = (uint32_t)PICK(random, 0, 1, any, any);

        cdf[s + 1] = cdf[s] + (s + 1 < slots ? count : escape * (1 + count / 2));
    }
    for (size_t s = peak + 1; s <= slots; s++)
        cdf[s] += CDF_TOTAL - cdf[slots];
    if (bdp_tables_add(tables, (int32_t)offset, cdf, slots + 1, NULL) != BDP_OK)
        abort();
    free(cdf);
}

/* The counts lie on both sides of each limit of the guide. */
static bdp_tables *draw_tables(struct random *random)
{
    const int64_t count = PICK(random, 0, 0, 1, 3, 17, 32, 33, 70, 256, PREPARED_TABLES + 40);
    bdp_tables *tables = NULL;

    if ((count == 0 ? bdp_tables_new_gaussian(&tables) : bdp_tables_new(&tables)) != BDP_OK)
        abort();
    for (int64_t t = 0; t < count; t++)
        add_odd_table(random, tables,
                      (size_t)PICK(random, 2, 3, 5, 9, 40, t < 8 ? 700 : 4, t < 2 ? 65536 : 6));
    return tables;
}

/* A value as likely as its table says, or else one that needs the escape. */
static int32_t draw_value(struct random *random, const struct table *table, bool narrow)
{
    const uint32_t q = (uint32_t)random_below(random, CDF_TOTAL);
    const size_t escape = bdp_escape_slot(table);
    size_t s = 0;

    for (size_t step = CDF_TOTAL / 2; step > 0; step /= 2)
        s += s + step <= escape && table->cdf[s + step] <= q ? step : 0;
    if (s < escape && (table->cdf[escape] == CDF_TOTAL || random_below(random, 300) > 0))
        return table->offset + (int32_t)s;
    if (narrow)
        return (int32_t)PICK(random, 0, -5, 512, INT16_MIN, INT16_MAX);
    return (int32_t)PICK(random, 0, 7, 32768, -32769, 65536, INT32_MIN, INT32_MAX);
}

static void set_element(struct trial *trial, size_t number, size_t i, uint32_t t, int32_t x)
{
    const struct pass *pass = &trial->passes[number];

    if (pass->indexes != NULL && pass->index_type == BDP_UINT8)
        ((uint8_t *)pass->indexes)[i] = (uint8_t)t;
    else if (pass->indexes != NULL)
        ((uint32_t *)pass->indexes)[i] = t;
    if (pass->symbol_type == BDP_INT16)
        ((int16_t *)trial->symbols[number])[i] = (int16_t)x;
    else
        ((int32_t *)trial->symbols[number])[i] = x;
}

/* Stretches of narrow and of wide tables alternate, as the channels of latents do. */
static void add_pass(struct random *random, struct trial *trial, struct pass pass, bool indexed,
                     size_t widest)
{
    const size_t number = trial->pass_count++;
    const bool narrow = pass.symbol_type == BDP_INT16;
    size_t reach = 1;

    if (indexed)
        pass.indexes = place_array(trial->fence, NULL, index_bytes(&pass));
    trial->passes[number] = pass;
    trial->symbols[number] = place_array(trial->fence, NULL, symbol_bytes(&pass));
    for (size_t i = 0; i < pass.count; i++) {
        if (indexed && i % 100 == 0)
            reach = (size_t)PICK(random, 1 + (int64_t)widest / 8, (int64_t)widest);

        const uint32_t t = (uint32_t)random_below(random, reach);

        set_element(trial, number, i, t, draw_value(random, &pass.tables->rows[t], narrow));
    }
}

static struct trial draw_passes(struct random *random, enum fence fence, int64_t N_s, size_t rows)
{
    struct trial trial = {.fence = fence, .tables = draw_tables(random)};

    trial.p.N_s = (size_t)N_s;
    trial.p.layout = (bdp_layout)random_below(random, 3);
    trial.p.index = (bdp_index)random_below(random, 4);
    trial.p.split = (bdp_split)random_below(random, 2);

    for (uint64_t passes = 1 + random_below(random, MAX_PASSES); passes > 0; passes--) {
        const int64_t whole = N_s * (int64_t)random_below(random, rows);
        const int64_t part = (int64_t)random_below(random, trial.p.N_s);
        struct pass pass = {.tables = trial.tables};

        pass.count = (size_t)PICK(random, 0, 1, part, 192, whole, whole + part, whole + part);
        pass.symbol_type = (bdp_type)PICK(random, BDP_INT16, BDP_INT32);
        pass.index_type = (bdp_type)PICK(random, BDP_UINT8, BDP_UINT8, BDP_UINT32, BDP_INT32);

        const size_t count = trial.tables->count;

        add_pass(random, &trial, pass, random_below(random, 8) > 0,
                 pass.index_type == BDP_UINT8 && count > 256 ? 256 : count);
    }
    return trial;
}

struct trial draw_trial(struct random *random, size_t rows)
{
    const int64_t any = 1 + (int64_t)random_below(random, 140);
    const int64_t N_s = PICK(random, 1, 2, 3, 16, 32, 64, 64, 128, 257, 601, any, any, any);

    return draw_passes(random, NO_FENCE, N_s, N_s > 128 ? rows / 4 : rows);
}

struct trial draw_large_trial(struct random *random, size_t symbols)
{
    const int64_t any = 1 + (int64_t)random_below(random, UINT64_C(2) << random_below(random, 16));
    const int64_t N_s = PICK(random, 1, 20, 64, 8160, 46341, 65535, 65536, any, any, any);
    const enum fence fence = (enum fence)PICK(random, FENCE_BEFORE, FENCE_AFTER, FENCE_AFTER);

    return draw_passes(random, fence, N_s, symbols / (size_t)N_s + 1);
}

struct trial draw_latents(struct random *random, struct parameters p, size_t count, size_t widest)
{
    struct trial trial = {.fence = FENCE_AFTER, .p = p};

    if (bdp_tables_new_gaussian(&trial.tables) != BDP_OK)
        abort();
    add_pass(random, &trial, (struct pass){trial.tables, NULL, BDP_UINT8, BDP_INT16, count}, true,
             widest);
    return trial;
}

void spoil_trial(struct random *random, struct trial *trial)
{
    const size_t number = (size_t)random_below(random, trial->pass_count);
    const struct pass *pass = &trial->passes[number];

    for (unsigned n = 0; n < 4 && pass->count > 0; n++) {
        const size_t i = (size_t)random_below(random, pass->count);
        const int64_t t = PICK(random, bdp_index_at(pass, i), (int64_t)trial->tables->count, 255,
                               256, 65536, INT32_MIN, 1 << 23, -1);

        set_element(trial, number, i, (uint32_t)t, (int32_t)PICK(random, 0, 0, -1234, 65536));
    }
}

void damage(struct random *random, struct buffer frame)
{
    const uint64_t kind = random_below(random, 4);
    const size_t start = frame.size - 1 - (size_t)random_below(random, frame.size * 3 / 4 + 1);

    if (kind < 2)
        frame.data[start] ^= (uint8_t)(1 << random_below(random, 8));
    for (size_t j = start; kind >= 2 && j < frame.size && j < start + 12; j++)
        frame.data[j] = kind == 2 ? 0x00 : 0xFF;
}

void free_trial(struct trial *trial)
{
    for (size_t number = 0; number < trial->pass_count; number++) {
        const struct pass *pass = &trial->passes[number];

        free_array(trial->fence, pass->indexes, index_bytes(pass));
        free_array(trial->fence, trial->symbols[number], symbol_bytes(pass));
    }
    bdp_tables_free(trial->tables);
}
