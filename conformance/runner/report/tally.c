/* What the outcomes add up to. Every report takes its figures from here. */
#include <inttypes.h>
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
        tally.capped += outcome->verdict == BEYOND && outcome->refused;
        tally.declined += outcome->declined;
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
            standing.beyond += verdict == BEYOND;
        }
    }
    return standing;
}

bool is_met(struct standing standing)
{
    return standing.passed > 0 && standing.passed + standing.beyond == standing.total;
}

/* Saying "unsupported" to an unknown operation does not. */
bool has_run(const struct trial *trial)
{
    return (trial->outcome.verdict == PASS || is_failure(trial->outcome.verdict)) &&
           strcmp(trial->id, UNKNOWN_OP_ID) != 0;
}

const char *strict_objection(const struct run *run, const struct trial *trial)
{
    if (!run->options->strict)
        return NULL;
    if (trial->outcome.verdict == UNSUPPORTED && !is_unasked(trial->op, run->options))
        return "--strict allows no skip";
    return is_fixed(trial) ? "--strict allows no known failure that passes" : NULL;
}

const char *objection_to(const struct run *run)
{
    const struct tally tally = count_trials(&run->suite, NULL);
    const char *strictly = NULL;
    bool something_ran = false;

    for (size_t i = 0; i < run->suite.count; i++) {
        something_ran |= has_run(&run->suite.trials[i]);
        if (strictly == NULL)
            strictly = strict_objection(run, &run->suite.trials[i]);
    }
    if (tally.failed > 0)
        return "there are failures";
    if (tally.selected == 0)
        return "the filters leave no vector";
    if (!something_ran)
        return "no operation was tested";
    return tally.verdicts[NOT_RUN] > 0 ? "the run was cut short" : strictly;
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
            sized[count++] = (struct sized){
                is_stub(trial->vector) ? trial->size : text_size(trial->request), trial};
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

/* Each limit, so that the rerun has the same vectors. */
static void append_limits(char **command, const struct limits *limits)
{
    const struct message words = limits_text(limits);

    for (const char *word = words.text; has_limits(limits) && *word != '\0';) {
        const int length = (int)strcspn(word, " ");

        add_text(command, " --limit %.*s", length, word);
        word += length + (word[length] == ' ');
    }
}

static void append_choice(char **command, const struct options *options, const struct trial *trial)
{
    const json_t *earlier = trial->outcome.earlier;
    const bool is_hello = strcmp(trial->id, HELLO_ID) == 0;
    const bool all_files = options->vectors.count > 0 && (is_hello || earlier != NULL);

    for (size_t i = 0; i < (all_files ? options->vectors.count : trial->file != NULL); i++) {
        add_text(command, " --vectors");
        append_shell_word(command, all_files ? options->vectors.at[i] : trial->file);
    }
    for (size_t i = 0; i < json_array_size(earlier); i++)
        append_id(command, text_at(json_array_get(earlier, i), "id"));
    if (is_hello)
        add_text(command, " --format text");
    else
        append_id(command, trial->id);
}

char *rerun_command(const struct run *run, const struct trial *trial)
{
    const struct options *options = run->options;
    char *command = NULL;

    append_shell_word(&command, options->program);
    add_text(&command, "%s", options->rerun_flags);
    append_limits(&command, &run->limits);
    if (!trial->outcome.needs_run) {
        append_choice(&command, options, trial);
    } else {
        add_text(&command, "%s", options->choice_flags);
        if (options->fuzz_seconds > 0)
            add_text(&command, " --seed %" PRIu64, options->seed);
    }
    add_text(&command, " --");
    for (char *const *word = options->command; *word != NULL; word++)
        append_shell_word(&command, *word);
    return memmove(command, command + 1, strlen(command));
}
