/* A recipe's settings, and its tables. */
#include <inttypes.h>
#include <stdlib.h>

#include "make.h"
#include "support/names.h"

enum style { RANDOM, EVEN, DYADIC, ALIKE, SPARSE };

const char *const STYLES[] = {"random", "even", "dyadic", "alike", "sparse", NULL};

int64_t setting(const json_t *recipe, const char *key, int64_t usual, int64_t least, int64_t most)
{
    const json_t *value = json_object_get(recipe, key);
    const int64_t n = json_integer_value(value);

    if (value != NULL && (!json_is_integer(value) || n < least || n > most))
        fail("a recipe's \"%s\" must be from %" PRId64 " to %" PRId64, key, least, most);
    return value != NULL ? n : usual;
}

int named_setting(const json_t *recipe, const char *key, const char *const *names)
{
    const int place = json_object_get(recipe, key) != NULL ? name_at(recipe, key, names) : 0;

    if (place < 0)
        fail("a recipe has the unknown %s \"%s\"", key, text_at(recipe, key));
    return place;
}

size_t slot_at(const struct table *table, uint32_t c)
{
    size_t s = 0;

    for (size_t left = table->length - 1; left > 1; left -= left / 2)
        s += table->cdf[s + left / 2] <= c ? left / 2 : 0;
    return s;
}

/* The first and the last value have a slot. Every third table has an empty escape. */
static void draw_cdf(struct random *random, uint32_t *cdf, size_t slots, size_t t, bool sparse)
{
    const uint64_t escape = t % 3 == 2 ? 0 : 1 + (uint64_t)draw_magnitude(random, 11);

    for (size_t s = 1; s < slots; s++) {
        const bool empty = sparse ? s != slots / 8 : one_in(random, 8);
        const bool end = s == 1 || s + 1 == slots;

        cdf[s] = cdf[s - 1] + (empty && !end ? 0 : 1 + (uint32_t)draw_magnitude(random, 8));
    }
    for (size_t s = 1; s + 1 < slots; s++)
        cdf[s] = (uint32_t)(1 + cdf[s] * (CDF_TOTAL - escape - 2) / cdf[slots - 1]);
    cdf[slots - 1] = (uint32_t)(CDF_TOTAL - escape);
}

static json_t *draw_table(struct random *random, enum style style, size_t slots, size_t t)
{
    if (style == DYADIC)
        slots = (size_t)4 << t % 7;
    else if (style == EVEN && t > 0)
        slots = 5 + 2 * t;
    else if (style == RANDOM && t % 4 == 3)
        slots = (size_t)draw(random, 2, (int64_t)slots);

    uint32_t *cdf = allocate(slots + 1, sizeof *cdf);
    const int64_t offset = (style == ALIKE ? 0 : draw(random, -3, 3)) - (int64_t)slots / 2;

    if (style == RANDOM || style == SPARSE) {
        draw_cdf(random, cdf, slots, t, style == SPARSE);
    } else {
        for (size_t s = 0; s < slots; s++)
            cdf[s] = (uint32_t)((uint64_t)s * CDF_TOTAL / slots);
    }
    cdf[slots] = CDF_TOTAL;
    if (style == ALIKE) /* they differ in one entry, far from both ends */
        cdf[slots * 5 / 7] += (uint32_t)(t % (CDF_TOTAL / slots));

    json_t *list = needed(json_of(FORM_INTEGERS, values_of(cdf, BDP_UINT32, slots + 1)));

    free(cdf);
    return needed(json_pack("{s:I, s:o}", "offset", (json_int_t)offset, "cdf", list));
}

static json_t *draw_list(struct random *random, const json_t *recipe, size_t count)
{
    const enum style style = (enum style)named_setting(recipe, "style", STYLES);
    const size_t slots = (size_t)setting(recipe, "slots", 9, 2, CDF_TOTAL);
    json_t *first = json_object_get(recipe, "first");
    json_t *list = json_array();

    for (size_t t = 0; t < count; t++) {
        json_t *table = t >= MOST_DISTINCT ? json_incref(json_array_get(list, t % MOST_DISTINCT))
                        : t == 0 && first != NULL ? json_incref(first)
                                                  : draw_table(random, style, slots, t);

        if (json_array_append_new(list, table) != 0)
            fail("out of memory");
    }
    return list;
}

static void read_row(struct model *model, size_t t)
{
    const json_t *table = json_array_get(model->list, t);
    const json_t *list = json_object_get(table, "cdf");
    const size_t length = json_array_size(list);
    uint32_t *cdf = allocate(length, sizeof *cdf);
    size_t best = 0;
    bdp_error where = {0};

    for (size_t s = 0; s < length; s++)
        cdf[s] = (uint32_t)item(list, s);
    model->rows[t] = (struct table){(int32_t)integer_at(table, "offset"), length, cdf};
    if (bdp_check_table(&model->rows[t], &where) != BDP_OK)
        fail("a recipe's \"first\" is no table");
    for (size_t s = 1; s + 2 < length; s++)
        best = cdf[s + 1] - cdf[s] > cdf[best + 1] - cdf[best] ? s : best;
    model->likeliest[t] = best;
}

struct model make_model(struct random *random, const json_t *recipe)
{
    const size_t own = (size_t)setting(recipe, "tables", 0, 1, MAX_TABLES);
    struct model model = {.list = own > 0 ? draw_list(random, recipe, own) : gaussian_tables()};

    model.count = json_array_size(model.list);
    model.distinct = model.count < MOST_DISTINCT ? model.count : MOST_DISTINCT;
    model.rows = allocate(model.distinct, sizeof *model.rows);
    model.likeliest = allocate(model.distinct, sizeof *model.likeliest);
    for (size_t t = 0; t < model.distinct; t++)
        read_row(&model, t);
    return model;
}

void free_model(struct model *model)
{
    for (size_t t = 0; t < model->distinct; t++)
        free((void *)model->rows[t].cdf);
    free(model->rows);
    free(model->likeliest);
    json_decref(model->list);
}
