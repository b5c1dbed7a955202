/* The user's fuzzer: its options, its verdict on one input, and the vector that it saves.
 * The same program can be the adapter on which bidipack-conform replays that vector. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "conformance/runner/inquire/inquire.h"
#include "fuzz/harness/engine.h"
#include "kit.h"
#include "protocol/json/inverse.h"
#include "support/output.h"

#define NAME "bidipack-fuzz"

static json_t *offered;
static struct limits limits;
static bool any_valid_code, saving_all, serving;

static void read_stated_limits(void)
{
    char *words = format("%s", stated_limits());
    char *rest = NULL;
    struct message why;

    for (char *word = strtok_r(words, " ", &rest); word != NULL;
         word = strtok_r(NULL, " ", &rest)) {
        if (!parse_limit(&limits, word, &why))
            fail("bdp_fuzz_limits(): %s", why.text);
    }
    free(words);
}

/* [PROTO-1] */
static _Noreturn void serve_requests(void)
{
    char *line = NULL;
    size_t room = 0;

    for (ssize_t size; (size = getline(&line, &room, stdin)) > 0;) {
        json_t *request = load_json(line, (size_t)size, 0, &(json_error_t){0});
        json_t *reply = !json_is_string(json_object_get(request, "op"))
                            ? parse("{'error':'this is no request [PROTO-1]'}")
                        : is_op(request, "hello")
                            ? json_pack("{s:s, s:i, s:O, s:o}", "name", NAME, "protocol", 1, "ops",
                                        offered, "limits", limits_json(&limits))
                            : ask_user(request);
        char *text = needed(dump_json(reply, "\n"));

        if (fputs(text, stdout) == EOF || fflush(stdout) != 0)
            fail("cannot write a reply: %s", strerror(errno));
        free(text);
        json_decref(reply);
        json_decref(request);
    }
    free(line);
    _exit(EXIT_SUCCESS); /* an engine would take exit() for a fault */
}

void start_fuzzing(int *argc, char **argv)
{
    int kept = 1;

    start_program((struct program){NAME, EXIT_USAGE, NULL});
    for (int i = 1; i < *argc; i++) {
        if (strcmp(argv[i], "--validity") == 0)
            any_valid_code = true;
        else if (strcmp(argv[i], "--save") == 0)
            saving_all = true;
        else if (strcmp(argv[i], "--adapter") == 0)
            serving = true;
        else if (strncmp(argv[i], "--", 2) == 0)
            fail("%s is not --validity, --save or --adapter; an engine's own options have one dash",
                 argv[i]);
        else
            argv[kept++] = argv[i];
    }
    argv[ *argc = kept] = NULL;

    offered = offered_operations();
    if (json_array_size(offered) == 0)
        fail("none of the functions of bidipack-fuzz.h is defined; in C++, include that header");
    read_stated_limits();
    if (serving)
        serve_requests();

    char *names = needed(dump_json(offered, ""));

    remark("fuzzing %s, with %s", names,
           has_limits(&limits) ? limits_text(&limits).text : "no limits");
    free(names);
}

/* Its name comes from its request, so that no finding replaces another. */
static void save(json_t *vector, const char *about)
{
    const char *op = text_at(json_object_get(vector, "request"), "op");
    char *request = needed(dump_json(json_object_get(vector, "request"), ""));
    const uint32_t mark = model_crc(0, (struct bytes){(const uint8_t *)request, strlen(request)});
    char *path = format("finding-%s-%08" PRIx32 ".json", op, mark);
    json_t *file =
        json_pack("{s:i, s:s, s:[O]}", "format", 1, "layer", "finding", "vectors", vector);

    with(vector, "{'id':'%s/finding-%08" PRIx32 "','about':'%s'}", op, mark, about);

    char *text = needed(dump_json(file, "\n"));

    if (write_whole_file(path, text, strlen(text)))
        remark("saved %s; replay it with bidipack-conform --vectors %s -- THIS_PROGRAM --adapter",
               path, path);
    else
        remark("cannot write %s: %s", path, strerror(errno));
    json_decref(file);
    free(text);
    free(path);
    free(request);
}

/* Whether the reference decodes an encoder's reply to what was encoded, with nothing left over. */
static bool decodes(const json_t *request, const json_t *reply)
{
    if (decoder_of(text_at(request, "op")) == NULL)
        return false;

    json_t *code = json_object_get(reply, "hex");
    json_t *inverse = decoding_request(request, json_incref(code));
    json_t *wanted = decoding_reply(request, code, 0);
    json_t *found = ask_reference(inverse);
    const bool same = json_equal(wanted, found);

    json_decref(found);
    json_decref(wanted);
    json_decref(inverse);
    return same;
}

/* NULL if there is none. */
static const char *disagreement(const json_t *request, const json_t *wanted, const json_t *found)
{
    const bool invalid = json_object_get(wanted, "error") != NULL;

    if (json_object_get(found, "unsupported") != NULL)
        return NULL;
    if (json_object_get(found, "error") != NULL)
        return invalid ? NULL : "A valid request was refused.";
    if (invalid)
        return "A request that must be refused was accepted.";
    if (json_equal(wanted, found))
        return NULL;
    if (!decodes(request, found))
        return "The result was wrong.";
    return any_valid_code ? NULL
                          : "The code was valid but not canonical, which --validity accepts.";
}

/* Under afl-fuzz, which goes on after a fault, only the input is kept. */
void fuzz_input(struct bytes input)
{
    struct bytes in = admit(input);
    const char *op = word_at(offered, (size_t)take_below(&in, json_array_size(offered)));
    json_t *vector = vector_for(take_request(&in, op, &limits));

    if (vector != NULL && exceeded_limit(&limits, vector) == NULL) {
        const json_t *request = json_object_get(vector, "request");

        if (saving_all)
            save(vector, "An input from coverage-guided fuzzing.");

        json_t *reply = ask_user(request);
        const char *fault = disagreement(request, json_object_get(vector, "reply"), reply);

        if (fault != NULL) {
            remark("%s disagrees with the reference. %s", op, fault);
            if (getenv("__AFL_SHM_ID") == NULL)
                save(vector, fault);
            abort();
        }
        json_decref(reply);
    }
    json_decref(vector);
}
