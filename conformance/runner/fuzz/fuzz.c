/* Differential fuzzing: random requests, valid and damaged, against the reference. */
#include <inttypes.h>
#include <stdlib.h>

#include "conformance/runner/inquire/inquire.h"
#include "conformance/runner/run.h"
#include "support/progress.h"
#include "vectors/fresh.h"

#define REQUESTS_PER_ROUND 8 /* of each operation */
#define QUICK_SIZE 300
#define SHRINK_SECONDS 30

/* One operation's part. It ends with its first finding. */
struct track {
    bool open;
    struct random random; /* its own, so that --op repeats the same requests */
    size_t agreed, skipped, beyond;
    struct trial finding;
};

struct search {
    struct run *run;
    struct pool *pool;
    struct track *tracks; /* one for each operation */
    double start, end;
    size_t rounds, timeouts;
};

/* The first round is small, so that even a short run gives every operation its turn. */
static size_t next_size(const struct search *search, struct random *random)
{
    const struct run *run = search->run;
    const bool small = run->options->quick || search->rounds == 0;
    const size_t size = small ? draw_size(random, QUICK_SIZE) : usual_size(random);
    const uint64_t most = run->limits.of[LIMIT_SYMBOLS];

    return most > 0 && most < size ? (size_t)most : size;
}

static void draw_round(struct search *search, struct suite *round)
{
    for (size_t n = 0; n < REQUESTS_PER_ROUND; n++) {
        for (size_t i = 0; i < OPERATION_COUNT; i++) {
            struct random *random = &search->tracks[i].random;

            if (!search->tracks[i].open)
                continue;

            const size_t size = next_size(search, random);
            json_t *vector = vector_for(fresh_request(random, OPERATIONS[i].name, n % 2, size));

            if (vector != NULL) {
                struct trial *trial = add_trial(round, vector, NULL);

                trial->selected = in_profile(trial, search->run->options->profile);
            }
        }
    }
}

static struct track *track_of(struct search *search, const struct trial *trial)
{
    return &search->tracks[find_operation(trial->op) - OPERATIONS];
}

static bool observe(const struct trial *trial, void *context)
{
    struct search *search = context;
    struct track *track = track_of(search, trial);
    const double now = seconds_now();

    search->run->fuzzed += trial->size > 0; /* else it was not sent */
    track->beyond += trial->outcome.verdict == BEYOND;
    track->agreed += trial->outcome.verdict == PASS;
    track->skipped += trial->outcome.verdict == UNSUPPORTED;
    progress_show("fuzzing, seconds",
                  (uint64_t)((now < search->end ? now : search->end) - search->start),
                  (uint64_t)search->run->options->fuzz_seconds);
    return !is_failure(trial->outcome.verdict) && now < search->end;
}

/* Moves the trial out of its round. */
static void keep_finding(struct search *search, struct trial *trial)
{
    const struct options *options = search->run->options;
    struct track *track = track_of(search, trial);
    struct inquiry inquiry = {.pool = search->pool};
    char *about = format("A disagreement from fuzzing with seed %" PRIu64 ".", options->seed);

    if (trial->outcome.verdict == TIMEOUT || !trace_history(&inquiry, trial))
        shrink(search->pool, trial, SHRINK_SECONDS);
    save_finding(options->findings, trial, about);
    free(about);
    free(dismiss_adapters(search->pool));

    track->open = false;
    track->finding = *trial;
    *trial = (struct trial){0};
    search->timeouts += track->finding.outcome.verdict == TIMEOUT;
    search->run->stopped = reason_to_stop(options, search->timeouts, 0);
}

/* Returns whether there was anything to try. */
static bool play_round(struct search *search)
{
    struct suite round = {0};

    draw_round(search, &round);
    search->rounds++;
    run_trials(search->pool, &round, observe, search);
    for (size_t i = 0; i < round.count; i++) {
        if (is_failure(round.trials[i].outcome.verdict))
            keep_finding(search, &round.trials[i]);
    }

    const bool played = round.count > 0;

    free_suite(&round);
    return played;
}

