/* The report for people: all of the text format, and the end of the TAP one. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/quote.h"
#include "report.h"

#define SHOWN_IN_FULL 3
#define SHOWN_AT_ALL 15

/* The page of the specification that holds a clause, or NULL. */
static const char *page_of(const char *clause)
{
    static const char *const PAGES[][2] = {
        {"BITS-", "01-bits"}, {"RTC-", "02-rtc"},     {"IDX-", "03-index"},
        {"TAB-", "04-table"}, {"AC-", "05-coder"},    {"TERM-", "06-term"},
        {"MIX-", "07-mixed"}, {"FRAME-", "08-frame"}, {"GAUSS-", "09-gaussian"},
        {"FILE-", "10-file"}, {"LIM-", "11-limits"},  {"PROTO-", "12-protocol"},
        {"OWN-", "13-own"}};

    for (size_t i = 0; i < COUNT_OF(PAGES); i++) {
        if (strncmp(clause, PAGES[i][0], strlen(PAGES[i][0])) == 0)
            return PAGES[i][1];
    }
    return NULL;
}

static char *copy_of(const char *text)
{
    return text != NULL ? format("%s", text) : NULL;
}

static char *describe_clauses(const struct trial *trial)
{
    const char *chief = chief_clause(trial);
    char *text = format("%s", chief);
    const char *joint = "; also tests";

    if (page_of(chief) != NULL)
        add_text(&text, " (spec/%s.md)", page_of(chief));
    for (size_t i = 0; i < json_array_size(trial->clauses); i++) {
        if (strcmp(word_at(trial->clauses, i), chief) != 0) {
            add_text(&text, "%s %s", joint, word_at(trial->clauses, i));
            joint = ",";
        }
    }
    return text;
}

/* What the smaller request of a large failure shows. */
static char *describe_shrunk(const struct trial *small)
{
    char *text = format("%s", small->outcome.message);
    char *file = small->file != NULL ? printable_string(small->file) : NULL;

    if (small->outcome.place != NULL)
        add_text(&text, "; at %s", small->outcome.place);
    add_text(&text, " (%s%s)", file != NULL ? "saved as " : "--findings saves it",
             file != NULL ? file : "");
    free(file);
    return text;
}

/* Abridged where it is long, so that every key shows. */
static char *brief_of(const struct trial *trial, const json_t *value)
{
    json_t *brief = json_object_get(trial->made, "abridged") == NULL && text_size(value) > 1000
                        ? abridged(value)
                        : json_incref((json_t *)value);
    char *text = json_excerpt(brief);

    json_decref(brief);
    return text;
}

void list_details(const struct run *run, const struct trial *trial,
                  struct detail details[DETAIL_COUNT])
{
    const struct outcome *outcome = &trial->outcome;
    const struct trial *small = trial->shrunk;
    const char *about = text_at(trial->vector, "about");
    const struct detail list[DETAIL_COUNT] = {
        {"verdict", copy_of(VERDICT_NAMES[outcome->verdict])},
        {"message", copy_of(outcome->message)},
        {"place", copy_of(outcome->place)},
        {"clause", describe_clauses(trial)},
        {"about", *about != '\0' ? printable_string(about) : NULL},
        {"request", brief_of(trial, trial->request)},
        {"expected", brief_of(trial, trial->expected)},
        {"reply", copy_of(outcome->reply)},
        {"stderr", copy_of(outcome->log)},
        {"shrunk", small != NULL ? brief_of(small, small->request) : NULL},
        {"there", small != NULL ? describe_shrunk(small) : NULL},
        {"rerun", rerun_command(run, trial)},
    };

    memcpy(details, list, sizeof list);
}

char *describe_failure(const struct run *run, const struct trial *trial)
{
    struct detail details[DETAIL_COUNT];
    char *text = format("%s\n", trial->id);

    list_details(run, trial, details);
    for (size_t i = 0; i < DETAIL_COUNT; i++) {
        const char *label = details[i].label;

        for (const char *line = details[i].text; line != NULL; label = "") {
            const int length = (int)strcspn(line, "\n");

            add_text(&text, "  %-9s %.*s\n", label, length, line);
            line = line[length] != '\0' ? line + length + 1 : NULL;
        }
        free(details[i].text);
    }
    return text;
}

const char *skip_reason(const struct run *run, const struct trial *trial)
{
    if (trial->outcome.verdict != NOT_RUN)
        return trial->outcome.message;
    return run->stopped != NULL ? run->stopped : "not run";
}

