/* bidipack compare */
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "commands.h"
#include "support/messages.h"
#include "support/names.h"
#include "support/number.h"
#include "support/progress.h"
#include "tool/cli/print_json.h"
#include "tool/measure/comparison.h"

#define MAX_COUNTS 64
#define DEFAULT_COUNTS "8,64,512"
#define LABEL_WIDTH 25
#define CELL_WIDTH 9

static const struct flag FLAG_COUNTS = {.name = "--streams",
                                        .value = "LIST",
                                        .help =
                                            "stream counts to try (default " DEFAULT_COUNTS ")"};
static const struct flag FLAG_ONE_LAYOUT = {
    .name = "--layout", .value = "LAYOUT", .help = "only this layout", .choices = LAYOUT_NAMES};
static const struct flag FLAG_ONE_SPLIT = {
    .name = "--split", .value = "SPLIT", .help = "only this split", .choices = SPLIT_NAMES};
static const struct flag FLAG_ONE_INDEX = {
    .name = "--index", .value = "CODE", .help = "only this index", .choices = COMPARED_INDEX_NAMES};

/* The choices that a flag leaves: one, or else all. */
struct choices {
    size_t first, end;
};

struct job {
    bdp_options options;
    size_t counts[MAX_COUNTS], count_total;
    struct choices layouts, splits, indexes;
    struct latents latents;
};

/* The splits and layouts at one stream count. */
struct block {
    struct comparison columns[SPLITS * LAYOUTS];
    size_t count;
};

static struct choices chosen(const struct call *call, const struct flag *flag, size_t all)
{
    const size_t one = (size_t)flag_choice(call, flag, 0);

    return (struct choices){one, flag_given(call, flag) ? one + 1 : all};
}

static void read_counts(const struct call *call, struct job *job)
{
    const char *text =
        flag_given(call, &FLAG_COUNTS) ? flag_text(call, &FLAG_COUNTS) : DEFAULT_COUNTS;

    for (const char *rest = text;; rest++) {
        const size_t length = strcspn(rest, ",");
        struct message word;
        uint64_t count = 0;

        say(&word, "%.*s", (int)length, rest);
        if (job->count_total == MAX_COUNTS || !parse_unsigned(word.text, 1, MAX_COUNT, &count))
            wrong_call(call, "--streams takes up to %d counts from 1 to %d, such as %s, not '%s'",
                       MAX_COUNTS, MAX_COUNT, DEFAULT_COUNTS, text);
        job->counts[job->count_total++] = (size_t)count;
        rest += length;
        if (*rest == '\0')
            return;
    }
}

/* ---- JSON -------------------------------------------------------------- */

static json_t *comparison_json(const struct job *job, const struct comparison *c, json_t *sizes)
{
    json_t *object = json_object();
    json_t *indexes = json_object();

    for (size_t i = job->indexes.first; i < job->indexes.end; i++) {
        const struct index_cost *cost = &c->indexes[i];

        set(indexes, COMPARED_INDEX_NAMES[i],
            json_pack("{sf sf so sf}", "bits_per_entry_point", cost->bits, "index_percent",
                      cost->index_percent, "overhead_percent", real(cost->total_percent),
                      "overhead_bytes", cost->overhead_bytes));
    }
    set(object, "streams", whole(c->p.N_s));
    set(object, "split", json_string(SPLIT_NAMES[c->p.split]));
    set(object, "layout", json_string(LAYOUT_NAMES[c->p.layout]));
    set(object, "entry_points", whole(bdp_segment_count(&c->p)));
    set(object, "payload_bytes", real(c->payload_bytes));
    set(object, "bytes_per_entry_point", real(c->segment_bytes));
    set(object, "largest_stream_ratio", real(c->largest_stream));
    set(object, "largest_segment_ratio", real(c->largest_segment));
    set(object, "termination_bits_per_stream", real(c->termination_bits));
    set(object, "estimate_bits", real(c->estimate_bits));
    set(object, "entropy_bits", real(c->entropy_bits));
    set(object, "indexes", indexes);
    set(object, "segment_sizes", sizes);
    return object;
}

/* ---- Text -------------------------------------------------------------- */

/* A long number gives up its decimals, so that the columns hold. */
static void print_cell(double x, int decimals)
{
    while (decimals > 0 && snprintf(NULL, 0, "%.*f", decimals, x) >= CELL_WIDTH)
        decimals--;
    if (!is_finite(x))
        printf("%*s", CELL_WIDTH, "-");
    else if (snprintf(NULL, 0, "%.0f", x) >= CELL_WIDTH)
        printf("%*.1e", CELL_WIDTH, x);
    else
        printf("%*.*f", CELL_WIDTH, decimals, x);
}

/* Prints a member of each column; `first` points to it in the first of them. */
static void print_row(const struct block *block, const char *label, int decimals,
                      const double *first)
{
    const ptrdiff_t member = (const char *)first - (const char *)block->columns;

    printf("  %-*s", LABEL_WIDTH - 2, label);
    for (size_t i = 0; i < block->count; i++) {
        double x = 0;

        memcpy(&x, (const char *)&block->columns[i] + member, sizeof x);
        print_cell(x, decimals);
    }
    putchar('\n');
}

static void print_heading(const struct block *block)
{
    static const char *const splits[SPLITS] = {"blocks", "interl."};
    const size_t N_s = block->columns[0].p.N_s;
    struct message title;

    say(&title, "== %zu stream%s ==", N_s, plural(N_s));
    printf("\n%-*s", LABEL_WIDTH, title.text);
    for (size_t i = 0; i < block->count; i++)
        printf("%*s", CELL_WIDTH, splits[block->columns[i].p.split]);
    printf("\n%-*s", LABEL_WIDTH, "Sizes");
    for (size_t i = 0; i < block->count; i++)
        printf("%*s", CELL_WIDTH, LAYOUT_NAMES[block->columns[i].p.layout]);
    putchar('\n');
}

