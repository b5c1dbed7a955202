/* Side information: each symbol's table, from --scales or --indexes, a frame at a time. */
#ifndef BDP_SIDE_INFORMATION_H
#define BDP_SIDE_INFORMATION_H

#include "arrays/broadcast.h"
#include "inputs.h"

struct side {
    struct array_file *input; /* NULL where none was given */
    bool scales;
    size_t table_count;
    bdp_type type;         /* of the indexes: BDP_UINT8 or BDP_UINT32 */
    struct broadcast plan; /* of one frame */
    size_t frame_symbols;
    uint64_t step; /* elements from one frame's to the next's */
    size_t reach;  /* elements that a frame takes */
};

/* One thread's memory for indexes. Start from {0}. */
struct side_room {
    void *indexes, *unspread;
    uint64_t first; /* the element that they were made from */
};

bool has_side(const struct call *call);
struct side open_side(const struct call *call, const struct shape *symbols, uint64_t frames,
                      size_t table_count);

/* The frame's indexes, which last until `room` is used again; NULL where there are none.
 * In a relay it takes TURN_SIDE as needed. */
const void *read_side(const struct side *side, size_t frame, struct side_room *room);
void free_side_room(struct side_room *room);

#endif
