/* Text and CSV. A comma may separate values, start a fraction or group
 * thousands, so the text is read in all three ways. It is accepted if those that
 * make sense of all of it agree. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "grid.h"
#include "support/input.h"

#define READINGS COMMA_UNKNOWN

const char *const COMMA_NAMES[] = {"separator", "decimal", "thousands", NULL};

/* U+FF01 to U+FF3F: wide forms of ASCII's digits and signs, in the same order. */
static bool is_full_width(const char *at)
{
    return at[0] == '\xEF' && at[1] == '\xBC' && (uint8_t)at[2] > 0x80 && (uint8_t)at[2] < 0xC0;
}

/* Rewrites typographic signs in ASCII, in place. A fixed space between digits
 * groups thousands, and becomes the apostrophe that does the same. */
static struct span simplify(char *text)
{
    static const struct {
        const char *sign;
        char plain;
    } signs[] = {{"\xE2\x88\x92", '-'}, {"\xE2\x80\x93", '-'}, {"\xE2\x80\x99", '\''},
                 {"\xC2\xA0", ' '},     {"\xE2\x80\xAF", ' '}, {"\xE2\x80\x89", ' '}};
    char *end = text;

    for (const char *at = text; *at != '\0'; end++) {
        char c = *at;
        size_t length = 1;

        for (size_t i = 0; (uint8_t)c >= 0x80 && i < sizeof signs / sizeof *signs; i++) {
            if (strncmp(at, signs[i].sign, strlen(signs[i].sign)) == 0) {
                c = signs[i].plain;
                length = strlen(signs[i].sign);
            }
        }
        if (is_full_width(at)) {
            c = (char)((uint8_t)at[2] - 0x80 + ' ');
            length = 3;
        }
        at += length;
        if (length > 1 && c == ' ' && end > text && end[-1] >= '0' && end[-1] <= '9' &&
            *at >= '0' && *at <= '9')
            c = '\'';
        *end = c;
    }
    *end = '\0';
    return (struct span){text, end};
}

/* The first value on which two grids differ, or SIZE_MAX. Bits are compared, so
 * that NaN equals itself. */
static size_t first_difference(const struct grid *a, const struct grid *b)
{
    const size_t size = a->values.size < b->values.size ? a->values.size : b->values.size;

    for (size_t j = 0; j < size; j++) {
        if (a->values.data[j] != b->values.data[j])
            return j / sizeof(double);
    }
    return a->count == b->count ? SIZE_MAX : 0;
}

/* Where row `row` of a grid stands: the lines with digits are counted off. */
static size_t find_row(struct span text, const struct grid *grid, size_t row, struct span *found)
{
    size_t line = 0;

    for (size_t rows = 0; rows <= row && !is_empty(text);) {
        *found = take_line(&text);
        line++;
        rows += line >= grid->first_line &&
                found->start + strcspn(found->start, "0123456789\n") < found->end;
    }
    return line;
}

static void explain_ambiguity(struct span text, const struct grid grids[READINGS],
                              const struct grid *first, size_t i, struct message *message)
{
    const size_t row = i / first->columns;
    struct span line = text;
    const size_t number = find_row(text, first, row, &line);
    const char *joint = ":";

    say(message, "line %zu: %s is ambiguous; say how to read it", number, cell_text(line).text);
    for (const struct grid *grid = grids; grid < grids + READINGS; grid++) {
        if (!grid->valid || row >= grid->rows)
            continue;
        say_more(message, "%s --comma %s gives", joint, COMMA_NAMES[grid->comma]);
        for (size_t column = 0; column < grid->columns && column < 4; column++)
            say_more(message, " %.12g", grid_value(grid, row * grid->columns + column));
        say_more(message, "%s", grid->columns > 4 ? " ..." : "");
        joint = ";";
    }
}

/* The reading that stands, or NULL. If none does, the one that got furthest is
 * the likeliest to name the real fault. */
static const struct grid *choose(struct span text, const struct grid grids[READINGS],
                                 struct message *message)
{
    const struct grid *chosen = NULL;
    const struct grid *furthest = NULL;

