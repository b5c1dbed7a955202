#include "grid.h"

#include <string.h>

double grid_value(const struct grid *grid, size_t i)
{
    double value;

    memcpy(&value, grid->values.data + i * sizeof value, sizeof value);
    return value;
}

static void describe_cell(struct message *fault, struct span cell, size_t line, size_t column,
                          const char *why)
{
    say(fault, "line %zu, column %zu: %s %s", line, column, cell_text(cell).text, why);
}

static bool add_value(struct grid *grid, struct span cell, size_t line, size_t column)
{
    const struct number number = parse_cell(cell, grid->comma);

    if (!number.valid) {
        describe_cell(&grid->fault, cell, line, column, "is not a number");
        return false;
    }
    if (grid->not_int32.text[0] == '\0' && int32_fault(number.value) != NULL) {
        describe_cell(&grid->not_int32, cell, line, column, int32_fault(number.value));
        grid->misfit = number.value;
    }
    bdp_put_bytes(&grid->values, (struct bytes){(const uint8_t *)&number.value, sizeof(double)});
    if (grid->values.failed)
        return REFUSE(&grid->fault, "out of memory");
    grid->count++;
    return true;
}

/* Pandas and R leave the name of their column of row numbers empty. */
static bool skip_row_number(struct grid *grid, struct span cell, size_t line)
{
    const struct number number = parse_cell(cell, grid->comma);
    const double row = (double)grid->rows;

    if ((number.valid && (number.value == row || number.value == row + 1)) || is_label(cell))
        return true;
    describe_cell(&grid->fault, cell, line, 1,
                  "is not the row's number, yet its column has no name; give it one");
    return false;
}

/* The first row decides which columns hold labels or remarks, and the others
 * must bear it out. */
static bool skip_label(struct grid *grid, struct span cell, size_t line, size_t column)
{
    const uint64_t bit = column <= 64 ? UINT64_C(1) << (column - 1) : 0;

    if (grid->rows == 0 && !is_empty(grid->heading) && is_label(cell)) {
        if (grid->labels == 0)
            describe_cell(&grid->bad_label, cell, line, column, "is not a number");
        grid->labels |= bit;
    }
    if ((grid->labels & bit) != 0 && looks_numeric(cell)) {
        grid->fault = grid->bad_label;
        grid->valid = false;
    }
    return (grid->labels & bit) != 0;
}

static bool add_row(struct grid *grid, struct span row, size_t line)
{
    size_t columns = 0;
    size_t empty = 0;

    if (is_word(row, EMPTY_CELL))
        return REFUSE(&grid->fault, "line %zu: a value is missing", line);
    if (is_word(grid->heading, EMPTY_CELL))
        return REFUSE(
            &grid->fault,
            "line %zu: the value above it is missing; if that line is only a gap, delete it", line);
    if (grid->numbered && !skip_row_number(grid, take_cell(&row, grid->outline.separator), line))
        return false;
    for (size_t column = 1 + grid->numbered; !is_empty(row) && grid->valid; column++) {
        const struct span cell = take_cell(&row, grid->outline.separator);

        if (skip_label(grid, cell, line, column))
            continue;
        if (is_empty(cell)) {
            empty++;
            continue;
        }
        if (grid->count == 0 && grid->outline.data.starts_empty)
            grid->margin = empty;
        if (empty != grid->margin)
            return REFUSE(&grid->fault, "line %zu: a value is missing, or out of its column", line);
        if (!add_value(grid, cell, line, column))
            return false;
        columns++;
    }
    if (grid->rows++ == 0)
        grid->columns = columns;
    if (grid->valid && columns != grid->columns)
        return REFUSE(&grid->fault,
                      "line %zu has %zu value%s, but line %zu has %zu; for a flat list, put all on "
                      "one line, or each on its own",
                      line, columns, columns == 1 ? "" : "s", grid->first_line, grid->columns);
    return grid->valid;
}

struct grid parse_grid(struct span text, enum comma comma)
{
    struct grid grid = {.comma = comma,
                        .outline = find_outline(text, comma),
                        .heading = {text.start, text.start},
                        .valid = true};

    for (size_t line = 1; !is_empty(text) && grid.valid; line++) {
        const struct span row = take_line(&text);

        if (is_blank_line(row, &grid.outline))
            continue;
        if (grid.rows == 0 && is_heading(row, &grid.outline)) {
            grid.heading = row;
            grid.numbered = take_census(row, grid.outline.separator).starts_empty &&
                            !grid.outline.data.starts_empty;
            continue;
        }
        if (grid.rows == 0)
            grid.first_line = line;
        grid.valid = add_row(&grid, row, line);
    }
    if (grid.valid && grid.labels != 0 && grid.rows == 1)
        grid.valid = REFUSE(&grid.fault, "%s", grid.bad_label.text);
    if (grid.valid && grid.count == 0)
        grid.valid = REFUSE(&grid.fault, "it holds no numbers");
    return grid;
}
