#include "pool.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/runner/decoder/decoder.h"
#include "conformance/runner/judge/judge.h"
#include "conformance/runner/quote.h"
#include "reply.h"

#define BYTES_PER_TIMEOUT (2 << 20)

static void start_adapter(const struct pool *pool, struct channel *channel)
{
    const int error = start_child(&channel->child, pool->options->command);

    if (error != 0)
        fail_to_start(pool->options->command[0], error);

    json_t *hello = json_pack("{s:s}", "op", "hello");

    send_line(channel, line_of(hello), pool->options->start_timeout);
    json_decref(hello);
}

/* [LIM-4] Tightens `limits` by those of a greeting, or says what is wrong with them. */
static const char *limits_fault(const json_t *reply, struct limits *limits, struct message *fault)
{
    const json_t *stated = json_object_get(reply, "limits");
    struct message why = {0};

    if (stated == NULL || json_is_null(stated) || read_limits(limits, stated, &why))
        return NULL;
    say(fault, "the reply's \"limits\": %s", why.text);
    return fault->text;
}

/* [PROTO-4] A new reference; or NULL, with the cause in `outcome`. */
static json_t *take_greeting(struct channel *channel, struct limits *limits,
                             struct outcome *outcome)
{
    json_t *reply = take_reply(channel, outcome);
    const char *fault = reply != NULL ? greeting_fault(reply) : NULL;
    struct message words = {0};

    if (fault == NULL)
        fault = limits_fault(reply, limits, &words);
    if (reply != NULL && fault == NULL) {
        clear_outcome(outcome);
        return reply;
    }
    if (fault != NULL)
        conclude(outcome, GARBLED, printable_string(fault));
    json_decref(reply);
    reset_channel(channel);
    return NULL;
}

bool open_pool(struct pool *pool, const struct options *options, struct outcome *outcome)
{
    *pool = (struct pool){.options = options,
                          .channels = allocate((size_t)options->jobs, sizeof *pool->channels),
                          .jobs = allocate((size_t)options->jobs, sizeof *pool->jobs),
                          .width = (size_t)options->jobs,
                          .bounds = open_bounds(&options->limits)};
    if (options->decoder) {
        pool->hello = decoder_greeting(options);
        return true;
    }
    start_adapter(pool, pool->channels);
    await_reply(pool->channels, 1);
    pool->hello = take_greeting(pool->channels, &pool->bounds.limits, outcome);

    char *fault = pool->hello == NULL ? script_fault(options->command[0]) : NULL;

    if (fault != NULL)
        add_text(&outcome->message, "; %s", fault);
    free(fault);
    return pool->hello != NULL;
}

bool offers(const struct pool *pool, const char *op)
{
    return list_has(json_object_get(pool->hello, "ops"), op);
}

bool is_left_out(const struct pool *pool, const char *op)
{
    return is_unasked(op, pool->options) && !offers(pool, op);
}

json_t *ask_adapter(struct pool *pool, char *line, struct outcome *outcome)
{
    struct channel *channel = pool->channels;

    if (channel->child.pid == 0) {
        start_adapter(pool, channel);
        await_reply(channel, 1);
        json_decref(take_greeting(channel, &(struct limits){0}, outcome));
    }
    if (channel->child.pid == 0) {
        free(line);
        return NULL;
    }
    send_line(channel, line, pool->options->timeout);
    await_reply(channel, 1);

    json_t *reply = take_reply(channel, outcome);

    if (reply == NULL)
        reset_channel(channel);
    return reply;
}

double time_for(const struct options *options, const struct trial *trial)
{
    const size_t more = trial->size / BYTES_PER_TIMEOUT;

    return options->timeout * (double)(1 + more);
}

/* Concludes a trial that needs no adapter. */
static bool is_decided(const struct pool *pool, struct trial *trial)
{
    if (trial->outcome.verdict == NOT_RUN && !is_beyond(&pool->bounds, trial) &&
        !offers(pool, trial->op) && kind_of(trial->expected, trial->op) != SKIP)
        conclude(&trial->outcome, UNSUPPORTED, format("%s is not offered", trial->op));
    return trial->outcome.verdict != NOT_RUN;
}

static void prepare(struct pool *pool, struct trial *trial)
{
    if (trial == pool->upcoming)
        return;
    if (pool->upcoming != NULL)
        close_trial(pool->upcoming);
    if (trial != NULL)
        open_trial(trial);
    free(pool->upcoming_line);
    pool->upcoming_line = NULL;
    if (trial != NULL && pool->options->decoder)
        wrap_trial(trial);
    else if (trial != NULL)
        pool->upcoming_line = line_of(trial->request);
    pool->upcoming = trial;
}

