/* Table II: binary samples with varying probabilities, coded and joined. */
#include <stdlib.h>

#include "experiments.h"
#include "measure.h"
#include "support/messages.h"
#include "support/progress.h"

#define FRAME_STREAMS 4096
#define LEVELS 256 /* of probability */

/* These make a stream's cost vary by some 6 bits, so that where it ends within
 * a byte is as good as uniform. */
#define STREAM_SAMPLES 64

/* Table t gives a 0 the probability (t + 1/2) / LEVELS. The last slot, the escape, is empty. */
static bdp_tables *binary_tables(void)
{
    bdp_tables *tables = NULL;

    must(bdp_tables_new(&tables));
    for (uint32_t t = 0; t < LEVELS; t++) {
        const uint32_t cdf[] = {0, (2 * t + 1) * (CDF_TOTAL / LEVELS / 2), CDF_TOTAL, CDF_TOTAL};

        must(bdp_tables_add(tables, 0, cdf, sizeof cdf / sizeof *cdf, NULL));
    }
    return tables;
}

static void draw_samples(int32_t *samples, uint8_t *indexes, size_t count, struct random *random)
{
    for (size_t i = 0; i < count; i++) {
        const uint64_t bits = random_next(random);

        indexes[i] = (uint8_t)(bits % LEVELS);
        samples[i] = bits / LEVELS % CDF_TOTAL >= (2 * indexes[i] + 1U) * (CDF_TOTAL / LEVELS / 2);
    }
}

void measure_termination(struct termination by_layout[LAYOUTS], struct random *random)
{
    const size_t count = (size_t)FRAME_STREAMS * STREAM_SAMPLES;
    bdp_tables *tables = binary_tables();
    int32_t *samples = allocate(count, sizeof *samples);
    uint8_t *indexes = allocate(count, sizeof *indexes);
    const struct pass pass = {tables, indexes, BDP_UINT8, BDP_INT32, count};
    bdp_options options = bdp_options_or_defaults(NULL);
    struct frame_cost totals[LAYOUTS] = {{0}};

    options.engine = BDP_ENGINE_REF; /* the table vouches for the code that people read */
    options.p.N_s = FRAME_STREAMS;
    for (size_t done = 0; done < ENDED_STREAMS; done += FRAME_STREAMS) {
        progress_show("ending streams", done, ENDED_STREAMS);
        draw_samples(samples, indexes, count, random);
        for (size_t layout = 0; layout < LAYOUTS; layout++) {
            struct frame_cost cost;

            options.p.layout = (bdp_layout)layout;
            must(measure_frame(&options, &pass, samples, &cost, NULL, NULL));
            add_cost(&totals[layout], &cost);
        }
    }
    for (size_t layout = 0; layout < LAYOUTS; layout++) {
        by_layout[layout].extra_bits = totals[layout].termination_bits / ENDED_STREAMS;
        by_layout[layout].share_percent =
            100 * (double)totals[layout].shared / (ENDED_STREAMS / 2.0);
    }
    free(indexes);
    free(samples);
    bdp_tables_free(tables);
}
