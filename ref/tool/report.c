#include "report.h"

#include <errno.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "common/output.h"
#include "common/progress.h"

/* Memory in use is left to the system, so leak checkers are not asked. */
void stop(int status)
{
    progress_clear();
    output_abandon_all();
    fflush(stdout);
    _Exit(status);
}

void remark(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    complain("bidipack", format, arguments);
    va_end(arguments);
}

void fail(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    complain("bidipack", format, arguments);
    va_end(arguments);
    stop(EXIT_FAILURE);
}

void must(bdp_status status)
{
    if (status != BDP_OK)
        fail("%s", bdp_status_text(status));
}

struct message error_text(const bdp_error *error)
{
    struct message text;

    bdp_error_format(error, text.text, sizeof text.text);
    return text;
}

void *allocate(uint64_t count, size_t size)
{
    void *memory = count < SIZE_MAX / size ? calloc((size_t)count + 1, size) : NULL;

    if (memory == NULL)
        fail("out of memory: %" PRIu64 " more bytes are needed", count * size);
    return memory;
}

void check_stdout(void)
{
    if (flush_stdout())
        return;
    if (errno == EPIPE)
        stop(EXIT_FAILURE);
    fail("cannot write standard output: %s", strerror(errno));
}

void print_json(json_t *value, size_t jansson_flags)
{
    char *text = json_dumps(value, jansson_flags | JSON_REAL_PRECISION(12));

    if (text == NULL)
        fail("out of memory");
    fputs(text, stdout);
    free(text);
    json_decref(value);
}

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}
