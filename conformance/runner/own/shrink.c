/* Making a failure small: fewer streams first, and then shorter messages. A message that is cut
 * is another message, and is studied anew. */
#include <stdlib.h>
#include <string.h>

#include "coder.h"
#include "support/progress.h"

#define MAX_WORK (UINT64_C(6000) * REQUEST_WORK)
#define MAX_SECONDS 30

struct shrinker {
    struct coder *coder; /* holds the best fault so far */
    struct coder trying;
    attempt *try;
    struct frame best;
    struct buffer made; /* the messages to free */
    double deadline;
};

static bool is_exhausted(const struct shrinker *s)
{
    return s->trying.work > MAX_WORK || seconds_now() > s->deadline;
}

static bool is_like(const struct coder *a, const struct coder *b)
{
    return a->fault.verdict == b->fault.verdict && a->fault.clause == b->fault.clause &&
           is_op(a->request, text_at(b->request, "op"));
}

/* Takes over the streams of `frame`, and keeps it if it fails in the same way. */
static bool still_fails(struct shrinker *s, struct frame frame)
{
    progress_show("shrinking", 0, 0);
    s->trying.work += REQUEST_WORK;
    for (size_t k = 0; k < frame.p.N_s; k++) {
        if (frame.streams[k].message->seen.L == 0)
            study(&s->trying, frame.streams[k].message, (struct bytes){0});
    }
    if (s->try != NULL && !is_at_fault(&s->trying))
        s->try(&s->trying, &frame);

    const bool fails = is_like(&s->trying, s->coder);

    if (fails)
        move_fault(s->coder, &s->trying);
    free(fails ? s->best.streams : frame.streams);
    s->best = fails ? frame : s->best;
    clear_fault(&s->trying);
    return fails;
}

/* A copy without `count` streams from `first` on. */
static struct frame without(const struct frame *frame, size_t first, size_t count)
{
    struct frame rest = {frame->p, allocate(frame->p.N_s, sizeof *rest.streams)};

    rest.p.N_s = 0;
    for (size_t k = 0; k < frame->p.N_s; k++) {
        if (k < first || k >= first + count)
            rest.streams[rest.p.N_s++] = frame->streams[k];
    }
    return rest;
}

/* In runs whose size is a power of 2, so that pairs stay together until the last. */
static void drop_streams(struct shrinker *s)
{
    for (size_t count = MAX_COUNT; count > 0; count /= 2) {
        for (size_t first = 0;
             first < s->best.p.N_s && count < s->best.p.N_s && !is_exhausted(s);) {
            if (!still_fails(s, without(&s->best, first, count)))
                first += count;
        }
    }
}

static bool cut_bits(struct shrinker *s, size_t k, size_t first, size_t count)
{
    const struct own_message *old = s->best.streams[k].message;
    const size_t after = old->count - first - count;
    char *bits = format("%.*s%s", (int)first, old->bits, old->bits + first + count);
    uint8_t *p = memcpy(allocate(old->count, 1), old->p, first);
    struct frame frame = without(&s->best, 0, 0);

    memcpy(p + first, old->p + first + count, after);
    frame.streams[k].message = new_message(bits, p, first + after);
    bdp_put_bytes(&s->made,
                  (struct bytes){(const uint8_t *)&frame.streams[k], sizeof *frame.streams});
    free(bits);
    free(p);
    return still_fails(s, frame);
}

/* All of each message, then halves, quarters and so on, each from the end. */
static void cut_messages(struct shrinker *s)
{
    for (size_t parts = 1; parts <= 64; parts *= 2) {
        for (size_t k = 0; k < s->best.p.N_s; k++) {
            const size_t size = s->best.streams[k].message->count;
            const size_t count = (size + parts - 1) / parts;

            for (size_t end = size; count > 0 && end >= count && !is_exhausted(s); end -= count)
                cut_bits(s, k, end - count, count);
        }
    }
}

void shrink_frame(struct coder *coder, const struct frame *frame, attempt *try)
{
    struct shrinker s = {.coder = coder,
                         .trying = {.pool = coder->pool},
                         .try = try,
                         .best = without(frame, 0, 0),
                         .deadline = seconds_now() + MAX_SECONDS};

    drop_streams(&s);
    s.trying.work = 0;
    cut_messages(&s);
    for (size_t i = 0; i < bytes_of(s.made).size / sizeof(struct stream); i++)
        free_message(((struct stream *)(void *)s.made.data)[i].message);
    free(s.made.data);
    free(s.best.streams);
    close_coder(&s.trying);
}
