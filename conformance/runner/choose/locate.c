/* Finding the golden vectors. They are looked for relative to the program first, so
 * that a tree that was staged or moved uses its own. */
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "conformance/runner/talk/child.h"
#include "suite.h"

#ifndef BINDIR
#define BINDIR "/usr/local/bin"
#define VECTORDIR "/usr/local/share/bidipack/vectors"
#endif

static char *program_folder(const char *program)
{
    char *path = realpath("/proc/self/exe", NULL);

    if (path == NULL)
        path = search_path(program);
    if (path == NULL)
        return format("%s", BINDIR);
    path[strrchr(path, '/') - path] = '\0';
    return path;
}

/* Adds the way from one absolute folder to another. */
static void append_way(char **path, const char *from, const char *to)
{
    for (;;) {
        from += strspn(from, "/");
        to += strspn(to, "/");

        const size_t length = strcspn(from, "/");

        if (length == 0 || length != strcspn(to, "/") || strncmp(from, to, length) != 0)
            break;
        from += length;
        to += length;
    }
    while (*from != '\0') {
        add_text(path, "/..");
        from += strcspn(from, "/");
        from += strspn(from, "/");
    }
    add_text(path, "/%s", to);
}

static bool is_folder(const char *path)
{
    struct stat status;

    return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

char *locate_vectors(const char *program)
{
    enum { SOURCE_TREE, BUILD_TREE, AS_CONFIGURED, USUAL_LAYOUT, AS_COMPILED, PLACES };
    char *folder = program_folder(program);
    char *places[PLACES] = {
        [SOURCE_TREE] = format("%s/vectors/golden", folder),
        [BUILD_TREE] =
            format("%s/conformance/runner/.golden", folder), /* a link that make leaves */
        [AS_CONFIGURED] = format("%s", folder),
        [USUAL_LAYOUT] = format("%s/../share/bidipack/vectors", folder),
        [AS_COMPILED] = format("%s", VECTORDIR),
    };
    char *found = NULL;

    append_way(&places[AS_CONFIGURED], BINDIR, VECTORDIR);
    for (size_t i = 0; i < PLACES && found == NULL; i++) {
        if (is_folder(places[i]))
            found = format("%s", places[i]);
    }
    if (found == NULL)
        fail("the golden vectors are in neither %s nor %s; name their folder with --vectors",
             places[AS_CONFIGURED], places[AS_COMPILED]);
    for (size_t i = 0; i < PLACES; i++)
        free(places[i]);
    free(folder);
    return found;
}
