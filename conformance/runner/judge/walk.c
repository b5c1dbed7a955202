#include "walk.h"

#include <stdlib.h>
#include <string.h>

#include "replay.h"

const struct trait_name TRAITS[TRAIT_COUNT] = {
    [ESCAPE] = {"AC-7", "an escape"},
    [NEGATIVE_ESCAPE] = {"AC-7", "an escape of a negative value"},
    [LONG_ESCAPE] = {"AC-7", "an escape with z + 1 of over 16 bits"},
    [LONGER_ESCAPE] = {"AC-7", "an escape with z + 1 of over 31 bits"},
    [LONGEST_ESCAPE] = {"AC-7", "an escape of -2^31, whose z + 1 has 33 bits"},
    [NEAR_EDGE] = {"AC-5", "a code near the edge of its slot"},
    [ON_EDGE] = {"AC-5", "a code on the edge of its slot"},
    [CARRY] = {"AC-3", "a carry"},
    [ENCODED] = {"AC-2", "a symbol to encode"},
    [DECODED] = {"AC-5", "a symbol to decode"},
    [PAIR] = {"FRAME-2", "a pair of streams"},
    [REVERSED_PAIR] = {"TERM-5", "a pair of streams in fr"},
    [LONE_LAST] = {"FRAME-3", "a last stream that has no partner"},
    [BLOCKS] = {"FRAME-5", "a pass in blocks"},
    [UNEVEN_BLOCKS] = {"FRAME-5", "a pass in unequal blocks"},
    [INTERLEAVED] = {"FRAME-5", "an interleaved pass"},
    [RAGGED_ROW] = {"FRAME-5", "an interleaved pass that ends inside a row"},
    [LATER_PASS] = {"FRAME-5", "a second pass over several streams"},
};

struct walker {
    struct call call;
    struct walk walk;
    size_t capacity;
    bool decoding;
};

static uint32_t trait_if(bool holds, enum trait trait)
{
    return (uint32_t)holds << trait;
}

/* Of the value x, which a decoder in state `d` is about to find. */
static uint32_t symbol_traits(const struct walker *w, const struct decoder *d,
                              const struct table *table, int32_t x)
{
    const size_t s = bdp_slot_of(table, x);
    const bool escaped = s == bdp_escape_slot(table);
    const int64_t z = x >= 0 ? 2 * (int64_t)x : -2 * (int64_t)x - 1;
    const uint64_t from = (uint64_t)d->range * table->cdf[s] >> 16;
    const uint64_t to = (uint64_t)d->range * table->cdf[s + 1] >> 16;

    /* Only an edge with a slot beyond it can be missed. */
    const uint64_t below = from > 0 ? d->code - from : UINT32_MAX;
    const uint64_t above = to < d->range ? to - 1 - d->code : UINT32_MAX;
    const uint64_t margin = below < above ? below : above;

    return trait_if(escaped, ESCAPE) | trait_if(escaped && x < 0, NEGATIVE_ESCAPE) |
           trait_if(escaped && z >= UINT16_MAX, LONG_ESCAPE) |
           trait_if(escaped && z >= INT32_MAX, LONGER_ESCAPE) |
           trait_if(escaped && z == UINT32_MAX, LONGEST_ESCAPE) |
           trait_if(w->decoding && margin <= UINT16_MAX, NEAR_EDGE) |
           trait_if(w->decoding && margin == 0, ON_EDGE) |
           trait_if(!w->decoding && bdp_decoder_low(d) + from > UINT32_MAX, CARRY) |
           trait_if(true, w->decoding ? DECODED : ENCODED);
}

static void take_step(struct walker *w, struct decoder *d, const bdp_tables *tables,
                      struct step step)
{
    const struct decoder before = *d;
    int32_t x = 0;

    step.value = INT64_MAX;
    if (passes(&w->call, step.table < tables->count
                             ? bdp_get_value(d, &tables->rows[step.table], &x)
                             : BDP_ERR_TABLE_INDEX)) {
        step.value = x;
        step.traits = symbol_traits(w, &before, &tables->rows[step.table], x);
    }
    if (w->walk.count == w->capacity) {
        w->capacity = 2 * w->capacity + 64;
        w->walk.steps = needed(realloc(w->walk.steps, w->capacity * sizeof step));
    }
    w->walk.steps[w->walk.count++] = step;
    w->walk.traits |= step.traits;
}

