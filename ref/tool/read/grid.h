/* Text read as rows of numbers, under one meaning of the comma. */
#ifndef BDP_GRID_H
#define BDP_GRID_H

#include "cell.h"

/* Free `values.data`, valid or not. */
struct grid {
    enum comma comma;
    char separator;
    bool valid;
    struct buffer values; /* doubles */
    size_t count, rows, columns;
    size_t margin;            /* empty cells at the start of each row */
    size_t first_line;        /* of numbers, from 1 */
    struct span heading;      /* the last line of words above it */
    bool labelled;            /* the first column numbers the rows, and is left out */
    struct message fault;     /* why the grid is not valid */
    struct message not_int32; /* the first value that is no int32, if any */
};

/* `text` ends with a null character. */
struct grid parse_grid(struct span text, enum comma comma);

double grid_value(const struct grid *grid, size_t i);

#endif
