/* The campaign as trials and as figures; and a saved request, tried again. */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "campaign.h"
#include "conformance/runner/inquire/inquire.h"
#include "own.h"
#include "support/names.h"
#include "support/progress.h"

/* About 9,000 messages of a coder that follows `p`, and 6,000 of another. */
#define WORK 19000000
#define QUICK_WORK (WORK / 16)

/* In the order of the tracks. */
/* clang-format off */
static const struct {
    const char *op, *name, *clauses, *about;
} TRIALS[TRACKS] = {
    {"own.encode", "flush", "'OWN-6'", "The own flush of each message decodes to it."},
    {"own.decode", "any-bytes", "'OWN-6'", "Any bytes get an answer, if only an error."},
    {"own.pack", "uni", "'OWN-7','OWN-8','FRAME-4'", "Each stream is safe, and has the least size."},
    {"own.pack", "fb", "'OWN-7','OWN-8','FRAME-4'", "Each stream is safe, and each pair has the least size."},
    {"own.pack", "fr", "'OWN-7','OWN-8','FRAME-4'", "The same, with backward streams bit-reversed."},
    {"own.unpack", "uni", "'OWN-9','FRAME-2'", "Frames with any valid terminators are read."},
    {"own.unpack", "fb", "'OWN-9','FRAME-2'", "So are pairs, whether they share a byte or not."},
    {"own.unpack", "fr", "'OWN-9','FRAME-2'", "The same, with backward streams bit-reversed."},
};
/* clang-format on */

void add_own_trials(struct suite *suite)
{
    for (size_t t = 0; t < TRACKS; t++)
        add_trial(suite,
                  parse("{'id':'%s/%s','about':'%s','clauses':[%s],'paper':false,'kind':'valid',"
                        "'request':{'op':'%s'},'reply':{'note':'depends on the coder'}}",
                        TRIALS[t].op, TRIALS[t].name, TRIALS[t].about, TRIALS[t].clauses,
                        TRIALS[t].op),
                  NULL);
}

/* TRACKS for a trial that brings its own request. */
static size_t track_of(const struct trial *trial)
{
    const char *name = strchr(trial->id, '/');
    size_t t = json_object_size(trial->request) == 1 && name != NULL ? 0 : TRACKS;

    while (t < TRACKS &&
           (strcmp(trial->op, TRIALS[t].op) != 0 || strcmp(name + 1, TRIALS[t].name) != 0))
        t++;
    return t;
}

/* Concludes a trial that cannot be tried. */
static bool is_ruled_out(const struct pool *pool, struct trial *trial, size_t t)
{
    const char *const needs[] = {trial->op, "own.encode", "own.decode"};

    for (size_t i = 0; i < COUNT_OF(needs) && trial->outcome.verdict == NOT_RUN; i++) {
        if (!offers(pool, needs[i]))
            conclude(&trial->outcome, UNSUPPORTED, format("%s is not offered", needs[i]));
    }
    if (t >= PACK && t < TRACKS &&
        !admits(&pool->bounds.limits, LIMIT_LAYOUTS, (int)(t - PACK) % 3))
        conclude(&trial->outcome, BEYOND, format("beyond the limit on layouts"));
    return trial->outcome.verdict != NOT_RUN;
}

/* Gives the trial the coder's fault, and the request that shows it. */
static void take_fault(struct trial *trial, struct coder *coder)
{
    with_value(trial->vector, "request", json_incref(coder->request));
    if (coder->expected != NULL)
        with_value(trial->vector, "reply", json_incref(coder->expected));
    trial->request = json_object_get(trial->vector, "request");
    trial->expected = json_object_get(trial->vector, "reply");
    trial->op = text_at(trial->request, "op");
    trial->outcome = coder->fault;
    coder->fault = (struct outcome){0};
}

static void note_waste(struct outcome *outcome, size_t bytes)
{
    outcome->departs = bytes > 0;
    outcome->wasted_bits = 8 * (int64_t)bytes;
}

/* ---- A saved request ---------------------------------------------------- */

