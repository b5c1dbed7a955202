#include "outputs.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/messages.h"
#include "tool/cli/flags.h"

static bool is_same_file(const char *input, const struct stat *output)
{
    struct stat status;

    return input != NULL && stat(input, &status) == 0 && status.st_dev == output->st_dev &&
           status.st_ino == output->st_ino;
}

/* An input may be FILE:NAME. */
static bool would_replace(const char *input, const struct stat *output)
{
    const char *colon = input != NULL ? strrchr(input, ':') : NULL;
    struct message file;

    if (colon != NULL)
        say(&file, "%.*s", (int)(colon - input), input);
    return is_same_file(input, output) || (colon != NULL && is_same_file(file.text, output));
}

const char *output_path(const struct call *call)
{
    const char *path = flag_required(call, &FLAG_OUTPUT);
    const char *const inputs[] = {call->operand, flag_text(call, &FLAG_SCALES),
                                  flag_text(call, &FLAG_INDEXES), flag_text(call, &FLAG_TABLES)};
    struct stat status;

    if (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO))
        wrong_call(call, "the output is binary; send it to a file or a pipe, not a terminal");
    if (strcmp(path, "-") == 0 || stat(path, &status) != 0 || !S_ISREG(status.st_mode))
        return path;
    for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) {
        if (would_replace(inputs[i], &status))
            wrong_call(call, "the output would replace the input %s", inputs[i]);
    }
    return path;
}
