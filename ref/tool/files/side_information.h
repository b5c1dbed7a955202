/* Side information: each symbol's table, from --scales or --indexes. */
#ifndef BDP_SIDE_INFORMATION_H
#define BDP_SIDE_INFORMATION_H

#include "inputs.h"

/* Free `indexes`. */
struct side {
    const char *name; /* of the file; NULL where none was given */
    void *indexes;    /* one for each symbol, or NULL likewise */
    bdp_type type;    /* BDP_UINT8 or BDP_UINT32 */
};

struct side load_side(const struct call *call, const struct shape *symbols, size_t table_count);

/* The pass of `count` int32 symbols that starts at symbol `first`. */
struct pass pass_of(const struct side *side, const bdp_tables *tables, size_t first, size_t count);

#endif
