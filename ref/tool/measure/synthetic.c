/* In real latents a few channels carry most of the bits, all channels are busy
 * where the picture is, and now and then the predicted scale is far too small.
 * So here log(scale) is a channel's level, plus a smooth map of detail that the
 * channels share, plus noise. */
#include "synthetic.h"

#include <math.h>
#include <stdlib.h>

#include "support/messages.h"
#include "support/progress.h"
#include "support/random.h"

#define WAVES 6
#define CHANNEL_FALL 3.0 /* in log(scale), from the strongest channel to the weakest */
#define NOISE 0.6
#define SURPRISE_ODDS 4000
#define SURPRISE_FACTOR 5

const char *const RATE_NAMES[] = {"low", "mid", "high", NULL};

/* log(scale) of the strongest channel, for about 0.1, 0.55 and 2 bits a symbol. */
static const double TOP_LEVEL[] = {-0.75, 0.65, 2.25};

/* A sum of plane waves, each shorter than the last. */
static double *make_detail(size_t rows, size_t columns, struct random *random)
{
    double *detail = allocate((uint64_t)rows * columns, sizeof *detail);

    for (unsigned wave = 1; wave <= WAVES; wave++) {
        const double angle = 2 * M_PI * random_uniform(random);
        const double phase = 2 * M_PI * random_uniform(random);
        const double down = 2 * M_PI * wave * sin(angle) / (double)rows;
        const double across = 2 * M_PI * wave * cos(angle) / (double)columns;

        for (size_t row = 0, i = 0; row < rows; row++) {
            for (size_t column = 0; column < columns; column++)
                detail[i++] += 0.4 * sin(down * (double)row + across * (double)column + phase);
        }
    }
    return detail;
}

static void draw(struct synthetic *latents, size_t i, double level, struct random *random)
{
    const double scale = exp(level + NOISE * (random_uniform(random) - 0.5));
    const double spread = random_below(random, SURPRISE_ODDS) == 0 ? SURPRISE_FACTOR : 1;

    /* Scales stay below 150 and normal draws below 9, so this fits int16. */
    latents->symbols[i] = (int16_t)lround(scale * spread * random_normal(random));
    latents->scales[i] = (float)scale;
}

struct synthetic make_synthetic(const struct shape *shape, enum rate rate, uint64_t seed)
{
    const uint64_t count = shape_count(shape);
    struct synthetic latents = {.count = (size_t)count,
                                .symbols = allocate(count, sizeof *latents.symbols),
                                .scales = allocate(count, sizeof *latents.scales),
                                .indexes = allocate(count, sizeof *latents.indexes)};

    if (count == 0)
        return latents;

    const size_t columns = shape->rank > 0 ? (size_t)shape->axes[shape->rank - 1] : 1;
    const size_t rows = shape->rank > 1 ? (size_t)shape->axes[shape->rank - 2] : 1;
    const size_t channels = shape->rank > 2 ? (size_t)shape->axes[shape->rank - 3] : 1;
    struct random random = {seed};
    double *detail = make_detail(rows, columns, &random);

    for (size_t i = 0, plane = 0; i < latents.count; plane++) {
        const double weakness = ((double)(plane % channels) + 0.5) / (double)channels;
        const double level = TOP_LEVEL[rate] - CHANNEL_FALL * sqrt(weakness) - weakness;

        progress_show("drawing symbols", i, count);
        for (size_t place = 0; place < rows * columns; place++)
            draw(&latents, i++, level + detail[place], &random);
    }
    progress_clear();
    free(detail);
    must(bdp_scale_indexes(latents.scales, latents.count, latents.indexes, NULL));
    return latents;
}

void free_synthetic(struct synthetic *latents)
{
    free(latents->symbols);
    free(latents->scales);
    free(latents->indexes);
}
