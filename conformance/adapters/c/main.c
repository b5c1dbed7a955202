/* bidipack-adapter: the protocol on standard input and output [PROTO-1]. */
#include <errno.h>
#include <getopt.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "decoder.h"
#include "protocol/json/serve.h"
#include "support/names.h"

static const char HELP[] =
    "Usage: bidipack-adapter [--engine E] [--threads N] [--decoder IN.bdp OUT [INDEXES]]\n"
    "Serves the adapter protocol from libbidipack: one JSON request a line on standard\n"
    "input, one reply a line on standard output.\n"
    "\n"
    "  --engine E    ref (default), fast, or one path of fast: portable, avx2, avx512\n"
    "  --threads N   threads for the fast engine, 1 to 1024 (default 1)\n"
    "  --decoder     decode one file instead, as `bidipack-conform --decoder` asks\n"
    "  --help        show this text\n"
    "  --version     show the version\n"
    "\n"
    "Example:\n"
    "  echo '{\"op\":\"rtc.encode\",\"sizes\":[5,9,7,9],\"bound\":16}' | bidipack-adapter\n";

static int wrong_call(const char *what, const char *word, const char *why)
{
    fprintf(stderr, "bidipack-adapter: %s '%s': %s\n", what, word, why);
    return 2;
}

static int set_engine(bdp_options *options, const char *word)
{
    const int engine = find_name(ENGINE_NAMES, word);

    if (engine < 0)
        return wrong_call("--engine", word, "choose ref, fast, portable, avx2 or avx512");

    const bdp_status status = bdp_options_set(options, BDP_OPT_ENGINE, engine);

    return status == BDP_OK ? -1 : wrong_call("--engine", word, bdp_status_text(status));
}

static int set_threads(bdp_options *options, const char *word)
{
    char *end = NULL;
    const long threads = strtol(word, &end, 10);

    if (*end != '\0' || bdp_options_set(options, BDP_OPT_THREADS, threads) != BDP_OK)
        return wrong_call("--threads", word, "give a whole number from 1 to 1024");
    return -1;
}

/* Returns the exit status, or -1 to go on. */
static int read_arguments(int argc, char **argv, bdp_options *options)
{
    static const struct option FLAGS[] = {
        {"engine", required_argument, NULL, 'e'}, {"threads", required_argument, NULL, 't'},
        {"decoder", no_argument, NULL, 'd'},      {"help", no_argument, NULL, 'h'},
        {"version", no_argument, NULL, 'v'},      {NULL, 0, NULL, 0}};
    int status = set_engine(options, "ref");
    bool decoder = false;

    for (int flag; status < 0 && (flag = getopt_long(argc, argv, "h", FLAGS, NULL)) != -1;) {
        if (flag == 'e')
            status = set_engine(options, optarg);
        else if (flag == 't')
            status = set_threads(options, optarg);
        else if (flag == 'd')
            decoder = true;
        else if (flag == 'h' || flag == 'v')
            status = fputs(flag == 'h' ? HELP : "bidipack-adapter " BDP_VERSION "\n", stdout) < 0;
        else
            status = 2;
    }
    if (status < 0 && decoder)
        return argc - optind == 2 || argc - optind == 3
                   ? decode_file(argv + optind, options)
                   : wrong_call("option", "--decoder", "give IN.bdp OUT [INDEXES]");
    if (status < 0 && optind < argc)
        return wrong_call("argument", argv[optind], "requests come on standard input");
    return status;
}

/* Once Jansson has been refused memory it gets none until the next request: its parser would go on
 * with a token that has lost its end. */
static bool starved;

static void *allocate_for_jansson(size_t size)
{
    void *block = starved ? NULL : malloc(size > 0 ? size : 1);

    starved = block == NULL;
    return block;
}

/* [PROTO-3] `line` is NULL for one that did not fit in memory. */
static bool answer(const char *line, size_t size, const bdp_options *options)
{
    static const char NO_MEMORY[] = "{\"error\":\"out of memory\",\"status\":\"BDP_ERR_MEMORY\"}";

    starved = false;

    json_t *reply = line != NULL ? serve_line(line, size, options) : NULL;
    char *text = reply != NULL && !starved ? dump_json(reply, "") : NULL;
    const bool written = puts(text != NULL ? text : NO_MEMORY) >= 0 && fflush(stdout) == 0;

    if (!written)
        perror("bidipack-adapter: cannot reply");
    free(text);
    json_decref(reply);
    return written;
}

static void skip_line(void)
{
    clearerr(stdin);
    for (int c = 0; c != '\n' && c != EOF;)
        c = getchar_unlocked();
}

static int serve_lines(const bdp_options *options)
{
    bool good = true;

    while (good && !feof(stdin)) {
        char *line = NULL;
        size_t capacity = 0;

        errno = 0;

        const ssize_t size = getline(&line, &capacity, stdin);

        if (size >= 0 && strspn(line, " \t\r\n") < (size_t)size) {
            good = answer(line, (size_t)size, options);
        } else if (size < 0 && errno == ENOMEM) {
            skip_line();
            good = answer(NULL, 0, options);
        } else if (size < 0 && !feof(stdin)) {
            perror("bidipack-adapter: cannot read a request");
            good = false;
        }
        free(line);
    }
    return good ? 0 : 1;
}

int main(int argc, char **argv)
{
    bdp_options *options = NULL;

    if (bdp_options_new(&options) != BDP_OK) {
        fputs("bidipack-adapter: out of memory\n", stderr);
        return 1;
    }

    static char input[1 << 16]; /* what a pipe holds */
    int status = read_arguments(argc, argv, options);

    setvbuf(stdin, input, _IOFBF, sizeof input);
    json_set_alloc_funcs(allocate_for_jansson, free);
    keep_freed_memory();
    if (status < 0)
        status = serve_lines(options);
    bdp_options_free(options);
    return status;
}
