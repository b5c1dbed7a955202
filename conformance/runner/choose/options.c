#include "options.h"

#include <getopt.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "bidipack.h"
#include "conformance/runner/quote.h"
#include "conformance/runner/talk/child.h"
#include "support/names.h"
#include "support/number.h"
#include "support/output.h"

const char *const PROFILE_NAMES[] = {"paper-only", "decoder",   "encoder", "full",
                                     "packing",    "own-coder", NULL};
const char *const FORMAT_NAMES[] = {"tap", "text", "junit", "json", "failures", NULL};

static const char HELP[] =
    "Usage: bidipack-conform [OPTION]... -- COMMAND [ARGUMENT]...\n"
    "Checks an implementation of bidipack against the golden vectors. COMMAND is its\n"
    "adapter: a program that answers JSON requests, one a line.\n"
    "\n"
    "  --decoder           COMMAND only decodes files, and is run for each case with\n"
    "                      IN.bdp OUT [INDEXES]. OUT is int32 and INDEXES uint32, raw\n"
    "                      and little-endian. Exit 0 accepts, and 1 to 125 refuses.\n"
    "\n"
    "Choosing vectors (* may be repeated):\n"
    "  --profile P         paper-only, decoder, encoder, full, packing or own-coder\n"
    "                      (default: full, and the last two as far as offered)\n"
    "  --id PATTERN      * by id; the pattern may hold * ? and [...]\n"
    "  --op PATTERN      * by operation, such as 'rtc.*'\n"
    "  --clause C        * by clause (RTC-4) or chapter (RTC)\n"
    "  --shard I/N         part I of N, counted from 1\n"
    "  --vectors PATH    * a file or folder, in place of the golden vectors\n"
    "  --quick             leave out the large vectors\n"
    "  --limit KEY=N     * what the device holds: streams, symbols, segment_bytes,\n"
    "                      tables, table_slots or passes; or layouts=fb,fr,\n"
    "                      index_codes=rtc, splits=blocks, builtin_tables=true\n"
    "  --list              list the chosen vectors; needs no COMMAND\n"
    "Judging:\n"
    "  --validity          accept any valid encoding, and report the bytes wasted\n"
    "  --known-failures F  ids that may fail, one a line\n"
    "  --strict            fail on a skip, and on a known failure that passes\n"
    "Running:\n"
    "  --jobs N            adapters at once (default 1)\n"
    "  --timeout S         seconds for a reply, and again for each 2 MiB (default 15)\n"
    "  --start-timeout S   seconds for the first reply (default 3 times --timeout)\n"
    "  --fail-fast         stop at the first failure\n"
    "  --give-up N         stop after N time-outs, or 10 N crashes and garbled\n"
    "                      replies (default 3; 0 for never)\n"
    "Reporting:\n"
    "  --format F          tap (default), text, junit, json, or failures (their ids)\n"
    "  --output FILE       write that report to FILE, and text to standard output\n"
    "Fuzzing:\n"
    "  --fuzz SECONDS      compare with the reference on random requests\n"
    "  --seed N            repeat an earlier run (default: from the clock)\n"
    "  --findings FOLDER   where to save disagreements (default .); without --fuzz,\n"
    "                      the large failures that were shrunk\n"
    "\n"
    "  --help, --version\n"
    "\n"
    "Exit status: 0 if something ran and nothing failed, 2 on a wrong call, else 1.\n"
    "\n"
    "Examples:\n"
    "  bidipack-conform -- bidipack-adapter\n"
    "  bidipack-conform --clause RTC --validity -- python3 my_adapter.py\n"
    "  bidipack-conform --decoder -- ./my-decoder\n"
    "  bidipack-conform --fuzz 60 -- ./my-adapter\n";

