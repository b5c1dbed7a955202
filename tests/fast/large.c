/* Every engine against ref/codec on large frames, with each array against a guard page.
 * An argument is the number of seeded frames, for a longer run. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "tests/tap.h"
#include "trial.h"

#define MILLION ((size_t)1 << 20)

static unsigned long trials = 24;

/* Of all the engines on one and on three threads, the most symbols that one has written. */
static size_t check_decoders(const struct trial *trial, struct buffer frame, bdp_error *error)
{
    const struct bytes bytes = {frame.data, frame.size};
    const struct outcome wanted = decode_trial(trial, BDP_ENGINE_REF, 1, bytes);
    size_t most = wanted.written;

    for (bdp_engine engine = BDP_ENGINE_PORTABLE; engine <= BDP_ENGINE_AVX512; engine++) {
        for (unsigned threads = 1; threads <= 3 && bdp_path(engine) != NULL; threads += 2) {
            const struct outcome got = decode_trial(trial, engine, threads, bytes);

            most = got.written > most ? got.written : most;
            if (!check_outcome(got, wanted))
                printf("# engine %d on %u threads, %zu streams\n", engine, threads, trial->p.N_s);
        }
    }
    free(wanted.bytes.data);
    *error = wanted.error;
    return most;
}

/* Returns the frame, to free; it is empty if the trial is refused. */
static struct buffer check_round_trip(const struct trial *trial)
{
    const struct outcome frame = encode_trial(trial, BDP_ENGINE_REF, 1);
    bdp_error error;

    for (bdp_engine engine = BDP_ENGINE_PORTABLE; engine <= BDP_ENGINE_AVX512; engine++) {
        for (unsigned threads = 1; threads <= 3 && bdp_path(engine) != NULL; threads += 2)
            check_outcome(encode_trial(trial, engine, threads), frame);
    }
    if (frame.error.status == BDP_OK) {
        check_decoders(trial, frame.bytes, &error);
        CHECK_EQ(error.status, BDP_OK);
    }
    return frame.bytes;
}

static void seeded_frames_whole_and_damaged(void)
{
    unsigned long refused = 0;

    for (unsigned long seed = 0; seed < trials; seed++) {
        struct random random = {seed};
        struct trial trial = draw_large_trial(&random, MILLION / 4);
        const struct buffer frame = check_round_trip(&trial);
        bdp_error error = {BDP_OK};

        if (frame.size > 0) {
            damage(&random, frame);
            check_decoders(&trial, frame, &error);
        }
        refused += error.status != BDP_OK;
        free(frame.data);
        free_trial(&trial);
    }
    CHECK(refused > trials / 4);
}

/* That is more than a band, and the last row is ragged. */
static void five_million_symbols_in_8160_streams(void)
{
    const struct parameters p = {8160, BDP_LAYOUT_FR, BDP_INDEX_RTC, BDP_SPLIT_INTERLEAVED};
    struct trial trial = draw_latents(&(struct random){1}, p, 5 * MILLION + 77, 12);
    const struct buffer frame = check_round_trip(&trial);

    CHECK(frame.size > 100000);
    free(frame.data);
    free_trial(&trial);
}

/* A frame of two symbols in each stream, which is then asked for many from `table`. The
 * one after the built-in tables costs a bit a symbol and has no escape. */
static size_t decode_too_many(struct parameters p, int table, size_t fault, bdp_error *error)
{
    static const uint32_t coin[] = {0, 30000, CDF_TOTAL, CDF_TOTAL};
    const size_t count = 12 * MILLION;
    struct trial trial = draw_latents(&(struct random){2}, p, 2 * p.N_s, 1);
    const struct outcome frame = encode_trial(&trial, BDP_ENGINE_REF, 1);
    struct trial longer = trial;
    uint8_t *indexes = memset(place_array(NO_FENCE, NULL, count), table, count);

    CHECK_EQ(bdp_tables_add(trial.tables, 0, coin, COUNT(coin), NULL), BDP_OK);
    indexes[fault] = UINT8_MAX;
    longer.fence = NO_FENCE;
    longer.passes[0].count = count;
    longer.passes[0].indexes = indexes;

    const size_t written = check_decoders(&longer, frame.bytes, error);

    free(indexes);
    free(frame.bytes.data);
    free_trial(&trial);
    return written;
}

static void no_engine_goes_far_past_a_fault(void)
{
    for (bdp_split split = BDP_SPLIT_BLOCKS; split <= BDP_SPLIT_INTERLEAVED; split++) {
        const struct parameters p = {3000, BDP_LAYOUT_FR, BDP_INDEX_RTC, split};
        bdp_error error;

        CHECK(decode_too_many(p, 0, 2999, &error) < 5 * MILLION);
        CHECK_EQ(error.status, BDP_ERR_TABLE_INDEX);
        CHECK_EQ(error.position, 2999);
    }
}

static void no_engine_goes_far_past_the_end_of_a_segment(void)
{
    for (bdp_split split = BDP_SPLIT_BLOCKS; split <= BDP_SPLIT_INTERLEAVED; split++) {
        const struct parameters p = {64, BDP_LAYOUT_FB, BDP_INDEX_RTC, split};
        bdp_error error;

        CHECK(decode_too_many(p, GAUSSIAN_TABLES, 12 * MILLION - 1, &error) < 5 * MILLION);
        CHECK_EQ(error.status, BDP_ERR_SEGMENT_SIZE);
        CHECK(error.position >= 0 && error.position < 70000);
    }
}

int main(int argc, char **argv)
{
    if (argc > 1)
        trials = strtoul(argv[1], NULL, 10);
    RUN(seeded_frames_whole_and_damaged);
    RUN(five_million_symbols_in_8160_streams);
    RUN(no_engine_goes_far_past_a_fault);
    RUN(no_engine_goes_far_past_the_end_of_a_segment);
    return tap_done();
}
