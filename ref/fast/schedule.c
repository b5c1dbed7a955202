/* Cuts a pass into strips, for one thread or several. Streams do not depend on
 * each other, so the earliest of the strips' failures is where ref/codec stops. */
#include <pthread.h>
#include <string.h>

#include "work.h"

#define GRAIN 16 /* a thread's strips are multiples of the widest vector */

/* A job on its way through the threads. */
struct schedule {
    const struct job *job;
    size_t streams, strip_width;
    pthread_mutex_t lock; /* of `failure` */
    struct failure *failure;
};

static void open_strip(struct strip *strip, const struct job *job, size_t first, size_t width)
{
    strip->job = job;
    strip->first = first;
    strip->width = width;
    strip->state = state_of(job->engine, first);
    strip->encoders = job->encoder != NULL ? job->encoder->streams + first : NULL;
    strip->failure.status = BDP_OK;
}

/* Between the engine's states and those of a strip, which may span two blocks. */
static void copy_states(const struct strip *strip, bool back)
{
    for (size_t array = 0; array < BLOCK_WORDS; array += STRIP) {
        for (size_t j = 0; j < strip->width; j += GRAIN) {
            uint32_t *kept = state_of(strip->job->engine, strip->first + j) + array;
            uint32_t *copy = strip->state + array + j;

            memcpy(back ? kept : copy, back ? copy : kept, GRAIN * sizeof *copy);
        }
    }
}

/* A thread works on copies of its streams, so that no two write near each other. */
static void code_copied_strip(void *context, size_t number)
{
    struct schedule *schedule = context;
    const size_t first = number * schedule->strip_width;
    _Alignas(CACHE_LINE) uint32_t states[BLOCK_WORDS];
    struct encoder encoders[STRIP];
    struct strip strip;

    open_strip(&strip, schedule->job, first,
               least(schedule->strip_width, schedule->streams - first));

    struct encoder *kept = strip.encoders;

    if (kept != NULL)
        strip.encoders = memcpy(encoders, kept, strip.width * sizeof *kept);
    strip.state = states;
    copy_states(&strip, false);
    bdp_code_strip(&strip);
    copy_states(&strip, true);
    if (kept != NULL)
        memcpy(kept, encoders, strip.width * sizeof *kept);

    pthread_mutex_lock(&schedule->lock);
    bdp_keep_earlier(schedule->failure, &strip.failure);
    pthread_mutex_unlock(&schedule->lock);
}

/* Strips are as wide as can be while each thread gets the same number. */
static void share_out(struct engine *engine, const struct job *job, size_t threads, size_t widest,
                      struct failure *failure)
{
    const size_t streams = job->p->N_s;
    const size_t strips = ((streams - 1) / (threads * widest) + 1) * threads;
    struct schedule schedule = {
        .job = job,
        .streams = streams,
        .strip_width = ((streams - 1) / (strips * GRAIN) + 1) * GRAIN,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .failure = failure,
    };

    bdp_pool_run(&engine->pool, threads, code_copied_strip, &schedule,
                 (streams - 1) / schedule.strip_width + 1);
    pthread_mutex_destroy(&schedule.lock);
}

static void code_alone(const struct job *job, size_t widest, struct failure *failure)
{
    const size_t streams = is_transposed(job->p) || job->rows > 0 ? job->p->N_s : job->extras;
    struct strip strip;

    for (size_t first = 0; first < streams; first += widest) {
        open_strip(&strip, job, first, least(widest, streams - first));
        bdp_code_strip(&strip);
        if (strip.failure.status != BDP_OK)
            bdp_keep_earlier(failure, &strip.failure);
    }
}

static struct job job_of(const struct engine *engine, const struct parameters *p,
                         const struct pass *pass, void *symbols)
{
    return (struct job){
        .engine = engine,
        .p = p,
        .pass = pass,
        .symbols = symbols,
        .symbol_size = pass->symbol_type == BDP_INT16 ? 2 : 4,
        .index_size = pass->indexes == NULL || pass->index_type == BDP_UINT8 ? 1 : 4,
        .rows = pass->count / p->N_s,
        .extras = pass->count % p->N_s,
    };
}

static bdp_status run(struct engine *engine, const struct job *job, bdp_error *where)
{
    const size_t count = job->pass->count;
    const size_t widest = is_transposed(job->p) ? CHUNK : STRIP;
    struct failure failure;

    failure.status = BDP_OK;
    if (engine->threads > 1 && count / 2 >= engine->thread_symbols)
        share_out(engine, job, least(engine->threads, count / engine->thread_symbols), widest,
                  &failure);
    else
        code_alone(job, widest, &failure);

    if (failure.status != BDP_OK) {
        bdp_stop_engine(engine);
        *where = failure.where;
        if (job->decoder != NULL)
            job->decoder->streams[where->stream] = failure.stream;
    }
    return failure.status;
}

bdp_status bdp_fast_encode(struct engine *engine, struct frame_encoder *f, const struct pass *pass,
                           const void *symbols, bdp_error *where)
{
    struct job job = job_of(engine, &f->p, pass, (void *)symbols);

    job.encoder = f;
    return run(engine, &job, where);
}

bdp_status bdp_fast_decode(struct engine *engine, struct frame_decoder *f, const struct pass *pass,
                           void *symbols, bdp_error *where)
{
    struct job job = job_of(engine, &f->p, pass, symbols);

    job.decoder = f;
    return run(engine, &job, where);
}
