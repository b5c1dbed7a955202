#include "messages.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "output.h"
#include "progress.h"

/* ---- Sentences ----------------------------------------------------------- */

void say(struct message *message, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    vsnprintf(message->text, sizeof message->text, pattern, arguments);
    va_end(arguments);
}

void say_more(struct message *message, const char *pattern, ...)
{
    const size_t used = strlen(message->text);
    va_list arguments;

    va_start(arguments, pattern);
    vsnprintf(message->text + used, sizeof message->text - used, pattern, arguments);
    va_end(arguments);
}

struct message error_text(const bdp_error *error)
{
    struct message text;

    bdp_error_format(error, text.text, sizeof text.text);
    return text;
}

const char *plural(uint64_t count)
{
    return count == 1 ? "" : "s";
}

const char *input_name(const char *path)
{
    return strcmp(path, "-") == 0 ? "standard input" : path;
}

/* ---- Standard error, and the exit ---------------------------------------- */

static struct program running = {"bidipack", EXIT_FAILURE, NULL};

void start_program(struct program program)
{
    running = program;
    guard_outputs();
}

/* Memory in use is left to the system, so leak checkers are not asked. */
void stop(int status)
{
    progress_clear();
    if (running.clean_up != NULL)
        running.clean_up();
    output_abandon_all();
    fflush(stdout);
    _Exit(status);
}

void complain(const char *pattern, va_list arguments)
{
    progress_clear();
    fflush(stdout);
    fprintf(stderr, "%s: ", running.name);
    vfprintf(stderr, pattern, arguments);
    fputc('\n', stderr);
}

void remark(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    complain(pattern, arguments);
    va_end(arguments);
}

void fail(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    complain(pattern, arguments);
    va_end(arguments);
    stop(running.failure);
}

void must(bdp_status status)
{
    if (status != BDP_OK)
        fail("%s", bdp_status_text(status));
}

void check_stdout(void)
{
    if (flush_stdout())
        return;
    if (errno == EPIPE)
        stop(running.failure);
    fail("cannot write standard output: %s", strerror(errno));
}

/* ---- Memory, or else fail() ---------------------------------------------- */

void *allocate(uint64_t count, size_t size)
{
    void *memory = count < SIZE_MAX / size ? calloc((size_t)count + 1, size) : NULL;

    if (memory == NULL)
        fail("out of memory: %" PRIu64 " more bytes are needed", count * size);
    return memory;
}

void *needed(void *memory)
{
    if (memory == NULL)
        fail("out of memory");
    return memory;
}

static char *extended(char *text, const char *pattern, va_list arguments)
{
    const size_t length = text != NULL ? strlen(text) : 0;
    va_list trial;

    va_copy(trial, arguments);

    const size_t room = (size_t)vsnprintf(NULL, 0, pattern, trial) + 1;

    va_end(trial);
    text = needed(realloc(text, length + room));
    vsnprintf(text + length, room, pattern, arguments);
    return text;
}

char *format(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);

    char *text = extended(NULL, pattern, arguments);

    va_end(arguments);
    return text;
}

void add_text(char **text, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    *text = extended(*text, pattern, arguments);
    va_end(arguments);
}
