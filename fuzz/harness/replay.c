/* Runs every target on its committed inputs, with no fuzzing engine, and prints
 * TAP. They lie under $SOURCE/fuzz, or ./fuzz. A broken promise aborts. */
#include <glob.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "targets.h"
#include "tests/tap.h"

static char last_words[4200];

static void name_the_input(int signal_number)
{
    const ssize_t written = write(STDERR_FILENO, last_words, strlen(last_words));

    (void)written;
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void run_on_file(void (*target)(struct bytes), const char *path)
{
    FILE *file = fopen(path, "rb");
    struct buffer contents = {0};

    if (!CHECK(file != NULL))
        return;
    for (int byte; (byte = getc(file)) != EOF;)
        add_run(&contents, (uint8_t)byte, 1);
    CHECK(!ferror(file));
    fclose(file);

    struct buffer exact = copy_of(bytes_of(contents));

    snprintf(last_words, sizeof last_words, "the input was %s\n", path);
    run_input(target, bytes_of(exact));
    free(exact.data);
    free(contents.data);
}

/* Returns how many inputs there were. */
static size_t run_on_folder(void (*target)(struct bytes), const char *folder, const char *name)
{
    char pattern[256];
    glob_t found;

    snprintf(pattern, sizeof pattern, "fuzz/%s/%s/*", folder, name);
    if (glob(pattern, 0, NULL, &found) != 0)
        return 0;

    const size_t count = found.gl_pathc;

    for (size_t i = 0; i < count; i++)
        run_on_file(target, found.gl_pathv[i]);
    globfree(&found);
    return count;
}

#define DEFINE_TEST(name)                                                                          \
    static void replay_##name(void)                                                                \
    {                                                                                              \
        CHECK(run_on_folder(fuzz_##name, "corpus", #name) > 0);                                    \
        (void)run_on_folder(fuzz_##name, "regressions", #name);                                    \
    }
#define RUN_TEST(name) RUN(replay_##name);

TARGETS(DEFINE_TEST)

int main(void)
{
    const char *source = getenv("SOURCE");

    if (source != NULL && chdir(source) != 0) {
        perror(source);
        return EXIT_FAILURE;
    }
    signal(SIGABRT, name_the_input);
    signal(SIGSEGV, name_the_input);
    TARGETS(RUN_TEST)
    return tap_done();
}
