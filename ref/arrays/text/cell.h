/* Lines, cells and numbers of text. Nothing here changes or copies the text. */
#ifndef BDP_CELL_H
#define BDP_CELL_H

#include "arrays/read.h"

#define BLANKS ' ' /* as a separator: any run of spaces and tabs */

/* The characters from `start` up to `end`. */
struct span {
    const char *start, *end;
};

bool is_empty(struct span span);
bool contains(struct span span, char c);

/* Whether the span is this word, in either case. */
bool is_word(struct span cell, const char *word);

/* Takes the next line off `rest`, less any comment. `rest` is not empty. */
struct span take_line(struct span *rest);

/* Takes the next cell off a line, less the blanks, brackets and quotes around it. */
struct span take_cell(struct span *line, char separator);

/* What a cell holds under one meaning of the comma. */
struct number {
    bool valid;
    double value;
};

struct number parse_cell(struct span cell, enum comma comma);

/* Whether a cell starts as a number does, be it a good one or not. */
bool looks_numeric(struct span cell);

/* The cell, fit to be shown in a message. */
struct message cell_text(struct span cell);

#endif
