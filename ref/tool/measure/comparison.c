#include "comparison.h"

#include <math.h>
#include <stdlib.h>

#include "measure.h"
#include "sizes.h"
#include "support/messages.h"
#include "support/progress.h"
#include "tool/cli/print_json.h"

const char *const COMPARED_INDEX_NAMES[] = {"i32", "gamma", "rtc", "bic", "dcvc", "jpeg-ai", NULL};

/* Over the frames. */
struct sums {
    struct frame_cost cost;
    uint64_t index_bytes[COMPARED_INDEXES];
    double largest_stream, largest_segment, entropy_bits;
};

/* The segments do not depend on the index, so one coding serves all of them. */
static uint64_t index_bytes(size_t index, const uint64_t *b, size_t N_e)
{
    const uint64_t bits = index == INDEX_DCVC      ? dcvc_index_bits(N_e)
                          : index == INDEX_JPEG_AI ? jpeg_ai_index_bits(b, N_e)
                                                   : index_bits((bdp_index)index, b, N_e);

    return (bits + 7) / 8;
}

static void add_sizes(struct sums *sums, const struct parameters *p,
                      const struct frame_sizes *sizes)
{
    const size_t N_e = bdp_segment_count(p);
    const double entropy = log2_normal_entropy(fit_log2_normal(sizes->b, N_e));
    double largest = 0;
    double all = 0;

    for (size_t i = 0; i < N_e; i++) {
        largest = fmax(largest, (double)sizes->b[i]);
        all += (double)sizes->b[i];
    }
    sums->largest_segment += largest * (double)N_e / all;
    sums->largest_stream +=
        (double)sizes->largest_stream * (double)p->N_s / (double)sizes->all_streams;
    sums->entropy_bits += entropy < 0 ? 0 : entropy; /* NaN stays */
    for (size_t index = 0; index < COMPARED_INDEXES; index++)
        sums->index_bytes[index] += index_bytes(index, sizes->b, N_e);
}

static struct comparison take_means(const struct sums *sums, const struct parameters *p,
                                    double frames)
{
    const double entry_points = frames * (double)bdp_segment_count(p);
    const double segment_bytes = (double)sums->cost.bytes - sums->cost.index_bits / 8;
    struct comparison result = {
        .p = *p,
        .payload_bytes = sums->cost.payload_bits / 8 / frames,
        .segment_bytes = segment_bytes / entry_points,
        .termination_bits = sums->cost.termination_bits / frames / (double)p->N_s,
        .largest_stream = sums->largest_stream / frames,
        .largest_segment = sums->largest_segment / frames,
        .estimate_bits = estimate_index_rate(segment_bytes / entry_points),
        .entropy_bits = sums->entropy_bits / frames,
    };

    for (size_t index = 0; index < COMPARED_INDEXES; index++) {
        struct frame_cost cost = sums->cost;

        cost.index_bits = 8 * (double)sums->index_bytes[index];
        result.indexes[index] = (struct index_cost){
            .bits = cost.index_bits / entry_points,
            .index_percent = 100 * cost.index_bits / 8 / segment_bytes,
            .total_percent = 100 * frame_overhead(&cost),
            .overhead_bytes = (cost.index_bits + cost.termination_bits) / 8 / frames,
        };
    }
    return result;
}

struct comparison compare_indexes(const bdp_options *options, const struct latents *latents,
                                  json_t *sizes)
{
    const struct framing framing = latents->framing;
    const struct parameters *p = &options->p;
    struct frame_sizes measured = {.b = allocate(p->N_s, sizeof *measured.b)};
    struct sums sums = {0};
    struct message task;

    say(&task, "%zu streams: frame", p->N_s);
    for (size_t frame = 0; frame < framing.frames; frame++) {
        const size_t first = frame * framing.symbols;
        const struct pass pass = pass_of(latents, first, framing.symbols);
        struct frame_cost cost;
        bdp_error error;

        progress_show(task.text, frame, framing.frames);
        if (measure_frame(options, &pass, latents->symbols + first, &cost, &measured, &error) !=
            BDP_OK)
            refuse_latents(latents, first, &pass, latents->symbols + first, &error);
        add_cost(&sums.cost, &cost);
        add_sizes(&sums, p, &measured);
        for (size_t i = 0; sizes != NULL && i < bdp_segment_count(p); i++)
            append(sizes, whole(measured.b[i]));
    }
    free(measured.b);
    return take_means(&sums, p, (double)framing.frames);
}
