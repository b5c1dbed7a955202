#include "outline.h"

#include <string.h>

#define ANY_SEPARATOR " \t[]\"',;|"

struct census take_census(struct span line, char separator)
{
    struct census census = {0};

    for (size_t column = 0; !is_empty(line); column++) {
        const struct span cell = take_cell(&line, separator);

        census.starts_empty |= column == 0 && is_empty(cell);
        census.filled += !is_empty(cell);
        census.numeric += looks_numeric(cell);
    }
    return census;
}

/* ---- The separator ----------------------------------------------------- */

/* The first cell that is not empty, whatever separates it. */
static struct span first_word(struct span line)
{
    while (!is_empty(line) && strchr(ANY_SEPARATOR "`", line.start[0]) != NULL)
        line.start++;
    if (!is_empty(line))
        line.end = line.start + 1 + strcspn(line.start + 1, ANY_SEPARATOR "\n");
    return line;
}

static struct span last_row(struct span text)
{
    struct span row = {text.start, text.start};

    while (!is_empty(text) && is_empty(first_word(row))) {
        struct span line = {text.end - 1, text.end};

        while (line.start > text.start && line.start[-1] != '\n')
            line.start--;
        text.end = line.start;
        row = take_line(&line);
    }
    return row;
}

static bool divides(struct span line, char separator)
{
    return contains(line, separator) && take_census(line, separator).filled > 1;
}

/* Lines that start with words are passed over, as a title may hold any
 * punctuation. Where cells are quoted, commas can both separate them and stand
 * inside them. */
static char find_separator(struct span text, struct span last, enum comma comma)
{
    bool commas = false;
    bool tabs = true;

    while (!is_empty(text)) {
        const struct span line = take_line(&text);

        if (line.start != last.start && !looks_numeric(first_word(line)))
            continue;
        if (contains(line, ';'))
            return ';';
        if (contains(line, '|'))
            return '|';
        if (comma == COMMA_SEPARATOR ? contains(line, ',')
                                     : contains(line, '"') && divides(line, ','))
            commas = true;
        tabs = tabs && divides(line, '\t');
    }
    return (char)(commas ? ',' : tabs ? '\t' : BLANKS);
}

struct outline find_outline(struct span text, enum comma comma)
{
    const struct span last = last_row(text);
    const char separator = find_separator(text, last, comma);

    return (struct outline){separator, take_census(last, separator)};
}

/* ---- Lines that are not data ------------------------------------------- */

bool is_blank_line(struct span line, const struct outline *outline)
{
    if (is_word(line, EMPTY_CELL))
        return outline->data.filled > 1;
    if (!is_empty(line) && strncmp(line.start, "```", 3) == 0)
        return true;
    while (!is_empty(line)) {
        if (!is_empty(take_cell(&line, outline->separator)))
            return false;
    }
    return true;
}

bool is_label(struct span cell)
{
    static const char *const missing[] = {"", "na", "n/a", "null", "none", "-", "?"};

    for (size_t i = 0; i < sizeof missing / sizeof *missing; i++) {
        if (is_word(cell, missing[i]))
            return false;
    }
    return cell.start[0] != '#' && !looks_numeric(cell);
}

/* ",0,1,2": how pandas names columns that have no names. */
static bool numbers_columns(struct span line, char separator)
{
    size_t column = 0;

    for (take_cell(&line, separator); !is_empty(line); column++) {
        const struct number name = parse_cell(take_cell(&line, separator), COMMA_SEPARATOR);

        if (!name.valid || name.value != (double)column)
            return false;
    }
    return true;
}

/* A line that might be a spoilt row of data is not a heading, so that it is
 * refused and not dropped. A title may still hold a number: "Frame 3 of 8". */
bool is_heading(struct span line, const struct outline *outline)
{
    const struct census census = take_census(line, outline->separator);
    struct span rest = line;

    if (is_word(line, EMPTY_CELL))
        return true;
    if (census.starts_empty && !outline->data.starts_empty && census.numeric > 0)
        return numbers_columns(line, outline->separator);
    if (census.filled <= 1 && outline->data.filled == 1 && !outline->data.starts_empty)
        return is_label(take_cell(&rest, outline->separator));
    if (census.numeric == 0 || (outline->separator == BLANKS && 2 * census.numeric < census.filled))
        return true;

    const bool may_be_prose = outline->separator == BLANKS && 2 * census.numeric == census.filled;

    return census.filled != outline->data.filled && !looks_numeric(first_word(line)) &&
           (may_be_prose || census.numeric < outline->data.numeric);
}
