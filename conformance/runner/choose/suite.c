/* Reading vector files. */
#include "suite.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/quote.h"
#include "support/input.h"

struct trial *add_trial(struct suite *suite, json_t *vector, const char *file)
{
    if (suite->count == suite->capacity) {
        suite->capacity = 2 * suite->capacity + 16;
        suite->trials = needed(realloc(suite->trials, suite->capacity * sizeof *suite->trials));
    }
    suite->trials[suite->count] = trial_of(vector, file);
    return &suite->trials[suite->count++];
}

struct trial *add_protocol_trial(struct suite *suite, const char *id, const char *op,
                                 const char *about, json_t *expected)
{
    return add_trial(suite,
                     json_pack("{s:s, s:s, s:[s], s:{s:s}, s:o}", "id", id, "about", about,
                               "clauses", "PROTO-4", "request", "op", op, "reply", expected),
                     NULL);
}

void free_suite(struct suite *suite)
{
    for (size_t i = 0; i < suite->count; i++)
        free_trial(&suite->trials[i]);
    free(suite->trials);
    *suite = (struct suite){0};
}

char *read_text(const char *what, const char *path)
{
    struct buffer contents = {0};

    if (!read_whole_file(path, &contents))
        fail("cannot read the %s %s: %s", what, path, strerror(errno));

    char *text = decode_text(contents.data, contents.size);

    free(contents.data);
    if (text == NULL)
        fail("%s: the %s is not text", path, what);
    return text;
}

/* Names go into every kind of report as they are. */
static bool is_name(const char *word)
{
    return word[0] != '\0' && is_printable(word);
}

/* What a vector lacks, or NULL. */
static const char *vector_fault(const json_t *vector)
{
    const json_t *clauses = json_object_get(vector, "clauses");

    if (!is_name(text_at(vector, "id")))
        return "an \"id\" of one line";
    if (!is_name(text_at(json_object_get(vector, "request"), "op")))
        return "a \"request\" with an \"op\"";
    if (!is_stub(vector) && json_object_size(json_object_get(vector, "reply")) == 0)
        return "a \"reply\" that is not empty";
    for (size_t i = 0; i == 0 || i < json_array_size(clauses); i++) {
        if (!is_name(word_at(clauses, i)))
            return "a list of \"clauses\"";
    }
    return NULL;
}

struct loader {
    struct suite *suite;
    json_t *files_by_id;
    bool golden;
};

static void load_vector(struct loader *loader, json_t *vector, const char *path, size_t place)
{
    const char *fault = vector_fault(vector);
    const char *id = text_at(vector, "id");

    if (fault != NULL)
        fail("%s: vectors[%zu] needs %s", path, place, fault);
    if (json_object_get(loader->files_by_id, id) != NULL)
        fail("%s: the id %s is already taken in %s", path, id, text_at(loader->files_by_id, id));
    json_object_set_new(loader->files_by_id, id, json_string_nocheck(path));
    add_trial(loader->suite, json_incref(vector), loader->golden ? NULL : path);
}

static void load_file(struct loader *loader, const char *path)
{
    char *text = read_text("vector file", path);
    json_error_t error;
    json_t *file = load_json(text, strlen(text), JSON_REJECT_DUPLICATES, &error);
    const json_t *vectors = json_object_get(file, "vectors");

    free(text);
    if (file == NULL)
        fail("%s:%d:%d: %s", path, error.line, error.column, error.text);

    /* The schema may lie beside the vectors. */
    if (vectors != NULL || json_object_get(file, "$schema") == NULL) {
        if (integer_at(file, "format") != 1 || !json_is_array(vectors))
            fail("%s: a vector file needs \"format\": 1 and a list of \"vectors\"", path);
        for (size_t i = 0; i < json_array_size(vectors); i++)
            load_vector(loader, json_array_get(vectors, i), path, i);
    }
    json_decref(file);
}

static int is_vector_file(const struct dirent *entry)
{
    const char *ending = strrchr(entry->d_name, '.');

    return entry->d_name[0] != '.' && ending != NULL && strcmp(ending, ".json") == 0;
}

static void load_path(struct loader *loader, const char *path)
{
    const size_t before = loader->suite->count;
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_vector_file, alphasort);

    if (count < 0)
        load_file(loader, path);
    for (int i = 0; i < count; i++) {
        const char *slash = path[strlen(path) - 1] == '/' ? "" : "/";
        char *file = format("%s%s%s", path, slash, entries[i]->d_name);

        load_file(loader, file);
        free(file);
        free(entries[i]);
    }
    free(entries);

    json_t *stubs = count < 0 ? NULL : read_stubs(path);

    for (size_t i = 0; i < json_array_size(stubs); i++)
        load_vector(loader, json_array_get(stubs, i), path, i);
    json_decref(stubs);
    if (loader->suite->count == before)
        fail("%s holds no vectors", path);
}

static size_t rank_of(const struct trial *trial)
{
    if (is_black_box(trial))
        return OPERATION_COUNT + 3;
    if (is_stub(trial->vector))
        return OPERATION_COUNT + 1 + !is_quick(trial->vector);
    return (size_t)(find_operation(trial->op) - OPERATIONS);
}

static void sort_trials(struct suite *suite)
{
    struct trial *sorted = allocate(suite->capacity, sizeof *sorted);
    size_t *ranks = allocate(suite->count, sizeof *ranks);
    size_t count = 0;

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];

        ranks[i] = i > 0 && follows(trial, trial - 1) ? ranks[i - 1] : rank_of(trial);
    }
    for (size_t rank = 0; count < suite->count; rank++) {
        for (size_t i = 0; i < suite->count; i++) {
            if (ranks[i] == rank)
                sorted[count++] = suite->trials[i];
        }
    }
    free(ranks);
    free(suite->trials);
    suite->trials = sorted;
}

void add_limit_trials(struct suite *suite, const struct limits *limits, struct message *unreached)
{
    json_t *stubs = limit_stubs(limits, unreached);

    for (size_t i = 0; i < json_array_size(stubs); i++)
        add_trial(suite, json_incref(json_array_get(stubs, i)), NULL)->at_limit = true;
    json_decref(stubs);
    sort_trials(suite);
}

void load_suite(struct suite *suite, const struct options *options)
{
    struct loader loader = {suite, json_object(), options->vectors.count == 0};

    for (size_t i = 0; i < options->vectors.count; i++)
        load_path(&loader, options->vectors.at[i]);
    if (loader.golden) {
        char *folder = locate_vectors(options->program);

        load_path(&loader, folder);
        free(folder);
        add_protocol_trial(suite, UNKNOWN_OP_ID, "no.such.operation",
                           "An operation that the adapter does not know is unsupported.",
                           json_pack("{s:b}", "unsupported", 1));
    }
    json_decref(loader.files_by_id);
    sort_trials(suite);
}
