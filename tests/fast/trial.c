/* Runs a trial on an engine. */
#include "trial.h"

#include <stdlib.h>
#include <string.h>

#include "tests/tap.h"

static bdp_options options_of(const struct trial *trial, bdp_engine engine, unsigned threads)
{
    return (bdp_options){.p = trial->p, .engine = engine, .threads = threads};
}

struct outcome encode_trial(const struct trial *trial, bdp_engine engine, unsigned threads)
{
    const bdp_options options = options_of(trial, engine, threads);
    struct outcome outcome = {0};
    bdp_encoder *encoder = NULL;
    struct bytes frame = {0};

    if (bdp_encoder_new(&encoder, &options) != BDP_OK)
        abort();
    encoder->engine.thread_symbols = 1;
    for (size_t number = 0; number < trial->pass_count; number++) {
        const struct pass *pass = &trial->passes[number];

        if (bdp_encoder_pass(encoder, pass->tables, trial->symbols[number], pass->symbol_type,
                             pass->indexes, pass->index_type, pass->count, NULL) == BDP_OK)
            outcome.fell_back |= engine != BDP_ENGINE_REF && !encoder->engine.running;
    }
    (void)bdp_encoder_finish(encoder, &frame.data, &frame.size, &outcome.error);
    bdp_put_bytes(&outcome.bytes, frame);
    bdp_encoder_free(encoder);
    return outcome;
}

/* Notes the symbols before the first that fails. */
static bdp_status decode_pass(bdp_decoder *decoder, enum fence fence, const struct pass *pass,
                              struct outcome *outcome)
{
    const size_t size = pass->symbol_type == BDP_INT16 ? 2 : 4;
    uint8_t *symbols = pass->count > 0 ? place_array(fence, NULL, symbol_bytes(pass)) : NULL;
    bdp_error error;
    const bdp_status status =
        bdp_decoder_pass(decoder, pass->tables, symbols, pass->symbol_type, pass->indexes,
                         pass->index_type, pass->count, &error);
    const size_t good = status == BDP_OK ? pass->count : (size_t)error.position;

    for (size_t i = 0; status != BDP_OK && i < pass->count; i++)
        outcome->written += symbols[i * size] != UNWRITTEN;
    bdp_put_bytes(&outcome->bytes, (struct bytes){symbols, good * size});
    free_array(fence, symbols, symbol_bytes(pass));
    return status;
}

/* The tools read these after a good frame. */
static void note_states(struct buffer *out, const struct frame_decoder *f)
{
    for (size_t k = 0; k < f->p.N_s; k++) {
        const uint64_t state[] = {f->streams[k].code, f->streams[k].range, f->streams[k].shifted};

        bdp_put_bytes(out, (struct bytes){(const uint8_t *)state, sizeof state});
    }
}

struct outcome decode_trial(const struct trial *trial, bdp_engine engine, unsigned threads,
                            struct bytes frame)
{
    const bdp_options options = options_of(trial, engine, threads);
    struct outcome outcome = {0};
    bdp_decoder *decoder = NULL;
    uint8_t *exact = place_array(trial->fence, frame.data, frame.size);

    if (bdp_decoder_new(&decoder, &options) != BDP_OK)
        abort();
    decoder->engine.thread_symbols = 1;

    bdp_status status = bdp_decoder_start(decoder, exact, frame.size, NULL);

    for (size_t number = 0; number < trial->pass_count && status == BDP_OK; number++) {
        outcome.fell_back |= engine != BDP_ENGINE_REF && !decoder->engine.running;
        status = decode_pass(decoder, trial->fence, &trial->passes[number], &outcome);
    }
    if (bdp_decoder_finish(decoder, NULL, &outcome.error) == BDP_OK)
        note_states(&outcome.bytes, &decoder->frame);
    bdp_decoder_free(decoder);
    free_array(trial->fence, exact, frame.size);
    return outcome;
}

bool check_outcome(struct outcome got, struct outcome wanted)
{
    const bool same =
        CHECK(!got.fell_back) && CHECK_EQ(got.error.status, wanted.error.status) &&
        CHECK_EQ(got.error.position, wanted.error.position) &&
        CHECK_EQ(got.error.stream, wanted.error.stream) &&
        CHECK_EQ(got.error.table, wanted.error.table) &&
        CHECK_EQ(got.error.offset, wanted.error.offset) &&
        CHECK_EQ(got.bytes.size, wanted.bytes.size) &&
        CHECK(got.bytes.size == 0 || !memcmp(got.bytes.data, wanted.bytes.data, got.bytes.size));

    free(got.bytes.data);
    return same;
}
