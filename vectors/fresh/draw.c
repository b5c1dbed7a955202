/* Random parts of requests, with a liking for edges. */
#include <inttypes.h>
#include <stdlib.h>

#include "specimen.h"

int64_t draw(struct random *random, int64_t low, int64_t high)
{
    return low + (int64_t)random_below(random, (uint64_t)(high - low) + 1);
}

bool one_in(struct random *random, unsigned n)
{
    return random_below(random, n) == 0;
}

static int64_t draw_edgy(struct random *random, int64_t low, int64_t high)
{
    if (one_in(random, 4))
        return one_in(random, 2) ? low : high;
    return draw(random, low, high);
}

int64_t draw_magnitude(struct random *random, unsigned bits)
{
    const int64_t limit = INT64_C(1) << draw(random, 0, bits);

    return draw_edgy(random, limit / 2, limit - 1);
}

json_t *draw_sizes(struct random *random, size_t count, int64_t least, int64_t most)
{
    const int64_t high = least + draw_magnitude(random, 53) % (most - least + 1);
    const int64_t low = high - draw_magnitude(random, bdp_bit_length((uint64_t)(high - least)));
    json_t *sizes = json_array();

    for (size_t i = 0; i < count; i++)
        append(sizes, draw_edgy(random, low > least ? low : least, high));
    return sizes;
}

json_t *draw_digits(struct random *random, size_t count, unsigned base)
{
    char *text = allocate(count, 1);

    for (size_t j = 0; j < count; j++)
        text[j] = "0123456789abcdef"[random_below(random, base)];

    json_t *digits = json_string(text);

    free(text);
    return digits;
}

static json_t *draw_table(struct random *random)
{
    const int64_t values = draw(random, 1, 7);
    int64_t offset = draw(random, -6, 2);
    int64_t c = 0;
    json_t *cdf = repeated(0, 1);

    if (one_in(random, 12))
        offset = draw_edgy(random, INT32_MIN, INT32_MAX - values + 1);
    for (int64_t s = 0; s < values; s++) {
        const int64_t room = CDF_TOTAL - c;

        c +=
            one_in(random, 3) ? draw_magnitude(random, 16) % (room + 1) : draw(random, 0, room / 2);
        append(cdf, s + 1 == values && one_in(random, 6) ? CDF_TOTAL : c);
    }
    append(cdf, CDF_TOTAL);
    return with_value(parse("{'offset':%" PRId64 "}", offset), "cdf", cdf);
}

json_t *draw_tables(struct random *random, size_t count)
{
    json_t *tables = json_array();

    for (size_t t = 0; t < count; t++)
        json_array_append_new(tables, draw_table(random));
    return tables;
}

/* Every slot that is not empty is as likely, so the narrow ones get their turn. */
static int64_t draw_value(struct random *random, const json_t *table)
{
    const json_t *cdf = json_object_get(table, "cdf");
    const size_t slots = json_array_size(cdf) - 1;
    size_t s = 0;

    do
        s = (size_t)random_below(random, slots);
    while (item(cdf, s) == item(cdf, s + 1));
    if (s + 1 < slots)
        return integer_at(table, "offset") + (int64_t)s;

    const int64_t magnitude = draw_magnitude(random, one_in(random, 4) ? 31 : 5);

    return one_in(random, 2) ? magnitude : -1 - magnitude;
}

json_t *draw_pass(struct random *random, const json_t *tables, size_t count)
{
    json_t *symbols = json_array();
    json_t *indexes = json_array();

    for (size_t i = 0; i < count; i++) {
        const size_t t = (size_t)random_below(random, json_array_size(tables));

        append(indexes, (int64_t)t);
        append(symbols, draw_value(random, json_array_get(tables, t)));
    }
    return json_pack("{s:o,s:o}", "symbols", symbols, "indexes", indexes);
}

/* A count of whole steps of 2^24, and a part of one. */
static int64_t draw_steps(struct random *random, int64_t steps)
{
    return steps * STEP + draw_edgy(random, 0, STEP - 1);
}

json_t *draw_state(struct random *random)
{
    const int64_t low = draw_steps(random, draw_edgy(random, 0, 255));
    const int64_t range = draw_steps(random, 1 + draw_magnitude(random, 8) % 255);

    return parse("{'low':%" PRId64 ",'range':%" PRId64 "}", low, range);
}

json_t *draw_stream(struct random *random, size_t size)
{
    json_t *state = draw_state(random);
    struct buffer body = {0};

    if (integer_at(state, "low") + integer_at(state, "range") > (int64_t)ONE)
        bdp_put_byte(&body, (uint8_t)draw(random, 0, 0xFE));
    for (int64_t j = draw(random, 0, (int64_t)size); j > 0; j--)
        bdp_put_byte(&body, one_in(random, 2) ? 0xFF : (uint8_t)draw(random, 0, 0xFF));

    json_t *stream = with_value(json_object(), "body", hex_of(body));

    json_object_update_new(stream, state);
    return stream;
}
