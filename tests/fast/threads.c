/* Threads change no result, start only where they pay, and share a set of tables. */
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#include "tests/tap.h"
#include "trial.h"

static const unsigned THREADS[] = {1, 2, 8};

static struct trial latents(bdp_split split, size_t streams, size_t count)
{
    const struct parameters p = {streams, BDP_LAYOUT_FR, BDP_INDEX_RTC, split};

    return draw_latents(&(struct random){streams}, p, count, 40);
}

/* Compares both directions with the reference, `times` on each count of threads. */
static void repeat(const struct trial *trial, struct outcome frame, unsigned times)
{
    const struct outcome encoded = encode_trial(trial, BDP_ENGINE_REF, 1);
    const struct bytes bytes = {frame.bytes.data, frame.bytes.size};
    const struct outcome decoded = decode_trial(trial, BDP_ENGINE_REF, 1, bytes);
    bool same = true;

    for (unsigned run = 0; same && run < times * COUNT(THREADS); run++) {
        const unsigned threads = THREADS[run % COUNT(THREADS)];

        same = check_outcome(encode_trial(trial, BDP_ENGINE_FAST, threads), encoded) &&
               check_outcome(decode_trial(trial, BDP_ENGINE_FAST, threads, bytes), decoded);
    }
    free(encoded.bytes.data);
    free(decoded.bytes.data);
}

static void the_same_bytes_100_times_on_1_2_and_8_threads(void)
{
    for (bdp_split split = BDP_SPLIT_BLOCKS; split <= BDP_SPLIT_INTERLEAVED; split++) {
        struct trial trial = latents(split, 301, 30000);
        const struct outcome frame = encode_trial(&trial, BDP_ENGINE_REF, 1);

        repeat(&trial, frame, 100);
        free(frame.bytes.data);
        free_trial(&trial);
    }
}

/* The first of these is in a late strip when interleaved, and each strip has one. */
static void the_first_failure_is_reported_whichever_thread_meets_it(void)
{
    for (bdp_split split = BDP_SPLIT_BLOCKS; split <= BDP_SPLIT_INTERLEAVED; split++) {
        struct trial trial = latents(split, 301, 30000);
        const struct outcome frame = encode_trial(&trial, BDP_ENGINE_REF, 1);

        for (size_t i = 290; i < 30000; i += 283)
            ((uint8_t *)trial.passes[0].indexes)[i] = GAUSSIAN_TABLES;
        CHECK_EQ(encode_trial(&trial, BDP_ENGINE_FAST, 8).error.position, 290);
        repeat(&trial, frame, 10);
        free(frame.bytes.data);
        free_trial(&trial);
    }
}

/* The handle's threads then serve frame after frame. */
static void only_large_passes_start_threads(void)
{
    struct trial trial = latents(BDP_SPLIT_INTERLEAVED, 64, 200000);
    const struct pass *pass = &trial.passes[0];
    const bdp_options options = {.p = trial.p, .engine = BDP_ENGINE_FAST, .threads = 8};
    const struct outcome wanted = encode_trial(&trial, BDP_ENGINE_REF, 1);
    bdp_encoder *encoder = NULL;
    struct bytes frame;

    CHECK_EQ(bdp_encoder_new(&encoder, &options), BDP_OK);
    for (unsigned round = 0; round < 10; round++) {
        (void)bdp_encoder_pass(encoder, pass->tables, trial.symbols[0], pass->symbol_type,
                               pass->indexes, pass->index_type, round == 0 ? 100000 : pass->count,
                               NULL);
        CHECK_EQ(bdp_encoder_finish(encoder, &frame.data, &frame.size, NULL), BDP_OK);
        CHECK_EQ(encoder->engine.pool != NULL, round > 0);
        if (round > 0 && CHECK_EQ(frame.size, wanted.bytes.size))
            CHECK(memcmp(frame.data, wanted.bytes.data, frame.size) == 0);
    }
    bdp_encoder_free(encoder);
    free(wanted.bytes.data);
    free_trial(&trial);
}

/* With 24 streams, no path has enough for two threads at a low rate. */
static void few_interleaved_streams_get_threads_only_at_high_rates(void)
{
    const struct parameters p = {24, BDP_LAYOUT_FR, BDP_INDEX_RTC, BDP_SPLIT_INTERLEAVED};
    const bdp_options options = {.p = p, .engine = BDP_ENGINE_FAST, .threads = 2};

    for (size_t widest = 1; widest <= 41; widest += 40) {
        struct trial trial = draw_latents(&(struct random){1}, p, 200000, widest);
        const struct pass *pass = &trial.passes[0];
        const struct buffer frame = encode_trial(&trial, BDP_ENGINE_REF, 1).bytes;
        bdp_decoder *decoder = NULL;

        CHECK_EQ(bdp_decoder_new(&decoder, &options), BDP_OK);
        (void)bdp_decoder_start(decoder, frame.data, frame.size, NULL);
        (void)bdp_decoder_pass(decoder, pass->tables, trial.symbols[0], pass->symbol_type,
                               pass->indexes, pass->index_type, pass->count, NULL);
        CHECK_EQ(bdp_decoder_finish(decoder, NULL, NULL), BDP_OK);
        CHECK_EQ(decoder->engine.pool != NULL, widest > 1);
        bdp_decoder_free(decoder);
        free(frame.data);
        free_trial(&trial);
    }
}

struct user {
    const struct trial *trial;
    struct bytes frame;
    struct outcome encoded, decoded;
    pthread_t thread;
};

static void *use_tables(void *argument)
{
    struct user *user = argument;

    user->encoded = encode_trial(user->trial, BDP_ENGINE_FAST, 2);
    user->decoded = decode_trial(user->trial, BDP_ENGINE_FAST, 2, user->frame);
    return NULL;
}

static void handles_on_several_threads_share_one_set_of_tables(void)
{
    struct trial trial = latents(BDP_SPLIT_INTERLEAVED, 64, 100000);
    const struct outcome encoded = encode_trial(&trial, BDP_ENGINE_REF, 1);
    const struct bytes frame = {encoded.bytes.data, encoded.bytes.size};
    const struct outcome decoded = decode_trial(&trial, BDP_ENGINE_REF, 1, frame);
    struct user users[4];

    for (size_t i = 0; i < COUNT(users); i++) {
        users[i] = (struct user){.trial = &trial, .frame = frame};
        if (pthread_create(&users[i].thread, NULL, use_tables, &users[i]) != 0)
            abort();
    }
    for (size_t i = 0; i < COUNT(users); i++) {
        pthread_join(users[i].thread, NULL);
        check_outcome(users[i].encoded, encoded);
        check_outcome(users[i].decoded, decoded);
    }
    free(encoded.bytes.data);
    free(decoded.bytes.data);
    free_trial(&trial);
}

int main(void)
{
    RUN(the_same_bytes_100_times_on_1_2_and_8_threads);
    RUN(the_first_failure_is_reported_whichever_thread_meets_it);
    RUN(only_large_passes_start_threads);
    RUN(few_interleaved_streams_get_threads_only_at_high_rates);
    RUN(handles_on_several_threads_share_one_set_of_tables);
    return tap_done();
}
