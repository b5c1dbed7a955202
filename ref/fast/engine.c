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
        .frame_size = SIZE_MAX,
    };
}

void bdp_engine_free(struct engine *engine)
{
    bdp_pool_free(engine->pool);
    free(engine->unfolded.data);
    free(engine->memory);
}

void bdp_stop_engine(struct engine *engine)
{
    free(engine->memory);
    engine->memory = NULL;
    engine->running = false;
}

static bool make_states(struct engine *engine, size_t N_s)
{
    const size_t blocks = (N_s + STRIP - 1) / STRIP;

    bdp_stop_engine(engine);
    if (engine->path == NULL)
        return false;
    engine->memory = calloc(1, blocks * BLOCK_WORDS * sizeof(uint32_t) + CACHE_LINE);
    if (engine->memory == NULL)
        return false;
    engine->states =
        (uint32_t *)(engine->memory + CACHE_LINE - (uintptr_t)engine->memory % CACHE_LINE);
    return true;
}

void bdp_take_encoders(struct engine *engine, const struct frame_encoder *f)
{
    engine->running = make_states(engine, f->p.N_s);
    for (size_t k = 0; engine->running && k < f->p.N_s; k++) {
        state_of(engine, k)[POINT] = f->streams[k].low;
        state_of(engine, k)[RANGE] = f->streams[k].range;
    }
}

void bdp_take_decoders(struct engine *engine, const struct frame_decoder *f)
{
    engine->running = make_states(engine, f->p.N_s) && bdp_unfold(engine, f);
    engine->frame_size = (size_t)f->h[bdp_segment_count(&f->p)];
}

bool bdp_engine_suits(const struct engine *engine, const struct pass *pass)
{
    return engine->running && pass->count > 0 && pass->tables->count > 0;
}

void bdp_return_decoders(struct engine *engine, struct frame_decoder *f)
{
    for (size_t k = 0; engine->running && k < f->p.N_s; k++)
        bdp_load_decoder(&f->streams[k], state_of(engine, k));
    bdp_stop_engine(engine);
}
