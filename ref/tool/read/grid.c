#include "grid.h"

#include <string.h>

double grid_value(const struct grid *grid, size_t i)
{
    double value;

    memcpy(&value, grid->values.data + i * sizeof value, sizeof value);
    return value;
}

/* ---- The separator ----------------------------------------------------- */

/* Whether the first cell, whatever ends it, starts as a number does. */
static bool starts_numeric(struct span line)
{
    while (!is_empty(line) && strchr(" \t[\"',;|", line.start[0]) != NULL)
        line.start++;

    const size_t length = strcspn(line.start, " \t]\"',;|#\n");

    return !is_empty(line) && looks_numeric((struct span){line.start, line.start + length});
}

/* Whether the separator stands between two cells of the line. */
static bool divides(struct span line, char separator)
{
    size_t filled = 0;

    while (!is_empty(line) && filled < 2)
        filled += !is_empty(take_cell(&line, separator));
    return filled == 2;
}

/* Lines of words are passed over, as a title may hold any punctuation. Where
 * cells are quoted, commas can both separate them and stand inside them. */
static char find_separator(struct span text, enum comma comma)
{
    bool commas = false;
    bool tabs = true;

    while (!is_empty(text)) {
        const struct span line = take_line(&text);

        if (!starts_numeric(line))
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

/* ---- Headings ---------------------------------------------------------- */

struct census {
    size_t filled, numeric;
    bool starts_empty;
};

static struct census take_census(struct span line, char separator)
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

/* The census of the last line that is not blank. */
static struct census last_census(struct span text, char separator)
{
    struct census census = {0};

    while (!is_empty(text) && census.filled == 0) {
        struct span line = {text.end - 1, text.end};

        while (line.start > text.start && line.start[-1] != '\n')
            line.start--;
        text.end = line.start;
        census = take_census(take_line(&line), separator);
    }
    return census;
}

static bool marks_missing_value(struct span line)
{
    static const char *const marks[] = {"NA", "N/A", "n/a", "null", "NULL", "None", "-", "?"};
    const struct span cell = take_cell(&line, BLANKS);
    const size_t length = (size_t)(cell.end - cell.start);

    for (size_t i = 0; i < sizeof marks / sizeof *marks && is_empty(line); i++) {
        if (length == strlen(marks[i]) && memcmp(cell.start, marks[i], length) == 0)
            return true;
    }
    return length > 0 && cell.start[0] == '#';
}

/* A line that might be a spoilt row of data is not a heading, so that it is
 * refused and not dropped. A title may still hold a number: "Frame 3 of 8". */
static bool is_heading(struct span line, char separator, struct census data)
{
    const struct census census = take_census(line, separator);

    if (census.starts_empty && !data.starts_empty && census.filled + 1 == data.filled)
        return true; /* the names of columns, beside a column of row labels */
    if (marks_missing_value(line))
        return false;
    return census.numeric == 0 || (census.filled != data.filled && !starts_numeric(line));
}

/* ---- Rows -------------------------------------------------------------- */

static bool add_value(struct grid *grid, struct span cell, size_t line, size_t column)
{
    const struct number number = parse_cell(cell, grid->comma);

    if (!number.valid)
        return REFUSE(&grid->fault, "line %zu, column %zu: %s is not a number", line, column,
                      cell_text(cell).text);
    if (grid->not_int32.text[0] == '\0' && int32_fault(number.value) != NULL)
        say(&grid->not_int32, "line %zu, column %zu: %s %s", line, column, cell_text(cell).text,
            int32_fault(number.value));
    bdp_put_bytes(&grid->values, (struct bytes){(const uint8_t *)&number.value, sizeof(double)});
    if (grid->values.failed)
        return REFUSE(&grid->fault, "out of memory");
    grid->count++;
    return true;
}

/* Pandas and R leave the name of their column of row numbers empty. */
static bool skip_label(struct grid *grid, struct span *row, size_t line)
{
    const struct span cell = take_cell(row, grid->separator);
    const struct number label = parse_cell(cell, grid->comma);

    if (label.valid && (label.value == (double)grid->rows || label.value == (double)grid->rows + 1))
        return true;
    return REFUSE(&grid->fault,
                  "line %zu: the first column has no name, but %s is not the row's number; "
                  "name the column or remove it",
                  line, cell_text(cell).text);
}

static bool add_row(struct grid *grid, struct span row, size_t line)
{
    size_t columns = 0;

    if (grid->labelled && !skip_label(grid, &row, line))
        return false;
    for (size_t column = 0; !is_empty(row); column++) {
        const struct span cell = take_cell(&row, grid->separator);

        if (is_empty(cell))
            continue;
        if (grid->count == 0)
            grid->margin = column;
        if (column != grid->margin + columns)
            return REFUSE(&grid->fault, "line %zu: a value is missing, or out of its column", line);
        if (!add_value(grid, cell, line, column + 1 + grid->labelled))
            return false;
        columns++;
    }
    if (grid->rows++ == 0)
        grid->columns = columns;
    return columns == grid->columns ||
           REFUSE(&grid->fault, "line %zu has %zu value%s, but line %zu has %zu", line, columns,
                  columns == 1 ? "" : "s", grid->first_line, grid->columns);
}

static bool is_blank_line(struct span line, char separator)
{
    while (!is_empty(line)) {
        if (!is_empty(take_cell(&line, separator)))
            return false;
    }
    return true;
}

struct grid parse_grid(struct span text, enum comma comma)
{
    struct grid grid = {.comma = comma,
                        .separator = find_separator(text, comma),
                        .heading = {text.start, text.start},
                        .valid = true};
    const struct census data = last_census(text, grid.separator);

    for (size_t line = 1; !is_empty(text) && grid.valid; line++) {
        const struct span row = take_line(&text);

        if (is_blank_line(row, grid.separator))
            continue;
        if (grid.rows == 0 && is_heading(row, grid.separator, data)) {
            const struct census names = take_census(row, grid.separator);

            grid.heading = row;
            grid.labelled = names.starts_empty && !data.starts_empty;
            continue;
        }
        if (grid.rows == 0)
            grid.first_line = line;
        grid.valid = add_row(&grid, row, line);
    }
    if (grid.valid && grid.count == 0)
        grid.valid = REFUSE(&grid.fault, "it holds no numbers");
    return grid;
}
