/* bidipack sample */
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "support/messages.h"
#include "tool/files/outputs.h"
#include "tool/measure/synthetic.h"

#define FILES 3

static const struct flag FLAG_SAMPLE_SHAPE = {
    .name = "--shape", .value = "C,H,W", .help = "channels, rows and columns (default 96,32,48)"};
static const struct flag FLAG_SEED = {
    .name = "--seed", .value = "N", .help = "another seed gives other latents (default 1)"};
static const struct flag FLAG_RATE = {.name = "--rate",
                                      .value = "RATE",
                                      .help = "about 0.1, 0.5 or 2 bits a symbol (default mid)",
                                      .choices = RATE_NAMES};

static char *make_path(const char *prefix, const char *part)
{
    const size_t size = strlen(prefix) + strlen(part) + sizeof "..npy";
    char *path = allocate(size, 1);

    snprintf(path, size, "%s.%s.npy", prefix, part);
    return path;
}

static int sample(const struct call *call)
{
    static const char *const parts[FILES] = {"symbols", "scales", "indexes"};
    static const bdp_type types[FILES] = {BDP_INT16, BDP_FLOAT32, BDP_UINT8};
    const struct shape shape =
        flag_shape(call, &FLAG_SAMPLE_SHAPE, (struct shape){3, {96, 32, 48}});
    const enum rate rate = (enum rate)flag_choice(call, &FLAG_RATE, RATE_MID);
    const uint64_t seed = flag_unsigned(call, &FLAG_SEED, 0, UINT64_MAX, 1);
    struct synthetic latents = make_synthetic(&shape, rate, seed);
    const void *const elements[FILES] = {latents.symbols, latents.scales, latents.indexes};
    struct saving savings[FILES];
    char *paths[FILES];

    for (size_t i = 0; i < FILES; i++) {
        paths[i] = make_path(call->operand, parts[i]);
        savings[i] = start_saving(paths[i]);
        save_npy_header(&savings[i], types[i], &shape);
        save_elements(&savings[i], types[i], elements[i], latents.count);
    }
    finish_saving(savings, FILES);
    for (size_t i = 0; i < FILES; i++)
        free(paths[i]);
    free_synthetic(&latents);
    return EXIT_SUCCESS;
}

const struct command SAMPLE_COMMAND = {
    .name = "sample",
    .summary = "make up latents to try the other commands on",
    .operand = "PREFIX",
    .synopsis = "[OPTIONS]",
    .description = "Writes PREFIX.symbols.npy (int16), PREFIX.scales.npy (float32) and\n"
                   "PREFIX.indexes.npy (uint8): random, but like a neural image codec's latents.\n"
                   "A 1080p picture has about 192,68,120 of them, and a 4K one 192,135,240.",
    .example = "bidipack sample demo --shape 192,68,120 --rate high",
    .flags = {&FLAG_SAMPLE_SHAPE, &FLAG_RATE, &FLAG_SEED},
    .run = sample,
};
