/* Chapters 4 and 5, for any tables, values and escapes. */
#include <stdlib.h>

#include "forge.h"

/* Codes the span from..to of a cdf, as the middle slot of a table of its own. */
static void put_span(struct encoder *e, int64_t from, int64_t to)
{
    const uint32_t cdf[] = {0, (uint32_t)from, (uint32_t)to, CDF_TOTAL};
    const struct table table = {0, COUNT_OF(cdf), cdf};

    (void)bdp_put_value(e, &table, 1);
}

static void put_even_bit(struct encoder *e, bool bit)
{
    put_span(e, bit ? CDF_TOTAL / 2 : 0, bit ? CDF_TOTAL : CDF_TOTAL / 2);
}

static void put_escaped(struct encoder *e, int64_t x)
{
    const uint64_t n = x < 0 ? (uint64_t)-x * 2 : (uint64_t)x * 2 + 1;

    for (unsigned i = 2 * bdp_bit_length(n) - 1; i-- > 0;)
        put_even_bit(e, i < 64 && (n >> i) % 2 != 0);
}

static bool put_value(struct encoder *e, const json_t *table, int64_t x, const struct twist *twist)
{
    const json_t *cdf = json_object_get(table, "cdf");
    const size_t escape = json_array_size(cdf) - 2;
    const int64_t s = x - integer_at(table, "offset");
    const bool has_slot =
        s >= 0 && s < (int64_t)escape && item(cdf, (size_t)s) < item(cdf, (size_t)s + 1);
    const bool escaped = !has_slot || twist->needless || twist->escape != NULL;
    const size_t slot = escaped ? escape : (size_t)s;

    if (item(cdf, slot) >= item(cdf, slot + 1) || (twist->needless && !has_slot))
        return false;
    put_span(e, item(cdf, slot), item(cdf, slot + 1));
    if (twist->escape != NULL) {
        for (const char *bit = twist->escape; *bit != '\0'; bit++)
            put_even_bit(e, *bit == '1');
    } else if (escaped) {
        put_escaped(e, x);
    }
    return true;
}

/* The twisted stream's last symbol, or NULL. */
static const json_t *last_symbol(const struct parameters *p, const json_t *passes, size_t k)
{
    for (size_t pass = json_array_size(passes); pass-- > 0;) {
        const json_t *symbols = json_object_get(json_array_get(passes, pass), "symbols");

        for (size_t i = json_array_size(symbols); i-- > 0;) {
            if (bdp_stream_of(p, i, json_array_size(symbols)) == k)
                return json_array_get(symbols, i);
        }
    }
    return NULL;
}

bool forge_streams(struct encoder *streams, const struct parameters *p, const json_t *tables,
                   const json_t *passes, const struct twist *twist)
{
    static const struct twist NONE;
    const json_t *last = last_symbol(p, passes, twist->stream);
    bool done = last != NULL || (!twist->needless && twist->escape == NULL);

    for (size_t k = 0; k < p->N_s; k++)
        bdp_start_encoder(&streams[k]);
    for (size_t pass = 0; pass < json_array_size(passes); pass++) {
        const json_t *symbols = json_object_get(json_array_get(passes, pass), "symbols");
        const json_t *indexes = json_object_get(json_array_get(passes, pass), "indexes");
        const size_t n = json_array_size(symbols);

        for (size_t i = 0; i < n && done; i++)
            done = put_value(&streams[bdp_stream_of(p, i, n)],
                             json_array_get(tables, (size_t)item(indexes, i)), item(symbols, i),
                             json_array_get(symbols, i) == last ? twist : &NONE);
    }
    return done;
}

json_t *gaussian_tables(const json_t *indexes)
{
    bdp_tables *built_in = NULL;
    json_t *tables = repeated(0, GAUSSIAN_TABLES);

    if (bdp_tables_new_gaussian(&built_in) != BDP_OK)
        fail("out of memory");
    for (size_t i = 0; i == 0 || i < json_array_size(indexes); i++) {
        const size_t t = (size_t)item(indexes, i);
        const struct table *row = &built_in->rows[t];

        if (!json_is_object(json_array_get(tables, t)))
            json_array_set_new(
                tables, t,
                with_value(parse("{'offset':%d}", (int)row->offset), "cdf",
                           json_of(FORM_INTEGERS, values_of(row->cdf, BDP_UINT32, row->length))));
    }
    bdp_tables_free(built_in);
    return tables;
}