static void report_track(struct search *search, const struct operation *operation)
{
    struct track *track = &search->tracks[operation - OPERATIONS];
    json_t *stand_in =
        json_pack("{s:o, s:[s], s:{s:s}}", "id", json_sprintf("%s/fuzz", operation->name),
                  "clauses", operation->clause, "request", "op", operation->name);
    struct trial *trial = add_trial(&search->run->suite, stand_in, NULL);

    if (track->finding.vector != NULL) {
        json_decref(stand_in);
        *trial = track->finding;
    } else if (!offers(search->pool, operation->name)) {
        conclude(&trial->outcome, UNSUPPORTED, format("%s is not offered", operation->name));
    } else if (track->agreed + track->skipped > 0) {
        const bool skips =
            track->agreed == 0 || (track->skipped > 0 && search->run->options->strict);

        conclude(&trial->outcome, skips ? UNSUPPORTED : PASS,
                 format("%zu request%s agreed", track->agreed, plural(track->agreed)));
        if (track->skipped > 0)
            add_text(&trial->outcome.message, ", %zu unsupported", track->skipped);
    } else if (track->beyond > 0) {
        conclude(&trial->outcome, BEYOND, format("every request was beyond the limits"));
    } else if (search->run->stopped == NULL) {
        search->run->stopped = format("the time was up before every operation had its turn");
    }
}

void prepare_fuzzing(const struct options *options)
{
    size_t wanted = 0;

    for (size_t i = 0; i < OPERATION_COUNT; i++)
        wanted += is_wanted(&OPERATIONS[i], options);
    if (wanted == 0)
        fail("--op matches no operation of the profile %s",
             PROFILE_NAMES[options->profile != NO_PROFILE ? options->profile : FULL]);
}

/* Whether it has a track; else it is not tried at all, or is the adapter's own coder's. */
static bool is_compared(const struct pool *pool, const struct operation *operation)
{
    return is_wanted(operation, pool->options) && !is_left_out(pool, operation->name) &&
           operation->sides != OWN_CODER;
}

/* Its trials join the run's. */
static void fuzz_own_coder(struct run *run, struct pool *pool, double seconds)
{
    const size_t first = run->suite.count;

    add_own_trials(&run->suite);
    for (size_t i = first; i < run->suite.count; i++) {
        struct trial *trial = &run->suite.trials[i];

        trial->selected =
            is_wanted(find_operation(trial->op), run->options) && !is_left_out(pool, trial->op);
    }
    if (run->stopped == NULL)
        run->own_coder = check_own_coder(pool, &run->suite, seconds);
    run->fuzzed += (size_t)integer_at(run->own_coder, "requests");
}

/* The adapter's own coder gets its operations' share of the time. */
void fuzz(struct run *run, struct pool *pool)
{
    const struct options *options = run->options;
    struct search search = {.run = run, .pool = pool, .start = seconds_now()};
    struct random seeds = {options->seed};
    double compared = 0;
    double all = 0;

    search.tracks = allocate(OPERATION_COUNT, sizeof *search.tracks);
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        const bool tried = is_wanted(&OPERATIONS[i], options) && offers(pool, OPERATIONS[i].name);

        search.tracks[i].open = tried && is_compared(pool, &OPERATIONS[i]);
        search.tracks[i].random.state = random_next(&seeds);
        compared += search.tracks[i].open;
        all += tried;
    }

    const double seconds = all > 0 ? options->fuzz_seconds * compared / all : 0;

    search.end = search.start + seconds;
    while (play_round(&search) && run->stopped == NULL && seconds_now() < search.end)
        continue;
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        if (is_compared(pool, &OPERATIONS[i]))
            report_track(&search, &OPERATIONS[i]);
    }
    free(search.tracks);
    fuzz_own_coder(run, pool, options->fuzz_seconds - seconds);
}
