/* Cuts a pass into strips, for one thread or several. Streams do not depend on
 * each other, so the earliest of the strips' failures is where ref/codec stops. */
#include <pthread.h>
#include <string.h>

#include "work.h"

#define GRAIN 16          /* a thread's strips are multiples of the widest vector */
#define SPARSE_SYMBOLS 16 /* with more symbols than this to a byte, the rate is low */
#define DENSE_SYMBOLS 8   /* and with fewer than this, it is high */

/* Interleaved streams advance together, in bands of so many symbols, lest the first strip
 * go far past a failure in the last. */
#define BAND_SYMBOLS ((size_t)1 << 22)

/* A band on its way through the threads. */
struct schedule {
    struct job *job;
    size_t threads, strips_each, strip_width;
    pthread_mutex_t lock; /* of `failure` */
    struct failure *failure;
};

static size_t widest_strip(const struct job *job)
{
    return is_transposed(job->p) ? CHUNK : STRIP;
}

static void open_strip(struct strip *strip, struct job *job, size_t first, size_t width)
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

/* No two threads should write near each other. So each works on copies of its streams,
 * and tasks that are taken together have strips that lie far apart. */
static void code_copied_strip(void *context, size_t task)
{
    struct schedule *schedule = context;
    const size_t streams = schedule->job->p->N_s;
    const size_t number =
        task % schedule->threads * schedule->strips_each + task / schedule->threads;
    const size_t first = number * schedule->strip_width;
    _Alignas(CACHE_LINE) uint32_t states[BLOCK_WORDS];
    struct encoder encoders[STRIP];
    struct strip strip;

    if (first >= streams)
        return;
    open_strip(&strip, schedule->job, first, least(schedule->strip_width, streams - first));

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

/* Each thread needs enough symbols to be worth waking, and a vector of streams. At low
 * rates it needs many interleaved streams: there is so little work in a row that sharing
 * its cache lines with another core would cost more than it saves. At high rates an encoder
 * needs a whole chunk, as two threads on half a chunk each can be slower than one. */
static size_t threads_for(const struct engine *engine, const struct job *job)
{
    const size_t count = job->pass->count;
    const size_t threads = least(engine->threads, count / engine->thread_symbols);
    const bool sparse = !is_transposed(job->p) && engine->frame_size < count / SPARSE_SYMBOLS;

    if (job->encoder != NULL && engine->frame_size > count / DENSE_SYMBOLS)
        return least(threads, job->p->N_s / CHUNK);
    return least(threads, sparse ? job->p->N_s / engine->path->sparse_streams
                                 : (job->p->N_s - 1) / GRAIN + 1);
}

/* Strips are as wide as can be while each thread gets the same number. */
static void share_out(struct engine *engine, struct job *job, size_t threads,
                      struct failure *failure)
{
    const size_t strips_each = (job->p->N_s - 1) / (threads * widest_strip(job)) + 1;
    const size_t strips = threads * strips_each;
    struct schedule schedule = {
        .job = job,
        .threads = threads,
        .strips_each = strips_each,
        .strip_width = ((job->p->N_s - 1) / (strips * GRAIN) + 1) * GRAIN,
        .lock = PTHREAD_MUTEX_INITIALIZER,
        .failure = failure,
    };

    bdp_pool_run(&engine->pool, threads, code_copied_strip, &schedule, strips);
    pthread_mutex_destroy(&schedule.lock);
}

static void code_alone(struct job *job, struct failure *failure)
{
    const size_t streams = is_transposed(job->p) || job->rows > 0 ? job->p->N_s : job->extras;
    const size_t widest = widest_strip(job);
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

static bdp_status run(struct engine *engine, struct job *job, bdp_error *where)
{
    const size_t count = job->pass->count;
    const size_t threads = engine->threads > 1 ? threads_for(engine, job) : 1;
    const size_t band =
        is_transposed(job->p) || count <= BAND_SYMBOLS ? job->rows : BAND_SYMBOLS / job->p->N_s;
    struct failure failure;

    atomic_init(&job->stop, count);
    failure.status = BDP_OK;
    do {
        job->row = job->end;
        job->end = least(job->row + band, job->rows);
        if (threads > 1)
            share_out(engine, job, threads, &failure);
        else
            code_alone(job, &failure);
    } while (job->end < job->rows && failure.status == BDP_OK);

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
