/* The symbols that the kernels leave to ref/codec: escapes, and all that fail. */
#include "work.h"

void bdp_keep_earlier(struct failure *kept, const struct failure *other)
{
    if (other->status != BDP_OK &&
        (kept->status == BDP_OK || other->where.position < kept->where.position))
        *kept = *other;
}

/* Every thread learns of a failure through the job's `stop`, which only falls. */
static void note(struct strip *strip, const struct failure *outcome)
{
    const size_t position = (size_t)outcome->where.position;
    size_t stop = strip->job->stop;

    bdp_keep_earlier(&strip->failure, outcome);
    while (outcome->status != BDP_OK && position < stop &&
           !atomic_compare_exchange_weak(&strip->job->stop, &stop, position))
        continue;
}

void bdp_defer_encode(struct strip *strip, size_t column, size_t row)
{
    const struct job *job = strip->job;
    const size_t k = strip->first + column;
    struct encoder *e = &job->encoder->streams[k];
    struct failure outcome = {.where = bdp_no_error()};

    *e = strip->encoders[column]; /* which may be a thread's copy */
    e->low = strip->state[POINT + column];
    e->range = strip->state[RANGE + column];
    outcome.status = bdp_encode_symbol(job->encoder, job->pass, job->symbols,
                                       bdp_position(job, k, row), &outcome.where);
    strip->encoders[column] = *e;
    strip->state[POINT + column] = e->low;
    strip->state[RANGE + column] = e->range;
    note(strip, &outcome);
}

int32_t bdp_defer_decode(struct strip *strip, size_t column, size_t row)
{
    const struct job *job = strip->job;
    const size_t k = strip->first + column;
    const size_t i = bdp_position(job, k, row);
    struct decoder *d = &job->decoder->streams[k];
    struct failure outcome = {.where = bdp_no_error()};

    bdp_load_decoder(d, strip->state + column);
    outcome.status = bdp_decode_symbol(job->decoder, job->pass, job->symbols, i, &outcome.where);
    outcome.stream = *d;
    bdp_store_decoder(strip->state + column, d);
    note(strip, &outcome);
    return outcome.status == BDP_OK ? bdp_symbol_at(job->pass, job->symbols, i) : 0;
}