void write_lines(FILE *out, const char *prefix, const char *text)
{
    while (*text != '\0') {
        const int length = (int)strcspn(text, "\n");

        fprintf(out, "%s%s%.*s\n", prefix, *prefix != '\0' && length > 0 ? " " : "", length, text);
        text += length + (text[length] != '\0');
    }
}

/* ---- The summary's parts, in order ------------------------------------- */

static void add_operations(char **text, const struct run *run)
{
    const bool limited = count_trials(&run->suite, NULL).verdicts[BEYOND] > 0;

    add_text(text, "%-18s %7s %7s %7s%s\n", "operation", "passed", "failed", "skipped",
             limited ? "  beyond" : "");
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        const struct tally tally = count_trials(&run->suite, OPERATIONS[i].name);

        if (tally.selected == tally.verdicts[NOT_RUN])
            continue;
        add_text(text, "%-18s %7zu %7zu %7zu", OPERATIONS[i].name, tally.verdicts[PASS],
                 tally.failed + tally.known, tally.verdicts[UNSUPPORTED]);
        if (limited)
            add_text(text, " %7zu", tally.verdicts[BEYOND]);
        add_text(text, "\n");
    }
    add_text(text, "\n");
}

static void add_failures(char **text, const struct run *run, size_t count)
{
    const struct trial **failures = smallest_failures(&run->suite);

    add_text(text, "Failures, smallest input first:\n\n");
    for (size_t i = 0; i < count && i < SHOWN_AT_ALL; i++) {
        const struct trial *trial = failures[i];

        if (i < SHOWN_IN_FULL || trial->shrunk != NULL || run->options->fuzz_seconds > 0) {
            char *description = describe_failure(run, trial);

            add_text(text, "%s\n", description);
            free(description);
        } else {
            add_text(text, "%s [%s]: %s\n%s", trial->id, chief_clause(trial),
                     trial->outcome.message, i + 1 == count ? "\n" : "");
        }
    }
    if (count > SHOWN_AT_ALL)
        add_text(text, "and %zu more\n\n", count - SHOWN_AT_ALL);
    free(failures);
}

static void add_suspects(char **text, const struct run *run)
{
    struct suspect suspects[MAX_SUSPECTS];
    const size_t count = find_suspects(&run->suite, suspects);

    add_text(text, "Clauses most likely at fault, lowest layer first:\n");
    for (const struct suspect *s = suspects; s < suspects + count; s++) {
        if (s->trait != NULL)
            add_text(text, "  %-9s %s fails in %zu of the %zu vector%s with %s\n", s->clause, s->op,
                     s->failed, s->tried, plural(s->tried), s->trait);
        else
            add_text(text, "  %-9s fails in %zu of its %zu vector%s for %s\n", s->clause, s->failed,
                     s->tried, plural(s->tried), s->op);
    }
    if (!fails_when_small(&run->suite, NULL))
        add_text(text, "Only large vectors fail: look first at the widths of counts and positions, "
                       "and at the last lanes.\n");
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        char *common = common_parameters(&run->suite, OPERATIONS[i].name);

        if (common != NULL)
            add_text(text, "Every failure of %s has %s.\n", OPERATIONS[i].name, common);
        free(common);
    }
    add_text(text, "\n");
}

static void add_fixed(char **text, const struct suite *suite)
{
    add_text(text, "Known failures that now pass, to be taken off the list:\n");
    for (size_t i = 0; i < suite->count; i++) {
        if (is_fixed(&suite->trials[i]))
            add_text(text, "  %s\n", suite->trials[i].id);
    }
    add_text(text, "\n");
}

static void add_waste(char **text, const struct suite *suite, const struct tally *all)
{
    add_text(text, "Valid but not canonical: %zu encoding%s, %.15g bytes wasted\n", all->departures,
             plural(all->departures), (double)all->wasted_bits / 8);
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        const struct tally tally = count_trials(suite, OPERATIONS[i].name);

        if (tally.departures > 0)
            add_text(text, "  %-16s %zu, %.15g bytes wasted\n", OPERATIONS[i].name,
                     tally.departures, (double)tally.wasted_bits / 8);
    }
    add_text(text, "\n");
}

static void add_count(char **text, size_t count, const char *what)
{
    if (count > 0)
        add_text(text, ", %zu %s", count, what);
}

