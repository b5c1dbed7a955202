#include "symbols.h"

#include <inttypes.h>
#include <stdlib.h>

#include "fitted_table.h"
#include "support/messages.h"

static void load_symbols(const struct call *call, struct latents *latents)
{
    struct array array =
        load_array(call, call->operand, &FLAG_DTYPE, (struct reading){.whole = true});
    struct message message;

    array.shape = flag_shape(call, &FLAG_SHAPE, array.shape);
    if (shape_count(&array.shape) != array.count)
        fail("%s: it holds %zu value%s, and the shape %s needs %" PRIu64, latents->name,
             array.count, plural(array.count), shape_text(&array.shape).text,
             shape_count(&array.shape));

    latents->element = array.type;
    latents->shape = array.shape;
    latents->count = array.count;
    latents->symbols = array_integers(&array, &message);
    if (latents->symbols == NULL)
        fail("%s: %s", latents->name, message.text);
    free(array.data);
}

struct latents load_latents(const struct call *call)
{
    const bool has_side = flag_given(call, &FLAG_SCALES) || flag_given(call, &FLAG_INDEXES);
    struct latents latents = {.name = input_name(call->operand)};

    check_input_flags(call);
    load_symbols(call, &latents);
    latents.tables = load_tables(call);
    latents.built_in = latents.tables == NULL && has_side;
    if (latents.built_in)
        must(bdp_tables_new_gaussian(&latents.tables));
    else if (latents.tables == NULL)
        latents.tables = fit_table(latents.symbols, latents.count);

    const size_t table_count = bdp_tables_count(latents.tables);

    if (table_count == 0 && latents.count > 0)
        fail("%s: it holds no tables", input_name(flag_text(call, &FLAG_TABLES)));
    if (table_count > 1 && !has_side)
        fail("%s: it holds %zu tables; give --indexes to say which each symbol uses",
             input_name(flag_text(call, &FLAG_TABLES)), table_count);
    latents.side = load_side(call, &latents.shape, table_count);
    return latents;
}

void free_latents(struct latents *latents)
{
    free(latents->symbols);
    free(latents->side.indexes);
    bdp_tables_free(latents->tables);
}

struct framing divide_into_frames(const struct call *call, const struct latents *latents)
{
    if (!flag_given(call, &FLAG_FRAMES))
        return (struct framing){1, latents->count};
    if (latents->shape.rank == 0)
        fail("%s: it is a single value, with no first axis for --frames", latents->name);

    /* A few bytes of input could otherwise ask for terabytes of empty frames. */
    if (latents->shape.axes[0] > options_from(call).max_symbols / 64 && latents->count == 0)
        fail("%s: the shape %s has too many empty frames", latents->name,
             shape_text(&latents->shape).text);

    const size_t frames = (size_t)latents->shape.axes[0];

    return (struct framing){frames, frames > 0 ? latents->count / frames : 0};
}

void refuse_latents(const struct latents *latents, size_t first, const bdp_error *error)
{
    if (error->status != BDP_ERR_NO_ESCAPE)
        fail("%s: %s", latents->name, error_text(error).text);

    const size_t i = first + (size_t)error->position;

    fail("%s: the value %" PRId32 " at %s has no slot in table %" PRId64
         ", whose escape is empty [%s]",
         latents->name, latents->symbols[i], position_text(&latents->shape, i).text, error->table,
         bdp_status_clause(error->status));
}
