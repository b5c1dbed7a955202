/* bidipack-adapter: the protocol on standard input and output [PROTO-1]. */
#include <errno.h>
#include <getopt.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "protocol/json/serve.h"
#include "support/names.h"

static const char HELP[] =
    "Usage: bidipack-adapter [--engine E] [--threads N]\n"
    "Serves the adapter protocol from libbidipack: one JSON request a line on standard\n"
    "input, one reply a line on standard output.\n"
    "\n"
    "  --engine E    ref (default), fast, or one path of fast: portable, avx2, avx512\n"
    "  --threads N   threads for the fast engine, 1 to 1024 (default 1)\n"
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
    static const struct option FLAGS[] = {{"engine", required_argument, NULL, 'e'},
                                          {"threads", required_argument, NULL, 't'},
                                          {"help", no_argument, NULL, 'h'},
                                          {"version", no_argument, NULL, 'v'},
                                          {NULL, 0, NULL, 0}};
    int status = set_engine(options, "ref");

    for (int flag; status < 0 && (flag = getopt_long(argc, argv, "h", FLAGS, NULL)) != -1;) {
        if (flag == 'e')
            status = set_engine(options, optarg);
        else if (flag == 't')
            status = set_threads(options, optarg);
        else if (flag == 'h' || flag == 'v')
            status = fputs(flag == 'h' ? HELP : "bidipack-adapter " BDP_VERSION "\n", stdout) < 0;
        else
            status = 2;
    }
    if (status < 0 && optind < argc)
        return wrong_call("argument", argv[optind], "requests come on standard input");
    return status;
}

static bool answer(const char *line, size_t size, const bdp_options *options)
{
    json_t *reply = serve_line(line, size, options);
    char *text = dump_json(reply, "");
    const bool written = text != NULL && puts(text) >= 0 && fflush(stdout) == 0;

    if (!written)
        fprintf(stderr, "bidipack-adapter: cannot reply: %s\n", strerror(text ? errno : ENOMEM));
    free(text);
    json_decref(reply);
    return written;
}

static int serve_lines(const bdp_options *options)
{
    char *line = NULL;
    size_t capacity = 0;
    bool good = true;

    for (ssize_t size; good && (size = getline(&line, &capacity, stdin)) >= 0;) {
        if (strspn(line, " \t\r\n") < (size_t)size)
            good = answer(line, (size_t)size, options);
    }
    if (good && !feof(stdin)) {
        perror("bidipack-adapter: cannot read a request");
        good = false;
    }
    free(line);
    return good ? 0 : 1;
}

int main(int argc, char **argv)
{
    bdp_options *options = NULL;

    if (bdp_options_new(&options) != BDP_OK) {
        fputs("bidipack-adapter: out of memory\n", stderr);
        return 1;
    }

    int status = read_arguments(argc, argv, options);

    if (status < 0)
        status = serve_lines(options);
    bdp_options_free(options);
    return status;
}
