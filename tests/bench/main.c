/* bidipack-bench, the program of `make bench`: prints the tables of
 * docs/performance.md. It is not installed. */
#include <stdlib.h>
#include <string.h>

#include "path.h"
#include "peak.h"
#include "specimen.h"
#include "support/messages.h"
#include "support/names.h"
#include "support/progress.h"

/* Every setting is timed briefly in each of several rounds, so that a busy
 * spell of the machine spoils no figure. */
#define ROUNDS 18
#define SECONDS 0.025

#define HELP                                                                                       \
    "Usage: bidipack-bench NAME" SYMBOLS_SUFFIX "...\n"                                            \
    "Times each engine beside htscodecs' rANS, and measures threads and memory. Each\n"            \
    "case needs a NAME.indexes.npy for the built-in tables, and takes about 30 seconds.\n\n"       \
    "Example:\n  bidipack sample demo --shape 192,68,120 && bidipack-bench demo.symbols.npy\n"

enum group { ENGINES, USES, THREADS };

/* A row of the tables. Those of THREADS are timed on one thread and on two. */
struct setting {
    const char *label;
    enum group group;
    bdp_engine engine;
    bdp_split split;
    enum form form;
    size_t streams, pass_length;
};

#define BLOCKS BDP_SPLIT_BLOCKS
#define INTERLEAVED BDP_SPLIT_INTERLEAVED

static const struct setting SETTINGS[] = {
    {"ref, interleaved", ENGINES, BDP_ENGINE_REF, INTERLEAVED, FORM_NARROW, 64, 0},
    {"portable, interleaved", ENGINES, BDP_ENGINE_PORTABLE, INTERLEAVED, FORM_NARROW, 64, 0},
    {"portable, blocks", ENGINES, BDP_ENGINE_PORTABLE, BLOCKS, FORM_NARROW, 64, 0},
    {"avx2, interleaved", ENGINES, BDP_ENGINE_AVX2, INTERLEAVED, FORM_NARROW, 64, 0},
    {"avx2, blocks", ENGINES, BDP_ENGINE_AVX2, BLOCKS, FORM_NARROW, 64, 0},
    {"avx512, interleaved", ENGINES, BDP_ENGINE_AVX512, INTERLEAVED, FORM_NARROW, 64, 0},
    {"avx512, blocks", ENGINES, BDP_ENGINE_AVX512, BLOCKS, FORM_NARROW, 64, 0},
    {"1 stream", USES, BDP_ENGINE_FAST, INTERLEAVED, FORM_NARROW, 1, 0},
    {"1,001 streams", USES, BDP_ENGINE_FAST, INTERLEAVED, FORM_NARROW, 1001, 0},
    {"int32 symbols and indexes", USES, BDP_ENGINE_FAST, INTERLEAVED, FORM_WIDE, 64, 0},
    {"passes of 192 symbols", USES, BDP_ENGINE_FAST, INTERLEAVED, FORM_NARROW, 64, 192},
    {"64 streams, interleaved", THREADS, BDP_ENGINE_FAST, INTERLEAVED, FORM_LARGE, 64, 0},
    {"64 streams, blocks", THREADS, BDP_ENGINE_FAST, BLOCKS, FORM_LARGE, 64, 0},
    {"1,024 streams, interleaved", THREADS, BDP_ENGINE_FAST, INTERLEAVED, FORM_LARGE, 1024, 0},
    {"1,024 streams, blocks", THREADS, BDP_ENGINE_FAST, BLOCKS, FORM_LARGE, 1024, 0},
};

#define SETTING_COUNT (sizeof SETTINGS / sizeof *SETTINGS)

/* A column of the tables. */
struct result {
    struct specimen specimen;
    struct speeds baseline, alone[SETTING_COUNT], paired[SETTING_COUNT];
    struct path_speeds path;
    struct peaks peaks;
};

static bool runs_here(const struct setting *setting)
{
    return setting->engine == BDP_ENGINE_REF || bdp_path(setting->engine) != NULL;
}

static void time_round(struct result *result, const bdp_tables *tables)
{
    time_baseline(&result->specimen, SECONDS, &result->baseline);
    time_path(&result->specimen, SECONDS, &result->path);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        const struct setting *setting = &SETTINGS[i];
        struct workload workload = workload_of(&result->specimen, setting->form, tables);

        workload.options.engine = setting->engine;
        workload.options.p.split = setting->split;
        workload.options.p.N_s = setting->streams;
        workload.pass_length = setting->pass_length;
        if (runs_here(setting))
            must(time_workload(&workload, SECONDS, &result->alone[i]).status);
        workload.options.threads = 2;
        if (setting->group == THREADS)
            must(time_workload(&workload, SECONDS, &result->paired[i]).status);
    }
}

static void measure_memory(struct result *result, const bdp_tables *tables)
{
    struct workload workload = workload_of(&result->specimen, FORM_LARGE, tables);

    workload.options.p.N_s = 64;
    workload.options.threads = 2;
    result->peaks = measure_peaks(&workload.options, &workload.frame, workload.symbols);
    if (result->peaks.frame == 0)
        fail("%s: its peak memory could not be measured", result->specimen.name);
}

/* ---- Tables, in Markdown ----------------------------------------------- */

