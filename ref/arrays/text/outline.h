/* The outline of a text table: what separates cells, and which lines are not data. */
#ifndef BDP_OUTLINE_H
#define BDP_OUTLINE_H

#include "cell.h"

/* In a single column, CSV writes this for a missing value, and under a title. */
#define EMPTY_CELL "\"\""

struct census {
    size_t filled, numeric; /* cells */
    bool starts_empty;
};

struct outline {
    char separator;
    struct census data; /* of the last row, which no title can be */
};

/* `text` ends with a null character. */
struct outline find_outline(struct span text, enum comma comma);

struct census take_census(struct span line, char separator);

/* No cells, or the fence of a Markdown block. */
bool is_blank_line(struct span line, const struct outline *outline);

/* For lines above the first row: a title, or the names of the columns. */
bool is_heading(struct span line, const struct outline *outline);

/* Neither a number, nor meant as one, nor the mark of a missing one. */
bool is_label(struct span cell);

#endif