static void add_profiles(char **text, const struct run *run)
{
    add_text(text, "Profiles%s%s:\n",
             run->options->vectors.count > 0 ? ", by the vectors given with --vectors alone" : "",
             run->options->validity ? ", with encoders judged by validity" : "");
    for (int profile = 0; profile < PROFILE_COUNT; profile++) {
        const struct standing standing = standing_in(&run->suite, (enum profile)profile);

        if (profile > FULL && standing.passed + standing.failed + standing.skipped == 0)
            continue;
        add_text(text, "  %-11s %s: %zu of %zu passed", PROFILE_NAMES[profile],
                 !is_met(standing)     ? "not met"
                 : standing.beyond > 0 ? "met within its limits"
                                       : "fully met",
                 standing.passed, standing.total);
        add_count(text, standing.failed, "failed");
        add_count(text, standing.skipped, "unsupported");
        add_count(text, standing.beyond, "beyond its limits");
        add_count(text,
                  standing.total - standing.passed - standing.failed - standing.skipped -
                      standing.beyond,
                  "not run");
        add_text(text, "\n");
    }
    add_text(text, "\n");
}

static void add_last_line(char **text, const struct run *run, const struct tally *tally)
{
    const char *objection = objection_to(run);

    add_text(text, "%s: %zu passed, %zu failed", objection == NULL ? "PASS" : "FAIL",
             tally->verdicts[PASS], tally->verdicts[FAIL]);
    add_count(text, tally->verdicts[CRASH], "crashed");
    add_count(text, tally->verdicts[TIMEOUT], "timed out");
    add_count(text, tally->verdicts[GARBLED], "garbled");
    add_count(text, tally->verdicts[UNSUPPORTED], "unsupported");
    add_count(text, tally->verdicts[BEYOND], "beyond its limits");
    add_count(text, tally->known, "known to fail");
    add_count(text, tally->fixed, "no longer failing");
    add_count(text, tally->verdicts[NOT_RUN], "not run");
    add_count(text, run->suite.left_out, "left out by --quick");
    if (has_limits(&run->limits))
        add_text(text, "; limits: %s", limits_text(&run->limits).text);
    if (objection != NULL && tally->failed == 0)
        add_text(text, "; %s", objection);
    add_text(text, "\n");
}

char *describe_scope(const struct run *run)
{
    const struct tally tally = count_trials(&run->suite, NULL);
    char *text = format("%s", "");

    if (has_limits(&run->limits))
        add_text(&text, "Limits: %s. Nothing beyond them was sent.\n",
                 limits_text(&run->limits).text);
    if (*run->unreached.text != '\0')
        add_text(&text, "No vector is exactly at: %s.\n", run->unreached.text);
    if (tally.capped > 0)
        add_text(&text, "It refused %zu file%s above 2^20 symbols, as a cap allows [LIM-3].\n",
                 tally.capped, plural(tally.capped));
    if (tally.declined > 0)
        add_text(&text,
                 "It skipped %zu large vector%s, but states no limits; see --limit [LIM-4].\n",
                 tally.declined, plural(tally.declined));
    if (run->suite.left_out > 0)
        add_text(&text, "--quick left out %zu large vector%s: nothing of real size was tried.\n",
                 run->suite.left_out, plural(run->suite.left_out));
    if (run->options->quick && run->options->fuzz_seconds > 0)
        add_text(&text, "--quick left out the large requests.\n");
    return text;
}

char *summarize(const struct run *run)
{
    const struct tally tally = count_trials(&run->suite, NULL);
    const bool fuzzed = run->options->fuzz_seconds > 0;
    const bool greeted = run->adapter != NULL;
    char *scope = describe_scope(run);
    char *text =
        greeted ? format("%s: %s\n\n", run->options->decoder ? "Decoder" : "Adapter", run->adapter)
                : format("%s", "");

    if (greeted && !fuzzed)
        add_operations(&text, run);
    if (tally.failed > 0)
        add_failures(&text, run, tally.failed);
    if (tally.failed > 0 && greeted && !fuzzed)
        add_suspects(&text, run);
    if (tally.fixed > 0)
        add_fixed(&text, &run->suite);
    if (run->options->validity && greeted && !fuzzed)
        add_waste(&text, &run->suite, &tally);
    add_own_figures(&text, run->own_coder);
    if (greeted && !fuzzed && !run->options->decoder)
        add_profiles(&text, run);
    if (greeted && fuzzed)
        add_text(&text,
                 "Fuzzed with %zu requests from --seed %" PRIu64
                 "; each operation counts as one test.\n",
                 run->fuzzed, run->options->seed);
    add_text(&text, "%s", scope);
    free(scope);
    if (run->farewell != NULL)
        add_text(&text, "Note: at the end of its input the adapter %s [PROTO-1].\n", run->farewell);
    if (run->stopped != NULL)
        add_text(&text, "Cut short: %s.\n", run->stopped);
    add_last_line(&text, run, &tally);
    return text;
}
