/* Whole frames, to hold eq. 1 against. */
#include <math.h>
#include <stdlib.h>

#include "experiments.h"
#include "measure.h"
#include "support/messages.h"
#include "support/progress.h"
#include "synthetic.h"

const double STREAM_BYTES[STREAM_SIZES] = {30, 95, 300, 1200};

static struct real_frame code_frame(const struct pass *pass, const int32_t *symbols, size_t row,
                                    size_t streams)
{
    bdp_options options = bdp_options_or_defaults(NULL);
    struct frame_cost cost;

    options.p =
        (struct parameters){streams, TABLE_III[row].layout, TABLE_III[row].index, BDP_SPLIT_BLOCKS};
    must(measure_frame(&options, pass, symbols, &cost, NULL, NULL));
    return (struct real_frame){streams, cost.payload_bits / 8, frame_overhead(&cost)};
}

void measure_frames(struct real_frame frames[TABLE_III_ROWS][STREAM_SIZES], struct random *random)
{
    struct synthetic latents =
        make_synthetic(&(struct shape){3, {192, 68, 120}}, RATE_HIGH, random_next(random));
    int32_t *symbols = allocate(latents.count, sizeof *symbols);
    bdp_tables *tables = NULL;

    must(bdp_tables_new_gaussian(&tables));
    for (size_t i = 0; i < latents.count; i++)
        symbols[i] = latents.symbols[i];

    const struct pass pass = {tables, latents.indexes, BDP_UINT8, BDP_INT32, latents.count};
    const double D = code_frame(&pass, symbols, 0, 1).payload_bytes;

    for (size_t row = 0; row < TABLE_III_ROWS; row++) {
        progress_show("coding frames", row, TABLE_III_ROWS);
        for (size_t size = 0; size < STREAM_SIZES; size++) {
            const size_t pairs = (size_t)floor(D / STREAM_BYTES[size] / 2);

            frames[row][size] = code_frame(&pass, symbols, row, 2 * pairs);
        }
    }
    bdp_tables_free(tables);
    free(symbols);
    free_synthetic(&latents);
}
