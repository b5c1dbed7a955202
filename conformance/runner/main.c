/* bidipack-conform: runs vectors through an adapter, and reports.
 *
 *   options, suite      the command line, and the vectors that it chooses
 *   pool, channel       the adapter's processes, and one exchange with each
 *   decoder             a program that decodes files, in an adapter's place
 *   reply, judge        whether what came back is a reply, and whether it is right
 *   play, fuzz          a run of vectors, or of random requests in their place
 *   own                 the adapter's own coder, for which there can be no vectors
 *   inquire             whether a failure needs earlier requests, and a smaller one like it
 *   tally, report       what the outcomes add up to, in each format */
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "conformance/runner/decoder/decoder.h"
#include "conformance/runner/inquire/inquire.h"
#include "conformance/runner/report/report.h"
#include "quote.h"
#include "support/output.h"
#include "support/progress.h"

/* Takes over `outcome`. */
static void fail_at_hello(struct run *run, struct outcome outcome)
{
    json_t *example = json_pack("{s:s, s:i, s:[s]}", "name", "...", "protocol", 1, "ops", "...");

    add_protocol_trial(&run->suite, HELLO_ID, "hello",
                       "The adapter greets with its name, the protocol and its operations.",
                       example)
        ->outcome = outcome;
    run->stopped = format("the adapter failed at hello");
}

/* Only the greeting tells all the limits, and so all the vectors. */
static void choose(struct run *run, const struct limits *limits)
{
    const struct options *options = run->options;

    run->limits = *limits;
    if (options->fuzz_seconds > 0)
        return;
    if (has_limits(limits) && options->vectors.count == 0)
        add_limit_trials(&run->suite, limits, &run->unreached);
    if (options->decoder)
        keep_file_cases(&run->suite);
    select_trials(&run->suite, options);
    if (options->known_failures != NULL)
        mark_known_failures(&run->suite, options->known_failures);
}

static void test_adapter(struct run *run)
{
    struct pool pool;
    struct outcome greeting = {0};
    const bool greeted = open_pool(&pool, run->options, &greeting);

    choose(run, &pool.bounds.limits);
    if (!greeted) {
        fail_at_hello(run, greeting);
    } else {
        run->adapter = printable_member(pool.hello, "name");
        for (size_t i = 0; i < run->suite.count; i++)
            run->suite.trials[i].selected &= !is_left_out(&pool, run->suite.trials[i].op);
        (run->options->fuzz_seconds > 0 ? fuzz : play)(run, &pool);
        run->farewell = dismiss_adapters(&pool);
    }
    close_pool(&pool);
    progress_clear();
}

/* What a run would send. */
static void choose_for_list(struct run *run)
{
    choose(run, &run->options->limits);
    for (size_t i = 0; i < run->suite.count && has_limits(&run->limits); i++) {
        struct trial *trial = &run->suite.trials[i];

        trial->selected = trial->selected && exceeded_limit(&run->limits, trial->vector) == NULL;
    }
}

static void write_summary(const struct run *run, FILE *out)
{
    char *summary = summarize(run);

    fputs(summary, out);
    free(summary);
}

/* As a known-failures file. */
static void write_failures(const struct run *run)
{
    char *scope = describe_scope(run);

    if (objection_to(run) != NULL && count_trials(&run->suite, NULL).failed == 0)
        fprintf(run->out, "# FAIL: %s.\n", objection_to(run));
    write_lines(run->out, "#", scope);
    free(scope);
    if (run->stopped != NULL)
        fprintf(run->out, "# This list is not complete: %s.\n", run->stopped);
    for (size_t i = 0; i < run->suite.count; i++) {
        const struct trial *trial = &run->suite.trials[i];

        if (is_failure(trial->outcome.verdict))
            fprintf(run->out, "%s  # %s, %s\n", trial->id, chief_clause(trial),
                    VERDICT_NAMES[trial->outcome.verdict]);
    }
}

static void write_report(struct run *run)
{
    const enum format chosen = run->options->format;

    if (chosen == TAP)
        write_tap_end(run);
    else if (chosen == TEXT)
        write_summary(run, run->out);
    else if (chosen == JUNIT)
        write_junit(run);
    else if (chosen == JSON)
        write_json(run);
    else
        write_failures(run);
    if (run->out != stdout)
        write_summary(run, stdout);
}

/* One vector a line, in columns that tabs part. */
static void write_list(const struct run *run)
{
    for (size_t i = 0; i < run->suite.count; i++) {
        const struct trial *trial = &run->suite.trials[i];

        if (!trial->selected)
            continue;

        char *about = printable_member(trial->vector, "about");

        fprintf(run->out, "%s\t%s", trial->id, trial->op);
        for (size_t c = 0; c < json_array_size(trial->clauses); c++)
            fprintf(run->out, "%c%s", c == 0 ? '\t' : ',', word_at(trial->clauses, c));
        fprintf(run->out, "\t%s\n", about);
        free(about);
    }
}

static void *allocate_for_jansson(size_t size)
{
    return needed(malloc(size > 0 ? size : 1));
}

/* Returns whether the adapter passed, or the list is written. */
static bool carry_out(struct run *run)
{
    const struct options *options = run->options;

    if (options->fuzz_seconds == 0)
        load_suite(&run->suite, options);
    else
        prepare_fuzzing(options);
    if (options->fuzz_seconds == 0 && options->vectors.count == 0)
        add_own_trials(&run->suite);
    if (options->findings != NULL)
        prepare_findings(options->findings);

    if (options->list) {
        choose_for_list(run);
        (options->format == JSON ? write_json_list : write_list)(run);
        return true;
    }
    test_adapter(run);
    write_report(run);
    return objection_to(run) == NULL;
}

int main(int argc, char **argv)
{
    prepare_for_children();
    json_set_alloc_funcs(allocate_for_jansson, free);
    keep_freed_memory();

    struct options options = read_options(argc, argv);
    struct output output;

    if (!output_open(&output, options.output))
        fail("cannot write %s: %s", options.output, strerror(errno));
    if (output.file != stdout)
        fcntl(fileno(output.file), F_SETFD, FD_CLOEXEC);

    struct run run = {.options = &options, .out = output.file};
    bool good = carry_out(&run);

    if (!output_commit(&output) || !flush_stdout()) {
        remark("cannot write the report: %s", strerror(errno));
        good = false;
    }
    free(run.adapter);
    free(run.stopped);
    free(run.farewell);
    json_decref(run.own_coder);
    free_suite(&run.suite);
    free_options(&options);
    return good ? EXIT_SUCCESS : EXIT_FAILURE;
}
