/* Side information that is flat, follows NumPy's rules or has a value for each channel
 * reaches the right symbols, whole and a slice at a time. Any other shape does no harm. */
#include <stdlib.h>
#include <string.h>

#include "arrays/broadcast.h"
#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

enum relation { FLAT, NUMPY, CHANNELS, UNRELATED, RELATIONS };

/* Bit n of `kept` says that the side information follows axis n. */
static struct shape side_of(const struct shape *symbols, uint64_t kept, size_t dropped)
{
    struct shape side = {0};

    for (size_t axis = 0; axis < symbols->rank; axis++) {
        if (axis >= dropped || side.rank > 0 || kept >> axis & 1)
            side.axes[side.rank++] = kept >> axis & 1 ? symbols->axes[axis] : 1;
    }
    return side;
}

static uint64_t source_of(const struct shape *symbols, uint64_t kept, uint64_t i)
{
    uint64_t source = 0;
    uint64_t stride = 1;

    for (size_t axis = symbols->rank; axis-- > 0;) {
        const uint64_t length = symbols->axes[axis];

        if (length > 1 && kept >> axis & 1) {
            source += i % length * stride;
            stride *= length;
        }
        i = length > 1 ? i / length : i;
    }
    return source;
}

/* `kept` is NULL where any result will do. */
static void apply(struct broadcast plan, const struct content *side, const struct shape *symbols,
                  const uint64_t *kept, bool in_slices)
{
    const size_t width = width_of(side->dtype);
    const uint64_t count = shape_count(symbols);
    const uint64_t slices = in_slices && symbols->rank > 0 && count > 0 ? symbols->axes[0] : 1;
    const uint64_t step = slices > 1 ? slice_broadcast(&plan, slices) : 0;
    struct buffer made = {0};

    add_elements(&made, side, false);

    const struct buffer from = copy_of(bytes_of(made));
    uint8_t *to = allocate_exactly((size_t)count, width);

    REQUIRE((slices - 1) * step + broadcast_reach(&plan) == (count > 0 ? side->count : 0));
    for (uint64_t slice = 0; slice < slices; slice++)
        apply_broadcast(&plan, to + slice * (count / slices) * width,
                        from.data + slice * step * width, width);
    for (uint64_t i = 0; i < count && kept != NULL; i++)
        REQUIRE(memcmp(to + i * width, from.data + source_of(symbols, *kept, i) * width, width) ==
                0);
    free(to);
    free(from.data);
    free(made.data);
}

void fuzz_broadcast(struct bytes in)
{
    const enum relation relation = (enum relation)take_below(&in, RELATIONS);
    struct content side = {.dtype = take_dtype(&in, false)};
    uint64_t count = 0;
    const struct shape symbols = take_shape(&in, &count);
    const size_t rank = symbols.rank;
    const size_t channel = rank == 3 && symbols.axes[0] == 1 ? 1 : rank > 3 ? rank - 3 : 0;
    const uint64_t kept = relation == FLAT    ? UINT64_MAX
                          : relation == NUMPY ? take_number(&in)
                                              : UINT64_C(1) << channel;
    struct broadcast plan;
    struct message message;

    if (relation == UNRELATED)
        side.shape = take_shape(&in, &side.count);
    else if (relation == NUMPY || rank == 0)
        side.shape = side_of(&symbols, kept, (size_t)take_below(&in, rank + 1));
    else
        side.shape = (struct shape){1, {relation == FLAT ? count : symbols.axes[channel]}};
    side.count = shape_count(&side.shape);

    /* A list that suits both the channels and the columns is refused, unless it is all there is. */
    const bool ambiguous = side.shape.rank == 1 && rank > 1 && side.count > 1 &&
                           side.count != count && side.count == symbols.axes[channel] &&
                           side.count == symbols.axes[rank - 1];
    const bool planned = plan_broadcast(&side.shape, &symbols, &plan, &message);

    REQUIRE(planned || message.text[0] != '\0');
    REQUIRE(relation == UNRELATED || count == 0 || planned == !ambiguous);
    if (planned)
        apply(plan, &side, &symbols, relation != UNRELATED ? &kept : NULL, take_flag(&in));
}
