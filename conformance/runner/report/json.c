/* The JSON report. docs/conformance.md lists its keys. */
#include <stdlib.h>

#include "conformance/runner/quote.h"
#include "report.h"

#define MOST_SHOWN 65536 /* bytes of a request and its reply */

static void set_count(json_t *object, const char *key, size_t count)
{
    json_object_set_new(object, key, json_integer((json_int_t)count));
}

static void set_text(json_t *object, const char *key, const char *text)
{
    if (text != NULL)
        json_object_set_new(object, key, json_string(text));
}

static json_t *identity_of(const struct trial *trial)
{
    return json_pack("{s:s, s:s, s:O}", "id", trial->id, "op", trial->op, "clauses",
                     trial->clauses);
}

static void add_exchange(json_t *entry, const struct trial *trial)
{
    const bool huge = trial->made == NULL && trial->size > MOST_SHOWN;

    set_text(entry, "place", trial->outcome.place);
    json_object_set_new(entry, "request", (huge ? abridged : clone_of)(trial->request));
    json_object_set_new(entry, "expected", (huge ? abridged : clone_of)(trial->expected));
    if (huge || json_object_get(trial->made, "abridged") != NULL)
        json_object_set_new(entry, "abridged", json_true());
    set_text(entry, "reply", trial->outcome.reply);
}

static void set_file(json_t *entry, const struct trial *trial)
{
    set_text(entry, "file", trial->file != NULL && is_printable(trial->file) ? trial->file : NULL);
}

static void add_failure(json_t *entry, const struct run *run, const struct trial *trial)
{
    char *rerun = rerun_command(run, trial);

    set_text(entry, "clause", chief_clause(trial));
    add_exchange(entry, trial);
    set_text(entry, "stderr", trial->outcome.log);
    set_text(entry, "rerun", rerun);
    if (trial->shrunk != NULL) {
        json_t *shrunk = json_pack("{s:s}", "message", trial->shrunk->outcome.message);

        add_exchange(shrunk, trial->shrunk);
        set_file(shrunk, trial->shrunk);
        json_object_set_new(entry, "shrunk", shrunk);
    }
    free(rerun);
}

static json_t *result_of(const struct run *run, const struct trial *trial)
{
    const struct outcome *outcome = &trial->outcome;
    json_t *entry = identity_of(trial);

    set_text(entry, "verdict", VERDICT_NAMES[outcome->verdict]);
    set_text(entry, "message", outcome->message);
    set_file(entry, trial);
    if (trial->known)
        json_object_set_new(entry, "known", json_true());
    if (outcome->departs)
        json_object_set_new(entry, "wasted_bits", json_integer(outcome->wasted_bits));
    if (is_failure(outcome->verdict))
        add_failure(entry, run, trial);
    return entry;
}

static json_t *counts_of(const struct tally *tally)
{
    json_t *counts = json_object();

    set_count(counts, "total", tally->selected);
    for (int verdict = 0; verdict < VERDICT_COUNT; verdict++)
        set_count(counts, VERDICT_NAMES[verdict], tally->verdicts[verdict]);
    set_count(counts, "known", tally->known);
    set_count(counts, "fixed", tally->fixed);
    return counts;
}

static json_t *profiles_of(const struct suite *suite)
{
    json_t *profiles = json_object();

    for (int profile = 0; profile < PROFILE_COUNT; profile++) {
        const struct standing standing = standing_in(suite, (enum profile)profile);
        json_t *entry = json_pack("{s:b}", "met", is_met(standing));

        set_count(entry, "total", standing.total);
        set_count(entry, "passed", standing.passed);
        set_count(entry, VERDICT_NAMES[BEYOND], standing.beyond);
        json_object_set_new(profiles, PROFILE_NAMES[profile], entry);
    }
    return profiles;
}

static json_t *suspects_of(const struct suite *suite)
{
    struct suspect suspects[MAX_SUSPECTS];
    const size_t count = find_suspects(suite, suspects);
    json_t *list = json_array();

    for (size_t i = 0; i < count; i++)
        json_array_append_new(list, json_string(suspects[i].clause));
    return list;
}

/* Takes over `document`. */
static void write_document(const struct run *run, json_t *document)
{
    json_dumpf(document, run->out, JSON_INDENT(1));
    fputc('\n', run->out);
    json_decref(document);
}

void write_json(const struct run *run)
{
    const struct options *options = run->options;
    const struct tally tally = count_trials(&run->suite, NULL);
    json_t *results = json_array();
    json_t *report = json_pack("{s:i, s:b, s:s?, s:b, s:o, s:I, s:o}", "format", 1, "passed",
                               objection_to(run) == NULL, "adapter", run->adapter, "validity",
                               options->validity, "counts", counts_of(&tally), "wasted_bits",
                               (json_int_t)tally.wasted_bits, "suspects", suspects_of(&run->suite));

    set_text(report, "reason", objection_to(run));
    set_text(report, "stopped", run->stopped);
    set_text(report, "farewell", run->farewell);
    if (has_limits(&run->limits))
        json_object_set_new(report, "limits", limits_json(&run->limits));
    set_text(report, "unreached", *run->unreached.text != '\0' ? run->unreached.text : NULL);
    json_object_set(report, "own_coder", run->own_coder);
    if (options->quick)
        set_count(report, "left_out", run->suite.left_out);
    if (options->fuzz_seconds > 0) {
        json_object_set_new(report, "seed", json_integer((json_int_t)options->seed));
        set_count(report, "requests", run->fuzzed);
    } else {
        json_object_set_new(report, "golden", json_boolean(options->vectors.count == 0));
        json_object_set_new(report, "profiles",
                            options->decoder ? json_object() : profiles_of(&run->suite));
    }
    for (size_t i = 0; i < run->suite.count; i++) {
        if (run->suite.trials[i].selected)
            json_array_append_new(results, result_of(run, &run->suite.trials[i]));
    }
    json_object_set_new(report, "results", results);
    write_document(run, report);
}

void write_json_list(const struct run *run)
{
    json_t *list = json_array();

    for (size_t i = 0; i < run->suite.count; i++) {
        const struct trial *trial = &run->suite.trials[i];

        if (trial->selected) {
            json_t *entry = identity_of(trial);

            set_text(entry, "about", text_at(trial->vector, "about"));
            json_array_append_new(list, entry);
        }
    }
    write_document(run, list);
}
