#include "outputs.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "inputs.h"

/* `path` may be "-", for the descriptor `standard`. */
static bool find_file(const char *path, int standard, struct stat *status)
{
    return (strcmp(path, "-") == 0 ? fstat(standard, status) : stat(path, status)) == 0 &&
           S_ISREG(status->st_mode);
}

static void refuse_to_replace(const struct call *call, const char *input, const struct stat *output)
{
    char *file = input != NULL ? file_of(input) : NULL;
    struct stat status;

    if (file != NULL && find_file(file, STDIN_FILENO, &status) && status.st_dev == output->st_dev &&
        status.st_ino == output->st_ino)
        wrong_call(call, "the output would replace the input %s%s", input,
                   is_standard_input(input) ? " (standard input)" : "");
    free(file);
}

static void remark_on_name(const char *path, const char *extension)
{
    static const char *const others[] = {".npy", ".bdp", ".npz",  ".safetensors", ".csv",
                                         ".tsv", ".txt", ".json", ".pt",          ".pth",
                                         ".mat", ".h5",  ".bin",  ".raw",         ".xlsx"};

    for (size_t i = 0; i < COUNT_OF(others); i++) {
        if (has_extension(path, others[i]) && strcmp(others[i], extension) != 0)
            remark("%s: note: the output is a %s file, whatever its name", path, extension);
    }
}

const char *output_path(const struct call *call, const char *extension)
{
    const char *path = flag_required(call, &FLAG_OUTPUT);
    const char *const inputs[] = {call->operand, flag_text(call, &FLAG_SCALES),
                                  flag_text(call, &FLAG_INDEXES), flag_text(call, &FLAG_TABLES)};
    struct stat status;

    if (strcmp(path, "-") == 0 && isatty(STDOUT_FILENO))
        wrong_call(call, "the output is binary; send it to a file or a pipe, not a terminal");
    for (size_t i = 0; i < COUNT_OF(inputs) && find_file(path, STDOUT_FILENO, &status); i++)
        refuse_to_replace(call, inputs[i], &status);
    remark_on_name(path, extension);
    return path;
}