static void print_block(const struct job *job, const struct block *block)
{
    const struct comparison *c = block->columns;
    const struct choices indexes = job->indexes;

    print_heading(block);
    print_row(block, "bytes an entry point", 1, &c->segment_bytes);
    print_row(block, "largest stream / mean", 2, &c->largest_stream);
    print_row(block, "largest segment / mean", 2, &c->largest_segment);
    print_row(block, "extra bits a stream", 2, &c->termination_bits);
    puts("Bits an entry point");
    print_row(block, "entropy estimate", 2, &c->entropy_bits);
    print_row(block, "log2(bytes) + 2", 2, &c->estimate_bits);
    for (size_t i = indexes.first; i < indexes.end; i++)
        print_row(block, COMPARED_INDEX_NAMES[i], 2, &c->indexes[i].bits);
    puts("Index overhead W, %");
    for (size_t i = indexes.first; i < indexes.end; i++)
        print_row(block, COMPARED_INDEX_NAMES[i], 4, &c->indexes[i].index_percent);
    puts("Total overhead, %");
    for (size_t i = indexes.first; i < indexes.end; i++)
        print_row(block, COMPARED_INDEX_NAMES[i], 4, &c->indexes[i].total_percent);
}

static void print_title(const struct job *job, const struct block *block)
{
    const struct framing framing = job->latents.framing;

    printf("%s: %zu frame%s of %zu symbol%s and %.0f payload bytes\n", job->latents.name,
           framing.frames, plural(framing.frames), framing.symbols, plural(framing.symbols),
           block->columns[0].payload_bytes);
}

static void print_methods(void)
{
    puts("\nW is the index over the segments; the total is index and termination over the\n"
         "payload. The entropy is eq. 19's, for a log2-normal fit to each frame's sizes.\n"
         "Two indexes are computed, not written, and leave the last size to a container:\n"
         "dcvc takes 32 bits an offset, jpeg-ai a signed Exp-Golomb code of mean - size.");
}

/* ---- The command ------------------------------------------------------- */

/* Appends to the JSON list `rows`, unless that is NULL. */
static struct block measure_block(const struct job *job, size_t N_s, json_t *rows)
{
    bdp_options options = job->options;
    struct block block = {.count = 0};

    for (size_t split = job->splits.first; split < job->splits.end; split++) {
        for (size_t layout = job->layouts.first; layout < job->layouts.end; layout++) {
            struct comparison *column = &block.columns[block.count++];
            json_t *sizes = rows != NULL ? json_array() : NULL;

            options.p =
                (struct parameters){N_s, (bdp_layout)layout, BDP_INDEX_RTC, (bdp_split)split};
            *column = compare_indexes(&options, &job->latents, sizes);
            if (rows != NULL)
                append(rows, comparison_json(job, column, sizes));
        }
    }
    progress_clear();
    return block;
}

static void compare_as_text(const struct job *job)
{
    for (size_t i = 0; i < job->count_total; i++) {
        const struct block block = measure_block(job, job->counts[i], NULL);

        if (i == 0)
            print_title(job, &block);
        print_block(job, &block);
        check_stdout();
    }
    print_methods();
}

static void compare_as_json(const struct job *job)
{
    json_t *report = json_object();
    json_t *rows = json_array();

    set(report, "frames", whole(job->latents.framing.frames));
    set(report, "frame_symbols", whole(job->latents.framing.symbols));
    set(report, "rows", rows);
    for (size_t i = 0; i < job->count_total; i++)
        measure_block(job, job->counts[i], rows);
    print_rows(report);
}

static int compare(const struct call *call)
{
    struct job job = {.options = options_from(call),
                      .layouts = chosen(call, &FLAG_ONE_LAYOUT, LAYOUTS),
                      .splits = chosen(call, &FLAG_ONE_SPLIT, SPLITS),
                      .indexes = chosen(call, &FLAG_ONE_INDEX, COMPARED_INDEXES)};

    read_counts(call, &job);
    job.latents = load_latents(call);
    if (job.latents.count == 0)
        fail("%s: it holds no symbols, so there is nothing to compare", job.latents.name);
    if (flag_given(call, &FLAG_JSON))
        compare_as_json(&job);
    else
        compare_as_text(&job);
    free_latents(&job.latents);
    return EXIT_SUCCESS;
}

const struct command COMPARE_COMMAND = {
    .name = "compare",
    .summary = "measure the overhead of each layout, index and split on your latents",
    .operand = "SYMBOLS",
    .synopsis = "[--scales FILE | --indexes FILE] [OPTIONS]",
    .description = "Gives the paper's Table I for your own latents, by really coding them in each\n"
                   "way. It reads what 'encode' reads, and writes no file. Beside the four index\n"
                   "codes stand the computed costs of the indexes of DCVC and JPEG AI.",
    .example = "bidipack compare y.npy --scales scales.npy --streams 16,64,256 --index rtc",
    .flags = {&FLAG_COUNTS, &FLAG_ONE_LAYOUT, &FLAG_ONE_SPLIT, &FLAG_ONE_INDEX, &FLAG_JSON,
              LATENTS_FLAGS, &FLAG_FRAMES, &FLAG_ENGINE, &FLAG_THREADS},
    .run = compare,
};