static const struct option FLAGS[] = {
    {"decoder", no_argument, NULL, 'D'}, /* see decoder/ */
    {"profile", required_argument, NULL, 'p'},
    {"id", required_argument, NULL, 'i'},
    {"op", required_argument, NULL, 'O'},
    {"clause", required_argument, NULL, 'c'},
    {"shard", required_argument, NULL, 's'},
    {"vectors", required_argument, NULL, 'v'},
    {"quick", no_argument, NULL, 'q'},
    {"limit", required_argument, NULL, 'L'},
    {"list", no_argument, NULL, 'l'},
    {"validity", no_argument, NULL, 'a'},
    {"known-failures", required_argument, NULL, 'k'},
    {"strict", no_argument, NULL, 'S'},
    {"jobs", required_argument, NULL, 'j'},
    {"timeout", required_argument, NULL, 't'},
    {"start-timeout", required_argument, NULL, 'T'},
    {"fail-fast", no_argument, NULL, 'x'},
    {"give-up", required_argument, NULL, 'g'},
    {"format", required_argument, NULL, 'f'},
    {"output", required_argument, NULL, 'o'},
    {"fuzz", required_argument, NULL, 'z'},
    {"seed", required_argument, NULL, 'e'},
    {"findings", required_argument, NULL, 'd'},
    {"help", no_argument, NULL, 'h'},
    {"version", no_argument, NULL, 'V'},
    {NULL, 0, NULL, 0},
};

/* By their letters in FLAGS. */
#define NOT_WHEN_FUZZING "icsvlk"
#define ONLY_WHEN_FUZZING "e"
#define NOT_FOR_DECODERS "aT"
#define RERUN_FLAGS "DatT"
#define CHOICE_FLAGS "piOcsvqzd"

static const struct option *flag_of(int letter)
{
    const struct option *flag = FLAGS;

    while (flag->val != letter)
        flag++;
    return flag;
}

static const char *name_of(int letter)
{
    return flag_of(letter)->name;
}

static _Noreturn void refuse_value(int letter, const char *advice)
{
    fail("--%s '%s': %s", name_of(letter), optarg, advice);
}

static int choice(int letter, const char *const *names, const char *advice)
{
    const int found = find_name(names, optarg);

    if (found < 0)
        refuse_value(letter, advice);
    return found;
}

static uint64_t whole_number(int letter, uint64_t least, uint64_t most)
{
    uint64_t value = 0;

    if (!parse_unsigned(optarg, least, most, &value))
        fail("--%s '%s': give a whole number from %" PRIu64 " to %" PRIu64, name_of(letter), optarg,
             least, most);
    return value;
}

static double seconds(int letter)
{
    double value = 0;

    if (!parse_real(optarg, &value) || value <= 0 || value > 1e9)
        refuse_value(letter, "give a number of seconds above 0, such as 30 or 0.5");
    return value;
}

static void read_shard(struct options *options)
{
    const size_t slash = strcspn(optarg, "/");
    char *first = format("%.*s", (int)slash, optarg);
    const bool good = optarg[slash] == '/' &&
                      parse_unsigned(optarg + slash + 1, 1, UINT32_MAX, &options->shards) &&
                      parse_unsigned(first, 1, options->shards, &options->shard);

    free(first);
    if (!good)
        refuse_value('s', "give I/N with I from 1 to N, such as 1/4");
}

static void read_limit(struct options *options)
{
    struct message why = {0};

    if (!parse_limit(&options->limits, optarg, &why))
        refuse_value('L', why.text);
}

/* Adds the flag just read to those for a rerun, if it is one of `letters`. */
static void keep_flag(char **flags, const char *letters, int letter)
{
    if (strchr(letters, letter) == NULL)
        return;
    add_text(flags, " --%s", name_of(letter));
    if (flag_of(letter)->has_arg == required_argument)
        append_shell_word(flags, optarg);
}

static void add_word(struct words *words)
{
    words->at = needed(realloc(words->at, (words->count + 1) * sizeof *words->at));
    words->at[words->count++] = optarg;
}

static _Noreturn void print_and_exit(const char *text)
{
    fputs(text, stdout);
    exit(flush_stdout() ? EXIT_SUCCESS : EXIT_FAILURE);
}