    for (const struct grid *grid = grids; grid < grids + READINGS; grid++) {
        if (!grid->valid) {
            if (grid->fault.text[0] != '\0' && (furthest == NULL || grid->rows > furthest->rows))
                furthest = grid;
        } else if (chosen == NULL) {
            chosen = grid;
        } else if (first_difference(chosen, grid) != SIZE_MAX) {
            explain_ambiguity(text, grids, chosen, first_difference(chosen, grid), message);
            return NULL;
        }
    }
    if (chosen == NULL && furthest != NULL)
        *message = furthest->fault;
    return chosen;
}

/* "x,2" is a spoilt row, though it passes for a title where commas do not separate. */
static void drop_late_starters(struct grid grids[READINGS])
{
    const size_t first_line = grids[COMMA_SEPARATOR].first_line;

    for (struct grid *grid = grids; grid < grids + READINGS; grid++) {
        if (first_line > 0 && grid->first_line > first_line) {
            grid->valid = false;
            grid->fault.text[0] = '\0';
        }
    }
}

static bool is_all_int32(const struct grid *grid)
{
    return grid->valid && grid->not_int32.text[0] == '\0';
}

static bool is_zero_column(const struct grid *grid, size_t column)
{
    for (size_t row = 0; row < grid->rows; row++) {
        if (grid_value(grid, row * grid->columns + column) != 0)
            return false;
    }
    return true;
}

/* Whole numbers are wanted, so "1,5" in every row is two of them, not a half. So is "1,0",
 * unless one name heads the rows, or a second 0 shows that the first is no value. */
static void prefer_whole_columns(struct span text, struct grid grids[READINGS],
                                 struct message *remark)
{
    struct grid *decimal = &grids[COMMA_DECIMAL];
    const struct grid *separator = &grids[COMMA_SEPARATOR];

    if (!decimal->valid || !separator->valid || separator->columns <= decimal->columns)
        return;
    if (!is_all_int32(decimal)) {
        decimal->valid = false;
        say(remark, "commas are read as separators, since decimal commas would give fractions");
    } else if (take_census(separator->heading, ',').filled != decimal->columns &&
               is_zero_column(separator, 1) && strstr(text.start, ",00") == NULL) {
        decimal->valid = false;
        say(remark, "commas are read as separators; if they are decimal, give --comma decimal");
    }
}

/* "100,100,300,200" is four symbols, as it is too large to be one. */
static void prefer_what_fits(struct grid grids[READINGS])
{
    struct grid *thousands = &grids[COMMA_THOUSANDS];

    if (is_all_int32(&grids[COMMA_SEPARATOR]) && !is_all_int32(thousands))
        thousands->valid = false;
}

/* In text with no comma, "7.012" has a decimal point. Whole numbers show that only if all
 * of them end in ".000": among others, "1.000" may well be a thousand. */
static void prefer_decimal_points(struct span text, struct grid grids[READINGS], bool whole)
{
    const struct grid *point = &grids[COMMA_SEPARATOR];
    struct grid *grouped = &grids[COMMA_DECIMAL];

    if (contains(text, ',') || !point->valid || !grouped->valid)
        return;
    if (whole && (!is_all_int32(point) || point->count != grouped->count))
        return;
    for (size_t i = 0; whole && i < point->count; i++) {
        if (grid_value(grouped, i) != 1000 * grid_value(point, i) || grid_value(point, i) == 0)
            return;
    }
    grouped->valid = false;
}

/* With as many lines as symbols, "0,5" in each is one scale, not two. */
static void prefer_useful_count(struct grid grids[READINGS], uint64_t most_useful)
{
    const struct grid *decimal = &grids[COMMA_DECIMAL];
    struct grid *separator = &grids[COMMA_SEPARATOR];

    if (decimal->valid && decimal->count <= most_useful && separator->count > most_useful)
        separator->valid = false;
}

static bool counts_up(const struct grid *grid, size_t stride, size_t count, double start)
{
    for (size_t i = 0; i < count; i++) {
        if (grid_value(grid, i * stride) != start + (double)i)
            return false;
    }
    return count >= 3;
}

