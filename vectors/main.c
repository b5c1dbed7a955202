/* bidipack-vectors: the command line. */
#include <errno.h>
#include <fnmatch.h>
#include <getopt.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "support/names.h"
#include "support/number.h"
#include "support/progress.h"
#include "vectors/export/export.h"

#define MOST_SIZE (UINT64_C(1) << 20) /* [LIM-3] */

static const char HELP[] =
    "Usage: bidipack-vectors COMMAND [OPTION]...\n"
    "Makes test vectors for bidipack, and exports them for benches that read no JSON.\n"
    "\n"
    "  golden   write the golden set\n"
    "  fresh    write new vectors from a seed\n"
    "  export   convert vectors to raw files, a C header or $readmemh memories\n"
    "\n"
    "Each command has its own --help; --version shows the version.\n"
    "\n"
    "Example:\n"
    "  bidipack-vectors fresh --seed 7 --count 500 --output fresh.json\n";

static const char GOLDEN_HELP[] =
    "Usage: bidipack-vectors golden --output FOLDER\n"
    "Writes the golden set, one JSON file a layer, the same byte for byte everywhere.\n"
    "\n"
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
    "  --size N            about the most symbols or sizes in one, 1 to 1048576 (default 40)\n"
    "  --op GLOB           only these operations, such as 'frame.*'\n"
    "  --kind KIND         only canonical, valid or invalid ones (default: each in turn)\n"
    "  -o, --output FILE   default -, standard output\n"
    "\n"
    "Example:\n"
    "  bidipack-vectors fresh --seed 7 --op 'rtc.*' --output rtc.json\n";

static const char EXPORT_HELP[] =
    "Usage: bidipack-vectors export --format FORMAT --output PATH [--id GLOB] [VECTORS]...\n"
    "Converts files or folders of vectors; with none, the golden set.\n"
    "\n"
    "  --format binary     a folder with raw files for each vector, and index.txt\n"
    "  --format c          one C header (- is standard output)\n"
    "  --format readmemh   a folder with memories and state traces for each operation\n"
    "  --id GLOB           only these vectors, such as 'frame.decode/*'\n"
    "  -o, --output PATH   the folder or file to write\n"
    "\n"
    "Example:\n"
    "  bidipack-vectors export --format c --id 'rtc.*' --output rtc_vectors.h\n";

static const char *const FORMAT_NAMES[] = {"binary", "c", "readmemh", NULL};

struct settings {
    const char *command, *output, *ids;
    int format;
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
    write_golden(s->output);
}

static void run_fresh(const struct settings *s)
{
    if (planned_ops(&s->plan, NULL) == 0)
        wrong_call(s->command, "no operation matches '%s'%s", s->plan.ops,
                   s->plan.kind == VALID ? " and decodes, as --kind valid needs" : "");
    write_fresh(&s->plan, s->output);
}

static void run_export(const struct settings *s)
{
    static void (*const EXPORTS[])(const json_t *, const char *) = {export_binary, export_header,
                                                                    export_readmemh};

    if (s->format < 0)
        wrong_call(s->command, "export needs --format");
    if (EXPORTS[s->format] != export_header && strcmp(s->output, "-") == 0)
        wrong_call(s->command, "that format is a folder, and cannot go to standard output");

    json_t *all = json_array();
    json_t *chosen = json_array();

    if (*s->inputs == NULL)
        add_golden(all);
    for (char **input = s->inputs; *input != NULL; input++)
        load_vectors(all, *input);
    for (size_t i = 0; i < json_array_size(all); i++) {
        if (fnmatch(s->ids, text_at(json_array_get(all, i), "id"), 0) == 0)
            json_array_append(chosen, json_array_get(all, i));
    }
    if (json_array_size(chosen) == 0)
        fail("no vector's id matches '%s'", s->ids);
    check_ids(chosen);
    EXPORTS[s->format](chosen, s->output);
    json_decref(chosen);
    json_decref(all);
}

static const struct command {
    const char *name, *help;
    const char *flags;  /* the letters of those that it takes */
    const char *output; /* the default */
    void (*run)(const struct settings *s);
} COMMANDS[] = {
    {"golden", GOLDEN_HELP, "hvo", NULL, run_golden},
    {"fresh", FRESH_HELP, "hvoscnpk", "-", run_fresh},
    {"export", EXPORT_HELP, "hvofi", NULL, run_export},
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
    {NULL, 0, NULL, 0},
};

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

    if (found < 0)
        wrong_call(s->command, "%s '%s': choose %s, %s or %s", flag, optarg, names[0], names[1],
                   names[2]);
    return found;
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
        s->plan.size = number_in(s, "--size", 1, MOST_SIZE);
        break;
    case 'k':
        s->plan.kind = one_of(s, "--kind", KIND_NAMES);
        break;
    case 'f':
        s->format = one_of(s, "--format", FORMAT_NAMES);
        break;
    case 'p':
        s->plan.ops = optarg;
        break;
    case 'i':
        s->ids = optarg;
        break;
    default:
        s->output = optarg;
    }
}

static struct settings read_settings(const struct command *command, int argc, char **argv)
{
    struct settings s = {command->name, command->output, "*", -1, {1, 1000, 40, "*", -1}, NULL};

    for (int flag = 0, place = 0; (flag = getopt_long(argc, argv, ":ho:", FLAGS, &place)) != -1;) {
        if (flag == ':' || flag == '?')
            wrong_call(s.command, flag == ':' ? "%s needs a value" : "unknown option %s",
                       argv[optind - 1]);
        if (strchr(command->flags, flag) == NULL)
            wrong_call(s.command, "%s has no option --%s", s.command, FLAGS[place].name);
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
            finish("");
        }
    }
    wrong_call("", "unknown command '%s'", argv[1]);
}