static void read_flag(struct options *options, int letter)
{
    /* clang-format off */
    switch (letter) {
    case 'p':
        options->profile = (enum profile)choice(letter, PROFILE_NAMES,
            "choose paper-only, decoder, encoder, full, packing or own-coder");
        break;
    case 'f':
        options->format = (enum format)choice(letter, FORMAT_NAMES,
                                              "choose tap, text, junit, json or failures");
        break;
    case 'i': add_word(&options->ids); break;
    case 'O': add_word(&options->ops); break;
    case 'c': add_word(&options->clauses); break;
    case 'v': add_word(&options->vectors); break;
    case 's': read_shard(options); break;
    case 'D': options->decoder = true; break;
    case 'q': options->quick = true; break;
    case 'L': read_limit(options); break;
    case 'l': options->list = true; break;
    case 'a': options->validity = true; break;
    case 'k': options->known_failures = optarg; break;
    case 'S': options->strict = true; break;
    case 'j': options->jobs = whole_number(letter, 1, MAX_CHILDREN); break;
    case 't': options->timeout = seconds(letter); break;
    case 'T': options->start_timeout = seconds(letter); break;
    case 'x': options->fail_fast = true; break;
    case 'g': options->give_up = whole_number(letter, 0, UINT32_MAX); break;
    case 'o': options->output = optarg; break;
    case 'z': options->fuzz_seconds = seconds(letter); break;
    case 'e': options->seed = whole_number(letter, 0, INT64_MAX); break;
    case 'd': options->findings = optarg; break;
    case 'h': print_and_exit(HELP);
    case 'V': print_and_exit("bidipack-conform " BDP_VERSION "\n");
    default: fail("--help lists the options");
    }
    /* clang-format on */
}

static void check_combination(const struct options *options, const char *given)
{
    const bool fuzzing = options->fuzz_seconds > 0;
    const char *stray = strpbrk(given, fuzzing ? NOT_WHEN_FUZZING : ONLY_WHEN_FUZZING);

    if (stray != NULL)
        fail("--%s %s --fuzz", name_of(*stray), fuzzing ? "does not go with" : "needs");
    if (options->decoder && strpbrk(given, NOT_FOR_DECODERS) != NULL)
        fail("--%s does not go with --decoder", name_of(*strpbrk(given, NOT_FOR_DECODERS)));
    if (options->decoder && options->profile != FULL)
        fail("--profile %s does not go with --decoder", PROFILE_NAMES[options->profile]);
    if (options->decoder && !options->list && options->command[0] == NULL)
        fail("no decoder is given. Try: bidipack-conform --decoder -- bidipack-adapter --decoder");
    if (options->list && (options->format == JUNIT || options->format == FAILURES))
        fail("--list writes text or json, not %s", FORMAT_NAMES[options->format]);
    if (!options->list && options->command[0] == NULL)
        fail("no adapter is given. Try: bidipack-conform -- bidipack-adapter (or --help)");
}

struct options read_options(int argc, char **argv)
{
    struct options options = {.program = argv[0],
                              .profile = NO_PROFILE,
                              .shard = 1,
                              .shards = 1,
                              .timeout = 15,
                              .jobs = 1,
                              .give_up = 3,
                              .rerun_flags = format("%s", ""),
                              .choice_flags = format("%s", ""),
                              .output = "-",
                              .seed = (uint64_t)time(NULL)};
    char *given = format("%s", "");

    /* With "+", all from the first word that is no option is the adapter's. */
    for (int letter; (letter = getopt_long(argc, argv, "+h", FLAGS, NULL)) != -1;) {
        read_flag(&options, letter);
        add_text(&given, "%c", letter);
        keep_flag(&options.rerun_flags, RERUN_FLAGS, letter);
        keep_flag(&options.choice_flags, CHOICE_FLAGS, letter);
    }
    options.command = argv + optind;
    if (options.start_timeout == 0)
        options.start_timeout = 3 * options.timeout;
    if (options.findings == NULL && options.fuzz_seconds > 0)
        options.findings = ".";
    if (options.decoder && (options.profile == DECODER_ONLY || options.profile == NO_PROFILE))
        options.profile = FULL; /* every case is one for a decoder, whatever its vector was */
    check_combination(&options, given);
    free(given);
    return options;
}

void free_options(struct options *options)
{
    free(options->vectors.at);
    free(options->ids.at);
    free(options->clauses.at);
    free(options->ops.at);
    free(options->rerun_flags);
    free(options->choice_flags);
}
