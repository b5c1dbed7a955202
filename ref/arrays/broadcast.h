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
 * rules; one value for each channel. Leading axes of 1 never matter. On success
 * `message` is empty, or holds a remark. */
bool plan_broadcast(const struct shape *side, const struct shape *symbols, struct broadcast *plan,
                    struct message *message);

/* Leaves the plan of one slice along the first axis. Returns how far the side information
 * moves from one slice to the next. */
uint64_t slice_broadcast(struct broadcast *plan, uint64_t slices);

/* The elements of side information that a plan reads. */
uint64_t broadcast_reach(const struct broadcast *plan);

/* Fills `to` with one element of `size` bytes for each symbol. */
void apply_broadcast(const struct broadcast *plan, void *to, const void *from, size_t size);

#endif
