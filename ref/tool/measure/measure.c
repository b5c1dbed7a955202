#include "measure.h"

#include <stdlib.h>
#include <string.h>

#include "support/messages.h"

static void note_sizes(const struct frame_decoder *f, struct frame_sizes *sizes)
{
    memcpy(sizes->b, f->b, bdp_segment_count(&f->p) * sizeof *f->b);
    sizes->largest_stream = sizes->all_streams = 0;
    for (size_t k = 0; k < f->p.N_s; k++) {
        const uint64_t L = bdp_stream_end(&f->streams[k]).L;

        sizes->all_streams += L;
        if (L > sizes->largest_stream)
            sizes->largest_stream = L;
    }
}

static struct frame_cost survey_bytes(const bdp_options *options, const struct pass *pass,
                                      struct bytes frame, struct frame_sizes *sizes)
{
    void *decoded = allocate(pass->count, sizeof(int32_t));
    bdp_decoder *decoder = NULL;

    must(bdp_decoder_new(&decoder, options));
    must(bdp_decoder_start(decoder, frame.data, frame.size, NULL));
    must(bdp_decoder_pass(decoder, pass->tables, decoded, BDP_INT32, pass->indexes,
                          pass->index_type, pass->count, NULL));
    must(bdp_decoder_finish(decoder, NULL, NULL));

    const struct frame_cost cost = survey_cost(&decoder->frame);

    if (sizes != NULL)
        note_sizes(&decoder->frame, sizes);
    bdp_decoder_free(decoder);
    free(decoded);
    return cost;
}

bdp_status measure_frame(const bdp_options *options, const struct pass *pass,
                         const int32_t *symbols, struct frame_cost *cost, struct frame_sizes *sizes,
                         bdp_error *error)
{
    bdp_encoder *encoder = NULL;
    struct bytes frame = {0};

    must(bdp_encoder_new(&encoder, options));

    /* Finish repeats the error of a failed pass. */
    (void)bdp_encoder_pass(encoder, pass->tables, symbols, BDP_INT32, pass->indexes,
                           pass->index_type, pass->count, NULL);

    const bdp_status status = bdp_encoder_finish(encoder, &frame.data, &frame.size, error);

    if (status == BDP_OK)
        *cost = survey_bytes(options, pass, frame, sizes);
    bdp_encoder_free(encoder);
    return status;
}
