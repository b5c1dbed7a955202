/* bidipack-vectors: the command line. */
#include <errno.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "support/names.h"
#include "support/number.h"
#include "support/progress.h"
#include "vectors/export/export.h"
#include "vectors/fresh.h"

static const char HELP[] =
    "Usage: bidipack-vectors COMMAND [OPTION]...\n"
    "Makes test vectors for bidipack, and exports them for benches that read no JSON.\n"
    "\n"
    "  golden   write the golden set\n"
    "  fresh    write new vectors from a seed\n"
    "  export   convert vectors to .bdp files, raw files, a C header or memories\n"
    "\n"
    "Each command has its own --help; --version shows the version.\n"
    "\n"
    "Example:\n"
    "  bidipack-vectors fresh --seed 7 --count 500 --output fresh.json\n";

static const char GOLDEN_HELP[] =
    "Usage: bidipack-vectors golden --output FOLDER [--limit KEY=N]...\n"
    "Writes the golden set, one JSON file a layer, the same byte for byte everywhere.\n"
    "\n"
    "  --limit KEY=N         only vectors within a device's limit, and more that lie at it\n"
    "  -o, --output FOLDER   made if it is missing\n"
    "\n"
    "Example:\n"
    "  bidipack-vectors golden --output golden\n";

static const char FRESH_HELP[] =
    "Usage: bidipack-vectors fresh [OPTION]...\n"
    "Writes random vectors. The same options give the same file on every platform.\n"
    "\n"
    "  --seed N            default 1\n"
    "  --count N           how many vectors (default 1000)\n"
    "  --size N            about the most symbols or sizes in one, 1 to 4194304, drawn on a\n"
    "                      log scale (default: mostly up to 40, now and then up to the most)\n"
    "  --op GLOB         * only these operations, such as 'frame.*'\n"
    "  --kind KIND       * only canonical, valid or invalid ones (default: each in turn)\n"
    "  --limit KEY=N     * only those within a device's limit, such as streams=64\n"
    "  -o, --output FILE   default -, standard output\n"
    "An option with * may be repeated.\n"
    "\n"
    "Example:\n"
    "  bidipack-vectors fresh --seed 7 --op 'rtc.*' --output rtc.json\n";

static const char EXPORT_HELP[] =
    "Usage: bidipack-vectors export --format FORMAT --output PATH [OPTION]... [VECTORS]...\n"
    "Converts files or folders of vectors; with none, the golden set.\n"
    "\n"
    "  --format files      a folder of .bdp files, each with the output that it must give\n"
    "  --format binary     a folder with raw files for each vector, and index.txt\n"
    "  --format c          one C header (- is standard output)\n"
    "  --format readmemh   a folder with memories and state traces for each operation\n"
    "  --id GLOB         * only these vectors, such as 'frame.decode/*'\n"
    "  --limit KEY=N     * only those within a device's limit, and more that lie at it\n"
    "  --large             the large vectors too, as the format files always has\n"
    "  -o, --output PATH   the folder or file to write\n"
    "An option with * may be repeated.\n"
    "\n"
    "Example:\n"
    "  bidipack-vectors export --format c --id 'rtc.*' --output rtc_vectors.h\n";

enum format { BINARY, HEADER, FILES, READMEMH };

static const char *const FORMAT_NAMES[] = {"binary", "c", "files", "readmemh", NULL};

struct settings {
    const char *command, *output;
    int format; /* or -1 */
    json_t *ids;
    bool large;
    struct fresh_plan plan;
    char **inputs; /* ends with NULL */
};

static _Noreturn void wrong_call(const char *command, const char *format, ...) PRINTF_LIKE(2);

static _Noreturn void wrong_call(const char *command, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    complain(format, arguments);
    fprintf(stderr, "Try 'bidipack-vectors %s%s--help'.\n", command, *command ? " " : "");
    va_end(arguments);
    exit(2);
}

static _Noreturn void finish(const char *text)
{
    progress_clear();
    fputs(text, stdout);
    if (!flush_stdout())
        fail("cannot write to standard output: %s", strerror(errno));
    exit(0);
}

static void run_golden(const struct settings *s)
{
    write_golden(s->output, &s->plan.limits);
}

static void run_fresh(const struct settings *s)
{
    for (size_t i = 0; i < json_array_size(s->plan.ops); i++) {
        struct fresh_plan one = s->plan;

        one.ops = json_pack("[O]", json_array_get(s->plan.ops, i));
        if (planned_ops(&one, NULL) == 0)
            wrong_call(s->command, "no operation matches '%s'%s", word_at(one.ops, 0),
                       one.kinds == 1U << VALID ? " and decodes, as --kind valid needs" : "");
        json_decref(one.ops);
    }
    write_fresh(&s->plan, s->output);
}

static void run_export(const struct settings *s)
{
    if (s->format < 0)
        wrong_call(s->command, "export needs --format");
    if (s->format != HEADER && strcmp(s->output, "-") == 0)
        wrong_call(s->command, "that format is a folder, and cannot go to standard output");

    const bool as_files = s->format == FILES;
    json_t *chosen = choose_vectors(&(struct choice_of_vectors){s->inputs, s->ids, &s->plan.limits,
                                                                s->large || as_files, as_files});

    if (as_files)
        export_files(chosen, &s->plan.limits, s->output);
    else if (s->format == HEADER)
        export_header(chosen, s->output);
    else
        (s->format == BINARY ? export_binary : export_readmemh)(chosen, s->output);
    json_decref(chosen);
}

