#define _DEFAULT_SOURCE /* NOLINT: for vfork() */
#include "child.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/prctl.h>
#define FORK                                                                                       \
    vfork /* with a process for each case, copying the runner would take most of the time */
#else
#define FORK fork
#endif

#include "support/output.h"
#include "support/progress.h"

static const int FATAL_SIGNALS[] = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

/* The children that run, for the signal handler; 0 marks a free place. */
static volatile sig_atomic_t leaders[MAX_CHILDREN];

static void (*volatile last_hook)(void);

void after_children(void (*hook)(void))
{
    last_hook = hook;
}

static void replace_leader(pid_t old, pid_t new)
{
    for (size_t i = 0; i < MAX_CHILDREN; i++) {
        if (leaders[i] == old) {
            leaders[i] = new;
            return;
        }
    }
}

/* Until the leader is waited for, nobody else can come by its id. One that may not be
 * killed, as under sudo, is left to see the end of its input. */
static int end_group(pid_t leader)
{
    int status = 0;

    kill(-leader, SIGKILL);

    /* Once more, as the leader may have left its group. */
    const int manner = kill(leader, SIGKILL) == 0 ? 0 : WNOHANG;

    replace_leader(leader, 0);
    waitpid(leader, &status, manner);
    while (waitpid(-leader, NULL, manner) > 0)
        continue;
    return status;
}

static void clean_up(void)
{
    output_abandon_all();
    for (size_t i = 0; i < MAX_CHILDREN; i++) {
        if (leaders[i] != 0)
            end_group(leaders[i]);
    }
    if (last_hook != NULL)
        last_hook();
}

/* The signal's default action follows once this returns. */
static void on_fatal_signal(int number)
{
    clean_up();
    signal(number, SIG_DFL);
    raise(number);
}

static sigset_t fatal_signals(void)
{
    sigset_t set;

    sigemptyset(&set);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++)
        sigaddset(&set, FATAL_SIGNALS[i]);
    return set;
}

void prepare_for_children(void)
{
    const struct sigaction action = {.sa_handler = on_fatal_signal, .sa_mask = fatal_signals()};

    /* A pipe must not take the number of a closed standard stream. Writes to the
     * stand-in still fail. */
    for (int stream = 0; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0)
            open("/dev/null", O_RDONLY);
    }
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++) {
        struct sigaction before;

        sigaction(FATAL_SIGNALS[i], NULL, &before);
        if (before.sa_handler != SIG_IGN) /* as under nohup */
            sigaction(FATAL_SIGNALS[i], &action, NULL);
    }
    /* EXIT_FAILURE is kept for verdicts on the adapter. */
    start_program((struct program){"bidipack-conform", EXIT_USAGE, clean_up});
    signal(SIGCHLD, SIG_DFL);
    atexit(clean_up);
#ifdef __linux__
    prctl(PR_SET_CHILD_SUBREAPER, 1); /* so that end_group() can wait for grandchildren too */
#endif
}

static void open_pipe(int ends[2])
{
    if (pipe(ends) != 0)
        fail("cannot make a pipe: %s; try fewer --jobs", strerror(errno));
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
}

/* Keeps one end of a pipe, and leaves the other to the child. */
static int keep_end(const int ends[2], int end)
{
    close(ends[1 - end]);
    fcntl(ends[end], F_SETFL, O_NONBLOCK);
    return ends[end];
}

/* In the child, which may share the runner's memory and so changes none of it. If the command
 * does not run, errno goes to `failure`. */
static _Noreturn void become(char *const *command, int in, int out, int err, int failure,
                             const sigset_t *mask)
{
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL); /* for the ends that the runner cannot catch */
#endif
    dup2(in, STDIN_FILENO);
    dup2(out, STDOUT_FILENO);
    dup2(err, STDERR_FILENO);
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++) {
        if (signal(FATAL_SIGNALS[i], SIG_DFL) == SIG_IGN)
            signal(FATAL_SIGNALS[i], SIG_IGN);
    }
    sigprocmask(SIG_SETMASK, mask, NULL);
    execvp(command[0], command);

    const int error = errno;

    _exit(write(failure, &error, sizeof error) > 0 ? 127 : 126);
}

int start_child(struct child *child, char *const *command)
{
    const sigset_t fatal = fatal_signals();
    sigset_t mask;
    int in[2], out[2], err[2];
    int failure[2]; /* closed by a good exec; otherwise it brings back errno */
    int error = 0;

    open_pipe(in);
    open_pipe(out);
    open_pipe(err);
    open_pipe(failure);

    /* No signal may come between the fork and the entry in `leaders`. */
    sigprocmask(SIG_BLOCK, &fatal, &mask);

    const pid_t pid = FORK(); /* NOLINT(clang-analyzer-security.insecureAPI.vfork) */

    if (pid == 0) /* NOLINTNEXTLINE(clang-analyzer-unix.Vfork) */
        become(command, in[0], out[1], err[1], failure[1], &mask);
    if (pid < 0)
        fail("cannot start a process: %s", strerror(errno));
    replace_leader(0, pid);
    *child = (struct child){pid, keep_end(in, 1), keep_end(out, 0), keep_end(err, 0)};
    close(failure[1]);
    if (read(failure[0], &error, sizeof error) > 0)
        stop_child(child);
    close(failure[0]);
    sigprocmask(SIG_SETMASK, &mask, NULL);
    return error;
}

bool child_ends(const struct child *child, double seconds)
{
    const struct timespec pause = {.tv_nsec = 1000000};
    const double deadline = seconds_now() + seconds;

    for (;;) {
        siginfo_t info = {0};

        if (waitid(P_PID, (id_t)child->pid, &info, WEXITED | WNOHANG | WNOWAIT) != 0 ||
            info.si_pid != 0)
            return true;
        if (seconds_now() >= deadline)
            return false;
        nanosleep(&pause, NULL);
    }
}

void close_stream(int *stream)
{
    if (*stream >= 0)
        close(*stream);
    *stream = -1;
}

int stop_child(struct child *child)
{
    if (child->pid == 0)
        return 0;

    const int status = end_group(child->pid);

    close_stream(&child->in);
    close_stream(&child->out);
    close_stream(&child->err);
    child->pid = 0;
    return status;
}

char *describe_end(int status)
{
    if (WIFSIGNALED(status))
        return format("was killed by signal %d (%s)", WTERMSIG(status),
                      strsignal(WTERMSIG(status)));
    return format("exited with status %d", WEXITSTATUS(status));
}
