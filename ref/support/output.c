// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp)
#define _GNU_SOURCE /* for O_TMPFILE */

#include "output.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "paths.h"

#define MAX_OPEN 8
#define HIDDEN_NAME ".bidipack-XXXXXX"

/* The temporary files that have names. Atomic, as a signal handler reads them. */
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

/* ---- Temporary files --------------------------------------------------- */

static sigset_t block_signals(void)
{
    sigset_t all;
    sigset_t before;

    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &before);
    return before;
}

/* No signal may come between making the file and noting its name. */
static int open_named(struct output *out)
{
    static const int fatal[] = {SIGINT,  SIGTERM, SIGHUP,  SIGQUIT,
                                SIGXCPU, SIGALRM, SIGUSR1, SIGUSR2};
    char *name = path_beside(out->target, HIDDEN_NAME);

    for (size_t i = 0; i < sizeof fatal / sizeof *fatal; i++)
        handle(fatal[i], abandon_and_die);

    const sigset_t before = block_signals();
    const int descriptor = name != NULL && replace_pending(NULL, name) ? mkstemp(name) : -1;

    if (descriptor >= 0) {
        fcntl(descriptor, F_SETFD, FD_CLOEXEC);
        out->temporary = name;
    } else {
        replace_pending(name, NULL);
        free(name);
    }
    sigprocmask(SIG_SETMASK, &before, NULL);
    return descriptor;
}

/* A file that vanishes however the program ends; or -1. It gets its name through /proc. */
static int open_nameless(const char *beside)
{
    int descriptor = -1;
#ifdef O_TMPFILE
    char *folder = path_beside(beside, ".");

    if (folder != NULL && access("/proc/self/fd", X_OK) == 0)
        descriptor = open(folder, O_TMPFILE | O_RDWR | O_CLOEXEC, 0600);
    free(folder);
#endif
    (void)beside;
    return descriptor;
}

static int open_temporary(struct output *out)
{
    const int descriptor = open_nameless(out->target);

    return descriptor >= 0 ? descriptor : open_named(out);
}

int open_scratch(void)
{
    const char *folder = getenv("TMPDIR");
    char inside[PATH_MAX];

    snprintf(inside, sizeof inside, "%s/", folder != NULL && folder[0] != '\0' ? folder : "/tmp");

    struct output out = {.target = strdup(inside)};
    const int descriptor = out.target != NULL ? open_temporary(&out) : -1;

    output_discard(&out);
    return descriptor;
}

/* ---- Opening ----------------------------------------------------------- */

static void forget(struct output *out)
{
    if (out->temporary != NULL)
        replace_pending(out->temporary, NULL);
    free(out->temporary);
    free(out->target);
    *out = (struct output){0};
}

static mode_t new_file_mode(void)
{
    const mode_t mask = umask(0);

    umask(mask);
    return 0666 & ~mask;
}

/* Only root can give a file away, but a member can still keep its group. */
static mode_t inherit(int descriptor, const struct stat *old)
{
    if (fchown(descriptor, old->st_uid, old->st_gid) == 0)
        return old->st_mode & 07777;
    return old->st_mode & (fchown(descriptor, (uid_t)-1, old->st_gid) == 0 ? 03777 : 0777);
}

static int open_replacement(struct output *out, const struct stat *old)
{
    const int descriptor = open_temporary(out);

    if (descriptor >= 0) /* not every file system has modes */
        fchmod(descriptor, old != NULL ? inherit(descriptor, old) : new_file_mode());
    return descriptor;
}

/* Those that the program opened itself close on exec, and are not the caller's to name. */
static int copy_descriptor(int number)
{
    if (fcntl(number, F_GETFD) == 0 && (fcntl(number, F_GETFL) & O_ACCMODE) != O_RDONLY)
        return fcntl(number, F_DUPFD_CLOEXEC, 0);
    errno = EBADF;
    return -1;
}

