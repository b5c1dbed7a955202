/* From the pattern of passes and failures to the clauses most likely at fault. */
#include <math.h>
#include <string.h>

#include "conformance/runner/quote.h"
#include "conformance/runner/run.h"

/* How much a trial says about a clause: most about its chief one, and about no other
 * where the reply itself shows which is broken. */
static double bearing(const struct trial *trial, const char *clause)
{
    if (strcmp(chief_clause(trial), clause) == 0)
        return 1;
    if (is_failure(trial->outcome.verdict) && trial->outcome.clause != NULL)
        return 0;
    return list_has(trial->clauses, clause) ? 0.5 : 0;
}

/* Fills the suspect's counts, and returns Ochiai's measure up to a factor: it is high
 * for a clause that most failures test, and few passes. */
static double weigh(const struct suite *suite, struct suspect *suspect)
{
    double failed = 0;
    double tried = 0;

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];
        const bool failure = is_new_failure(trial);

        if ((failure || trial->outcome.verdict == PASS) && strcmp(trial->op, suspect->op) == 0) {
            const double weight = bearing(trial, suspect->clause);

            suspect->tried += weight > 0;
            suspect->failed += weight > 0 && failure;
            tried += weight;
            failed += failure ? weight : 0;
        }
    }
    return failed > 0 ? failed / sqrt(tried) : 0;
}

/* The operation's likeliest clause that is not in `passed_over`; returns its measure. */
static double best_suspect(const struct suite *suite, const json_t *passed_over,
                           struct suspect *best)
{
    json_t *seen = json_deep_copy(passed_over);
    double best_measure = 0;

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];

        if (!is_new_failure(trial) || strcmp(trial->op, best->op) != 0)
            continue;
        for (size_t c = 0; c <= json_array_size(trial->clauses); c++) {
            struct suspect suspect = {.clause = c == 0 ? chief_clause(trial)
                                                       : word_at(trial->clauses, c - 1),
                                      .op = best->op};
            const double measure = list_has(seen, suspect.clause) ? 0 : weigh(suite, &suspect);

            if (measure > 0)
                json_array_append_new(seen, json_string(suspect.clause));
            if (measure > best_measure) {
                best_measure = measure;
                *best = suspect;
            }
        }
    }
    json_decref(seen);
    return best_measure;
}

static bool is_listed(const struct suspect *suspects, size_t count, const char *clause)
{
    while (count > 0 && strcmp(suspects[count - 1].clause, clause) != 0)
        count--;
    return count > 0;
}

/* The name that the operation has in a new failure, or NULL. */
static const char *failing_name(const struct suite *suite, const struct operation *operation)
{
    for (size_t i = 0; i < suite->count; i++) {
        if (is_new_failure(&suite->trials[i]) && find_operation(suite->trials[i].op) == operation)
            return suite->trials[i].op;
    }
    return NULL;
}

/* A fault in a low layer shows in all above it, so each operation that fails names its
 * own suspects, and the lowest comes first. */
size_t find_suspects(const struct suite *suite, struct suspect suspects[MAX_SUSPECTS])
{
    const double close_behind = 0.75;
    size_t count = 0;

    for (size_t i = 0; i <= OPERATION_COUNT; i++) {
        const char *last_op = failing_name(suite, &OPERATIONS[i]);

        if (last_op == NULL)
            continue;

        json_t *named = json_array();
        double least = 0;

        while (count < MAX_SUSPECTS && json_array_size(named) < 2) {
            struct suspect suspect = {.op = last_op};
            const double measure = best_suspect(suite, named, &suspect);

            if (measure <= least)
                break;
            least = close_behind * measure;
            json_array_append_new(named, json_string(suspect.clause));
            if (!is_listed(suspects, count, suspect.clause))
                suspects[count++] = suspect;
        }
        json_decref(named);
    }
    return count;
}

/* The value under `key` if the operation's failures all have it, and too many do for
 * chance; or NULL. */
static const char *common_value(const struct suite *suite, const char *op, const char *key)
{
    const size_t beyond_chance = 8;
    const char *value = NULL;
    size_t failures = 0;
    bool others_pass = false;

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];

        if (is_new_failure(trial) && strcmp(trial->op, op) == 0) {
            if (failures++ > 0 && strcmp(value, text_at(trial->request, key)) != 0)
                return NULL;
            value = text_at(trial->request, key);
        }
    }
    for (size_t i = 0; i < suite->count && failures >= beyond_chance; i++) {
        const struct trial *trial = &suite->trials[i];

        others_pass |= trial->outcome.verdict == PASS && strcmp(trial->op, op) == 0 &&
                       strcmp(value, text_at(trial->request, key)) != 0;
    }
    return others_pass && is_printable(value) ? value : NULL;
}

char *common_parameters(const struct suite *suite, const char *op)
{
    static const char *const KEYS[] = {"layout", "index", "split", "type"};
    char *text = NULL;

    for (size_t k = 0; k < COUNT_OF(KEYS); k++) {
        const char *value = common_value(suite, op, KEYS[k]);

        if (value != NULL)
            add_text(&text, "%sthe %s %s", text != NULL ? " and " : "", KEYS[k], value);
    }
    return text;
}
