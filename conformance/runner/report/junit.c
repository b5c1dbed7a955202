/* JUnit XML, as CI servers read it: a wrong reply is a failure, and no usable reply an
 * error. */
#include <stdlib.h>

#include "report.h"

/* The text is printable already (see quote.h). */
static void write_escaped(FILE *out, const char *text)
{
    for (; *text != '\0'; text++) {
        const char *entity = *text == '&'   ? "&amp;"
                             : *text == '<' ? "&lt;"
                             : *text == '>' ? "&gt;"
                             : *text == '"' ? "&quot;"
                                            : NULL;

        if (entity != NULL)
            fputs(entity, out);
        else
            fputc(*text, out);
    }
}

static void write_attribute(FILE *out, const char *name, const char *value)
{
    fprintf(out, " %s=\"", name);
    write_escaped(out, value);
    fputc('"', out);
}

static void write_failure(const struct run *run, const struct trial *trial)
{
    const char *element = trial->outcome.verdict == FAIL ? "failure" : "error";
    char *description = describe_failure(run, trial);

    fprintf(run->out, "<%s", element);
    write_attribute(run->out, "type", VERDICT_NAMES[trial->outcome.verdict]);
    write_attribute(run->out, "message", trial->outcome.message);
    fputc('>', run->out);
    write_escaped(run->out, description);
    fprintf(run->out, "</%s>", element);
    free(description);
}

static void write_case(const struct run *run, const struct trial *trial)
{
    fputs("    <testcase", run->out);
    write_attribute(run->out, "classname", trial->op);
    write_attribute(run->out, "name", trial->id);
    fputc('>', run->out);
    if (is_new_failure(trial)) {
        write_failure(run, trial);
    } else if (trial->outcome.verdict != PASS) {
        fputs("<skipped", run->out);
        write_attribute(run->out, "message",
                        is_failure(trial->outcome.verdict) ? "known failure"
                                                           : skip_reason(run, trial));
        fputs("/>", run->out);
    }
    fputs("</testcase>\n", run->out);
}

void write_junit(const struct run *run)
{
    const struct tally tally = count_trials(&run->suite, NULL);
    char *summary = summarize(run);

    /* A run can fail with no failed case, and must not look green then. */
    const char *objection = tally.failed == 0 ? objection_to(run) : NULL;
    const size_t extra = objection != NULL;

    fprintf(run->out,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"bidipack-conform\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\""
            " skipped=\"%zu\">\n",
            tally.selected + extra, tally.verdicts[FAIL] + extra,
            tally.failed - tally.verdicts[FAIL],
            tally.selected - tally.failed - tally.verdicts[PASS]);
    if (has_limits(&run->limits)) {
        fputs("    <properties><property name=\"limits\"", run->out);
        write_attribute(run->out, "value", limits_text(&run->limits).text);
        fputs("/></properties>\n", run->out);
    }
    for (size_t i = 0; i < run->suite.count; i++) {
        if (run->suite.trials[i].selected)
            write_case(run, &run->suite.trials[i]);
    }
    if (objection != NULL) {
        fputs("    <testcase classname=\"run\" name=\"run\"><failure type=\"fail\"", run->out);
        write_attribute(run->out, "message", objection);
        fputs("/></testcase>\n", run->out);
    }
    fputs("    <system-out>", run->out);
    write_escaped(run->out, summary);
    fputs("</system-out>\n  </testsuite>\n</testsuites>\n", run->out);
    free(summary);
}
