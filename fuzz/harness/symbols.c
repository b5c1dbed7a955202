/* The arrays of a pass. */
#include <stdlib.h>

#include "plan.h"

#define WILD_INDEX (UINT32_C(1) << 24) /* a listed index from here on is not wrapped to a table */
#define ESCAPE_PRICE 16

size_t symbols_size(const struct pass *pass)
{
    return pass->count * (pass->symbol_type == BDP_INT16 ? sizeof(int16_t) : sizeof(int32_t));
}

size_t indexes_size(const struct pass *pass)
{
    return pass->count * (pass->index_type == BDP_UINT8 ? 1 : sizeof(uint32_t));
}

uint32_t index_at(const struct pass *pass, size_t i)
{
    return pass->indexes == NULL           ? 0
           : pass->index_type == BDP_UINT8 ? ((const uint8_t *)pass->indexes)[i]
                                           : ((const uint32_t *)pass->indexes)[i];
}

int32_t symbol_at(const struct pass *pass, const void *symbols, size_t i)
{
    return pass->symbol_type == BDP_INT16 ? ((const int16_t *)symbols)[i]
                                          : ((const int32_t *)symbols)[i];
}

void set_symbol(const struct pass *pass, void *symbols, size_t i, int32_t x)
{
    if (pass->symbol_type == BDP_INT16)
        ((int16_t *)symbols)[i] = (int16_t)x;
    else
        ((int32_t *)symbols)[i] = x;
}

size_t stream_at(const struct parameters *p, size_t i, size_t count)
{
    return p->split == BDP_SPLIT_INTERLEAVED ? i % p->N_s
                                             : (size_t)((((uint64_t)i + 1) * p->N_s - 1) / count);
}

/* Stores what the type keeps of the index; returns a table to pick its symbol from. */
static const struct table *set_index(const struct pass *pass, size_t i, uint64_t index)
{
    if (pass->indexes != NULL && pass->index_type == BDP_UINT8)
        ((uint8_t *)pass->indexes)[i] = (uint8_t)index;
    else if (pass->indexes != NULL)
        ((uint32_t *)pass->indexes)[i] = (uint32_t)index;
    return &pass->tables->rows[index_at(pass, i) % pass->tables->count];
}

/* [AC-5] The slot that holds `code`. */
static size_t slot_at(const struct table *table, uint64_t code, uint64_t range)
{
    size_t s = 0;

    for (size_t count = table->length - 1; count > 1; count -= count / 2)
        s += range * table->cdf[s + count / 2] / CDF_TOTAL <= code ? count / 2 : 0;
    return s;
}

/* A stream that is coded as a decoder would read one byte and then zeros. Its interval
 * keeps that point inside, so an encoder writes FF upon FF, which one carry may turn over. */
struct straddle {
    uint64_t code, range;
};

static size_t straddle(struct straddle *stream, const struct table *table, uint64_t first_byte)
{
    if (stream->range == 0)
        *stream = (struct straddle){first_byte * STEP, UINT32_MAX};

    const size_t s = slot_at(table, stream->code, stream->range);
    const uint64_t below = stream->range * table->cdf[s] / CDF_TOTAL;

    stream->range = stream->range * table->cdf[s + 1] / CDF_TOTAL - below;
    stream->code -= below;
    for (; stream->range < STEP; stream->range <<= 8)
        stream->code <<= 8;
    return s;
}

/* An escaped value has any number of bits, as long as that can be paid for. */
static int32_t value_in(const struct table *table, size_t s, struct random *random)
{
    if (s < table->length - 2)
        return table->offset + (int32_t)s;
    if (!afford(ESCAPE_PRICE))
        return 0;

    const int64_t scale = INT64_C(1) << random_below(random, 32);

    return (int32_t)((int32_t)random_next(random) / scale);
}

enum style { AS_LIKELY, ANY_SLOT, ONE_CODE, STRADDLING, STYLES };

/* The tables come from a span of the set, and change after each run. */
static void draw_symbols(struct bytes *in, const struct parameters *p, const struct pass *pass,
                         void *symbols)
{
    const enum style style = (enum style)take_below(in, STYLES);
    const uint64_t seed = take_number(in);
    const uint64_t first = take_below(in, pass->tables->count);
    const uint64_t span = 1 + take_below(in, pass->tables->count - first);
    const uint64_t run = 1 + take_below(in, MOST_SYMBOLS);
    struct straddle *streams = allocate_exactly(style == STRADDLING ? p->N_s : 0, sizeof *streams);
    struct random random = {seed};
    uint64_t index = 0;

    for (size_t i = 0, next_run = 0; i < pass->count; i++) {
        if (i == next_run) {
            index = first + random_below(&random, span);
            next_run += (size_t)run;
        }

        const struct table *table = set_index(pass, i, index);
        size_t s = 0;

        if (style == STRADDLING) {
            s = straddle(&streams[stream_at(p, i, pass->count)], table, (seed + 128) % 256);
        } else if (style == ANY_SLOT) {
            s = (size_t)random_below(&random, table->length - 1);
            s = slot_at(table, table->cdf[s] % CDF_TOTAL, CDF_TOTAL);
        } else {
            s = slot_at(table, (style == ONE_CODE ? seed : random_next(&random)) % CDF_TOTAL,
                        CDF_TOTAL);
        }
        set_symbol(pass, symbols, i, value_in(table, s, &random));
    }
    free(streams);
}

/* Each listed symbol replaces a drawn one, some way after the last. */
static void list_symbols(struct bytes *in, const struct pass *pass, void *symbols)
{
    size_t i = 0;

    for (uint64_t n = take_below(in, pass->count + 1); n > 0 && in->size > 0; n--, i++) {
        i = (i + (size_t)take_below(in, pass->count)) % pass->count;

        const uint64_t index = take_number(in);
        const uint64_t wrapped = index < WILD_INDEX ? index % pass->tables->count : index;
        const struct table *table =
            set_index(pass, i, index == WILD_INDEX ? pass->tables->count : wrapped);

        if (take_flag(in))
            set_symbol(pass, symbols, i, take_signed(in));
        else
            set_symbol(pass, symbols, i,
                       table->offset + (int32_t)take_below(in, table->length - 2));
    }
}

void take_symbols(struct bytes *in, const struct parameters *p, const struct pass *pass,
                  void *symbols)
{
    draw_symbols(in, p, pass, symbols);
    list_symbols(in, pass, symbols);
}
