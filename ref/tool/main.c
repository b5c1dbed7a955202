/* bidipack: finds the subcommand, and runs it. */
#include <stdlib.h>
#include <string.h>

#include "support/messages.h"
#include "support/progress.h"
#include "tool/commands/commands.h"

static const struct command *const COMMANDS[] = {
    &ENCODE_COMMAND,
    &DECODE_COMMAND,
    &VERIFY_COMMAND,
    &INSPECT_COMMAND,
    &TRACE_COMMAND,
    &SAMPLE_COMMAND,
    &COMPARE_COMMAND,
    &PLAN_COMMAND,
    &PAPER_COMMAND,
    &BENCH_COMMAND,
    NULL,
};

static void print_overview(FILE *out)
{
    fputs("Usage: bidipack COMMAND [ARGUMENTS]\n\n"
          "Codes arrays of integers, such as a neural codec's latents, as parallel\n"
          "arithmetic-coded streams with a small entry-point index.\n\n"
          "Commands:\n",
          out);
    for (const struct command *const *command = COMMANDS; *command != NULL; command++)
        fprintf(out, "  %-9s %s\n", (*command)->name, (*command)->summary);
    fputs("\n'bidipack COMMAND --help' describes one; 'bidipack --version' shows the version.\n"
          "The exit status is 0, 1 for refused input or a failure, or 2 for a wrong call.\n\n"
          "Example:\n"
          "  bidipack sample demo\n"
          "  bidipack encode demo.symbols.npy --scales demo.scales.npy -o demo.bdp\n"
          "  bidipack inspect demo.bdp --scales demo.scales.npy\n",
          out);
}

static int run_command(const char *name, char **words)
{
    for (const struct command *const *command = COMMANDS; *command != NULL; command++) {
        if (strcmp((*command)->name, name) == 0) {
            const struct call call = parse_call(*command, words);

            return (*command)->run(&call);
        }
    }
    remark("unknown command '%s'\nTry 'bidipack --help'.", name);
    return EXIT_USAGE;
}

int main(int argc, char **argv)
{
    int status = EXIT_SUCCESS;

    start_program((struct program){"bidipack", EXIT_FAILURE, NULL});
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_USAGE;
    }
    if (strcmp(argv[1], "help") == 0 && argc > 2)
        status = run_command(argv[2], (char *[]){"--help", NULL});
    else if (strcmp(argv[1], "help") == 0 || strcmp(argv[1], "--help") == 0 ||
             strcmp(argv[1], "-h") == 0)
        print_overview(stdout);
    else if (strcmp(argv[1], "--version") == 0)
        print_version();
    else
        status = run_command(argv[1], argv + 2);
    progress_clear();
    check_stdout();
    return status;
}
