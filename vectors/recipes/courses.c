/* The quantities of tables, and of the course that each stream takes. */
#include <stdlib.h>

#include "quantities.h"
#include "vectors/limits/parts.h"

void note(uint64_t *largest, enum quantity quantity, uint64_t value)
{
    if (value > largest[quantity])
        largest[quantity] = value;
}

static struct table listed_table(const json_t *table, uint32_t *cdf)
{
    const json_t *list = json_object_get(table, "cdf");

    for (size_t s = 0; s < json_array_size(list); s++)
        cdf[s] = (uint32_t)item(list, s);
    return (struct table){(int32_t)integer_at(table, "offset"), json_array_size(list), cdf};
}

static struct table stored_table(struct bytes *rest, uint32_t *cdf)
{
    const int64_t z = (int64_t)take_file_number(rest);
    const size_t slots = (size_t)take_file_number(rest);

    for (size_t s = 0; s < slots; s++)
        cdf[s + 1] = cdf[s] + (uint32_t)take_file_number(rest);
    return (struct table){(int32_t)(z % 2 == 0 ? z / 2 : -(z + 1) / 2), slots + 1, cdf};
}

struct rows measure_tables(uint64_t *largest, const json_t *list, struct bytes stored)
{
    struct rows rows = {.count = list != NULL ? json_array_size(list)
                                              : (size_t)take_file_number(&stored)};
    size_t room = stored.size;
    size_t used = 0;

    for (size_t t = 0; t < json_array_size(list); t++)
        room += length_at(json_array_get(list, t), "cdf");
    rows.at = allocate(rows.count, sizeof *rows.at);
    rows.entries = allocate(room, sizeof *rows.entries);
    for (size_t t = 0; t < rows.count; t++) {
        const struct table table = list != NULL
                                       ? listed_table(json_array_get(list, t), rows.entries + used)
                                       : stored_table(&stored, rows.entries + used);

        for (size_t s = 1, empty = 0; s < table.length; s++) {
            empty = table.cdf[s] == table.cdf[s - 1] ? empty + 1 : 0;
            note(largest, EMPTY_SLOTS, empty);
        }
        note(largest, TABLE_SLOTS, table.length - 1);
        rows.at[t] = table;
        used += table.length;
    }
    note(largest, TABLE_COUNT, rows.count);
    note(largest, ALL_SLOTS, used - rows.count);
    return rows;
}

struct course {
    struct encoder e;
    uint64_t symbols, escapes, idle, ff; /* the last two as they stand now */
    const struct stretch *pass;          /* of its latest symbol */
};

/* Each quantity of a backward stream comes straight after the forward one. */
static void follow(uint64_t *largest, struct course *course, bool backward,
                   const struct table *table, int32_t x)
{
    const struct buffer *body = &course->e.body;
    const size_t before = body->size;
    const size_t s = bdp_slot_of(table, x);

    must(bdp_put_value(&course->e, table, x));
    if (course->ff > 0 && body->data[before - 1] != 0xFF) {
        note(largest, FORWARD_CARRY + backward, course->ff);
        course->ff = 0;
    }
    for (size_t j = before; j < body->size; j++) {
        note(largest, UNCARRIED_RUN, body->data[j] != 0xFF ? course->ff : 0);
        course->ff = body->data[j] == 0xFF ? course->ff + 1 : 0;
    }
    course->symbols++;
    course->escapes += s == bdp_escape_slot(table);
    course->idle = body->size == before ? course->idle + 1 : 0;
    note(largest, FORWARD_IDLE + backward, course->idle);
    note(largest, SLOT_CODED, s);
    note(largest, MAGNITUDE, (uint64_t)(x < 0 ? -(int64_t)x : x));
}

void measure_streams(uint64_t *largest, const struct parameters *p, const struct rows *rows,
                     const struct stretch *passes, size_t count)
{
    const size_t pairs = p->layout != BDP_LAYOUT_UNI;
    struct course *courses = allocate(p->N_s, sizeof *courses);

    for (size_t k = 0; k < p->N_s; k++)
        bdp_start_encoder(&courses[k].e);
    for (const struct stretch *pass = passes; pass < passes + count; pass++) {
        for (size_t i = 0; i < pass->n; i++) {
            const size_t k = bdp_stream_of(p, i, pass->n);
            const size_t t = (size_t)item(pass->indexes, pass->from + i);

            if (courses[k].pass != pass)
                note(largest, PASS_START, courses[k].e.body.size);
            courses[k].pass = pass;
            note(largest, TABLE_INDEX, t);
            follow(largest, &courses[k], k & pairs, &rows->at[t],
                   (int32_t)item(pass->symbols, pass->from + i));
        }
    }
    for (size_t k = 0; k < p->N_s; k++) {
        note(largest, FORWARD_SYMBOLS + (k & pairs), courses[k].symbols);
        note(largest, FORWARD_BYTES + (k & pairs), courses[k].e.body.size + 1);
        note(largest, STREAM_ESCAPES, courses[k].escapes);
        note(largest, LAST_RUN, courses[k].ff);
        free(courses[k].e.body.data);
    }
    free(courses);
}
