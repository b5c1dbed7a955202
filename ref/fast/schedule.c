/* Cuts a pass into strips for the threads, and strips into tiles for a kernel. */
#include <pthread.h>
#include <string.h>

#include "work.h"

#define STAGED_BYTES 8192 /* of a transposed tile's symbols, and of its indexes */
#define NARROWEST 16      /* strips are multiples of the widest vector */

/* A row of indexes for a pass that has none. */
static const uint8_t TABLE_ZERO[STRIP + BATCH];

/* A job on its way through the threads. */
struct schedule {
    struct job job;
    bool transposed;
    size_t streams, strip_width;
    pthread_mutex_t lock; /* of `failure` */
    struct failure failure;
};

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

size_t bdp_position(const struct job *job, size_t k, size_t row)
{
    if (job->p->split == BDP_SPLIT_INTERLEAVED)
        return row * job->p->N_s + k;
    return k * job->rows + (size_t)((uint64_t)k * job->extras / job->p->N_s) + row;
}

static const uint8_t *index_address(const struct job *job, size_t i)
{
    const uint8_t *indexes = job->pass->indexes;

    return indexes != NULL ? indexes + i * job->index_size : TABLE_ZERO;
}

static void code_tile(struct strip *strip, const struct tile *tile)
{
    const struct path *path = strip->job->engine->path;

    (strip->job->decoder != NULL ? path->decode : path->encode)(strip, tile);
}

/* ---- Interleaved: the caller's arrays are the matrix ------------------- */

static void code_in_place(struct strip *strip, size_t first_row, size_t rows, size_t width)
{
    const struct job *job = strip->job;
    const size_t N_s = job->p->N_s;
    const size_t i = first_row * N_s + strip->first;
    const struct tile tile = {
        .indexes = index_address(job, i),
        .symbols = job->symbols + i * job->symbol_size,
        .index_stride = job->pass->indexes != NULL ? N_s * job->index_size : 0,
        .symbol_stride = N_s * job->symbol_size,
        .first_row = first_row,
        .rows = rows,
        .width = width,
        .spare = job->pass->count - (i + (rows - 1) * N_s + width),
    };

    code_tile(strip, &tile);
}

static void code_interleaved(struct strip *strip)
{
    const struct job *job = strip->job;

    if (job->rows > 0)
        code_in_place(strip, 0, job->rows, strip->width);
    if (job->extras > strip->first)
        code_in_place(strip, job->rows, 1, least(strip->width, job->extras - strip->first));
}

/* ---- Blocks: the matrix is transposed, a tile at a time ---------------- */

static void code_transposed(struct strip *strip, const size_t *starts, size_t first_row,
                            size_t rows)
{
    const struct job *job = strip->job;
    const bool indexed = job->pass->indexes != NULL;
    const size_t width = strip->width;
    uint8_t *columns = job->symbols + first_row * job->symbol_size;
    _Alignas(64) uint8_t indexes[STAGED_BYTES + BATCH * sizeof(uint32_t)];
    _Alignas(64) uint8_t symbols[STAGED_BYTES + BATCH * sizeof(int32_t)];
    const struct tile tile = {
        .indexes = indexed ? indexes : TABLE_ZERO,
        .symbols = symbols,
        .index_stride = indexed ? width * job->index_size : 0,
        .symbol_stride = width * job->symbol_size,
        .first_row = first_row,
        .rows = rows,
        .width = width,
        .spare = BATCH,
    };

    memset(indexes + rows * tile.index_stride, 0, BATCH * sizeof(uint32_t));
    memset(symbols + rows * tile.symbol_stride, 0, BATCH * sizeof(int32_t));
    if (indexed)
        bdp_columns_to_rows(indexes, index_address(job, first_row), starts, width, rows,
                            job->index_size);
    if (job->encoder != NULL)
        bdp_columns_to_rows(symbols, columns, starts, width, rows, job->symbol_size);
    code_tile(strip, &tile);
    if (job->decoder != NULL)
        bdp_rows_to_columns(columns, symbols, starts, width, rows, job->symbol_size);
}

/* [FRAME-5] Where each block of the strip begins, and the one after them. This
 * is bdp_position() of row 0, with its remainder carried from block to block. */
static void find_blocks(const struct strip *strip, size_t *starts)
{
    const struct job *job = strip->job;
    const size_t N_s = job->p->N_s;
    size_t remainder = (size_t)((uint64_t)strip->first * job->extras % N_s);

    starts[0] = bdp_position(job, strip->first, 0);
    for (size_t lane = 0; lane < strip->width; lane++) {
        const bool longer = remainder + job->extras >= N_s;

        remainder += job->extras - (longer ? N_s : 0);
        starts[lane + 1] = starts[lane] + job->rows + longer;
    }
}

