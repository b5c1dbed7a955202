/* From the pattern of passes and failures to the clauses most likely at fault. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/judge/walk.h"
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

bool fails_when_small(const struct suite *suite, const char *op)
{
    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];

        if (is_new_failure(trial) && is_quick(trial->vector) &&
            (op == NULL || strcmp(trial->op, op) == 0))
            return true;
    }
    return false;
}

/* A large vector tests everything at once, so it is heard only where no small one fails. */
static bool is_evidence(const struct trial *trial, bool small_only)
{
    return (is_new_failure(trial) || trial->outcome.verdict == PASS) &&
           (!small_only || is_quick(trial->vector));
}

static double ochiai(double failed, double tried, double failures)
{
    return failed > 0 ? failed / sqrt(tried * failures) : 0;
}

/* Fills the suspect's counts and measure. */
static void weigh(const struct suite *suite, bool small_only, struct suspect *suspect)
{
    double failed = 0;
    double tried = 0;
    double failures = 0;

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];
        const bool failure = is_new_failure(trial);

        if (strcmp(trial->op, suspect->op) == 0 && is_evidence(trial, small_only)) {
            const double weight = bearing(trial, suspect->clause);

            suspect->tried += weight > 0;
            suspect->failed += weight > 0 && failure;
            tried += weight;
            failed += failure ? weight : 0;
            failures += failure;
        }
    }
    suspect->measure = ochiai(failed, tried, failures);
}

/* The operation's likeliest clause that is not in `passed_over`. */
static struct suspect best_cited(const struct suite *suite, const char *op,
                                 const json_t *passed_over)
{
    const bool small_only = fails_when_small(suite, op);
    json_t *seen = json_deep_copy(passed_over);
    struct suspect best = {0};

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];

        if (!is_new_failure(trial) || strcmp(trial->op, op) != 0)
            continue;
        for (size_t c = 0; c <= json_array_size(trial->clauses); c++) {
            struct suspect suspect = {
                .clause = c == 0 ? chief_clause(trial) : word_at(trial->clauses, c - 1), .op = op};

            if (list_has(seen, suspect.clause))
                continue;
            json_array_append_new(seen, json_string(suspect.clause));
            weigh(suite, small_only, &suspect);
            best = suspect.measure > best.measure ? suspect : best;
        }
    }
    json_decref(seen);
    return best;
}

/* Where the reply shows the first wrong symbol, the others have no part in the failure. */
static uint32_t traits_of(const struct trial *trial)
{
    if (is_failure(trial->outcome.verdict) && trial->outcome.clause != NULL)
        return 0;
    if (trial->outcome.traits != 0)
        return trial->outcome.traits;

    const struct walk walk = walk_vector(trial);

    free(walk.steps);
    return walk.traits;
}

/* Frames, mixed segments and files share the coder, so all the valid vectors of one side are heard
 * together. The measure is 0 unless some trait fits their failures well. */
static struct suspect best_trait(const struct suite *suite, bool decoding)
{
    struct suspect counts[TRAIT_COUNT] = {0};
    struct suspect best = {0};
    double failures = 0;

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];

        if (!has_symbols(trial->op) || is_decoding(trial->op) != decoding ||
            !is_evidence(trial, true) || json_object_get(trial->expected, "error") != NULL)
            continue;

        const uint32_t traits = traits_of(trial);

        failures += is_new_failure(trial);
        for (int t = 0; t < TRAIT_COUNT; t++) {
            counts[t].tried += traits >> t & 1;
            counts[t].failed += (traits >> t & 1) && is_new_failure(trial);
        }
    }
    for (int t = 0; t < TRAIT_COUNT; t++) {
        struct suspect suspect = counts[t];

        suspect.clause = TRAITS[t].clause;
        suspect.trait = TRAITS[t].words;
        suspect.op = decoding ? "decoding" : "encoding";
        suspect.measure = ochiai((double)suspect.failed, (double)suspect.tried, failures);

        /* A fault may need more than the trait, as an overflow needs one value among the long. */
        const bool in_all = (SYMBOL_TRAITS >> t & 1) && (double)suspect.failed == failures;

        if (suspect.measure >= (in_all ? 0.3 : 0.6) && suspect.measure > best.measure)
            best = suspect;
    }
    return best;
}

/* Unless its clause is there, or the list is full. Returns the new count. */
static size_t add_suspect(struct suspect *suspects, size_t count, struct suspect suspect)
{
    for (size_t i = 0; i < count; i++) {
        if (strcmp(suspects[i].clause, suspect.clause) == 0)
            return count;
    }
    if (count < MAX_SUSPECTS)
        suspects[count++] = suspect;
    return count;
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
 * own suspects, and the lowest comes first. A trait stands for the clauses that fit less well. */
size_t find_suspects(const struct suite *suite, struct suspect suspects[MAX_SUSPECTS])
{
    const double close_behind = 0.75;
    struct suspect traits[2] = {0};
    size_t count = 0;

    for (int side = 0; side < 2 && fails_when_small(suite, NULL); side++)
        traits[side] = best_trait(suite, side);
    for (size_t i = 0; i <= OPERATION_COUNT; i++) {
        const char *op = failing_name(suite, &OPERATIONS[i]);

        if (op == NULL)
            continue;

        const struct suspect trait =
            has_symbols(op) ? traits[is_decoding(op)] : (struct suspect){0};
        json_t *named = json_array();
        double least = trait.measure;

        if (trait.measure > 0)
            count = add_suspect(suspects, count, trait);
        while (json_array_size(named) < 2) {
            const struct suspect suspect = best_cited(suite, op, named);

            if (suspect.measure <= least)
                break;
            least = fmax(least, close_behind * suspect.measure);
            json_array_append_new(named, json_string(suspect.clause));
            count = add_suspect(suspects, count, suspect);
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
