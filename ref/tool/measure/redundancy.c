/* Section VI-A: real indexes of sizes that are drawn from eq. 17. */
#include <math.h>

#include "experiments.h"
#include "sizes.h"
#include "support/progress.h"

#define INDEXES_AT_A_POINT 50
#define PAIRING_FRAMES 2000
#define PAIRING_STREAMS 64
#define TABLE_I_LEAST 92.0 /* bytes a stream */
#define TABLE_I_MOST 816.0

const double SIGMA[SIGMAS] = {0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1};

/* Rounded to whole bytes, and at least one. */
static void draw_sizes(uint64_t *b, size_t N_e, struct log2_normal model, struct random *random)
{
    for (size_t i = 0; i < N_e; i++)
        b[i] = (uint64_t)fmax(1, round(exp2(model.mu + model.sigma * random_normal(random))));
}

static double index_rate(bdp_index code, const uint64_t *b, size_t N_e)
{
    return (double)index_bits(code, b, N_e) / (double)N_e;
}

static struct redundancy redundancy_at(double mean, double sigma, struct random *random)
{
    const struct log2_normal model = log2_normal_with_mean(mean, sigma);
    const double H = log2_normal_entropy(model);
    struct redundancy r = {-H, -H, -H, estimate_index_rate(mean) - H};
    uint64_t b[SIZES_IN_INDEX];

    for (unsigned i = 0; i < INDEXES_AT_A_POINT; i++) {
        draw_sizes(b, SIZES_IN_INDEX, model, random);
        r.gamma += index_rate(BDP_INDEX_GAMMA, b, SIZES_IN_INDEX) / INDEXES_AT_A_POINT;
        r.rtc += index_rate(BDP_INDEX_RTC, b, SIZES_IN_INDEX) / INDEXES_AT_A_POINT;
        r.bic += index_rate(BDP_INDEX_BIC, b, SIZES_IN_INDEX) / INDEXES_AT_A_POINT;
    }
    return r;
}

void measure_redundancy(struct redundancies *result, struct random *random)
{
    for (size_t s = 0; s < SIGMAS; s++) {
        struct redundancy average = {0};

        progress_show("coding indexes", s, SIGMAS);
        for (size_t m = 0; m < MEANS; m++) {
            const struct redundancy r =
                redundancy_at(exp2((double)(LEAST_LOG2_MEAN + m)), SIGMA[s], random);

            result->at[s][m] = r;
            average.gamma += r.gamma / MEANS;
            average.rtc += r.rtc / MEANS;
            average.bic += r.bic / MEANS;
            average.estimate += r.estimate / MEANS;
        }
        result->average[s] = average;
    }
}

static double rtc_over_fitted_entropy(const uint64_t *b, size_t N_e)
{
    return index_rate(BDP_INDEX_RTC, b, N_e) - log2_normal_entropy(fit_log2_normal(b, N_e));
}

struct pairing measure_pairing(struct random *random)
{
    struct pairing result = {0};
    uint64_t single[PAIRING_STREAMS];
    uint64_t paired[PAIRING_STREAMS / 2];
    uint64_t single_bits = 0;
    uint64_t paired_bits = 0;

    for (unsigned frame = 0; frame < PAIRING_FRAMES; frame++) {
        const double mean =
            TABLE_I_LEAST * pow(TABLE_I_MOST / TABLE_I_LEAST, random_uniform(random));

        draw_sizes(single, PAIRING_STREAMS, log2_normal_with_mean(mean, PAIRING_SIGMA), random);
        for (size_t i = 0; i < PAIRING_STREAMS / 2; i++)
            paired[i] = single[2 * i] + single[2 * i + 1];
        single_bits += index_bits(BDP_INDEX_RTC, single, PAIRING_STREAMS);
        paired_bits += index_bits(BDP_INDEX_RTC, paired, PAIRING_STREAMS / 2);
        result.redundancy_single += rtc_over_fitted_entropy(single, PAIRING_STREAMS);
        result.redundancy_paired += rtc_over_fitted_entropy(paired, PAIRING_STREAMS / 2);
    }
    result.redundancy_single /= PAIRING_FRAMES;
    result.redundancy_paired /= PAIRING_FRAMES;
    result.saving = 1 - (double)paired_bits / (double)single_bits;
    return result;
}
