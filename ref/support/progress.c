#include "progress.h"

#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>
#include <unistd.h>

#define FIRST_DELAY 0.5
#define REDRAW_DELAY 0.1

static struct {
    bool started, terminal;
    double due;
    int width; /* of what is on the screen */
} line;

double seconds_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

void progress_show(const char *what, uint64_t done, uint64_t total)
{
    if (!line.started) {
        line.started = true;
        line.terminal = isatty(STDERR_FILENO);
        line.due = seconds_now() + FIRST_DELAY;
    }
    if (!line.terminal || seconds_now() < line.due)
        return;

    progress_clear();
    line.due = seconds_now() + REDRAW_DELAY;
    line.width = fprintf(stderr, "%s", what);
    if (total > 0) {
        line.width += fprintf(stderr, " %" PRIu64 "/%" PRIu64 " (%d%%)", done, total,
                              (int)(100 * (double)done / (double)total));
    }
}

void progress_clear(void)
{
    if (line.width > 0)
        fprintf(stderr, "\r%*s\r", line.width, "");
    line.width = 0;
}
