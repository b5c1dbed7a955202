/* Why a command that is there does not start. The system's own words blame the script when it is
 * the interpreter that is missing. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "child.h"
#include "conformance/runner/quote.h"

char *search_path(const char *program)
{
    const char *folders = getenv("PATH");
    char *found = NULL;

    if (strchr(program, '/') != NULL)
        return realpath(program, NULL);
    while (found == NULL && folders != NULL) {
        const int length = (int)strcspn(folders, ":");
        char *path = format("%.*s%s%s", length, folders, length > 0 ? "/" : "", program);

        found = access(path, X_OK) == 0 ? realpath(path, NULL) : NULL;
        folders = folders[length] == ':' ? folders + length + 1 : NULL;
        free(path);
    }
    return found;
}

static char *first_line_fault(char *line)
{
    if (strncmp(line, "\xEF\xBB\xBF#!", 5) == 0 || strncmp(line, "\xFF\xFE#", 3) == 0)
        return format("a byte order mark hides its #! line; save it as UTF-8 without one");
    if (strncmp(line, "#!", 2) != 0)
        return NULL;
    if (strchr(line, '\r') != NULL)
        return format("its #! line ends in a carriage return; save it with LF, not CRLF");

    char *interpreter = line + 2 + strspn(line + 2, " \t");

    interpreter[strcspn(interpreter, " \t\n")] = '\0';
    if (access(interpreter, X_OK) == 0)
        return NULL;

    char *shown = printable_string(interpreter);
    char *fault = format("its #! line names '%s', which cannot be run", shown);

    free(shown);
    return fault;
}

char *script_fault(const char *program)
{
    char *path = search_path(program);
    FILE *file = path != NULL && access(path, X_OK) == 0 ? fopen(path, "r") : NULL;
    char line[256] = "";
    const bool read = file != NULL && fgets(line, sizeof line, file) != NULL;

    if (file != NULL)
        fclose(file);
    free(path);
    return read ? first_line_fault(line) : NULL;
}

void fail_to_start(const char *program, int error)
{
    char *fault = error == ENOENT ? script_fault(program) : NULL;
    struct message why = {0};

    say(&why, "%s", fault != NULL ? fault : strerror(error));
    if (fault == NULL && error == ENOENT && strchr(program, ' ') != NULL)
        say_more(&why, "; give the command and its arguments as separate words");
    else if (fault == NULL && error == ENOENT && access(program, F_OK) == 0)
        say_more(&why, strchr(program, '/') != NULL
                           ? "; it is there, but its loader is not"
                           : "; for the file in this folder, put ./ first");
    free(fault);
    fail("cannot run '%s': %s", program, why.text);
}