static void send_trial(struct pool *pool, size_t j, struct trial *trial)
{
    prepare(pool, trial);
    trial->before = pool->jobs[j].last;
    pool->channels[j].more_mib = 4 * (trial->size >> 20);
    send_line(&pool->channels[j], pool->upcoming_line, time_for(pool->options, trial));
    pool->upcoming = NULL;
    pool->upcoming_line = NULL;
}

static void run_decoder(struct pool *pool, size_t j, struct trial *trial)
{
    prepare(pool, trial);
    if (admits_file(&pool->bounds.limits, trial)) {
        start_decoder(&pool->channels[j], j, pool->options->command, trial->wrapped,
                      time_for(pool->options, trial->wrapped));
        pool->jobs[j].trial = trial;
        pool->upcoming = NULL;
    }
}

static void collect_output(struct pool *pool, size_t j)
{
    judge_decoder(&pool->channels[j], j, pool->jobs[j].trial);
    close_trial(pool->jobs[j].trial);
    pool->jobs[j].trial = NULL;
}

static void assign(struct pool *pool, size_t j, struct trial *trial)
{
    struct job *job = &pool->jobs[j];

    job->trial = trial;
    job->greeting = pool->channels[j].child.pid == 0;
    if (job->greeting) {
        job->last = NULL;
        start_adapter(pool, &pool->channels[j]);
    } else {
        send_trial(pool, j, trial);
    }
}

static void collect_greeting(struct pool *pool, size_t j)
{
    struct trial *trial = pool->jobs[j].trial;
    json_t *hello = take_greeting(&pool->channels[j], &(struct limits){0}, &trial->outcome);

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

    pool->jobs[j] = (struct job){.last = trial};
    if (reply != NULL)
        judge(trial, reply, pool->options->validity);
    else
        reset_channel(&pool->channels[j]);
    json_decref(reply);
    close_trial(trial);
}

/* The job that can take the trial now, or else the pool's width. */
static size_t job_for(const struct pool *pool, const struct trial *trial)
{
    size_t idle = pool->width;

    for (size_t j = pool->width; j-- > 0;) {
        const struct job *job = &pool->jobs[j];

        if (follows(trial, job->trial != NULL ? job->trial : job->last))
            return job->trial == NULL ? j : pool->width;
        idle = job->trial == NULL ? j : idle;
    }
    return idle;
}

/* Keeps every job busy, from trial `next` on. Returns the first that is still to be sent. */
static size_t hand_out(struct pool *pool, struct suite *suite, size_t next)
{
    for (; next < suite->count; next++) {
        struct trial *trial = &suite->trials[next];

        if (!trial->selected || (trial != pool->upcoming && is_decided(pool, trial)))
            continue;

        const size_t j = job_for(pool, trial);

        if (j == pool->width)
            break;
        (pool->options->decoder ? run_decoder : assign)(pool, j, trial);
    }
    return next;
}

static void call_off(struct pool *pool, struct suite *suite, size_t first)
{
    for (size_t j = 0; j < pool->width; j++) {
        if (pool->jobs[j].trial != NULL) {
            reset_channel(&pool->channels[j]);
            close_trial(pool->jobs[j].trial);
        }
    }
    for (size_t i = first; i < suite->count; i++)
        clear_outcome(&suite->trials[i].outcome);
}

/* Until some job has been answered. Meanwhile it makes the request of `upcoming`, unless NULL. */
static void wait_for_one(struct pool *pool, struct trial *upcoming)
{
    if (upcoming != NULL && !pool->jobs[0].greeting) {
        await_sent(pool->channels, pool->width);
        prepare(pool, upcoming);
    }

    const size_t j = await_reply(pool->channels, pool->width);

    if (j < pool->width && pool->jobs[j].greeting)
        collect_greeting(pool, j);
    else if (j < pool->width)
        (pool->options->decoder ? collect_output : collect_reply)(pool, j);
}

void run_trials(struct pool *pool, struct suite *suite, observer *observe, void *context)
{
    size_t next = 0;

    for (size_t i = 0; i < suite->count; i++) {
        struct trial *trial = &suite->trials[i];

        if (!trial->selected)
            continue;
        while (trial->outcome.verdict == NOT_RUN) {
            next = hand_out(pool, suite, next);
            if (trial->outcome.verdict == NOT_RUN)
                wait_for_one(pool, next < suite->count ? &suite->trials[next] : NULL);
        }
        judge_bounds(&pool->bounds, trial);
        if (observe != NULL && !observe(trial, context)) {
            call_off(pool, suite, i + 1);
            break;
        }
    }
    prepare(pool, NULL);
    memset(pool->jobs, 0, pool->width * sizeof *pool->jobs);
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
    close_bounds(&pool->bounds);
    free(pool->channels);
    free(pool->jobs);
}
