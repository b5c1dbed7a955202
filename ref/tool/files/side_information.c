#include "side_information.h"

#include <stdlib.h>

#include "arrays/convert.h"
#include "support/relay.h"

bool has_side(const struct call *call)
{
    return flag_given(call, &FLAG_SCALES) || flag_given(call, &FLAG_INDEXES);
}

struct side open_side(const struct call *call, const struct shape *symbols, uint64_t frames,
                      size_t table_count)
{
    struct side side = {.scales = flag_given(call, &FLAG_SCALES),
                        .table_count = table_count,
                        .type = table_count <= UINT8_MAX + 1 ? BDP_UINT8 : BDP_UINT32};
    const struct reading reading = {.whole = !side.scales,
                                    .if_fraction = "if these are scales, give them with --scales",
                                    .most_useful = shape_count(symbols)};
    struct message message;

    if (!has_side(call))
        return side;
    side.input = open_input(call, flag_text(call, side.scales ? &FLAG_SCALES : &FLAG_INDEXES),
                            &FLAG_SIDE_DTYPE, reading);
    if (!plan_broadcast(&side.input->array.shape, symbols, &side.plan, &message))
        fail("%s: %s", side.input->name, message.text);
    if (message.text[0] != '\0')
        remark("%s: note: %s", side.input->name, message.text);
    if (side.scales && table_count != GAUSSIAN_TABLES)
        fail("%s: scales choose among 64 tables, at CompressAI's scales, but there %s %zu here; "
             "give --indexes",
             side.input->name, table_count == 1 ? "is" : "are", table_count);
    if (shape_count(symbols) == 0)
        return side;

    side.step = slice_broadcast(&side.plan, frames);
    side.frame_symbols = (size_t)shape_count(&side.plan.shape);
    side.reach = (size_t)broadcast_reach(&side.plan);
    if (side.step == 0 && frames > 1)
        hold_input(side.input); /* each thread reads it once */
    return side;
}

/* ---- A piece of the array becomes indexes ------------------------------ */

static bool is_float(bdp_type type)
{
    return type == BDP_FLOAT16 || type == BDP_FLOAT32 || type == BDP_FLOAT64;
}

static bool read_scales(const struct side *side, uint64_t first, size_t count, uint8_t *indexes,
                        struct message *message)
{
    struct stored *array = &side->input->array;
    _Alignas(double) uint8_t room[2 * PIECE_BYTES];
    struct array piece = {.type = array->dtype.type, .count = count, .data = room};
    float floats[PIECE_BYTES / sizeof(float)];
    bdp_error error;

    if (!read_elements(array, first, count, room, message))
        return false;
    if (!is_float(piece.type)) {
        for (size_t i = 0; i < count; i++)
            floats[i] = (float)array_value(&piece, i);
        piece = (struct array){.type = BDP_FLOAT32, .data = floats};
    }
    if (bdp_scale_indexes_of(piece.data, piece.type, count, indexes, &error) == BDP_OK)
        return true;
    error.position += (int64_t)first;
    return REFUSE(message, "%s, which is %s", error_text(&error).text,
                  position_text(&array->shape, (uint64_t)error.position).text);
}

static bool read_indexes(const struct side *side, uint64_t first, size_t count, void *indexes,
                         struct message *message)
{
    struct stored *array = &side->input->array;
    int32_t integers[PIECE_BYTES / sizeof(int32_t)];
    const bool bytes = array->dtype.type == BDP_UINT8 && side->type == BDP_UINT8;
    const struct array piece = {.type = bytes ? BDP_UINT8 : BDP_INT32,
                                .data = bytes || side->type != BDP_UINT8 ? indexes : integers};
    size_t i = 0;

    if (bytes ? !read_elements(array, first, count, piece.data, message)
              : !read_integers(array, first, count, BDP_INT32, piece.data, message))
        return false;
    if (are_below(piece.data, piece.type, count, (uint32_t)side->table_count)) {
        if (piece.data != indexes)
            from_integers(&(struct array){.type = BDP_UINT8, .count = count, .data = indexes},
                          integers, BDP_INT32);
        return true;
    }
    while (array_value(&piece, i) >= 0 && array_value(&piece, i) < (double)side->table_count)
        i++;
    return REFUSE(message,
                  "the index %.0f at %s names no table [TAB-5]: there %s %zu, counted from 0",
                  array_value(&piece, i), position_text(&array->shape, first + i).text,
                  side->table_count == 1 ? "is" : "are", side->table_count);
}

/* ---- A frame ----------------------------------------------------------- */

static void fill_room(const struct side *side, struct side_room *room)
{
    const size_t most = PIECE_BYTES / sizeof(float);
    const size_t size = type_size(side->type);
    const bool spread = side->reach < side->frame_symbols;
    struct message message;

    if (room->indexes == NULL) {
        room->indexes = allocate(side->frame_symbols, size);
        room->unspread = spread ? allocate(side->reach, size) : NULL;
    }
    for (size_t done = 0; done < side->reach; done += most) {
        const size_t count = side->reach - done < most ? side->reach - done : most;
        uint8_t *to = (uint8_t *)(spread ? room->unspread : room->indexes) + done * size;

        if (side->scales ? !read_scales(side, room->first + done, count, to, &message)
                         : !read_indexes(side, room->first + done, count, to, &message))
            FAIL_IN_TURN("%s: %s", side->input->name, message.text);
    }
    if (spread)
        apply_broadcast(&side->plan, room->indexes, room->unspread, size);
}

const void *read_side(const struct side *side, size_t frame, struct side_room *room)
{
    if (side->input == NULL)
        return NULL;

    const bool in_order = comes_in_order(&side->input->array);

    if (in_order)
        await_turn(TURN_SIDE);
    if (room->indexes == NULL || room->first != frame * side->step) {
        room->first = frame * side->step;
        fill_room(side, room);
    }
    if (in_order)
        pass_turn(TURN_SIDE);
    return room->indexes;
}

void free_side_room(struct side_room *room)
{
    free(room->indexes);
    free(room->unspread);
}