/* A row with a cell for each `result`, written by printf(). */
#define PRINT_ROW(label, ...)                                                                      \
    do {                                                                                           \
        printf("| %-26s |", label);                                                                \
        for (const struct result *result = results; result < end; result++) {                      \
            struct message cell;                                                                   \
                                                                                                   \
            say(&cell, __VA_ARGS__);                                                               \
            printf(" %16s |", cell.text);                                                          \
        }                                                                                          \
        putchar('\n');                                                                             \
    } while (false)

static void print_head(const char *title, const struct result *results, const struct result *end)
{
    printf("\n%s\n\n", title);
    PRINT_ROW("", "%s", result->specimen.name);
    PRINT_ROW("--------------------------", "---------------:");
}

static bool all_have_scales(const struct result *results, const struct result *end)
{
    while (results < end && results->specimen.scales != NULL)
        results++;
    return results == end;
}

static void print_speeds(const struct result *results, const struct result *end)
{
    print_head("Millions of symbols a second on one thread, decode / encode", results, end);
    PRINT_ROW("baseline", "%.0f / %.0f", result->baseline.decode, result->baseline.encode);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (!runs_here(&SETTINGS[i]))
            PRINT_ROW(SETTINGS[i].label, "not available");
        else if (SETTINGS[i].group != THREADS)
            PRINT_ROW(SETTINGS[i].label, "%.0f / %.0f", result->alone[i].decode,
                      result->alone[i].encode);
    }
    PRINT_ROW("a file, with indexes", "%.0f / %.0f", result->path.with_indexes.decode,
              result->path.with_indexes.encode);
    if (all_have_scales(results, end)) {
        PRINT_ROW("a file, with scales", "%.0f / %.0f", result->path.with_scales.decode,
                  result->path.with_scales.encode);
        PRINT_ROW("scales to indexes alone", "%.0f", result->path.indexing);
    }
    print_head("As a multiple of the baseline, decode / encode", results, end);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (SETTINGS[i].group == ENGINES && runs_here(&SETTINGS[i]))
            PRINT_ROW(SETTINGS[i].label, "%.2f / %.2f",
                      result->alone[i].decode / result->baseline.decode,
                      result->alone[i].encode / result->baseline.encode);
    }
    print_head("Two threads as a multiple of one, at four times the size, decode / encode", results,
               end);
    for (size_t i = 0; i < SETTING_COUNT; i++) {
        if (SETTINGS[i].group == THREADS)
            PRINT_ROW(SETTINGS[i].label, "%.2f / %.2f",
                      result->paired[i].decode / result->alone[i].decode,
                      result->paired[i].encode / result->alone[i].encode);
    }
}

static void print_sizes(const struct result *results, const struct result *end)
{
    print_head("Bytes of output. The baseline's job is easier: it has one table for all symbols.",
               results, end);
    PRINT_ROW("bidipack", "%zu", result->alone[0].bytes);
    PRINT_ROW("baseline", "%zu (%+.0f%%)", result->baseline.bytes,
              100 * ((double)result->baseline.bytes / (double)result->alone[0].bytes - 1));
    if (!PEAKS_ARE_KNOWN)
        return;
    print_head("Peak MB beyond the caller's arrays, at four times the size on two threads", results,
               end);
    PRINT_ROW("decode / encode", "%.1f / %.1f", (double)result->peaks.decode / 1e6,
              (double)result->peaks.encode / 1e6);
    PRINT_ROW("3 frames + 8 MB", "%.1f", (double)peak_bound(result->peaks.frame) / 1e6);
}

static void compare(char **paths, size_t count)
{
    struct result *results = allocate(count, sizeof *results);
    bdp_tables *tables = NULL;

    must(bdp_tables_new_gaussian(&tables));
    for (size_t i = 0; i < count; i++) {
        results[i].specimen = load_specimen(paths[i]);
        measure_memory(&results[i], tables);
    }
    for (size_t step = 0; step < ROUNDS * count; step++) {
        progress_show("timing", step, ROUNDS * count);
        time_round(&results[step % count], tables);
    }
    progress_clear();
    printf("Layout fr, index rtc. Unless a row says otherwise: 64 interleaved streams, one pass,\n"
           "int16 symbols, uint8 indexes and the fast engine, which here is %s.\n"
           "The baseline is htscodecs' order-0 rANS 4x16 on the same symbols as bytes.\n",
           ENGINE_NAMES[resolve_engine(BDP_ENGINE_FAST)]);
    print_speeds(results, results + count);
    print_sizes(results, results + count);
    for (size_t i = 0; i < count; i++)
        free_specimen(&results[i].specimen);
    bdp_tables_free(tables);
    free(results);
}

static bool names_symbols(const char *path)
{
    const size_t length = strlen(SYMBOLS_SUFFIX);

    return strlen(path) >= length && strcmp(path + strlen(path) - length, SYMBOLS_SUFFIX) == 0;
}

int main(int argc, char **argv)
{
    bool well_called = argc > 1;

    for (int i = 1; i < argc; i++)
        well_called = well_called && names_symbols(argv[i]);
    if (well_called) {
        compare(argv + 1, (size_t)argc - 1);
    } else if (argc == 2 && strcmp(argv[1], "--help") == 0) {
        fputs(HELP, stdout);
    } else if (argc == 2 && strcmp(argv[1], "--version") == 0) {
        printf("bidipack-bench %s\n", bdp_version());
    } else {
        fputs(HELP, stderr);
        return 2;
    }
    check_stdout();
    return EXIT_SUCCESS;
}
