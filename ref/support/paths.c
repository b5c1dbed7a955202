#include "paths.h"

#include <fnmatch.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "number.h"

#define MAX_LINKS 40

char *path_beside(const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    const int folder = slash != NULL && name[0] != '/' ? (int)(slash - path) + 1 : 0;
    const size_t size = (size_t)folder + strlen(name) + 1;
    char *joined = malloc(size);

    if (joined != NULL)
        snprintf(joined, size, "%.*s%s", folder, path, name);
    return joined;
}

int descriptor_named(const char *path)
{
    const char *slash = strrchr(path, '/');
    char folder[PATH_MAX];
    char self[PATH_MAX];
    uint64_t number = 0;

    if (!parse_unsigned(slash != NULL ? slash + 1 : path, 0, INT_MAX, &number))
        return NO_DESCRIPTOR;

    char *given = path_beside(path, ".");
    const bool found = given != NULL && realpath(given, folder) != NULL;

    free(given);
    if (found && strcmp(folder, "/dev/fd") == 0)
        return (int)number;
    if (!found || fnmatch("/proc/*/fd", folder, 0) != 0)
        return NO_DESCRIPTOR;

    const bool own = realpath("/proc/self", self) != NULL &&
                     strncmp(folder, self, strlen(self)) == 0 && folder[strlen(self)] == '/';

    return own ? (int)number : FOREIGN_DESCRIPTOR;
}

char *follow_links(const char *path)
{
    char *current = strdup(path);

    for (int depth = 0; current != NULL && depth < MAX_LINKS; depth++) {
        char link[PATH_MAX];
        const ssize_t length = readlink(current, link, sizeof link - 1);

        if (length < 0 || descriptor_named(current) != NO_DESCRIPTOR)
            break;
        link[length] = '\0';

        char *next = path_beside(current, link);

        free(current);
        current = next;
    }
    return current;
}
