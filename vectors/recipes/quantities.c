#include "quantities.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "vectors/forge/forge.h"
#include "vectors/limits/parts.h"

#define LEAST_CAP (1 << 20) /* [LIM-3] */

/* A vector that is not invalid, with its request's and its reply's keys in one object. */
struct view {
    uint64_t *largest;
    const json_t *both;
    struct bytes code;
};

static void free_rows(struct rows rows)
{
    free(rows.at);
    free(rows.entries);
}

static void measure_sizes(const struct view *view)
{
    const json_t *sizes = json_object_get(view->both, "sizes");
    const size_t count = json_array_size(sizes);
    const bool tree = json_object_get(view->both, "bound") != NULL;
    const json_t *used = json_object_get(view->both, "used");
    uint64_t total = 0;

    for (size_t i = 0; i < count; i++) {
        note(view->largest, tree ? TREE_SIZE : INDEX_SIZE, (uint64_t)item(sizes, i));
        total += (uint64_t)item(sizes, i);
    }
    note(view->largest, tree ? TREE_SIZES : INDEX_SIZES, count);
    if (tree) {
        note(view->largest, TREE_PADDING, (UINT64_C(1) << bdp_bit_length(count - 1)) - count);
        note(view->largest, TREE_BITS,
             used ? (uint64_t)json_integer_value(used) : strlen(text_at(view->both, "bits")));
    } else {
        note(view->largest, INDEX_TOTAL, total);
        note(view->largest, INDEX_BITS,
             8 * (used ? (uint64_t)json_integer_value(used) : view->code.size));
    }
}

static void measure_frame(uint64_t *largest, const struct parameters *p, struct bytes code,
                          const struct rows *rows, const struct stretch *passes, size_t count)
{
    const struct index_parts index = index_parts(code, p->index, bdp_segment_count(p));

    note(largest, STREAM_COUNT, p->N_s);
    note(largest, SEGMENT_COUNT, bdp_segment_count(p));
    note(largest, INDEX_BITS, 8 * index.size);
    note(largest, SEGMENT_BYTES, index.largest);
    note(largest, ENTRY_POINT, index.last_start);
    note(largest, FRAME_BYTES, index.size + index.total);
    note(largest, PASS_COUNT, count);
    for (size_t i = 0; i < count; i++) {
        note(largest, BLOCKS_PASS + p->split, passes[i].n);
        note(largest, BLOCKS_PRODUCT + p->split, (uint64_t)passes[i].n * p->N_s);
        note(largest, WIDE_ROWS, p->N_s > 16 ? passes[i].n / p->N_s : 0);
    }
    measure_streams(largest, p, rows, passes, count);
}

static void measure_passes(const struct view *view)
{
    const struct parameters p = parameters_of(view->both);
    const size_t count = length_at(view->both, "passes");
    const struct rows rows =
        measure_tables(view->largest, json_object_get(view->both, "tables"), (struct bytes){0});
    struct stretch *passes = allocate(count, sizeof *passes);

    for (size_t i = 0; i < count; i++) {
        const json_t *pass = json_array_get(json_object_get(view->both, "passes"), i);
        const json_t *decoded = json_array_get(json_object_get(view->both, "symbols"), i);

        passes[i] =
            (struct stretch){decoded != NULL ? decoded : json_object_get(pass, "symbols"),
                             json_object_get(pass, "indexes"), 0, length_at(pass, "indexes")};
    }
    measure_frame(view->largest, &p, view->code, &rows, passes, count);
    free(passes);
    free_rows(rows);
}

/* Its stream is kept apart from those of frames. */
static void measure_mixed(const struct view *view)
{
    uint64_t own[QUANTITY_COUNT] = {0};
    const struct rows rows =
        measure_tables(own, json_object_get(view->both, "tables"), (struct bytes){0});
    const struct stretch pass = {json_object_get(view->both, "symbols"),
                                 json_object_get(view->both, "indexes"), 0,
                                 length_at(view->both, "indexes")};

    measure_streams(own, &(struct parameters){.N_s = 1}, &rows, &pass, 1);
    note(view->largest, MIXED_SYMBOLS, pass.n);
    note(view->largest, MIXED_BYTES, view->code.size);
    note(view->largest, MIXED_CARRY, own[FORWARD_CARRY]);
    free_rows(rows);
}

