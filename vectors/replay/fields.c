/* A vector's flat fields as a carrier: it hands out the request's values, and
 * compares what is put with the reply's. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "replay.h"

/* The carrier's state: one vector as it runs. */
struct run {
    const struct bdp_vector *vector;
    size_t *taken;       /* of each field's values, and of the entry that ends them */
    const char *differs; /* the first field of the reply that does */
};

/* The field's place in the vector's list; that of its last, empty entry if there is none. */
static size_t find(const struct run *run, const char *side, const char *group, const char *key,
                   const char *suffix)
{
    const struct bdp_vector_field *fields = run->vector->fields;
    char name[96];
    size_t f = 0;

    snprintf(name, sizeof name, "%s.%s%s%s%s", side, group ? group : "", group ? "." : "", key,
             suffix);
    while (fields[f].name != NULL && strcmp(fields[f].name, name) != 0)
        f++;
    return f;
}

static struct values part_of(const struct bdp_vector_field *field, size_t first, size_t count)
{
    if (count == 0)
        return values_of(NULL, BDP_UINT8, 0);
    return field->bytes != NULL ? values_of(field->bytes + first, BDP_UINT8, count)
                                : values_of(field->integers + first, BDP_UINT64, count);
}

/* The lists of a group's objects are run together, and are asked for in order. */
static enum presence get(void *state, struct holder holder, const char *key, enum form form,
                         struct values *values)
{
    struct run *run = state;
    const struct bdp_vector_field *fields = run->vector->fields;
    const size_t f = find(run, "request", holder.group, key, "");
    const struct bdp_vector_field *lengths =
        &fields[find(run, "request", holder.group, key, ".lengths")];

    if (fields[f].name == NULL)
        return KEY_ABSENT;
    if (form == FORM_OBJECTS) {
        values->count = (size_t)fields[f].integers[0];
    } else if (form <= FORM_NAME) {
        values->number = fields[f].integers[holder.i];
    } else if (holder.group != NULL && lengths->name != NULL) {
        *values = part_of(&fields[f], run->taken[f], (size_t)lengths->integers[holder.i]);
        run->taken[f] += values->count;
    } else {
        *values = part_of(&fields[f], 0, fields[f].count);
    }
    return KEY_PRESENT;
}

static bool put(void *state, const char *key, enum form form, struct values values)
{
    struct run *run = state;
    const size_t f = find(run, "reply", NULL, key, "");
    const struct bdp_vector_field *field = &run->vector->fields[f];
    const int64_t number = values.number;

    if (form <= FORM_NAME)
        values = values_of(&number, BDP_UINT64, 1);

    bool same = values.count <= field->count - run->taken[f];
    const struct values wanted = part_of(field, run->taken[f], same ? values.count : 0);

    for (size_t j = 0; j < wanted.count && same; j++)
        same = values.at(values.items, j) == wanted.at(wanted.items, j);
    run->taken[f] += wanted.count;
    if (!same && run->differs == NULL)
        run->differs = field->name != NULL ? field->name : key;
    return true;
}

static const struct carrier FIELD_CARRIER = {get, put};

/* After the call: the first field of the reply that differs or was not put whole, or NULL. */
static const char *first_difference(const struct run *run)
{
    const struct bdp_vector_field *fields = run->vector->fields;

    for (size_t f = 0; run->differs == NULL && fields[f].name != NULL; f++) {
        if (strncmp(fields[f].name, "reply.", strlen("reply.")) == 0 &&
            strstr(fields[f].name, ".lengths") == NULL && run->taken[f] != fields[f].count)
            return fields[f].name;
    }
    return run->differs;
}

const char *replay_vector(const struct bdp_vector *vector, const bdp_options *options)
{
    size_t count = 0;

    if (!is_operation(vector->op))
        return "unknown operation";
    while (vector->fields[count].name != NULL)
        count++;

    struct run run = {vector, calloc(count + 1, sizeof *run.taken), NULL};
    struct call call = open_call(&FIELD_CARRIER, &run, options);

    if (run.taken == NULL)
        return "out of memory";
    find_operation(vector->op)->answer(&call);
    close_call(&call);

    const char *differs = first_difference(&run);

    free(run.taken);
    if (vector->kind == BDP_VECTOR_INVALID)
        return call.refused ? NULL : "accepted";
    return call.refused ? "refused" : differs;
}
