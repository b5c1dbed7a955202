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

static void write_plan(const struct run *run)
{
    fprintf(run->out, "TAP version 13\n1..%zu\n", count_trials(&run->suite, NULL).selected);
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

void write_tap_trial(struct run *run, const struct trial *trial)
{
    const struct outcome *outcome = &trial->outcome;

    if (run->written == 0)
        write_plan(run);
    fprintf(run->out, "%s %zu - ", is_failure(outcome->verdict) ? "not ok" : "ok", ++run->written);
    write_escaped(run->out, trial->id, "\\#");

    if (outcome->verdict == UNSUPPORTED || outcome->verdict == NOT_RUN)
        fprintf(run->out, " # SKIP %s", skip_reason(run, trial));
    else if (trial->known)
        fprintf(run->out, " # TODO known failure%s", is_fixed(trial) ? " that now passes" : "");
    else if (outcome->verdict == PASS && outcome->departs)
        fprintf(run->out, " (valid, %.15g bytes wasted)", (double)outcome->wasted_bits / 8);
    else if (outcome->verdict == PASS && outcome->message != NULL)
        fprintf(run->out, " (%s)", outcome->message);
    fputc('\n', run->out);

    if (is_failure(outcome->verdict))
        write_diagnosis(run, trial);
}

void write_tap_end(struct run *run)
{
    size_t place = 0;

    for (size_t i = 0; i < run->suite.count; i++) {
        if (run->suite.trials[i].selected && place++ == run->written)
            write_tap_trial(run, &run->suite.trials[i]);
    }
    if (run->written == 0)
        write_plan(run);

    char *summary = summarize(run);

    fputs("#\n", run->out);
    write_lines(run->out, "#", summary);
    free(summary);
}
