/* The folder for a decoder's files. A process of its own removes it once the runner is gone,
 * however that comes about: a signal handler could not walk a folder, and SIGKILL has none. */
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#include "decoder.h"

static pid_t janitor;
static int lifeline = -1; /* the janitor waits for this pipe to close */

static int remove_entry(const char *path, const struct stat *status, int type, struct FTW *place)
{
    (void)status, (void)type, (void)place;
    remove(path);
    return 0;
}

void remove_folder(const char *path)
{
    nftw(path, remove_entry, 16, FTW_DEPTH | FTW_PHYS | FTW_MOUNT);
}

/* With every signal blocked, and outside the runner's process group. */
static _Noreturn void stand_by(const char *folder, const int ends[2])
{
    char byte = 0;

    setpgid(0, 0);
    close(ends[1]);
    while (read(ends[0], &byte, 1) < 0 && errno == EINTR)
        continue;
    remove_folder(folder);
    _exit(0);
}

static void dismiss_janitor(void)
{
    if (lifeline >= 0) {
        close_stream(&lifeline);
        waitpid(janitor, NULL, 0);
    }
}

/* Whole, as a decoder may change its own folder. */
static char *whole_path(const char *parent)
{
    char *whole = realpath(parent, NULL);

    if (whole == NULL)
        fail("cannot use %s for temporary files: %s; see TMPDIR", parent, strerror(errno));
    return whole;
}

const char *scratch_folder(void)
{
    static char *folder;
    const char *parent = getenv("TMPDIR");
    sigset_t all, mask;
    int ends[2];

    if (folder != NULL)
        return folder;
    folder = whole_path(parent != NULL && *parent != '\0' ? parent : "/tmp");
    add_text(&folder, "/bidipack-conform.XXXXXX");
    sigfillset(&all);
    sigprocmask(SIG_BLOCK, &all, &mask);
    if (pipe(ends) != 0 || mkdtemp(folder) == NULL)
        fail("cannot make the folder %s: %s; see TMPDIR", folder, strerror(errno));
    janitor = fork();
    if (janitor == 0)
        stand_by(folder, ends);
    if (janitor < 0 && rmdir(folder) == 0)
        fail("cannot start a process: %s", strerror(errno));
    close(ends[0]);
    lifeline = ends[1];
    fcntl(lifeline, F_SETFD, FD_CLOEXEC);
    after_children(dismiss_janitor);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return folder;
}
