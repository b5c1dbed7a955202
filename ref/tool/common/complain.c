#include "complain.h"

#include <stdio.h>

#include "progress.h"

void complain(const char *program, const char *format, va_list arguments)
{
    progress_clear();
    fflush(stdout);
    fprintf(stderr, "%s: ", program);
    vfprintf(stderr, format, arguments);
    fputc('\n', stderr);
}

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}
