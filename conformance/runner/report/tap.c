/* The Test Anything Protocol, version 13. */
#include <stdlib.h>
#include <string.h>

#include "report.h"

/* In a test's line a bare # would start a directive; in YAML a bare " ends the string. */
static void write_escaped(FILE *out, const char *text, const char *special)
{
    for (; *text != '\0'; text++) {
        if (*text == '\n')
            fputs("\\n", out);
        else
            fprintf(out, "%s%c", strchr(special, *text) != NULL ? "\\" : "", *text);
    }
}

static void write_plan(const struct run *run, size_t more)
{
    fprintf(run->out, "TAP version 13\n1..%zu\n", count_trials(&run->suite, NULL).selected + more);
}

static void write_diagnosis(const struct run *run, const struct trial *trial)
{
    struct detail details[DETAIL_COUNT];

    list_details(run, trial, details);
    fputs("  ---\n", run->out);
    for (size_t i = 0; i < DETAIL_COUNT; i++) {
        const char *text = details[i].text;

        /* Between single quotes, JSON and most commands need no escapes. */
        if (text != NULL && strpbrk(text, "'\n") == NULL) {
            fprintf(run->out, "  %s: '%s'\n", details[i].label, text);
        } else if (text != NULL) {
            fprintf(run->out, "  %s: \"", details[i].label);
            write_escaped(run->out, text, "\\\"");
            fputs("\"\n", run->out);
        }
        free(details[i].text);
    }
    fputs("  ...\n", run->out);
}

static void write_trial(struct run *run, const struct trial *trial)
{
    const struct outcome *outcome = &trial->outcome;
    const char *objection = strict_objection(run, trial);

    fprintf(run->out, "%s %zu - ", is_failure(outcome->verdict) || objection ? "not ok" : "ok",
            ++run->written);
    write_escaped(run->out, trial->id, "\\#");

    /* Some harnesses fail a TODO that passes, so that one gets no directive. */
    if (objection != NULL)
        fprintf(run->out, " (%s)", objection);
    else if (outcome->verdict != PASS && !is_failure(outcome->verdict))
        fprintf(run->out, " # SKIP %s", skip_reason(run, trial));
    else if (trial->known)
        fputs(is_fixed(trial) ? " (known failure that now passes)" : " # TODO known failure",
              run->out);
    else if (outcome->verdict == PASS && outcome->departs)
        fprintf(run->out, " (valid, %.15g bytes wasted)", (double)outcome->wasted_bits / 8);
    else if (outcome->verdict == PASS && outcome->message != NULL)
        fprintf(run->out, " (%s)", outcome->message);
    fputc('\n', run->out);

    if (is_failure(outcome->verdict))
        write_diagnosis(run, trial);
}

static void write_trials(struct run *run, size_t end)
{
    for (; run->tap_next < end; run->tap_next++) {
        if (run->suite.trials[run->tap_next].selected)
            write_trial(run, &run->suite.trials[run->tap_next]);
    }
}

/* The plan waits until something has run, as a run that tests nothing takes one more line. */
void write_tap_through(struct run *run, const struct trial *trial)
{
    if (run->written == 0 && !has_run(trial))
        return;
    if (run->written == 0)
        write_plan(run, 0);
    write_trials(run, (size_t)(trial - run->suite.trials) + 1);
}

void write_tap_end(struct run *run)
{
    const char *objection = objection_to(run);

    for (size_t i = 0; i < run->suite.count; i++) {
        const struct trial *trial = &run->suite.trials[i];

        if (is_new_failure(trial) || strict_objection(run, trial) != NULL)
            objection = NULL; /* a line says "not ok" already */
    }
    if (run->written == 0)
        write_plan(run, objection != NULL);
    write_trials(run, run->suite.count);
    if (objection != NULL)
        fprintf(run->out, "not ok %zu - run (%s)\n", run->written + 1, objection);

    char *summary = summarize(run);

    fputs("#\n", run->out);
    write_lines(run->out, "#", summary);
    free(summary);
}
