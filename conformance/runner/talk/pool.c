#include "pool.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "conformance/runner/judge/judge.h"
#include "reply.h"

static void start_adapter(const struct pool *pool, struct channel *channel)
{
    const char *program = pool->options->command[0];
    const int error = start_child(&channel->child, pool->options->command);

    if (error != 0) {
        const bool unsplit = error == ENOENT && strchr(program, ' ') != NULL;

        fail("cannot run '%s': %s%s", program, strerror(error),
             unsplit ? "; give the command and its arguments as separate words" : "");
    }

    json_t *hello = json_pack("{s:s}", "op", "hello");

    send_line(channel, line_of(hello), pool->options->start_timeout);
    json_decref(hello);
}

/* [PROTO-4] A new reference; or NULL, with the cause in `outcome`. */
static json_t *take_greeting(struct channel *channel, struct outcome *outcome)
{
    json_t *reply = take_reply(channel, outcome);
    const char *fault = reply != NULL ? greeting_fault(reply) : NULL;

    if (reply != NULL && fault == NULL) {
        clear_outcome(outcome);
        return reply;
    }
    if (fault != NULL)
        conclude(outcome, GARBLED, format("%s", fault));
    json_decref(reply);
    reset_channel(channel);
    return NULL;
}

bool open_pool(struct pool *pool, const struct options *options, struct outcome *outcome)
{
    *pool = (struct pool){.options = options,
                          .channels = allocate((size_t)options->jobs, sizeof *pool->channels),
                          .jobs = allocate((size_t)options->jobs, sizeof *pool->jobs)};
    start_adapter(pool, pool->channels);
    await_reply(pool->channels, 1);
    pool->hello = take_greeting(pool->channels, outcome);
    return pool->hello != NULL;
}

bool offers(const struct pool *pool, const char *op)
{
    return list_has(json_object_get(pool->hello, "ops"), op);
}

static void prepare(struct pool *pool, const struct trial *trial)
{
    if (trial != pool->upcoming) {
        free(pool->upcoming_line);
        pool->upcoming_line = trial != NULL ? line_of(trial->request) : NULL;
        pool->upcoming = trial;
    }
}

static char *take_line(struct pool *pool, const struct trial *trial)
{
    prepare(pool, trial);

    char *line = pool->upcoming_line;

    pool->upcoming = NULL;
    pool->upcoming_line = NULL;
    return line;
}

/* Gives the trial to job j, unless it needs no adapter. */
static void assign(struct pool *pool, size_t j, struct trial *trial)
{
    struct channel *channel = &pool->channels[j];

    if (!offers(pool, trial->op) && kind_of(trial->expected, trial->op) != SKIP) {
        conclude(&trial->outcome, UNSUPPORTED, format("%s is not offered", trial->op));
        return;
    }
    pool->jobs[j] = (struct job){trial, .greeting = channel->child.pid == 0};
    if (pool->jobs[j].greeting)
        start_adapter(pool, channel);
    else
        send_line(channel, take_line(pool, trial), pool->options->timeout);
}

static void collect_greeting(struct pool *pool, size_t j)
{
    struct trial *trial = pool->jobs[j].trial;
    json_t *hello = take_greeting(&pool->channels[j], &trial->outcome);

    pool->jobs[j].trial = NULL;
    if (hello != NULL)
        assign(pool, j, trial);
    else
        add_text(&trial->outcome.message, " (at the hello of a new adapter process)");
    json_decref(hello);
}

static void collect_reply(struct pool *pool, size_t j)
{
    struct trial *trial = pool->jobs[j].trial;
    json_t *reply = take_reply(&pool->channels[j], &trial->outcome);

    pool->jobs[j].trial = NULL;
    if (reply != NULL)
        judge(trial, reply, pool->options->validity);
    else
        reset_channel(&pool->channels[j]);
    json_decref(reply);
}

/* Keeps every job busy, from trial `next` on. Returns the first that is still to do. */
static size_t hand_out(struct pool *pool, struct suite *suite, size_t next)
{
    for (size_t j = 0; j < pool->options->jobs; j++) {
        for (; pool->jobs[j].trial == NULL && next < suite->count; next++) {
            if (suite->trials[next].selected)
                assign(pool, j, &suite->trials[next]);
        }
    }
    return next;
}

static void call_off(struct pool *pool, struct suite *suite, size_t first)
{
    for (size_t j = 0; j < pool->options->jobs; j++) {
        if (pool->jobs[j].trial != NULL)
            reset_channel(&pool->channels[j]);
        pool->jobs[j].trial = NULL;
    }
    for (size_t i = first; i < suite->count; i++)
        clear_outcome(&suite->trials[i].outcome);
}

void run_trials(struct pool *pool, struct suite *suite, observer *observe, void *context)
{
    const size_t jobs = (size_t)pool->options->jobs;
    size_t next = 0;

    for (size_t i = 0; i < suite->count; i++) {
        const struct trial *trial = &suite->trials[i];

        while (trial->selected && trial->outcome.verdict == NOT_RUN) {
            next = hand_out(pool, suite, next);
            if (next < suite->count && suite->trials[next].selected)
                prepare(pool, &suite->trials[next]);

            const size_t j = await_reply(pool->channels, jobs);

            if (j < jobs && pool->jobs[j].greeting)
                collect_greeting(pool, j);
            else if (j < jobs)
                collect_reply(pool, j);
        }
        if (trial->selected && observe != NULL && !observe(trial, context)) {
            call_off(pool, suite, i + 1);
            break;
        }
    }
    prepare(pool, NULL);
}

char *dismiss_adapters(struct pool *pool)
{
    char *first = NULL;

    for (size_t j = 0; j < pool->options->jobs; j++) {
        if (pool->channels[j].child.pid != 0 && first == NULL)
            first = hang_up(&pool->channels[j]);
        reset_channel(&pool->channels[j]);
    }
    return first;
}

void close_pool(struct pool *pool)
{
    for (size_t j = 0; j < pool->options->jobs; j++)
        reset_channel(&pool->channels[j]);
    json_decref(pool->hello);
    free(pool->channels);
    free(pool->jobs);
}
