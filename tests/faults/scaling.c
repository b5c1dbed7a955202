/* `make scaling`: time and memory at one and at ten times a 1080p frame, for an
 * ordinary latent and for the longest carry there can be. It measures; the only
 * thing that it judges is the round trip. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "heap.h"
#include "lib/internal.h"
#include "support/random.h"

#define FRAME_SYMBOLS ((size_t)320 * 68 * 120) /* 320 channels at 1/16 of 1920 x 1088 */
#define REPEATS 5
#define EVEN_TABLES 8
#define EVEN_VALUES 200 /* in the first of them; each next one has another */

struct sample {
    const bdp_tables *tables;
    size_t count;
    int32_t *symbols, *decoded;
    uint8_t *indexes;
};

/* The least of REPEATS runs, in CPU time. */
struct cost {
    double seconds;
    size_t peak_bytes;
};

static void need(bool held, const char *what)
{
    if (!held) {
        fprintf(stderr, "scaling: %s failed\n", what);
        exit(EXIT_FAILURE);
    }
}

static void fill_latent(const struct sample *s)
{
    struct random random = {1};

    for (size_t i = 0; i < s->count; i++) {
        s->indexes[i] = (uint8_t)random_below(&random, 24);
        s->symbols[i] = (int32_t)lround(bdp_gaussian_scale(s->indexes[i]) * random_normal(&random));
    }
}

/* Equally likely values from 0 on, and no escape, so that any bytes decode. */
static bdp_tables *new_even_tables(void)
{
    bdp_tables *tables = NULL;
    uint32_t cdf[EVEN_VALUES + EVEN_TABLES + 2];

    need(bdp_tables_new(&tables) == BDP_OK, "building the tables");
    for (uint32_t values = EVEN_VALUES; values < EVEN_VALUES + EVEN_TABLES; values++) {
        for (uint32_t s = 0; s <= values; s++)
            cdf[s] = s * CDF_TOTAL / values;
        cdf[values + 1] = CDF_TOTAL;
        need(bdp_tables_add(tables, 0, cdf, values + 2, NULL) == BDP_OK, "building the tables");
    }
    return tables;
}

/* The symbols that the bytes 80 00 00 ... decode to keep an encoder just below
 * that value, with the body 7F FF FF ..., for as long as `code` is not 0. Where it
 * would be, another table is taken. The highest value at the end carries through all. */
static void fill_carry_run(const struct sample *s)
{
    static const uint8_t half[] = {0x80};
    struct decoder d;

    need(bdp_start_decoder(&d, (struct source){{half, 1}, FORWARD}) == BDP_OK, "starting");
    for (size_t i = 0; i < s->count; i++) {
        const struct decoder before = d;

        for (s->indexes[i] = 0;; s->indexes[i]++) {
            need(s->indexes[i] < EVEN_TABLES, "finding a table");
            d = before;
            if (bdp_get_value(&d, &s->tables->rows[s->indexes[i]], &s->symbols[i]) == BDP_OK &&
                d.code != 0)
                break;
        }
    }
    for (size_t i = s->count - 4; i < s->count; i++)
        s->symbols[i] = EVEN_VALUES + s->indexes[i] - 1;
}

static size_t longest_zero_run(struct bytes frame)
{
    size_t longest = 0;

    for (size_t j = 0, run = 0; j < frame.size; j++) {
        run = frame.data[j] == 0 ? run + 1 : 0;
        longest = run > longest ? run : longest;
    }
    return longest;
}

static clock_t start_run(void)
{
    watch_heap(0, 0);
    return clock();
}

static void end_run(struct cost *cost, clock_t start)
{
    cost->seconds = fmin(cost->seconds, (double)(clock() - start) / CLOCKS_PER_SEC);
    cost->peak_bytes = heap_use().peak_bytes;
}

static void measure(const char *name, const struct sample *s, const bdp_options *options)
{
    struct cost encoding = {INFINITY, 0};
    struct cost decoding = {INFINITY, 0};
    struct bytes frame = {0};
    size_t zeros = 0;

    for (unsigned n = 0; n < REPEATS; n++) {
        bdp_encoder *encoder = NULL;
        bdp_decoder *decoder = NULL;
        clock_t start = start_run();

        (void)bdp_encoder_new(&encoder, options);
        (void)bdp_encoder_pass(encoder, s->tables, s->symbols, BDP_INT32, s->indexes, BDP_UINT8,
                               s->count, NULL);
        need(bdp_encoder_finish(encoder, &frame.data, &frame.size, NULL) == BDP_OK, "encoding");
        end_run(&encoding, start);

        memset(s->decoded, 0, s->count * sizeof *s->decoded);
        start = start_run();
        (void)bdp_decoder_new(&decoder, options);
        (void)bdp_decoder_start(decoder, frame.data, frame.size, NULL);
        (void)bdp_decoder_pass(decoder, s->tables, s->decoded, BDP_INT32, s->indexes, BDP_UINT8,
                               s->count, NULL);
        need(bdp_decoder_finish(decoder, NULL, NULL) == BDP_OK, "decoding");
        end_run(&decoding, start);

        need(memcmp(s->decoded, s->symbols, s->count * sizeof *s->symbols) == 0, "the round trip");
        zeros = longest_zero_run(frame);
        bdp_encoder_free(encoder);
        bdp_decoder_free(decoder);
    }
    printf("%-7s %-6s %9zu %9zu %9zu %9.1f %9.1f %9.2f %9.2f\n", name,
           options->engine == BDP_ENGINE_REF ? "ref" : "fast", s->count, frame.size, zeros,
           1e3 * encoding.seconds, 1e3 * decoding.seconds, (double)encoding.peak_bytes / 1e6,
           (double)decoding.peak_bytes / 1e6);
    fflush(stdout);
}

static void measure_both_sizes(const char *name, struct sample s, size_t streams,
                               void (*fill)(const struct sample *))
{
    bdp_options options = bdp_options_or_defaults(NULL);

    options.p.N_s = streams;
    for (s.count = FRAME_SYMBOLS; s.count <= 10 * FRAME_SYMBOLS; s.count *= 10) {
        fill(&s);
        for (int engine = BDP_ENGINE_REF; engine <= BDP_ENGINE_FAST; engine++) {
            options.engine = (bdp_engine)engine;
            measure(name, &s, &options);
        }
    }
}

int main(void)
{
    static int32_t symbols[10 * FRAME_SYMBOLS];
    static int32_t decoded[10 * FRAME_SYMBOLS];
    static uint8_t indexes[10 * FRAME_SYMBOLS];
    bdp_tables *tables = NULL;

    need(bdp_tables_new_gaussian(&tables) == BDP_OK, "building the tables");

    bdp_tables *even = new_even_tables();
    const struct sample latent = {tables, 0, symbols, decoded, indexes};
    const struct sample carry = {even, 0, symbols, decoded, indexes};

    printf("%-7s %-6s %9s %9s %9s %9s %9s %9s %9s\n", "data", "engine", "symbols", "bytes",
           "zero run", "encode ms", "decode ms", "encode MB", "decode MB");
    measure_both_sizes("latent", latent, 64, fill_latent);
    measure_both_sizes("carry", carry, 1, fill_carry_run);
    bdp_tables_free(tables);
    bdp_tables_free(even);
    return EXIT_SUCCESS;
}
