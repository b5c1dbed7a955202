#include "timing.h"

#include <stdlib.h>
#include <string.h>

#include "messages.h"
#include "names.h"
#include "progress.h"

/* The handles last from run to run, as they would from frame to frame of a video. */
struct rig {
    const struct workload *workload;
    bdp_encoder *encoder;
    bdp_decoder *decoder;
    struct bytes frame;
    uint8_t *decoded;
    bdp_error error;
};

void time_best(double *best, void (*run)(void *), void *context, size_t symbols, double seconds)
{
    double now = seconds_now();
    const double end = now + seconds;

    for (uint64_t runs = 0; runs < 2 || now < end; runs++) {
        const double start = now;

        run(context);
        now = seconds_now();
        if (now > start && (double)symbols / 1e6 / (now - start) > *best)
            *best = (double)symbols / 1e6 / (now - start);
    }
}

/* Errors are sticky, so finishing reports those of the passes. */
static void run_passes(struct rig *rig, bool decoding)
{
    const struct workload *workload = rig->workload;
    const struct pass *all = &workload->frame;
    const size_t length = workload->pass_length > 0 ? workload->pass_length : all->count;
    const size_t symbol_size = type_size(all->symbol_type);
    const size_t index_size = type_size(all->index_type);

    for (size_t i = 0; i < all->count; i += length) {
        const size_t count = all->count - i < length ? all->count - i : length;
        const uint8_t *symbols = (const uint8_t *)workload->symbols + i * symbol_size;
        const uint8_t *indexes =
            all->indexes ? (const uint8_t *)all->indexes + i * index_size : NULL;

        if (decoding)
            (void)bdp_decoder_pass(rig->decoder, all->tables, rig->decoded + i * symbol_size,
                                   all->symbol_type, indexes, all->index_type, count, NULL);
        else
            (void)bdp_encoder_pass(rig->encoder, all->tables, symbols, all->symbol_type, indexes,
                                   all->index_type, count, NULL);
    }
}

static void encode_frame(void *context)
{
    struct rig *rig = context;

    run_passes(rig, false);
    (void)bdp_encoder_finish(rig->encoder, &rig->frame.data, &rig->frame.size, &rig->error);
}

static void decode_frame(void *context)
{
    struct rig *rig = context;

    (void)bdp_decoder_start(rig->decoder, rig->frame.data, rig->frame.size, NULL);
    run_passes(rig, true);
    if (bdp_decoder_finish(rig->decoder, NULL, &rig->error) != BDP_OK)
        fail("the round trip failed: %s", error_text(&rig->error).text);
}

bdp_error time_workload(const struct workload *workload, double seconds, struct speeds *speeds)
{
    const size_t count = workload->frame.count;
    const size_t size = type_size(workload->frame.symbol_type);
    struct rig rig = {.workload = workload, .decoded = allocate(count, size)};

    must(bdp_encoder_new(&rig.encoder, &workload->options));
    must(bdp_decoder_new(&rig.decoder, &workload->options));
    time_best(&speeds->encode, encode_frame, &rig, count, seconds);
    if (rig.error.status == BDP_OK) {
        speeds->bytes = rig.frame.size;
        memset(rig.decoded, 0xA5, count * size); /* so that a 0 must be written too */
        time_best(&speeds->decode, decode_frame, &rig, count, seconds);
        if (memcmp(rig.decoded, workload->symbols, count * size) != 0)
            fail("the round trip failed: other symbols came back");
    }
    bdp_decoder_free(rig.decoder);
    bdp_encoder_free(rig.encoder);
    free(rig.decoded);
    return rig.error;
}

int16_t *narrow_symbols(const int32_t *symbols, size_t count)
{
    int16_t *narrow = allocate(count, sizeof *narrow);

    for (size_t i = 0; i < count; i++) {
        if (symbols[i] < INT16_MIN || symbols[i] > INT16_MAX) {
            free(narrow);
            return NULL;
        }
        narrow[i] = (int16_t)symbols[i];
    }
    return narrow;
}

bdp_engine resolve_engine(bdp_engine engine)
{
    for (bdp_engine named = BDP_ENGINE_PORTABLE; named <= BDP_ENGINE_AVX512; named++) {
        if (engine == BDP_ENGINE_FAST && bdp_path(named) == bdp_path(engine))
            return named;
    }
    return engine;
}