static int open_target(struct output *out, const char *path, int named)
{
    struct stat status;

    if (named == NO_DESCRIPTOR && stat(path, &status) != 0)
        return errno == ENOENT && path[0] != '\0' ? open_replacement(out, NULL) : -1;

    /* A rename would get round the file's own write protection. */
    if (named == NO_DESCRIPTOR && S_ISREG(status.st_mode))
        return access(path, W_OK) == 0 ? open_replacement(out, &status) : -1;
    forget(out);
    if (named >= 0)
        return copy_descriptor(named);
    return open(path, O_WRONLY | O_CLOEXEC | (named == FOREIGN_DESCRIPTOR ? O_APPEND : 0));
}

bool output_open(struct output *out, const char *path)
{
    *out = (struct output){.target = follow_links(path)};
    guard_outputs();
    if (out->target == NULL)
        return false;

    const int named =
        strcmp(path, "/dev/stdout") == 0 ? STDOUT_FILENO : descriptor_named(out->target);

    if (strcmp(path, "-") == 0 || named == STDOUT_FILENO || named == STDERR_FILENO) {
        forget(out);
        out->file = named == STDERR_FILENO ? stderr : stdout;
        return true;
    }

    const int descriptor = open_target(out, path, named);

    out->file = descriptor >= 0 ? fdopen(descriptor, "wb") : NULL;
    if (out->file == NULL && descriptor >= 0)
        close(descriptor);
    if (out->file == NULL)
        output_discard(out);
    return out->file != NULL;
}

/* ---- Writing ----------------------------------------------------------- */

static bool sync_file(int descriptor)
{
    return fsync(descriptor) == 0 || errno == EINVAL;
}

struct courier {
    pthread_t thread;
    int descriptor;
    int fault; /* the system tells it only once */
    atomic_bool is_back;
};

static void *run_courier(void *context)
{
    struct courier *courier = context;

    courier->fault = sync_file(courier->descriptor) ? 0 : errno;
    courier->is_back = true;
    return NULL;
}

static void await_courier(struct output *out)
{
    if (out->courier == NULL)
        return;
    pthread_join(out->courier->thread, NULL);
    out->fault = out->fault != 0 ? out->fault : out->courier->fault;
    free(out->courier);
    out->courier = NULL;
}

void output_hurry(struct output *out)
{
    if (out->target == NULL || (out->courier != NULL && !out->courier->is_back))
        return;
    await_courier(out);

    struct courier *courier = malloc(sizeof *courier);

    if (courier == NULL)
        return;
    *courier = (struct courier){.descriptor = fileno(out->file)};
    if (pthread_create(&courier->thread, NULL, run_courier, courier) == 0)
        out->courier = courier;
    else
        free(courier);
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
    if (!flush(out->file))
        return false;
    await_courier(out);
    errno = out->fault;
    return out->fault == 0 && (out->target == NULL || sync_file(fileno(out->file)));
}

static bool close_file(struct output *out)
{
    FILE *file = out->file;

    out->file = NULL;
    return file == NULL || file == stdout || file == stderr || fclose(file) == 0;
}

/* A link replaces nothing, so the way over an old file is by a hidden name. */
static bool give_name(struct output *out)
{
    char self[32];

    snprintf(self, sizeof self, "/proc/self/fd/%d", fileno(out->file));
    if (linkat(AT_FDCWD, self, AT_FDCWD, out->target, AT_SYMLINK_FOLLOW) == 0)
        return true;

    const int placeholder = errno == EEXIST ? open_named(out) : -1;

    return placeholder >= 0 && close(placeholder) == 0 && unlink(out->temporary) == 0 &&
           linkat(AT_FDCWD, self, AT_FDCWD, out->temporary, AT_SYMLINK_FOLLOW) == 0;
}

bool output_commit(struct output *out)
{
    const bool nameless = out->target != NULL && out->temporary == NULL;
    const bool done = output_flush(out) && (!nameless || give_name(out)) && close_file(out) &&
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

    await_courier(out);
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