static struct own_message *message_at(const json_t *object)
{
    const size_t count = length_at(object, "p");
    uint8_t *p = allocate(count + 1, 1);

    for (size_t i = 0; i < count; i++)
        p[i] = (uint8_t)item(json_object_get(object, "p"), i);

    struct own_message *message = new_message(text_at(object, "bits"), p, count);

    free(p);
    return message;
}

/* A request of own.encode or own.pack, which the reference accepts. */
static void replay_messages(struct coder *coder, const json_t *request, struct figures *figures)
{
    const json_t *list = is_op(request, "own.pack") ? json_object_get(request, "messages") : NULL;
    const size_t count = list != NULL ? json_array_size(list) : 1;
    const struct frame frame = {{.N_s = count,
                                 .layout = (bdp_layout)name_at(request, "layout", LAYOUT_NAMES),
                                 .index = (bdp_index)name_at(request, "index", INDEX_NAMES)},
                                allocate(count, sizeof *frame.streams)};

    for (size_t k = 0; k < count; k++) {
        frame.streams[k].message = message_at(list != NULL ? json_array_get(list, k) : request);
        study(coder, frame.streams[k].message, (struct bytes){0});
    }
    if (list != NULL && !is_at_fault(coder))
        try_pack(coder, &frame, figures);
    for (size_t k = 0; k < count; k++)
        free_message(frame.streams[k].message);
    free(frame.streams);
}

static void replay(struct pool *pool, struct trial *trial)
{
    struct coder coder = {.pool = pool};
    struct figures figures = {0};
    json_t *reference = ask_reference(trial->request);

    if (json_object_get(trial->request, "hex") != NULL)
        expect_bits(&coder, line_of(trial->request), json_object_get(trial->expected, "bits"),
                    NULL);
    else if (json_object_get(reference, "error") == NULL)
        replay_messages(&coder, trial->request, &figures);
    else
        fail("%s: %s", trial->id, text_at(reference, "error"));

    if (is_at_fault(&coder)) {
        take_fault(trial, &coder);
    } else {
        conclude(&trial->outcome, PASS, NULL);
        note_waste(&trial->outcome, figures.wasted);
    }
    json_decref(reference);
    close_coder(&coder);
}

/* ---- The campaign ------------------------------------------------------- */

static void conclude_track(struct campaign *campaign, struct trial *trial, size_t t, bool orphan)
{
    struct track *track = &campaign->tracks[t];
    const struct track *counts = &campaign->tracks[t == DECODE ? ENCODE : t];
    const struct track *stopper = campaign->stopper;
    const bool strict = campaign->coder.pool->options->strict;
    struct outcome *outcome = &trial->outcome;

    if (orphan)
        track = &campaign->tracks[stopper - campaign->tracks];
    if (is_at_fault(&track->failure)) {
        take_fault(trial, &track->failure);
    } else if (stopper != NULL) {
        conclude(outcome, UNSUPPORTED,
                 format("not judged, as %s fails", TRIALS[stopper - campaign->tracks].op));
    } else {
        conclude(outcome,
                 counts->tried == 0 || (counts->skipped > 0 && strict) ? UNSUPPORTED : PASS,
                 format("%zu %s%s", counts->tried, t < PACK ? "message" : "frame",
                        plural(counts->tried)));
        if (track->figures.pairs > 0)
            add_text(&outcome->message, ", %zu pairs", track->figures.pairs);
        if (counts->skipped > 0)
            add_text(&outcome->message, ", %zu unsupported", counts->skipped);
        note_waste(outcome, track->figures.wasted);
    }
}

