/* The suite of a decoder that is just a program. */
#include <stdlib.h>

#include "conformance/runner/quote.h"
#include "decoder.h"
#include "vectors/wrap.h"

void keep_file_cases(struct suite *suite)
{
    struct suite kept = {0};
    json_t *ids = json_object();

    for (size_t i = 0; i < suite->count; i++)
        with_value(ids, suite->trials[i].id, json_true());
    for (size_t i = 0; i < suite->count; i++) {
        json_t *cases = file_cases(suite->trials[i].vector, ids);

        for (size_t c = 0; c < json_array_size(cases); c++)
            add_trial(&kept, json_incref(json_array_get(cases, c)), suite->trials[i].file)
                ->at_limit = suite->trials[i].at_limit;
        json_decref(cases);
    }
    json_decref(ids);
    free_suite(suite);
    *suite = kept;
}

json_t *decoder_greeting(const struct options *options)
{
    json_t *ops = json_array();
    char *name = NULL;

    for (char *const *word = options->command; *word != NULL; word++)
        append_shell_word(&name, *word);
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        if (is_wrapped(OPERATIONS[i].name))
            json_array_append_new(ops, json_string(OPERATIONS[i].name));
    }

    json_t *hello = json_pack("{s:s, s:i, s:o}", "name", name + 1, "protocol", 1, "ops", ops);

    free(name);
    return hello;
}

void wrap_trial(struct trial *trial)
{
    json_t *file = as_file(trial->made != NULL ? trial->made : trial->vector);

    if (file == NULL)
        return;
    trial->wrapped = allocate(1, sizeof *trial->wrapped);
    *trial->wrapped = trial_of(file, NULL);
    open_trial(trial->wrapped);
    trial->file_symbols = trial->wrapped->file_symbols;
}

bool admits_file(const struct limits *limits, struct trial *trial)
{
    const char *limit =
        trial->wrapped != NULL ? exceeded_limit(limits, trial->wrapped->vector) : NULL;

    if (trial->wrapped != NULL && limit == NULL)
        return true;
    conclude(&trial->outcome, BEYOND,
             limit != NULL ? format("its file is beyond the limit on %s", limit)
                           : format("no file can carry it"));
    trial->size = 0; /* as it was never sent */
    return false;
}
