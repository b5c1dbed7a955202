#include "broadcast.h"

#include <inttypes.h>
#include <string.h>

/* Whether merging neighbouring axes of `fine` gives `coarse`. Their counts are equal. */
static bool merges_into(const struct shape *fine, const struct shape *coarse)
{
    size_t next = 0;

    for (size_t axis = 0; axis < coarse->rank; axis++) {
        uint64_t merged = 1;

        while (merged < coarse->axes[axis] && next < fine->rank)
            merged *= fine->axes[next++];
        if (merged != coarse->axes[axis])
            return false;
    }
    return true;
}

/* NumPy's rules: shapes line up at the end, and an axis of 1 repeats. */
static bool align_ends(const struct shape *side, struct broadcast *plan)
{
    uint64_t stride = 1;

    for (size_t back = 1; back <= side->rank; back++) {
        const uint64_t axis = side->axes[side->rank - back];

        if (axis == 1)
            continue;
        if (back > plan->shape.rank || axis != plan->shape.axes[plan->shape.rank - back])
            return false;
        plan->strides[plan->shape.rank - back] = stride;
        stride *= axis;
    }
    return true;
}

/* C of (C, L), (1, C, L), (C, H, W) and (..., C, H, W). */
static size_t channel_axis(const struct shape *symbols)
{
    if (symbols->rank == 3 && symbols->axes[0] == 1)
        return 1;
    return symbols->rank > 3 ? symbols->rank - 3 : 0;
}

/* The shape that NumPy's rules lay along one axis: (C, 1, 1). */
static struct message shape_along(const struct shape *symbols, size_t axis)
{
    struct shape shape = {.rank = symbols->rank - axis > 1 ? symbols->rank - axis : 2};

    for (size_t i = 0; i < shape.rank; i++)
        shape.axes[i] = 1;
    shape.axes[axis + 1 < symbols->rank ? 0 : 1] = symbols->axes[axis];
    return shape_text(&shape);
}

/* The rule must stay, as stored files depend on it; but the user may have meant another axis. */
static void remark_on_rival(const struct shape *symbols, size_t taken, struct message *message)
{
    for (size_t axis = 0; axis < symbols->rank; axis++) {
        if (axis != taken && symbols->axes[axis] == symbols->axes[taken])
            say(message,
                "its %" PRIu64 " values are laid along axis %zu of the symbols' %s; for axis %zu, "
                "save them with the shape %s",
                symbols->axes[taken], taken, shape_text(symbols).text, axis,
                shape_along(symbols, axis).text);
        if (message->text[0] != '\0' && axis > 0)
            break; /* PyTorch's channels are axis 1, so that goes before axis 0 */
    }
}

bool plan_broadcast(const struct shape *side, const struct shape *symbols, struct broadcast *plan,
                    struct message *message)
{
    const uint64_t count = shape_count(side);
    const size_t channels = channel_axis(symbols);
    const bool is_list = side->rank > 0 && side->axes[side->rank - 1] == count && count > 1;
    const bool fits_channels = is_list && symbols->rank > 1 && symbols->axes[channels] == count;

    *message = (struct message){0};
    *plan = (struct broadcast){{1, {count}}, {1}};
    if (count == shape_count(symbols) &&
        (count == 0 || merges_into(side, symbols) || merges_into(symbols, side)))
        return true;

    *plan = (struct broadcast){.shape = *symbols};
    if (align_ends(side, plan)) {
        if (side->rank == 1 && is_list)
            remark_on_rival(symbols, symbols->rank - 1, message);
        if (side->rank > 1 || !fits_channels)
            return true;
        return REFUSE(message,
                      "%" PRIu64 " values could be one for each channel or for each column of the "
                      "symbols' %s; save them as .npy with the shape %s or %s to say which",
                      count, shape_text(symbols).text, shape_along(symbols, channels).text,
                      shape_along(symbols, symbols->rank - 1).text);
    }
    *plan = (struct broadcast){.shape = *symbols};
    plan->strides[channels] = 1;
    if (fits_channels)
        remark_on_rival(symbols, channels, message);
    return fits_channels || REFUSE(message, "the shape %s does not fit the symbols' shape %s",
                                   shape_text(side).text, shape_text(symbols).text);
}

/* A flat plan has one axis for all the symbols, and any other has theirs. */
uint64_t slice_broadcast(struct broadcast *plan, uint64_t slices)
{
    plan->shape.axes[0] /= slices;
    return plan->shape.axes[0] * plan->strides[0];
}

uint64_t broadcast_reach(const struct broadcast *plan)
{
    uint64_t last = 0;

    for (size_t axis = 0; axis < plan->shape.rank; axis++)
        last += (plan->shape.axes[axis] - 1) * plan->strides[axis];
    return shape_count(&plan->shape) > 0 ? last + 1 : 0;
}

/* Along an axis that repeats, what is there is doubled until it is enough. */
static uint8_t *fill(const struct broadcast *plan, size_t axis, uint8_t *to, const uint8_t *from,
                     size_t size)
{
    if (axis == plan->shape.rank)
        return copy_strided(to, from, 1, size, size);

    const size_t length = (size_t)plan->shape.axes[axis];
    const size_t stride = (size_t)plan->strides[axis] * size;

    if (stride == 0) {
        size_t done = (size_t)(fill(plan, axis + 1, to, from, size) - to);
        const size_t all = done * length;

        for (; done < all; done *= 2)
            memcpy(to + done, to, done < all - done ? done : all - done);
        return to + all;
    }
    if (axis + 1 == plan->shape.rank)
        return copy_strided(to, from, length, stride, size);
    for (size_t i = 0; i < length; i++)
        to = fill(plan, axis + 1, to, from + i * stride, size);
    return to;
}

void apply_broadcast(const struct broadcast *plan, void *to, const void *from, size_t size)
{
    if (shape_count(&plan->shape) > 0)
        fill(plan, 0, to, from, size);
}
