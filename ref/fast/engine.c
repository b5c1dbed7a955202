/* The choice of a path, and the streams' way into the engine and out again. */
#include <stdlib.h>

#include "work.h"

/* Some tens of microseconds of work, which is what waking a thread takes. */
#define THREAD_SYMBOLS 65536

const struct path *bdp_path(bdp_engine engine)
{
    const bool any = engine == BDP_ENGINE_FAST;
    const struct path *path = NULL;

    if (any || engine == BDP_ENGINE_AVX512)
        path = bdp_avx512_path();
    if (path == NULL && (any || engine == BDP_ENGINE_AVX2))
        path = bdp_avx2_path();
    if (path == NULL && (any || engine == BDP_ENGINE_PORTABLE))
        path = bdp_portable_path();
    return path;
}

struct engine bdp_engine_of(bdp_engine engine, unsigned threads)
{
    return (struct engine){
        .path = bdp_path(engine),
        .threads = threads,
        .thread_symbols = THREAD_SYMBOLS,
    };
}

void bdp_engine_free(struct engine *engine)
{
    bdp_pool_free(engine->pool);
    free(engine->unfolded.data);
    free(engine->point);
}

/* The arrays of states are one block, of which an encoder needs the first two. */
static bool make_room(struct engine *engine, size_t N_s, bool decoding)
{
    if (N_s <= engine->capacity)
        return true;

    uint32_t *block = malloc((decoding ? 4 : 2) * N_s * sizeof *block);

    if (block == NULL)
        return false;
    free(engine->point);
    engine->capacity = N_s;
    engine->point = block;
    engine->range = block + N_s;
    if (decoding) {
        engine->next = block + 2 * N_s;
        engine->limit = block + 3 * N_s;
    }
    return true;
}

void bdp_take_encoders(struct engine *engine, const struct frame_encoder *f)
{
    engine->running = engine->path != NULL && make_room(engine, f->p.N_s, false);
    for (size_t k = 0; engine->running && k < f->p.N_s; k++) {
        engine->point[k] = f->streams[k].low;
        engine->range[k] = f->streams[k].range;
    }
}

void bdp_take_decoders(struct engine *engine, const struct frame_decoder *f)
{
    engine->running =
        engine->path != NULL && make_room(engine, f->p.N_s, true) && bdp_unfold(engine, f);
    for (size_t k = 0; engine->running && k < f->p.N_s; k++) {
        engine->point[k] = f->streams[k].code;
        engine->range[k] = f->streams[k].range;
    }
}

bool bdp_engine_suits(const struct engine *engine, const struct pass *pass)
{
    return engine->running && pass->count > 0 && pass->tables->count > 0;
}

void bdp_return_encoders(struct engine *engine, struct frame_encoder *f)
{
    for (size_t k = 0; engine->running && k < f->p.N_s; k++) {
        f->streams[k].low = engine->point[k];
        f->streams[k].range = engine->range[k];
    }
    engine->running = false;
}

void bdp_return_decoders(struct engine *engine, struct frame_decoder *f)
{
    for (size_t k = 0; engine->running && k < f->p.N_s; k++)
        bdp_fold(&f->streams[k], engine->point[k], engine->range[k], engine->next[k],
                 engine->limit[k]);
    engine->running = false;
}
