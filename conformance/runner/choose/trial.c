/* One vector on its way through a run. A large one has its bytes only while it is tried. */
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/quote.h"
#include "suite.h"

#define KEPT_SIZE 4096 /* of what a recipe made, for the report */

static void point_into(struct trial *trial, const json_t *vector)
{
    trial->request = json_object_get(vector, "request");
    trial->expected = json_object_get(vector, "reply");
}

struct trial trial_of(json_t *vector, const char *file)
{
    struct trial trial = {.vector = vector,
                          .id = text_at(vector, "id"),
                          .op = text_at(json_object_get(vector, "request"), "op"),
                          .clauses = json_object_get(vector, "clauses"),
                          .file = file != NULL ? format("%s", file) : NULL,
                          .selected = true};

    point_into(&trial, vector);
    return trial;
}

static void discard(struct trial **owned)
{
    if (*owned != NULL)
        free_trial(*owned);
    free(*owned);
    *owned = NULL;
}

void free_trial(struct trial *trial)
{
    discard(&trial->shrunk);
    discard(&trial->wrapped);
    json_decref(trial->vector);
    json_decref(trial->made);
    free(trial->file);
    clear_outcome(&trial->outcome);
}

void open_trial(struct trial *trial)
{
    if (is_stub(trial->vector)) {
        json_decref(trial->made);
        trial->made = expand_stub(trial->vector);
        trial->size = (size_t)integer_at(trial->vector, "size");
        point_into(trial, trial->made);
    } else {
        trial->size = text_size(trial->request) + text_size(trial->expected);
    }
    if (strncmp(trial->op, "file.", strlen("file.")) == 0)
        trial->file_symbols =
            length_at(is_decoding(trial->op) ? trial->expected : trial->request, "symbols");
}

void close_trial(struct trial *trial)
{
    discard(&trial->wrapped);
    if (trial->made == NULL || trial->size <= KEPT_SIZE)
        return;

    json_t *rest = json_pack("{s:o, s:o, s:b}", "request", abridged(trial->request), "reply",
                             abridged(trial->expected), "abridged", 1);

    json_decref(trial->made);
    trial->made = rest;
    point_into(trial, rest);
}

bool follows(const struct trial *trial, const struct trial *other)
{
    return other != NULL && *other->id != '\0' &&
           strcmp(text_at(trial->vector, "follows"), other->id) == 0;
}

bool is_black_box(const struct trial *trial)
{
    return find_operation(trial->op)->sides == OWN_CODER;
}