/* Numbered columns and rows look like data, so they stay; but not silently. */
static void remark_on_numbering(const struct grid *grid, struct message *remark)
{
    if (grid->rows < 2 || grid->columns < 2)
        return;
    if (is_empty(grid->heading) && counts_up(grid, 1, grid->columns, 0))
        say(remark, "line %zu counts 0, 1, 2 and is read as data; if it is a header, remove it",
            grid->first_line);
    else if (counts_up(grid, grid->columns, grid->rows, 0) ||
             counts_up(grid, grid->columns, grid->rows, 1))
        say(remark,
            "the first column counts the rows and is read as data; if it is not, remove it");
}

/* What is left out, where a reader might have expected a value. */
static void remark_on_omissions(const struct grid *grid, struct message *remark)
{
    const struct census words = take_census(grid->heading, BLANKS);
    const struct census cells = take_census(grid->heading, grid->outline.separator);
    const bool like_a_row =
        grid->columns == 1 ? words.numeric > 0 : cells.numeric > 0 && cells.filled == grid->columns;

    if (grid->labels != 0)
        say(remark, "columns that hold words are left out");
    else if (like_a_row && !grid->numbered)
        say(remark, "%s is read as a title, not as data", cell_text(grid->heading).text);
}

static bool fill_array(const struct grid *grid, const struct reading *reading, struct array *array,
                       struct message *message)
{
    if (reading->whole && grid->not_int32.text[0] != '\0') {
        *message = grid->not_int32;
        advise_on_value(grid->misfit, reading, message);
        return false;
    }

    array->type = reading->whole ? BDP_INT32 : BDP_FLOAT64;
    array->shape = grid->rows > 1 && grid->columns > 1
                       ? (struct shape){2, {grid->rows, grid->columns}}
                       : (struct shape){1, {grid->count}};
    if (!allocate_array(array, reading, message))
        return false;
    for (size_t i = 0; i < array->count; i++) {
        if (reading->whole)
            ((int32_t *)array->data)[i] = (int32_t)grid_value(grid, i);
        else
            ((double *)array->data)[i] = grid_value(grid, i);
    }
    remark_on_omissions(grid, message);
    remark_on_numbering(grid, message);
    return true;
}

/* With neither commas nor points, the three readings are one. */
static bool is_worth_trying(enum comma comma, struct span text, const struct reading *reading)
{
    if (reading->comma != COMMA_UNKNOWN)
        return comma == reading->comma;
    return comma == COMMA_SEPARATOR || contains(text, ',') ||
           (comma == COMMA_DECIMAL && contains(text, '.'));
}

bool read_text(struct bytes file, const struct reading *reading, struct array *array,
               struct message *message)
{
    char *decoded = decode_text(file.data, file.size);
    struct grid grids[READINGS] = {0};
    bool enough_memory = true;

    *message = (struct message){0};
    *array = (struct array){0};
    if (decoded == NULL && errno == ENOMEM)
        return REFUSE(message, "out of memory");
    if (decoded == NULL)
        return REFUSE(message,
                      "this is not .npy, .npz, .safetensors or text; for raw binary give %s",
                      reading->raw_flag != NULL ? reading->raw_flag : "its type");

    const struct span text = simplify(decoded);

    for (enum comma comma = COMMA_SEPARATOR; comma < READINGS; comma++) {
        if (is_worth_trying(comma, text, reading))
            grids[comma] = parse_grid(text, comma);
        enough_memory &= !grids[comma].values.failed;
    }
    drop_late_starters(grids);
    prefer_useful_count(grids, reading->most_useful);
    prefer_decimal_points(text, grids, reading->whole);
    if (reading->whole) {
        prefer_what_fits(grids);
        prefer_whole_columns(text, grids, message);
    }
    if (!enough_memory)
        say(message, "out of memory");

    const struct grid *grid = enough_memory ? choose(text, grids, message) : NULL;
    const bool done = grid != NULL && fill_array(grid, reading, array, message);

    for (enum comma comma = COMMA_SEPARATOR; comma < READINGS; comma++)
        free(grids[comma].values.data);
    free(decoded);
    return done;
}