static void measure_file(const struct view *view)
{
    const struct file_parts parts = file_parts(view->code);
    json_t *built_in = parts.stored ? NULL : gaussian_tables();
    const struct rows rows = measure_tables(view->largest, built_in, parts.tables);
    const size_t n = parts.frame_count > 0 ? (size_t)parts.elements / parts.frame_count : 0;

    note(view->largest, FILE_BYTES, view->code.size);
    note(view->largest, HEADER_BYTES, parts.header);
    note(view->largest, AXIS_COUNT, parts.rank);
    note(view->largest, AXIS_LENGTH, parts.axis);
    note(view->largest, FRAME_COUNT, parts.frame_count);
    note(view->largest, ELEMENT_COUNT, parts.elements);
    for (size_t f = 0; f < parts.frame_count; f++) {
        const struct stretch pass = {json_object_get(view->both, "symbols"),
                                     json_object_get(view->both, "indexes"), f * n, n};
        struct parameters p = parts.p;

        p.N_s = (size_t)parts.frames[f].N_s;
        note(view->largest, BLOCK_BYTES, parts.frames[f].block);
        note(view->largest, FRAME_START, pass.from);
        note(view->largest, SIDE_INDEXES, pass.indexes != NULL ? n : 0);
        measure_frame(view->largest, &p, parts.frames[f].bytes, &rows, &pass, 1);
    }
    free(parts.frames);
    free_rows(rows);
    json_decref(built_in);
}

static void measure_parts(const struct view *view, const char *op)
{
    const json_t *both = view->both;

    note(view->largest, BOUND, (uint64_t)integer_at(both, "u"));
    note(view->largest, RAW_BITS, strlen(text_at(both, "raw")));
    note(view->largest, SCALE_COUNT, length_at(both, "scales"));
    note(view->largest, FORWARD_BODY,
         strlen(text_at(json_object_get(both, "forward"), "body")) / 2);
    note(view->largest, BACKWARD_BODY,
         strlen(text_at(json_object_get(both, "backward"), "body")) / 2);
    if (has_word("rtc.encode rtc.decode index.encode index.decode", op))
        measure_sizes(view);
    else if (has_word("frame.encode frame.decode", op))
        measure_passes(view);
    else if (has_word("mixed.encode mixed.decode", op))
        measure_mixed(view);
    else if (has_word("file.encode file.decode", op))
        measure_file(view);
}

static void measure_exchange(uint64_t *own, const json_t *request, const json_t *reply)
{
    if (json_object_get(reply, "error") != NULL) {
        note(own, FAULT_STREAM, (uint64_t)integer_at(reply, "stream"));
        note(own, FAULT_POSITION, (uint64_t)integer_at(reply, "position"));
        note(own, FAULT_OFFSET, (uint64_t)integer_at(reply, "offset"));
        return;
    }

    json_t *both = json_copy((json_t *)request);

    json_object_update(both, (json_t *)reply);

    const struct buffer hex = bytes_at(both, "hex");

    measure_parts(&(struct view){own, both, {hex.data, hex.size}}, text_at(request, "op"));
    free(hex.data);
    json_decref(both);
}

void measure_vector(struct quantities *largest, const json_t *request, const json_t *reply)
{
    uint64_t own[QUANTITY_COUNT] = {0};

    measure_exchange(own, request, reply);

    const enum side side = is_decoding(text_at(request, "op")) ? DECODING : ENCODING;
    const bool carried = is_op(request, "file.decode") ||
                         (is_op(request, "frame.decode") && length_at(request, "passes") == 1);
    const bool small = own[ELEMENT_COUNT] <= LEAST_CAP && own[BLOCKS_PASS] <= LEAST_CAP &&
                       own[INTERLEAVED_PASS] <= LEAST_CAP;

    for (enum quantity i = 0; i < QUANTITY_COUNT; i++) {
        note(largest->of[side], i, own[i]);
        note(largest->of[IN_A_FILE], i, carried && small ? own[i] : 0);
    }
}

static void write_number(FILE *file, uint64_t n)
{
    if (n >= 1000)
        write_number(file, n / 1000);
    fprintf(file, n >= 1000 ? ",%03u" : "%u", (unsigned)(n % 1000));
}

#define AS_ROW(name, clause, what) {what, clause},

void write_quantities(FILE *file, const struct quantities *largest)
{
    static const char *const ROWS[][2] = {QUANTITIES(AS_ROW)};

    fputs("# How far the vectors go\n\n"
          "These are the counts, lengths, positions, offsets and runs that an implementation must "
          "hold, with the\nlargest value of each in the [golden set](vectors.md). `make golden` "
          "measures them from the vectors'\nrequests and replies, and writes this page. Invalid "
          "vectors count only in the last three rows, where\nthe reference says where it found "
          "the fault. The rows on streams and frames include those in files.\n\n"
          "The last column is what reaches every decoder of files, even one with the lowest output "
          "cap\n([LIM-3](../spec/11-limits.md)): files, and frames of one pass, of at most 2^20 "
          "symbols.\n\n"
          "| quantity | clause | in encoding | in decoding | in a file |\n|---|---|--:|--:|--:|\n",
          file);
    for (size_t i = 0; i < QUANTITY_COUNT; i++) {
        fprintf(file, "| %s | %s |", ROWS[i][0], ROWS[i][1]);
        for (size_t side = 0; side < SIDE_COUNT; side++) {
            fputc(' ', file);
            if (largest->of[side][i] > 0)
                write_number(file, largest->of[side][i]);
            fputs(largest->of[side][i] > 0 ? " |" : "|", file);
        }
        fputc('\n', file);
    }
}
