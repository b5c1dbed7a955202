#include "output.h"

#include <errno.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define MAX_OPEN 8
#define MAX_LINKS 40

/* The temporary files that exist. Atomic, as a signal handler reads them. */
static char *_Atomic pending[MAX_OPEN];

static bool replace_pending(const char *old, char *name)
{
    for (size_t i = 0; i < MAX_OPEN; i++) {
        if (pending[i] == old) {
            pending[i] = name;
            return true;
        }
    }
    errno = EMFILE;
    return false;
}

void output_abandon_all(void)
{
    for (size_t i = 0; i < MAX_OPEN; i++) {
        const char *name = pending[i];

        if (name != NULL)
            unlink(name);
    }
}

/* ---- Signals ----------------------------------------------------------- */

/* Dying of the same signal tells the shell what happened. */
static void abandon_and_die(int number)
{
    output_abandon_all();
    signal(number, SIG_DFL);
    raise(number);
}

/* Unlike SIG_IGN, a handler is not inherited through exec. */
static void carry_on(int number)
{
    (void)number;
}

/* Leaves alone a signal that is ignored (as by nohup) or has a handler. */
static void handle(int number, void (*handler)(int))
{
    struct sigaction action;

    if (sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
        action.sa_handler = handler;
        action.sa_flags = SA_RESTART;
        sigaction(number, &action, NULL);
    }
}

void guard_outputs(void)
{
    handle(SIGPIPE, carry_on);
    handle(SIGXFSZ, carry_on);
}

/* ---- Opening ----------------------------------------------------------- */

/* `name` as seen from the folder that holds `path`. */
static char *beside(const char *path, const char *name)
{
    const char *slash = strrchr(path, '/');
    const int folder = slash != NULL && name[0] != '/' ? (int)(slash - path) + 1 : 0;
    const size_t size = (size_t)folder + strlen(name) + 1;
    char *joined = malloc(size);

    if (joined != NULL)
        snprintf(joined, size, "%.*s%s", folder, path, name);
    return joined;
}

/* Unlike realpath(), this also follows a link to a file that is yet to be. */
static char *follow_links(const char *path)
{
    char *current = strdup(path);

    for (int depth = 0; current != NULL && depth < MAX_LINKS; depth++) {
        char link[PATH_MAX];
        const ssize_t length = readlink(current, link, sizeof link - 1);

        if (length < 0)
            break;
        link[length] = '\0';

        char *next = beside(current, link);

        free(current);
        current = next;
    }
    return current;
}

static mode_t new_file_mode(void)
{
    const mode_t mask = umask(0);

    umask(mask);
    return 0666 & ~mask;
}

/* No signal may come between making the file and noting its name. */
static int make_temporary(char *name)
{
    sigset_t all;
    sigset_t before;

    handle(SIGINT, abandon_and_die);
    handle(SIGTERM, abandon_and_die);
    handle(SIGHUP, abandon_and_die);
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);

    const int descriptor = replace_pending(NULL, name) ? mkstemp(name) : -1;

    if (descriptor < 0)
        replace_pending(name, NULL);
    sigprocmask(SIG_SETMASK, &before, NULL);
    return descriptor;
}

static void forget(struct output *out)
{
    if (out->temporary != NULL)
        replace_pending(out->temporary, NULL);
    free(out->temporary);
    free(out->target);
    *out = (struct output){0};
}

static bool open_temporary(struct output *out, const char *path, mode_t mode)
{
    out->target = follow_links(path);

    char *name = out->target != NULL ? beside(out->target, ".bidipack-XXXXXX") : NULL;
    const int descriptor = name != NULL ? make_temporary(name) : -1;

    if (descriptor < 0) {
        free(name);
        output_discard(out);
        return false;
    }
    out->temporary = name;
    fchmod(descriptor, mode); /* not every file system has modes */
    out->file = fdopen(descriptor, "wb");
    if (out->file == NULL) {
        close(descriptor);
        output_discard(out);
    }
    return out->file != NULL;
}

bool output_open(struct output *out, const char *path)
{
    struct stat status;

    *out = (struct output){0};
    guard_outputs();
    if (strcmp(path, "-") == 0 || strcmp(path, "/dev/stdout") == 0) {
        out->file = stdout;
        return true;
    }
    if (stat(path, &status) != 0)
        return errno == ENOENT && path[0] != '\0' && open_temporary(out, path, new_file_mode());

    /* A rename would get round the file's own write protection. */
    if (S_ISREG(status.st_mode))
        return access(path, W_OK) == 0 && open_temporary(out, path, status.st_mode & 0777);
    out->file = fopen(path, "wb");
    return out->file != NULL;
}

/* ---- Closing ----------------------------------------------------------- */

static bool flush(FILE *file)
{
    if (fflush(file) == 0 && !ferror(file))
        return true;
    if (errno == 0)
        errno = EIO;
    return false;
}

bool flush_stdout(void)
{
    return flush(stdout);
}

bool output_flush(struct output *out)
{
    return flush(out->file) &&
           (out->temporary == NULL || fsync(fileno(out->file)) == 0 || errno == EINVAL);
}

static bool close_file(struct output *out)
{
    FILE *file = out->file;

    out->file = NULL;
    return file == NULL || file == stdout || fclose(file) == 0;
}

bool output_commit(struct output *out)
{
    const bool done = output_flush(out) && close_file(out) &&
                      (out->temporary == NULL || rename(out->temporary, out->target) == 0);

    if (done)
        forget(out);
    else
        output_discard(out);
    return done;
}

void output_discard(struct output *out)
{
    const int cause = errno;

    close_file(out);
    if (out->temporary != NULL)
        unlink(out->temporary);
    forget(out);
    errno = cause;
}

bool write_whole_file(const char *path, const void *data, size_t size)
{
    struct output out;

    if (!output_open(&out, path))
        return false;
    if (size > 0)
        fwrite(data, 1, size, out.file);
    return output_commit(&out);
}
