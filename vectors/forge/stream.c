/* Chapters 4 and 5, for any tables, values and escapes. */
#include <stdlib.h>

#include "forge.h"

/* [AC-2, AC-3, AC-4] Codes the span from..to of a cdf. */
static void put_span(struct encoder *e, int64_t from, int64_t to)
{
    const uint64_t below = e->range * (uint64_t)from / CDF_TOTAL;
    const uint64_t low = e->low + below;

    e->range = (uint32_t)(e->range * (uint64_t)to / CDF_TOTAL - below);
    e->low = (uint32_t)low;
    if (low >= ONE)
        bdp_carry(&e->body);
    while (e->range < STEP)
        bdp_shift_out(e);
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

/* A table, looked up when it is first used. */
struct row {
    const json_t *cdf;
    int64_t offset;
    size_t escape;
};

static const struct row *row_at(struct row *rows, const json_t *tables, size_t t)
{
    const json_t *table = rows[t].cdf == NULL ? json_array_get(tables, t) : NULL;

    if (table != NULL)
        rows[t] = (struct row){json_object_get(table, "cdf"), integer_at(table, "offset"),
                               length_at(table, "cdf") - 2};
    return &rows[t];
}

static bool put_value(struct encoder *e, const struct row *row, int64_t x,
                      const struct twist *twist)
{
    const int64_t s = x - row->offset;
    const bool inside = s >= 0 && s < (int64_t)row->escape;
    int64_t from = inside ? item(row->cdf, (size_t)s) : 0;
    int64_t to = inside ? item(row->cdf, (size_t)s + 1) : 0;
    const bool has_slot = from < to;
    const bool escaped = !has_slot || twist->needless || twist->escape != NULL;

    if (escaped) {
        from = item(row->cdf, row->escape);
        to = item(row->cdf, row->escape + 1);
    }
    if (from >= to || (twist->needless && !has_slot))
        return false;
    put_span(e, from, to);
    if (twist->escape != NULL) {
        for (const char *bit = twist->escape; *bit != '\0'; bit++)
            put_even_bit(e, *bit == '1');
    } else if (escaped) {
        put_escaped(e, x);
    }
    return true;
}

/* The pass that has the twisted symbol, with its place in `*i`; or SIZE_MAX. */
static size_t twisted_symbol(const struct parameters *p, const json_t *passes,
                             const struct twist *twist, size_t *i)
{
    size_t later = 0;

    for (size_t pass = json_array_size(passes); pass-- > 0;) {
        const size_t n = length_at(json_array_get(passes, pass), "symbols");

        for (*i = n; (*i)-- > 0;) {
            if (bdp_stream_of(p, *i, n) == twist->stream && later++ == twist->earlier)
                return pass;
        }
    }
    return SIZE_MAX;
}

bool forge_streams(struct encoder *streams, const struct parameters *p, const json_t *tables,
                   const json_t *passes, const struct twist *twist)
{
    static const struct twist NONE;
    const bool escapes = twist->needless || twist->escape != NULL;
    const size_t count = json_array_size(tables);
    size_t place = 0;
    const size_t its_pass = escapes ? twisted_symbol(p, passes, twist, &place) : SIZE_MAX;
    struct row *rows = allocate(count, sizeof *rows);
    bool done = !escapes || its_pass != SIZE_MAX;

    for (size_t k = 0; k < p->N_s; k++)
        bdp_start_encoder(&streams[k]);
    for (size_t pass = 0; pass < json_array_size(passes); pass++) {
        const json_t *symbols = json_object_get(json_array_get(passes, pass), "symbols");
        const json_t *indexes = json_object_get(json_array_get(passes, pass), "indexes");
        const size_t n = json_array_size(symbols);

        for (size_t i = 0; i < n && done; i++) {
            const uint64_t t = (uint64_t)item(indexes, i);

            done = t < count &&
                   put_value(&streams[bdp_stream_of(p, i, n)], row_at(rows, tables, (size_t)t),
                             item(symbols, i), pass == its_pass && i == place ? twist : &NONE);
        }
    }
    free(rows);
    return done;
}

json_t *gaussian_tables(void)
{
    static json_t *tables;
    bdp_tables *built_in = NULL;

    if (tables != NULL)
        return json_incref(tables);
    must(bdp_tables_new_gaussian(&built_in));
    tables = json_array();
    for (size_t t = 0; t < GAUSSIAN_TABLES; t++) {
        const struct table *row = &built_in->rows[t];

        json_array_append_new(
            tables,
            with_value(parse("{'offset':%d}", (int)row->offset), "cdf",
                       json_of(FORM_INTEGERS, values_of(row->cdf, BDP_UINT32, row->length))));
    }
    bdp_tables_free(built_in);
    return json_incref(tables);
}