/* Of the layouts that passed. */
static json_t *figures_of(const struct campaign *campaign)
{
    json_t *layouts = json_object();

    for (size_t t = PACK; t < UNPACK && campaign->stopper == NULL; t++) {
        const struct figures *f = &campaign->tracks[t].figures;

        if (campaign->tracks[t].open && f->typical_streams > 0)
            with_value(layouts, TRIALS[t].name,
                       parse("{'streams':%zu,'pairs':%zu,'wasted_bytes':%zu,'random_streams':%zu,"
                             "'random_pairs':%zu,'shared':%zu,'saved_bytes':%lld}",
                             f->streams, f->pairs, f->wasted, f->typical_streams, f->typical_pairs,
                             f->shared, (long long)f->saved));
    }
    return with_value(parse("{'messages':%zu,'requests':%zu}", campaign->tracks[ENCODE].tried,
                            campaign->coder.requests),
                      "layouts", layouts);
}

json_t *check_own_coder(struct pool *pool, struct suite *suite, double seconds)
{
    const struct options *options = pool->options;
    const bool fuzzing = options->fuzz_seconds > 0;
    struct campaign campaign = {.coder = {.pool = pool},
                                .work = fuzzing          ? UINT64_MAX
                                        : options->quick ? QUICK_WORK
                                                         : WORK,
                                .deadline = fuzzing ? seconds_now() + seconds : INFINITY};
    struct trial *trials[TRACKS] = {0};
    bool wanted = false;

    for (size_t i = 0; i < suite->count; i++) {
        struct trial *trial = &suite->trials[i];
        const size_t t = track_of(trial);

        if (!trial->selected || !is_black_box(trial) || is_ruled_out(pool, trial, t))
            continue;
        if (t == TRACKS || trials[t] != NULL) {
            replay(pool, trial);
        } else {
            trials[t] = trial;
            campaign.tracks[t].open = wanted = true;
        }
    }
    if (!wanted)
        return NULL;
    run_campaign(&campaign, fuzzing ? options->seed : 0);

    /* A fault whose own trial was not chosen goes to the first that was. */
    bool orphan = campaign.stopper != NULL && trials[campaign.stopper - campaign.tracks] == NULL;
    json_t *figures = figures_of(&campaign);

    for (size_t t = 0; t < TRACKS; t++) {
        const bool adopts = orphan && trials[t] != NULL && campaign.tracks[t].open;

        if (trials[t] != NULL)
            conclude_track(&campaign, trials[t], t, adopts);
        if (trials[t] != NULL && is_failure(trials[t]->outcome.verdict) && options->findings)
            save_finding(options->findings, trials[t], TRIALS[t].about);
        orphan = orphan && !adopts;
    }
    for (size_t t = 0; t < TRACKS; t++)
        close_coder(&campaign.tracks[t].failure);
    close_coder(&campaign.coder);
    return figures;
}

void add_own_figures(char **text, const json_t *figures)
{
    static const char *const PAPER[] = {"", "45%", "69%"};
    const json_t *layouts = json_object_get(figures, "layouts");

    if (json_object_size(layouts) == 0)
        return;
    add_text(text,
             "Its own coder, in %lld messages. The last three columns are the paper's Table II, "
             "from the random ones:\n  %-6s %8s %8s %7s %11s %9s %22s\n",
             (long long)integer_at(figures, "messages"), "layout", "streams", "pairs", "wasted",
             "share rate", "(paper)", "bytes saved a stream");
    for (size_t i = 0; i < COUNT_OF(PAPER); i++) {
        const json_t *row = json_object_get(layouts, LAYOUT_NAMES[i]);
        const double pairs = (double)integer_at(row, "random_pairs");
        char *rate = pairs > 0 ? format("%.1f%%", 100 * (double)integer_at(row, "shared") / pairs)
                               : format("-");

        if (row != NULL)
            add_text(text, "  %-6s %8lld %8lld %7lld %11s %9s %22.2f\n", LAYOUT_NAMES[i],
                     (long long)integer_at(row, "streams"), (long long)integer_at(row, "pairs"),
                     (long long)integer_at(row, "wasted_bytes"), rate, PAPER[i],
                     (double)integer_at(row, "saved_bytes") /
                         (double)integer_at(row, "random_streams"));
        free(rate);
    }
    add_text(text, "  Bytes are saved against the coder's own flush, before the index.\n\n");
}
