/* The public encoder: memory, the order of calls and sticky errors. */
#include <stdlib.h>

#include "fast/work.h"
#include "internal.h"

static void free_streams(bdp_encoder *encoder)
{
    for (size_t k = 0; k < encoder->capacity; k++)
        free(encoder->frame.streams[k].body.data);
    free(encoder->frame.streams);
    free(encoder->frame.b);
}

bdp_status bdp_encoder_resize(bdp_encoder *encoder, size_t N_s)
{
    struct frame_encoder frame = encoder->frame;

    frame.p.N_s = N_s;

    const bdp_status status = bdp_check_parameters(&frame.p);

    if (status != BDP_OK)
        return status;
    if (N_s > encoder->capacity) {
        frame.streams = calloc(N_s, sizeof *frame.streams);
        frame.b = calloc(2 * N_s + 1, sizeof *frame.b);
        if (frame.streams == NULL || frame.b == NULL) {
            free(frame.streams);
            free(frame.b);
            return BDP_ERR_MEMORY;
        }
        frame.h = frame.b + N_s;
        free_streams(encoder);
        encoder->capacity = N_s;
    }
    encoder->frame = frame;
    return BDP_OK;
}

bdp_status bdp_encoder_new(bdp_encoder **encoder, const bdp_options *options)
{
    if (encoder == NULL)
        return BDP_ERR_ARGUMENT;

    bdp_encoder *e = calloc(1, sizeof *e);
    bdp_status status = BDP_ERR_MEMORY;

    if (e != NULL) {
        e->options = bdp_options_or_defaults(options);
        e->frame.p = e->options.p;
        e->engine = bdp_engine_of(e->options.engine, e->options.threads);
        status = bdp_encoder_resize(e, e->options.p.N_s);
    }
    if (status != BDP_OK) {
        bdp_encoder_free(e);
        e = NULL;
    }
    *encoder = e;
    return status;
}

static void open_frame(bdp_encoder *encoder)
{
    if (!encoder->open) {
        bdp_start_frame(&encoder->frame);
        bdp_take_encoders(&encoder->engine, &encoder->frame);
        encoder->error = bdp_no_error();
        encoder->open = true;
    }
}

static bdp_status encode_pass(bdp_encoder *encoder, const struct pass *pass, const void *symbols)
{
    bdp_status status = bdp_check_pass(pass, symbols);

    if (status == BDP_OK && bdp_engine_suits(&encoder->engine, pass))
        return bdp_fast_encode(&encoder->engine, &encoder->frame, pass, symbols, &encoder->error);
    for (size_t i = 0; i < pass->count && status == BDP_OK; i++)
        status = bdp_encode_symbol(&encoder->frame, pass, symbols, i, &encoder->error);
    return status;
}

bdp_status bdp_encoder_pass(bdp_encoder *encoder, const bdp_tables *tables, const void *symbols,
                            bdp_type symbol_type, const void *indexes, bdp_type index_type,
                            size_t count, bdp_error *error)
{
    const struct pass pass = {tables, indexes, index_type, symbol_type, count};

    if (encoder == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());
    open_frame(encoder);
    if (encoder->error.status == BDP_OK)
        encoder->error.status = encode_pass(encoder, &pass, symbols);
    return bdp_report(error, encoder->error.status, encoder->error);
}

/* By the series of atanh, once x is below 2. */
double bdp_log2(double x)
{
    double whole = 0;
    double sum = 0;

    while (x >= 2) {
        x /= 2;
        whole++;
    }

    const double t = (x - 1) / (x + 1);

    for (int n = 33; n > 0; n -= 2)
        sum = sum * t * t + 1.0 / n;
    return whole + 2 * t * sum / 0.6931471805599453;
}

/* Each stream has cost its bytes, and -log2 of the part of the range that is left.
 * Those parts are multiplied, and whole bytes are moved out of their product. */
double bdp_encoder_payload(const bdp_encoder *encoder)
{
    const struct frame_encoder *f = &encoder->frame;
    uint64_t bytes = 0;
    double narrowing = 1;

    if (!encoder->open || encoder->error.status != BDP_OK)
        return 0;
    for (size_t k = 0; k < f->p.N_s; k++) {
        const uint32_t range =
            encoder->engine.running ? state_of(&encoder->engine, k)[RANGE] : f->streams[k].range;

        bytes += f->streams[k].body.size;
        narrowing *= (double)UINT32_MAX / range;
        if (narrowing >= 256) {
            narrowing /= 256;
            bytes++;
        }
    }
    return 8 * (double)bytes + bdp_log2(narrowing);
}

bdp_status bdp_encoder_finish(bdp_encoder *encoder, const uint8_t **frame, size_t *size,
                              bdp_error *error)
{
    if (encoder == NULL || frame == NULL || size == NULL)
        return bdp_report(error, BDP_ERR_ARGUMENT, bdp_no_error());
    open_frame(encoder);
    encoder->open = false;
    encoder->out.size = 0;
    encoder->out.failed = false;

    bdp_status status = encoder->error.status;

    if (status == BDP_OK && encoder->engine.running)
        status =
            bdp_fast_put_frame(&encoder->out, &encoder->engine, &encoder->frame, &encoder->error);
    else if (status == BDP_OK)
        status = bdp_put_frame(&encoder->out, &encoder->frame, &encoder->error);
    *frame = status == BDP_OK ? encoder->out.data : NULL;
    *size = status == BDP_OK ? encoder->out.size : 0;
    return bdp_report(error, status, encoder->error);
}

void bdp_encoder_free(bdp_encoder *encoder)
{
    if (encoder == NULL)
        return;
    free_streams(encoder);
    bdp_engine_free(&encoder->engine);
    free(encoder->out.data);
    free(encoder);
}
