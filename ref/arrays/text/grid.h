/* Text read as rows of numbers, under one meaning of the comma. */
#ifndef BDP_GRID_H
#define BDP_GRID_H

#include "outline.h"

/* Free `values.data`, valid or not. Lines and columns count from 1. */
struct grid {
    enum comma comma;
    bool valid;
    bool numbered; /* the first column numbers the rows, and is left out */
    struct outline outline;
    struct buffer values; /* doubles */
    size_t count, rows, columns;
    size_t first_line;        /* of numbers */
    struct span heading;      /* the last line of words above it */
    size_t margin;            /* empty cells at the start of each row */
    uint64_t labels;          /* a bit for each named column of words, left out too */
    struct message bad_label; /* the fault to name if such a column proves to be data */
    struct message not_int32; /* the first value that is no int32, if any */
    double misfit;            /* that value */
    struct message fault;     /* why the grid is not valid */
};

/* `text` ends with a null character. */
struct grid parse_grid(struct span text, enum comma comma);

double grid_value(const struct grid *grid, size_t i);

#endif