static const struct command {
    const char *name, *help;
    const char *flags;  /* the letters of those that it takes */
    const char *output; /* the default */
    void (*run)(const struct settings *s);
} COMMANDS[] = {
    {"golden", GOLDEN_HELP, "hvol", NULL, run_golden},
    {"fresh", FRESH_HELP, "hvoscnpkl", "-", run_fresh},
    {"export", EXPORT_HELP, "hvofilL", NULL, run_export},
};

static const struct option FLAGS[] = {
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'v'},
    {"output", required_argument, NULL, 'o'},
    {"seed", required_argument, NULL, 's'},
    {"count", required_argument, NULL, 'c'},
    {"size", required_argument, NULL, 'n'},
    {"op", required_argument, NULL, 'p'},
    {"kind", required_argument, NULL, 'k'},
    {"format", required_argument, NULL, 'f'},
    {"id", required_argument, NULL, 'i'},
    {"limit", required_argument, NULL, 'l'},
    {"large", no_argument, NULL, 'L'},
    {NULL, 0, NULL, 0},
};

#define SINGLE_VALUED "oscnf"

static uint64_t number_in(const struct settings *s, const char *flag, uint64_t least, uint64_t most)
{
    uint64_t value = 0;

    if (!parse_unsigned(optarg, least, most, &value))
        wrong_call(s->command, "%s '%s': give a whole number from %" PRIu64 " to %" PRIu64, flag,
                   optarg, least, most);
    return value;
}

static int one_of(const struct settings *s, const char *flag, const char *const *names)
{
    const int found = find_name(names, optarg);
    struct message choices = {0};

    for (size_t i = 0; names[i] != NULL; i++)
        say_more(&choices, "%s%s", i == 0 ? "" : names[i + 1] != NULL ? ", " : " or ", names[i]);
    if (found < 0)
        wrong_call(s->command, "%s '%s': choose %s", flag, optarg, choices.text);
    return found;
}

static void add_limit(struct settings *s)
{
    struct message why = {0};

    if (!parse_limit(&s->plan.limits, optarg, &why))
        wrong_call(s->command, "--limit '%s': %s", optarg, why.text);
}

static void set_flag(struct settings *s, const struct command *command, int flag)
{
    switch (flag) {
    case 'h':
        finish(command->help);
    case 'v':
        finish("bidipack-vectors " BDP_VERSION "\n");
    case 's':
        s->plan.seed = number_in(s, "--seed", 0, UINT64_MAX);
        break;
    case 'c':
        s->plan.count = number_in(s, "--count", 1, UINT64_MAX);
        break;
    case 'n':
        s->plan.size = number_in(s, "--size", 1, MOST_FRESH_SIZE);
        break;
    case 'k':
        s->plan.kinds |= 1U << one_of(s, "--kind", KIND_NAMES);
        break;
    case 'f':
        s->format = one_of(s, "--format", FORMAT_NAMES);
        break;
    case 'p':
    case 'i':
        json_array_append_new(flag == 'p' ? s->plan.ops : s->ids, json_string_nocheck(optarg));
        break;
    case 'l':
        add_limit(s);
        break;
    case 'L':
        s->large = true;
        break;
    default:
        s->output = optarg;
    }
}

static struct settings read_settings(const struct command *command, int argc, char **argv)
{
    struct settings s = {.command = command->name,
                         .output = command->output,
                         .format = -1,
                         .ids = json_array(),
                         .plan = {.seed = 1, .count = 1000, .ops = json_array()}};
    struct message given = {0};

    for (int flag = 0, place = 0; (flag = getopt_long(argc, argv, ":ho:", FLAGS, &place)) != -1;) {
        if (flag == ':' || flag == '?')
            wrong_call(s.command, flag == ':' ? "%s needs a value" : "unknown option %s",
                       argv[optind - 1]);
        if (strchr(command->flags, flag) == NULL)
            wrong_call(s.command, "%s has no option --%s", s.command, FLAGS[place].name);
        if (strchr(given.text, flag) != NULL)
            remark("--%s takes one value, so '%s' replaces the one before",
                   flag == 'o' ? "output" : FLAGS[place].name, optarg);
        else if (strchr(SINGLE_VALUED, flag) != NULL)
            say_more(&given, "%c", flag);
        set_flag(&s, command, flag);
    }
    s.inputs = argv + optind;
    if (*s.inputs != NULL && command->run != run_export)
        wrong_call(s.command, "unexpected argument '%s'", *s.inputs);
    if (s.output == NULL || *s.output == '\0')
        wrong_call(s.command, "%s needs --output", s.command);
    return s;
}

int main(int argc, char **argv)
{
    start_program((struct program){"bidipack-vectors", EXIT_FAILURE, NULL});
    if (argc < 2)
        wrong_call("", "give a command: golden, fresh or export");
    if (has_word("--help -h", argv[1]))
        finish(HELP);
    if (has_word("--version", argv[1]))
        finish("bidipack-vectors " BDP_VERSION "\n");

    for (size_t i = 0; i < COUNT_OF(COMMANDS); i++) {
        if (strcmp(argv[1], COMMANDS[i].name) == 0) {
            const struct settings s = read_settings(&COMMANDS[i], argc - 1, argv + 1);

            COMMANDS[i].run(&s);
            json_decref(s.ids);
            json_decref(s.plan.ops);
            finish("");
        }
    }
    wrong_call("", "unknown command '%s'", argv[1]);
}