/* Without `indexes`, every symbol has table 0. */
static void walk_pass(struct walker *w, struct frame_decoder *f, const bdp_tables *tables,
                      const uint32_t *indexes, size_t n)
{
    const bool blocks = f->p.split == BDP_SPLIT_BLOCKS;

    if (f->p.N_s > 1 && n > 0)
        w->walk.traits |= trait_if(true, blocks ? BLOCKS : INTERLEAVED) |
                          trait_if(n % f->p.N_s != 0, blocks ? UNEVEN_BLOCKS : RAGGED_ROW);
    for (size_t i = 0; i < n && !w->call.refused; i++) {
        const size_t k = bdp_stream_of(&f->p, i, n);

        take_step(w, &f->streams[k], tables,
                  (struct step){.stream = (uint32_t)k, .table = indexes != NULL ? indexes[i] : 0});
    }
}

static struct frame_decoder open_frame(struct walker *w, struct parameters p, struct bytes frame)
{
    struct call *call = &w->call;
    struct frame_decoder f = {.p = p};
    const bool pairs = p.layout != BDP_LAYOUT_UNI && p.N_s > 1;

    w->walk.traits |= trait_if(pairs, PAIR) |
                      trait_if(pairs && p.layout == BDP_LAYOUT_FR, REVERSED_PAIR) |
                      trait_if(p.layout != BDP_LAYOUT_UNI && p.N_s % 2 == 1, LONE_LAST);
    f.streams = scratch(call, p.N_s, sizeof *f.streams);
    f.b = scratch(call, p.N_s, sizeof *f.b);
    f.h = scratch(call, p.N_s + 1, sizeof *f.h);
    if (passes(call, bdp_check_parameters(&p)))
        passes(call, bdp_open_frame(&f, frame, &call->where));
    return f;
}

static void walk_frame(struct walker *w, struct bytes frame)
{
    const size_t pass_count = get_frame(&w->call);
    struct frame_decoder f = open_frame(w, w->call.options.p, frame);

    for (size_t i = 0; i < pass_count && !w->call.refused; i++) {
        size_t n = 0;
        const uint32_t *indexes =
            get_u32s(&w->call, (struct holder){"passes", i}, "indexes", "TAB-5", &n);

        w->walk.traits |= trait_if(f.p.N_s > 1 && n > 0 && w->walk.count > 0, LATER_PASS);
        walk_pass(w, &f, w->call.tables, indexes, n);
    }
}

static void walk_mixed(struct walker *w, struct bytes segment)
{
    struct decoder d;
    struct frame_decoder f = {.p = {.N_s = 1}, .streams = &d};
    size_t n = 0;
    const uint32_t *indexes = get_u32s(&w->call, TOP, "indexes", "TAB-5", &n);

    get_tables(&w->call);
    if (passes(&w->call, bdp_start_decoder(&d, (struct source){segment, FORWARD})))
        walk_pass(w, &f, w->call.tables, indexes, n);
}

/* `elements` is what the file must hold. */
static void walk_file(struct walker *w, struct bytes file, size_t elements)
{
    bdp_reader *reader = open_file(&w->call, file);
    size_t count = elements;
    const uint32_t *indexes =
        has_key(&w->call, "indexes") ? get_u32s(&w->call, TOP, "indexes", "TAB-5", &count) : NULL;

    if (reader == NULL)
        return;

    const size_t n = (size_t)reader->header.frame_symbols;
    const bdp_tables *tables = bdp_reader_tables(reader);

    if (tables == NULL && passes(&w->call, bdp_tables_new_gaussian(&w->call.tables)))
        tables = w->call.tables;
    expect_length(&w->call, "indexes", count, reader->header.frames * n);
    for (size_t i = 0; i < reader->header.frames && !w->call.refused; i++) {
        struct parameters p = reader->options.p;

        p.N_s = reader->frames[i].N_s;

        struct frame_decoder f = open_frame(w, p, reader->frames[i].bytes);

        walk_pass(w, &f, tables, indexes != NULL ? indexes + i * n : NULL, n);
    }
    bdp_reader_free(reader);
}

bool has_symbols(const char *op)
{
    return has_word("frame.encode mixed.encode file.encode",
                    is_decoding(op) ? find_operation(op)->undoes : op);
}

struct walk walk_code(const struct trial *trial, const json_t *holder)
{
    struct walker w = {REFERENCE_CALL(trial->request), .decoding = is_decoding(trial->op)};
    const struct bytes code = hex_in(&w.call, holder);

    if (has_word("frame.encode frame.decode", trial->op))
        walk_frame(&w, code);
    else if (has_word("mixed.encode mixed.decode", trial->op))
        walk_mixed(&w, code);
    else
        walk_file(&w, code, length_at(w.decoding ? trial->expected : trial->request, "symbols"));
    close_call(&w.call);
    return w.walk;
}

struct walk walk_vector(const struct trial *trial)
{
    return walk_code(trial, is_decoding(trial->op) ? trial->request : trial->expected);
}
