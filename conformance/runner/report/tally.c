/* What the outcomes add up to. Every report takes its figures from here. */
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/quote.h"
#include "conformance/runner/run.h"

bool is_new_failure(const struct trial *trial)
{
    return is_failure(trial->outcome.verdict) && !trial->known;
}

bool is_fixed(const struct trial *trial)
{
    return trial->outcome.verdict == PASS && trial->known;
}

const char *chief_clause(const struct trial *trial)
{
    return trial->outcome.clause != NULL ? trial->outcome.clause : word_at(trial->clauses, 0);
}

struct tally count_trials(const struct suite *suite, const char *op)
{
    struct tally tally = {0};

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];
        const struct outcome *outcome = &trial->outcome;

        if (!trial->selected || (op != NULL && strcmp(op, trial->op) != 0))
            continue;
        tally.selected++;
        if (trial->known && is_failure(outcome->verdict))
            tally.known++;
        else
            tally.verdicts[outcome->verdict]++;
        tally.failed += is_new_failure(trial);
        tally.fixed += is_fixed(trial);
        if (outcome->verdict == PASS && outcome->departs) {
            tally.departures++;
            tally.wasted_bits += outcome->wasted_bits;
        }
    }
    return tally;
}

struct standing standing_in(const struct suite *suite, enum profile profile)
{
    struct standing standing = {0};

    for (size_t i = 0; i < suite->count; i++) {
        const enum verdict verdict = suite->trials[i].outcome.verdict;

        if (in_profile(&suite->trials[i], profile)) {
            standing.total++;
            standing.passed += verdict == PASS;
            standing.failed += is_failure(verdict);
            standing.skipped += verdict == UNSUPPORTED;
        }
    }
    return standing;
}

bool is_met(struct standing standing)
{
    return standing.total > 0 && standing.passed == standing.total;
}

/* Saying "unsupported" to an unknown operation shows nothing of an implementation. */
static bool something_ran(const struct suite *suite)
{
    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];

        if ((trial->outcome.verdict == PASS || is_failure(trial->outcome.verdict)) &&
            strcmp(trial->id, UNKNOWN_OP_ID) != 0)
            return true;
    }
    return false;
}

const char *objection_to(const struct run *run)
{
    const struct tally tally = count_trials(&run->suite, NULL);

    if (tally.failed > 0)
        return "there are failures";
    if (tally.selected == 0)
        return "the filters leave no vector";
    if (!something_ran(&run->suite))
        return "no operation was tested";
    if (tally.verdicts[NOT_RUN] > 0)
        return "the run was cut short";
    if (run->options->strict && tally.verdicts[UNSUPPORTED] > 0)
        return "--strict allows no skip";
    if (run->options->strict && tally.fixed > 0)
        return "--strict allows no known failure that passes";
    return NULL;
}

/* A broken adapter could otherwise cost a time-out for every vector. */
char *reason_to_stop(const struct options *options, size_t timeouts, size_t crashes)
{
    const char *advice = "--give-up 0 goes on";

    if (options->fail_fast)
        return format("--fail-fast stopped at the first failure");
    if (options->give_up > 0 && timeouts >= options->give_up)
        return format("gave up after %zu time-out%s; %s", timeouts, plural(timeouts), advice);
    if (options->give_up > 0 && crashes >= CRASHES_PER_TIMEOUT * options->give_up)
        return format("gave up after %zu crashes or garbled replies; %s", crashes, advice);
    return NULL;
}

/* ---- The smallest failures --------------------------------------------- */

struct sized {
    size_t size;
    const struct trial *trial;
};

static int by_size(const void *left, const void *right)
{
    const struct sized *a = left;
    const struct sized *b = right;

    if (a->size != b->size)
        return a->size < b->size ? -1 : 1;
    return (a->trial > b->trial) - (a->trial < b->trial);
}

const struct trial **smallest_failures(const struct suite *suite)
{
    struct sized *sized = allocate(suite->count, sizeof *sized);
    const struct trial **list = allocate(suite->count + 1, sizeof(const struct trial *));
    size_t count = 0;

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];

        if (is_new_failure(trial))
            sized[count++] = (struct sized){text_size(trial->request), trial};
    }
    qsort(sized, count, sizeof *sized, by_size);
    for (size_t i = 0; i < count; i++)
        list[i] = sized[i].trial;
    free(sized);
    return list;
}

/* ---- Rerunning --------------------------------------------------------- */

/* A pattern that matches `id` alone. */
static void append_id(char **command, const char *id)
{
    char *pattern = NULL;

    for (; *id != '\0'; id++)
        add_text(&pattern, "%s%c", strchr("*?[\\", *id) != NULL ? "\\" : "", *id);
    add_text(command, " --id");
    append_shell_word(command, pattern);
    free(pattern);
}

char *rerun_command(const struct run *run, const struct trial *trial)
{
    const struct options *options = run->options;
    const bool is_hello = strcmp(trial->id, HELLO_ID) == 0;
    char *command = NULL;

    append_shell_word(&command, options->program);
    add_text(&command, "%s", options->rerun_flags);
    if (trial->file != NULL) {
        add_text(&command, " --vectors");
        append_shell_word(&command, trial->file);
    }
    for (size_t i = 0; is_hello && i < options->vectors.count; i++) {
        add_text(&command, " --vectors");
        append_shell_word(&command, options->vectors.at[i]);
    }
    if (is_hello)
        add_text(&command, " --format text");
    else
        append_id(&command, trial->id);
    add_text(&command, " --");
    for (char *const *word = options->command; *word != NULL; word++)
        append_shell_word(&command, *word);
    return memmove(command, command + 1, strlen(command));
}
