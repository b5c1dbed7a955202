/* Laying side information over symbols of another shape. */
#ifndef BDP_BROADCAST_H
#define BDP_BROADCAST_H

#include "array.h"

/* How far the side information moves for a step along each axis of the symbols. */
struct broadcast {
    struct shape shape;
    uint64_t strides[MAX_RANK];
};

/* In order: the same elements with axes merged, such as a flat list; NumPy's
 * rules; one value for each channel. Leading axes of 1 never matter. */
bool plan_broadcast(const struct shape *side, const struct shape *symbols, struct broadcast *plan,
                    struct message *message);

/* Fills `to` with one element of `size` bytes for each symbol. */
void apply_broadcast(const struct broadcast *plan, void *to, const void *from, size_t size);

#endif
