#include "tap.h"

#include <inttypes.h>
#include <stdio.h>

#define FAILURES_SHOWN 10

static int tests, failed_tests;
static long failures;
static bool checked;
static const char *skipped;

bool tap_check(bool held, const char *text, const char *file, int line)
{
    checked = true;
    if (!held && failures++ < FAILURES_SHOWN)
        printf("# %s:%d: %s\n", file, line, text);
    return held;
}

bool tap_equal(int64_t got, int64_t wanted, const char *text, const char *file, int line)
{
    if (!tap_check(got == wanted, text, file, line) && failures <= FAILURES_SHOWN)
        printf("#   is %" PRId64 ", wanted %" PRId64 "\n", got, wanted);
    return got == wanted;
}

void tap_skip(const char *why)
{
    skipped = why;
}

void tap_run(void (*test)(void), const char *name)
{
    failures = 0;
    checked = false;
    skipped = NULL;
    test();

    const bool passed = failures == 0 && (checked || skipped != NULL);

    failed_tests += !passed;
    printf("%s %d - %s", passed ? "ok" : "not ok", ++tests, name);
    if (passed && skipped != NULL)
        printf(" # SKIP %s", skipped);
    putchar('\n');
    fflush(stdout);
}

int tap_done(void)
{
    printf("1..%d\n", tests);
    return failed_tests > 0;
}
