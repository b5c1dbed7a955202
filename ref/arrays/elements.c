/* The elements of a stored array, in their own type or as integers. */
#include <string.h>

#include "convert.h"
#include "stored.h"

bool comes_in_order(const struct stored *array)
{
    return array->feed->spring != NULL || array->fortran != NULL;
}

static bool read_as_stored(struct stored *array, uint64_t first, size_t count, void *to,
                           struct message *message)
{
    const size_t size = stored_size(array->dtype);

    if (array->fortran != NULL ? !read_transposed(array, first, count, to, message)
                               : !read_stored_bytes(array, first * size, to, count * size, message))
        return name_fault(array, message);
    if (array->dtype.big_endian != is_big_endian_here())
        swap_bytes(to, count, size);
    return true;
}

bool read_elements(struct stored *array, uint64_t first, size_t count, void *to,
                   struct message *message)
{
    uint16_t piece[PIECE_BYTES / sizeof(float)];

    if (count == 0)
        return true;
    if (!array->dtype.bfloat16)
        return read_as_stored(array, first, count, to, message);
    for (size_t done = 0, part = 0; done < count; done += part) {
        part = count - done < COUNT_OF(piece) ? count - done : COUNT_OF(piece);
        if (!read_as_stored(array, first + done, part, piece, message))
            return false;
        widen_bfloat16((float *)to + done, piece, part);
    }
    return true;
}

bdp_type integer_type(bdp_type type)
{
    return type_size(type) == 1 || type == BDP_INT16 ? BDP_INT16 : BDP_INT32;
}

/* `piece` starts at element `first`. */
static bool refuse_value(const struct stored *array, const struct array *piece, uint64_t first,
                         struct message *message)
{
    size_t i = 0;

    while (int32_fault(array_value(piece, i)) == NULL)
        i++;
    describe_value(piece, i, position_text(&array->shape, first + i), message);
    advise_on_value(array_value(piece, i), &array->reading, message);
    return false;
}

bool read_integers(struct stored *array, uint64_t first, size_t count, bdp_type type, void *to,
                   struct message *message)
{
    _Alignas(uint64_t) uint8_t room[PIECE_BYTES];
    struct array piece = {.type = array->dtype.type, .data = room};
    const size_t most = sizeof room / type_size(piece.type);

    if (piece.type == type)
        return read_elements(array, first, count, to, message);
    for (size_t done = 0; done < count; done += piece.count) {
        piece.count = count - done < most ? count - done : most;
        if (!read_elements(array, first + done, piece.count, room, message))
            return false;
        if (!to_integers((uint8_t *)to + done * type_size(type), type, &piece))
            return refuse_value(array, &piece, first + done, message);
    }
    return true;
}
