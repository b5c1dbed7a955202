/* One run of the program: its files, and what its exit and its output amount to. */
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>

#include "conformance/runner/judge/judge.h"
#include "decoder.h"
#include "support/input.h"
#include "vectors/wrap.h"

#define LAST_REFUSAL 125 /* above it, a shell tells of a signal or of a command that cannot run */

static char *path_of(size_t job, const char *name)
{
    return format("%s/%zu/%s", scratch_folder(), job, name);
}

/* Frees `bytes`, and returns the path. */
static char *write_input(size_t job, const char *name, struct buffer bytes)
{
    char *path = path_of(job, name);
    FILE *file = fopen(path, "wb");

    if (file == NULL || (bytes.size > 0 && fwrite(bytes.data, bytes.size, 1, file) != 1) ||
        fclose(file) != 0)
        fail("cannot write %s: %s; see TMPDIR", path, strerror(errno));
    free(bytes.data);
    return path;
}

/* Nothing that an earlier case left can pass for this one's output. */
static void renew_folder(size_t job)
{
    char *folder = path_of(job, "");

    remove_folder(folder);
    if (mkdir(folder, 0700) != 0)
        fail("cannot make the folder %s: %s", folder, strerror(errno));
    free(folder);
}

void start_decoder(struct channel *channel, size_t job, char *const *command,
                   const struct trial *file, double patience)
{
    const json_t *indexes = json_object_get(file->request, "indexes");
    struct buffer bytes = {0};
    size_t count = 0;

    while (command[count] != NULL)
        count++;

    char **words = memcpy(allocate(count + 4, sizeof *words), command, count * sizeof *words);

    renew_folder(job);
    put_hex(&bytes, text_at(file->request, "hex"));
    words[count] = write_input(job, "in.bdp", bytes);
    words[count + 1] = path_of(job, "out");
    words[count + 2] = indexes != NULL ? write_input(job, "indexes", raw_words(indexes)) : NULL;

    const int error = start_child(&channel->child, words);

    if (error != 0)
        fail_to_start(command[0], error);
    await_exit(channel, patience);
    for (size_t i = count; i < count + 3; i++)
        free(words[i]);
    free(words);
}

static int64_t word_in(const void *bytes, size_t j)
{
    const uint8_t *b = (const uint8_t *)bytes + 4 * j;

    return (int32_t)(b[0] | b[1] << 8 | b[2] << 16 | (uint32_t)b[3] << 24);
}

/* The expected reply with the symbols of OUT, of which an empty one may be missing. NULL, with
 * FAIL in `outcome`, if that is no list of symbols. */
static json_t *read_output(const char *path, const json_t *expected, struct outcome *outcome)
{
    const uint64_t wanted = 4 * (uint64_t)length_at(expected, "symbols");
    struct buffer out = {0};
    struct stat status = {0};
    const bool exists = stat(path, &status) == 0;

    if (exists ? !S_ISREG(status.st_mode) : wanted > 0) {
        conclude(outcome, FAIL, format("exited with status 0, but OUT is not there as a file"));
    } else if ((uint64_t)status.st_size != wanted) {
        conclude(outcome, FAIL,
                 format("OUT has %" PRIu64 " bytes, expected %" PRIu64 ": 4 for each symbol",
                        (uint64_t)status.st_size, wanted));
    } else if (exists && !read_whole_file(path, &out)) {
        conclude(outcome, FAIL, format("cannot read OUT: %s", strerror(errno)));
    } else {
        json_t *symbols =
            json_of(FORM_INTEGERS, (struct values){out.data, out.size / 4, word_in, 0});

        free(out.data);
        return with_value(json_copy((json_t *)expected), "symbols", symbols);
    }
    return NULL;
}

/* As take_reply(). */
static json_t *take_output(struct channel *channel, size_t job, const json_t *expected,
                           struct outcome *outcome)
{
    const bool ended = child_ends(&channel->child, 0);

    outcome->log = take_log(channel);

    const int status = stop_child(&channel->child);
    char *end = describe_end(status);
    char *path = path_of(job, "out");
    json_t *reply = NULL;

    if (!ended)
        conclude(outcome, TIMEOUT, format("no exit within %g s", channel->patience));
    else if (!WIFEXITED(status) || WEXITSTATUS(status) > LAST_REFUSAL)
        conclude(outcome, CRASH, format("the decoder %s", end));
    else if (WEXITSTATUS(status) != 0)
        reply = json_pack("{s:s+}", "error", "the decoder ", end);
    else if (json_object_get(expected, "error") != NULL)
        reply = parse("{'symbols':[]}");
    else
        reply = read_output(path, expected, outcome);
    reset_channel(channel);
    free(path);
    free(end);
    return reply;
}

void judge_decoder(struct channel *channel, size_t job, struct trial *trial)
{
    struct trial *file = trial->wrapped;
    json_t *reply = take_output(channel, job, file->expected, &file->outcome);

    if (reply != NULL)
        judge(file, reply, false);
    json_decref(reply);
    trial->outcome = file->outcome;
    file->outcome = (struct outcome){0};
}
