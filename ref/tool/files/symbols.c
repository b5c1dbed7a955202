#include "symbols.h"

#include <inttypes.h>
#include <stdlib.h>

#include "support/progress.h"
#include "support/relay.h"

#define SYMBOLS_A_BYTE 2048 /* of a compressed file; deflate reaches half of it */

/* What a frame and each of its streams cost, in symbols' worth of work. */
#define FRAME_COST 8192
#define STREAM_COST 128

static void open_symbols(const struct call *call, struct latents *latents)
{
    const struct shape none = {1, {0}};
    const struct shape given = flag_shape(call, &FLAG_SHAPE, none);
    const struct reading reading = {
        .whole = true,
        .raw_count = shape_count(&given),
        .if_fraction = "round the symbols first, with numpy.rint() or torch.round()"};

    latents->input = open_input(call, call->operand, &FLAG_DTYPE, reading);

    struct stored *array = &latents->input->array;

    array->shape = flag_shape(call, &FLAG_SHAPE, array->shape);
    if (shape_count(&array->shape) != array->count)
        fail("%s: it holds %" PRIu64 " value%s, and the shape %s needs %" PRIu64, latents->name,
             array->count, plural(array->count), shape_text(&array->shape).text,
             shape_count(&array->shape));
    latents->element = array->dtype.type;
    latents->shape = array->shape;
    latents->count = array->count;

    /* Whoever fills two pipes may finish this one before opening the other. */
    if (has_piped_input(call))
        hold_input(latents->input);
}

/* A few bytes of input, empty or compressed, could otherwise ask for hours of work. */
static void check_claims(const struct call *call, const struct latents *latents, uint64_t frames,
                         bool whole)
{
    const bdp_options options = options_from(call);
    const uint64_t bytes = latents->count > 0 ? latents->input->file.size : 0;
    const uint64_t budget = options.max_symbols > (uint64_t)DEFAULT_OUTPUT_CAP
                                ? options.max_symbols
                                : (uint64_t)DEFAULT_OUTPUT_CAP;
    const bool by_frame = !whole && frames > 0 && !flag_given(call, &FLAG_MAX_SYMBOLS) &&
                          latents->count / SYMBOLS_A_BYTE <= bytes;
    struct message message;

    if (!is_within_cap(by_frame ? latents->count / frames : latents->count,
                       &latents->input->array.reading, &message))
        fail("%s: %s%s", latents->name, message.text,
             frames == 1 && !flag_given(call, &FLAG_MAX_SYMBOLS)
                 ? ", or give --frames if the first axis counts frames"
                 : "");
    if (frames > bytes && frames > budget / (FRAME_COST + STREAM_COST * options.p.N_s))
        fail("%s: the shape %s has too many %s; if it is meant, raise --max-symbols", latents->name,
             shape_text(&latents->shape).text,
             latents->count == 0 ? "empty frames" : "frames for so small a file");
}

static struct framing divide_into_frames(const struct call *call, const struct latents *latents,
                                         bool whole)
{
    const bool sequence = flag_given(call, &FLAG_FRAMES);

    if (sequence && latents->shape.rank == 0)
        fail("%s: it is a single value, with no first axis for --frames", latents->name);

    const uint64_t frames = sequence ? latents->shape.axes[0] : 1;
    const uint64_t symbols = frames > 0 ? latents->count / frames : 0;

    check_claims(call, latents, frames, whole);
    if ((size_t)frames != frames || (size_t)symbols != symbols)
        must(BDP_ERR_MEMORY);
    return (struct framing){(size_t)frames, (size_t)symbols};
}

void read_symbols(const struct latents *latents, uint64_t first, size_t count, bdp_type type,
                  void *to)
{
    struct stored *array = &latents->input->array;
    struct message message;

    if (comes_in_order(array))
        await_turn(TURN_SYMBOLS);
    if (!read_integers(array, first, count, type, to, &message))
        FAIL_IN_TURN("%s: %s", latents->name, message.text);
    if (comes_in_order(array))
        pass_turn(TURN_SYMBOLS);
}

static bdp_tables *fit_table(const struct latents *latents)
{
    const bdp_type type = integer_type(latents->element);
    const size_t most = PIECE_BYTES / type_size(type);
    void *piece = allocate(most, type_size(type));
    bdp_histogram *histogram = NULL;
    bdp_tables *tables = NULL;

    hold_input(latents->input);
    must(bdp_histogram_new(&histogram));
    for (uint64_t first = 0; first < latents->count; first += most) {
        const size_t count =
            latents->count - first < most ? (size_t)(latents->count - first) : most;

        progress_show("fitting a table", first, latents->count);
        read_symbols(latents, first, count, type, piece);
        must(bdp_histogram_add(histogram, piece, type, count));
    }
    must(bdp_tables_new(&tables));
    must(bdp_tables_add_histogram(tables, histogram));
    bdp_histogram_free(histogram);
    free(piece);
    return tables;
}

static struct latents open_for(const struct call *call, bool whole)
{
    struct latents latents = {.name = input_name(call->operand)};

    check_input_flags(call);
    open_symbols(call, &latents);
    latents.framing = divide_into_frames(call, &latents, whole);
    latents.tables = load_tables(call);
    if (latents.tables == NULL && !has_side(call))
        latents.tables = fit_table(&latents);

    const size_t table_count = latents.tables != NULL ? latents.tables->count : GAUSSIAN_TABLES;

    if (table_count == 0 && latents.count > 0)
        fail("%s: it holds no tables", input_name(flag_text(call, &FLAG_TABLES)));
    if (table_count > 1 && !has_side(call))
        fail("%s: it holds %zu tables; give --indexes to say which each symbol uses",
             input_name(flag_text(call, &FLAG_TABLES)), table_count);
    latents.side = open_side(call, &latents.shape, whole ? 1 : latents.framing.frames, table_count);
    return latents;
}

struct latents open_latents(const struct call *call)
{
    return open_for(call, false);
}

struct latents load_latents(const struct call *call)
{
    struct latents latents = open_for(call, true);

    if (latents.tables == NULL)
        must(bdp_tables_new_gaussian(&latents.tables));
    latents.symbols = allocate(latents.count, sizeof *latents.symbols);
    read_symbols(&latents, 0, (size_t)latents.count, BDP_INT32, latents.symbols);
    read_side(&latents.side, 0, &latents.indexes);
    return latents;
}

void free_latents(struct latents *latents)
{
    free(latents->symbols);
    free_side_room(&latents->indexes);
    close_input(latents->side.input);
    close_input(latents->input);
    bdp_tables_free(latents->tables);
}

struct pass pass_of(const struct latents *latents, size_t first, size_t count)
{
    const uint8_t *indexes = latents->indexes.indexes;
    const bdp_type type = latents->side.type;

    return (struct pass){.tables = latents->tables,
                         .indexes = indexes != NULL ? indexes + first * type_size(type) : NULL,
                         .index_type = type,
                         .symbol_type = BDP_INT32,
                         .count = count};
}

void refuse_latents(const struct latents *latents, uint64_t first, const struct pass *pass,
                    const void *symbols, const bdp_error *error)
{
    if (error->status != BDP_ERR_NO_ESCAPE)
        fail("%s: %s", latents->name, error_text(error).text);
    fail("%s: the value %" PRId32 " at %s has no slot in table %" PRId64
         ", whose escape is empty [%s]",
         latents->name, bdp_symbol_at(pass, symbols, (size_t)error->position),
         position_text(&latents->shape, first + (uint64_t)error->position).text, error->table,
         bdp_status_clause(error->status));
}
