/* Each path against ref/codec: the same bytes, symbols, statuses and places.
 * An argument is the number of trials, for a longer run. */
#include <stdio.h>
#include <stdlib.h>

#include "tests/tap.h"
#include "trial.h"

static unsigned long trials = 300;

/* How often the reference gave each status, to show that the trials reach them. */
struct census {
    unsigned encoded[BDP_ERR_SEGMENT_SIZE + 1], decoded[BDP_ERR_SEGMENT_SIZE + 1];
};

static bool decodes_alike(const struct trial *trial, bdp_engine engine, unsigned threads,
                          struct buffer frame, struct census *census)
{
    const struct bytes bytes = {frame.data, frame.size};
    const struct outcome wanted = decode_trial(trial, BDP_ENGINE_REF, 1, bytes);
    const bool same = check_outcome(decode_trial(trial, engine, threads, bytes), wanted);

    census->decoded[wanted.error.status]++;
    free(wanted.bytes.data);
    return same;
}

/* The decoder gets the frame as it is, then with other types and indexes, then damaged. */
static bool trial_agrees(struct random *random, bdp_engine engine, struct census *census)
{
    struct trial trial = draw_trial(random, 150);
    const unsigned threads = random_below(random, 3) == 0 ? 3 : 1;

    if (random_below(random, 8) == 0)
        spoil_trial(random, &trial);

    const struct outcome frame = encode_trial(&trial, BDP_ENGINE_REF, 1);
    bool same = check_outcome(encode_trial(&trial, engine, threads), frame);

    census->encoded[frame.error.status]++;
    if (frame.error.status == BDP_OK) {
        same &= decodes_alike(&trial, engine, threads, frame.bytes, census);
        if (random_below(random, 4) == 0)
            spoil_trial(random, &trial);
        else if (random_below(random, 4) == 0)
            trial.passes[0].symbol_type = BDP_INT16;
        else
            damage(random, frame.bytes);
        for (unsigned round = 0; round < 3; round++) {
            same &= decodes_alike(&trial, engine, threads, frame.bytes, census);
            damage(random, frame.bytes);
        }
    }
    free(frame.bytes.data);
    free_trial(&trial);
    return same;
}

static void compare_with_reference(bdp_engine engine, const char *why_not)
{
    static const bdp_status refusals[] = {
        BDP_ERR_TABLE_INDEX,     BDP_ERR_SYMBOL_TYPE, BDP_ERR_ESCAPE_RANGE,
        BDP_ERR_ESCAPE_NEEDLESS, BDP_ERR_TERMINATOR,  BDP_ERR_SEGMENT_SIZE,
    };
    struct census census = {0};

    if (bdp_path(engine) == NULL) {
        tap_skip(why_not);
        return;
    }
    for (unsigned long seed = 0; seed < trials; seed++) {
        if (!trial_agrees(&(struct random){seed}, engine, &census)) {
            printf("# with seed %lu\n", seed);
            return;
        }
    }
    CHECK(census.encoded[BDP_OK] > trials / 2);
    CHECK(census.encoded[BDP_ERR_TABLE_INDEX] > 0 && census.encoded[BDP_ERR_NO_ESCAPE] > 0);
    for (size_t i = 0; i < COUNT(refusals); i++)
        CHECK(census.decoded[refusals[i]] > 0);
}

#ifdef EMULATED
static void emulated_avx512_agrees_with_the_reference(void)
{
    compare_with_reference(BDP_ENGINE_AVX512, "needs x86-64 and SIMDe (Debian: libsimde-dev)");
}
#else
static void portable_agrees_with_the_reference(void)
{
    compare_with_reference(BDP_ENGINE_PORTABLE, "no portable path");
}

static void avx2_agrees_with_the_reference(void)
{
    compare_with_reference(BDP_ENGINE_AVX2, "this processor lacks AVX2");
}

static void avx512_agrees_with_the_reference(void)
{
    compare_with_reference(BDP_ENGINE_AVX512, "this processor lacks AVX-512");
}
#endif

int main(int argc, char **argv)
{
    if (argc > 1)
        trials = strtoul(argv[1], NULL, 10);
#ifdef EMULATED
    RUN(emulated_avx512_agrees_with_the_reference);
#else
    RUN(portable_agrees_with_the_reference);
    RUN(avx2_agrees_with_the_reference);
    RUN(avx512_agrees_with_the_reference);
#endif
    return tap_done();
}
