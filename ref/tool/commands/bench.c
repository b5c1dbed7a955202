/* bidipack bench */
#include <stdlib.h>

#include "commands.h"
#include "support/messages.h"
#include "support/names.h"
#include "support/progress.h"
#include "support/timing.h"
#include "tool/cli/print_json.h"
#include "tool/files/symbols.h"

#define DEFAULT_STREAMS 64
#define SECONDS 0.5 /* for each direction */

static void print_as_json(const struct workload *workload, const struct speeds *speeds)
{
    const bdp_options *options = &workload->options;

    print_json(json_pack("{s:f, s:f, s:I, s:I, s:s, s:s, s:i, s:i, s:s, s:s, s:s}", "encode_msym_s",
                         speeds->encode, "decode_msym_s", speeds->decode, "symbols",
                         (json_int_t)workload->frame.count, "bytes", (json_int_t)speeds->bytes,
                         "symbol_type", TYPE_NAMES[workload->frame.symbol_type], "engine",
                         ENGINE_NAMES[resolve_engine(options->engine)], "threads",
                         (int)options->threads, "streams", (int)options->p.N_s, "layout",
                         LAYOUT_NAMES[options->p.layout], "index", INDEX_NAMES[options->p.index],
                         "split", SPLIT_NAMES[options->p.split]),
               JSON_INDENT(2));
    putchar('\n');
}

static void print_as_text(const struct workload *workload, const struct speeds *speeds)
{
    const bdp_options *options = &workload->options;
    const size_t count = workload->frame.count;

    printf("frame   %zu %s symbol%s in %zu bytes; %zu stream%s, %s, %s, %s\n", count,
           TYPE_NAMES[workload->frame.symbol_type], plural(count), speeds->bytes, options->p.N_s,
           plural(options->p.N_s), LAYOUT_NAMES[options->p.layout], INDEX_NAMES[options->p.index],
           SPLIT_NAMES[options->p.split]);
    printf("engine  %s, up to %u thread%s\n", ENGINE_NAMES[resolve_engine(options->engine)],
           options->threads, plural(options->threads));
    printf("encode  %.1f million symbols a second\n", speeds->encode);
    printf("decode  %.1f million symbols a second\n", speeds->decode);
}

static int bench(const struct call *call)
{
    struct workload workload = {.options = options_from(call)};
    struct latents latents = load_latents(call);
    struct speeds speeds = {0};

    if (latents.count == 0)
        fail("%s: it holds no symbols, so there is nothing to time", latents.name);
    if (!flag_given(call, &FLAG_STREAMS))
        workload.options.p.N_s = DEFAULT_STREAMS;

    int16_t *narrow = narrow_symbols(latents.symbols, latents.framing.symbols);

    workload.frame = pass_of(&latents, 0, latents.framing.symbols);
    workload.symbols = latents.symbols;
    if (narrow != NULL) {
        workload.frame.symbol_type = BDP_INT16;
        workload.symbols = narrow;
    }
    progress_show("timing", 0, 0);

    const bdp_error error = time_workload(&workload, SECONDS, &speeds);

    progress_clear();
    if (error.status != BDP_OK)
        refuse_latents(&latents, 0, &workload.frame, workload.symbols, &error);
    (flag_given(call, &FLAG_JSON) ? print_as_json : print_as_text)(&workload, &speeds);
    free(narrow);
    free_latents(&latents);
    return EXIT_SUCCESS;
}

const struct command BENCH_COMMAND = {
    .name = "bench",
    .summary = "time the encoder and the decoder on an array of symbols",
    .operand = "SYMBOLS",
    .synopsis = "[--scales FILE | --indexes FILE] [OPTIONS]",
    .description =
        "Codes the symbols as one frame in memory, again and again for half a second in\n"
        "each direction, checks the round trip, and prints the best speeds. Reading files\n"
        "and making tables are not timed. There are 64 streams unless told otherwise.",
    .example = "bidipack bench y.npy --indexes indexes.npy --streams 256 --threads 2 --json",
    .flags = {LATENTS_FLAGS, &FLAG_STREAMS, &FLAG_LAYOUT, &FLAG_INDEX, &FLAG_SPLIT, &FLAG_ENGINE,
              &FLAG_THREADS, &FLAG_JSON},
    .run = bench,
};