static void code_blocks(struct strip *strip)
{
    const struct job *job = strip->job;
    const struct path *path = job->engine->path;
    const size_t widest = job->symbol_size > job->index_size ? job->symbol_size : job->index_size;
    const size_t height = STAGED_BYTES / CHUNK / widest;
    size_t starts[CHUNK + 1];

    find_blocks(strip, starts);
    for (size_t row = 0; row < job->rows; row += height)
        code_transposed(strip, starts, row, least(height, job->rows - row));

    for (size_t lane = 0; job->extras > 0 && lane < strip->width; lane++) {
        const size_t i = starts[lane] + job->rows;

        if (i < starts[lane + 1])
            (job->decoder != NULL ? path->decode_one : path->encode_one)(
                strip, lane, job->rows, index_address(job, i), job->symbols + i * job->symbol_size);
    }
}

/* ---- Strips ------------------------------------------------------------ */

/* With copies, no two threads write near each other while they code. */
static void load_states(uint32_t *copy, const uint32_t *states, const struct strip *strip)
{
    memset(copy + (strip->width - 1) / BATCH * BATCH, 0, BATCH * sizeof *copy);
    memcpy(copy, states + strip->first, strip->width * sizeof *copy);
}

static void store_states(uint32_t *states, const uint32_t *copy, const struct strip *strip)
{
    memcpy(states + strip->first, copy, strip->width * sizeof *copy);
}

static void code_strip(void *context, size_t number)
{
    struct schedule *schedule = context;
    const struct job *job = &schedule->job;
    const struct engine *engine = job->engine;
    struct failure failure;
    struct strip strip;

    failure.status = BDP_OK;
    strip.job = job;
    strip.failure = &failure;
    strip.first = number * schedule->strip_width;
    strip.width = least(schedule->strip_width, schedule->streams - strip.first);
    strip.encoders = job->encoder != NULL ? job->encoder->streams + strip.first : NULL;

    load_states(strip.point, engine->point, &strip);
    load_states(strip.range, engine->range, &strip);
    if (job->decoder != NULL) {
        load_states(strip.next, engine->next, &strip);
        load_states(strip.limit, engine->limit, &strip);
    }
    (schedule->transposed ? code_blocks : code_interleaved)(&strip);
    store_states(engine->point, strip.point, &strip);
    store_states(engine->range, strip.range, &strip);
    if (job->decoder != NULL)
        store_states(engine->next, strip.next, &strip);

    if (failure.status != BDP_OK) {
        pthread_mutex_lock(&schedule->lock);
        bdp_keep_earlier(&schedule->failure, &failure);
        pthread_mutex_unlock(&schedule->lock);
    }
}

/* As wide as can be, while each thread gets the same number of strips. */
static size_t strip_width(size_t streams, size_t threads, size_t widest)
{
    if (threads == 1)
        return widest;

    const size_t strips = ((streams - 1) / (threads * widest) + 1) * threads;

    return ((streams - 1) / (strips * NARROWEST) + 1) * NARROWEST;
}

/* Streams do not depend on each other, so the earliest of the strips' failures
 * is the one at which ref/codec stops. */
static bdp_status run(struct engine *engine, struct schedule *schedule, bdp_error *where)
{
    struct job *job = &schedule->job;
    const struct pass *pass = job->pass;
    const size_t N_s = job->p->N_s;

    job->engine = engine;
    job->symbol_size = pass->symbol_type == BDP_INT16 ? sizeof(int16_t) : sizeof(int32_t);
    job->index_size = pass->indexes == NULL || pass->index_type == BDP_UINT8 ? 1 : sizeof(uint32_t);
    job->rows = pass->count / N_s;
    job->extras = pass->count % N_s;

    const size_t worth = pass->count / engine->thread_symbols;
    const size_t threads = worth > 1 ? least(worth, engine->threads) : 1;

    schedule->transposed = job->p->split == BDP_SPLIT_BLOCKS && N_s > 1;
    schedule->streams = schedule->transposed ? N_s : least(N_s, pass->count);
    schedule->strip_width =
        strip_width(schedule->streams, threads, schedule->transposed ? CHUNK : STRIP);
    bdp_pool_run(&engine->pool, threads, code_strip, schedule,
                 (schedule->streams + schedule->strip_width - 1) / schedule->strip_width);

    if (schedule->failure.status != BDP_OK) {
        *where = schedule->failure.where;
        engine->running = false;
    }
    return schedule->failure.status;
}

bdp_status bdp_fast_encode(struct engine *engine, struct frame_encoder *f, const struct pass *pass,
                           const void *symbols, bdp_error *where)
{
    struct schedule schedule = {
        .job = {.p = &f->p, .pass = pass, .encoder = f, .symbols = (uint8_t *)symbols},
        .lock = PTHREAD_MUTEX_INITIALIZER,
    };

    return run(engine, &schedule, where);
}

bdp_status bdp_fast_decode(struct engine *engine, struct frame_decoder *f, const struct pass *pass,
                           void *symbols, bdp_error *where)
{
    struct schedule schedule = {
        .job = {.p = &f->p, .pass = pass, .decoder = f, .symbols = symbols},
        .lock = PTHREAD_MUTEX_INITIALIZER,
    };
    const bdp_status status = run(engine, &schedule, where);

    if (status != BDP_OK)
        f->streams[where->stream] = schedule.failure.stream;
    return status;
}
