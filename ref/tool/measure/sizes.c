#include "sizes.h"

#include <math.h>
#include <stdlib.h>

#include "lib/internal.h"
#include "support/messages.h"
#include "support/number.h"

uint64_t index_bits(bdp_index code, const uint64_t *b, size_t N_e)
{
    struct bit_writer out = {0};
    bdp_error where = bdp_no_error();
    uint64_t *h = allocate(N_e + 1, sizeof *h);

    must(bdp_put_index(&out, code, b, h, N_e, &where));
    free(out.bytes.data);
    free(h);
    return out.used;
}

/* An int32 offset for each segment after the first. */
uint64_t dcvc_index_bits(size_t N_e)
{
    return 32 * (uint64_t)(N_e - 1);
}

/* floor(mean) - b, in the signed Exp-Golomb code of order 0: the differences
 * 0, 1, -1, 2, -2 ... take the gamma codes of 1, 2, 3, 4, 5 ... (eq. 5). */
uint64_t jpeg_ai_index_bits(const uint64_t *b, size_t N_e)
{
    uint64_t sum = 0;
    uint64_t bits = 0;

    for (size_t i = 0; i < N_e; i++)
        sum += b[i];
    for (size_t i = 0; i + 1 < N_e; i++) {
        const uint64_t mean = sum / N_e;
        const uint64_t n = b[i] < mean ? 2 * (mean - b[i]) : 2 * (b[i] - mean) + 1;

        bits += 2 * bdp_bit_length(n) - 1;
    }
    return bits;
}

struct log2_normal log2_normal_with_mean(double mean, double sigma)
{
    return (struct log2_normal){log2(mean) - M_LN2 * sigma * sigma / 2, sigma};
}

struct log2_normal fit_log2_normal(const uint64_t *b, size_t N_e)
{
    double mu = 0;
    double squares = 0;

    for (size_t i = 0; i < N_e; i++)
        mu += log2((double)b[i]) / (double)N_e;
    for (size_t i = 0; i < N_e; i++)
        squares += pow(log2((double)b[i]) - mu, 2);
    return (struct log2_normal){mu,
                                N_e > 1 ? sqrt(squares / (double)(N_e - 1)) : double_of(NAN_BITS)};
}

/* With eq. 18 put in, the mean and the last term of eq. 19 come to mu. */
double log2_normal_entropy(struct log2_normal model)
{
    return model.mu + log2(model.sigma * M_LN2 * sqrt(2 * M_E * M_PI));
}

double estimate_index_rate(double mean)
{
    return log2(mean) + 2;
}
