/* The reports. None holds a time, so the same run gives the same bytes. */
#ifndef BDP_RUNNER_REPORT_H
#define BDP_RUNNER_REPORT_H

#include "conformance/runner/run.h"

/* ---- summary.c: for people --------------------------------------------- */

/* One thing that is known of a failure. Only "stderr" can have several lines. */
struct detail {
    const char *label;
    char *text; /* NULL where it does not apply */
};

#define DETAIL_COUNT 12

/* Free each text. */
void list_details(const struct run *run, const struct trial *trial,
                  struct detail details[DETAIL_COUNT]);

/* Both return lines of text to free. */
char *describe_failure(const struct run *run, const struct trial *trial);
char *summarize(const struct run *run);

/* What bounds the verdict, as limits and --quick do: lines to free, perhaps none. */
char *describe_scope(const struct run *run);

/* Why a trial was skipped or not run. */
const char *skip_reason(const struct run *run, const struct trial *trial);

/* Writes each line of `text` after `prefix`. */
void write_lines(FILE *out, const char *prefix, const char *text);

/* ---- tap.c, junit.c, json.c: for programs ------------------------------ */

/* TAP goes out as the run proceeds: the selected trials up to this one, and then the end. */
void write_tap_through(struct run *run, const struct trial *trial);
void write_tap_end(struct run *run);

void write_junit(const struct run *run);
void write_json(const struct run *run);

/* For --list. */
void write_json_list(const struct run *run);

#endif
