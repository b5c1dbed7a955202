/* Text and CSV: a grid of any size, saved in any common style, is never misread; at worst
 * the reader asks about commas. A spoilt cell is named by its line and column. Any other
 * bytes give a cause, or an array that can be saved and read again likewise. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "arrays/archive.h"
#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

#define CELL_PRICE 8
#define MOST_CELLS ((size_t)1 << 21)

struct style {
    const char *separator, *line_end;
    enum comma comma;
    size_t width; /* of a character: UTF-8, 16 or 32 */
    bool exponent, title, big_endian, quoted;
};

static struct style take_style(struct bytes *in)
{
    static const char *const separators[] = {",", ", ", ";", "\t", " "};
    static const char *const line_ends[] = {"\n", "\r\n", "\n\n", "\r"};
    const uint64_t flags = take_number(in);
    struct style style = {.separator = separators[take_below(in, COUNT_OF(separators))],
                          .width = flags & 8 ? 2 + flags / 16 % 2 * 2 : 1,
                          .exponent = flags & 2,
                          .title = flags & 4,
                          .big_endian = flags & 32,
                          .quoted = flags & 64};

    style.line_end = line_ends[take_below(in, COUNT_OF(line_ends))];
    if (style.separator[0] != ',')
        style.comma = flags & 1 ? COMMA_DECIMAL : flags & 128 ? COMMA_THOUSANDS : COMMA_SEPARATOR;
    return style;
}

static void put_text(struct buffer *out, const char *text, const struct style *style)
{
    for (; *text != '\0'; text++)
        add_integer(out, (uint8_t)(*text == '.' && style->comma == COMMA_DECIMAL ? ',' : *text),
                    style->width, style->big_endian);
}

static void put_cell(struct buffer *out, const char *cell, const struct style *style)
{
    const size_t sign = cell[0] == '-';
    const size_t point = sign + strspn(cell + sign, "0123456789");
    const bool grouped = style->comma == COMMA_THOUSANDS && strpbrk(cell, "e'") == NULL;

    put_text(out, style->quoted ? "\"" : "", style);
    for (size_t j = 0; cell[j] != '\0'; j++) {
        if (grouped && j > sign && j < point && (point - j) % 3 == 0)
            put_text(out, ",", style);
        put_text(out, (const char[]){cell[j], '\0'}, style);
    }
    put_text(out, style->quoted ? "\"" : "", style);
}

/* Each breaks one rule for numbers, in every style. */
static const char *const NO_NUMBERS[] = {"1x",     "--1",   "1-",       "1e",     "1e+",
                                         "1.2.3",  "1e1.5", "0x10",     "1'23",   "1'2345",
                                         "1''234", "0'123", "1234'567", "1'234e1"};

/* Cell `spoilt`, if there is one, is `instead`. */
static struct buffer saved(const struct array *array, const struct style *style, size_t spoilt,
                           const char *instead)
{
    const size_t columns = array->shape.rank == 2 ? (size_t)array->shape.axes[1] : 1;
    struct buffer out = {0};

    if (style->width > 1)
        add_integer(&out, 0xFEFF, style->width, style->big_endian);
    if (style->title) {
        put_text(&out, "symbols", style);
        put_text(&out, style->line_end, style);
    }
    for (size_t i = 0; i < array->count; i++) {
        char cell[32];

        snprintf(cell, sizeof cell, style->exponent ? "%.18e" : "%.17g", array_value(array, i));
        put_cell(&out, i == spoilt ? instead : cell, style);
        put_text(&out, (i + 1) % columns != 0 ? style->separator : style->line_end, style);
    }
    return out;
}

/* Returns whether the file is accepted. */
static bool require_no_misreading(struct bytes file, const struct reading *reading,
                                  const struct array *wanted)
{
    struct array array;
    struct message message;

    if (!read_text(file, reading, &array, &message))
        return false;
    REQUIRE(array.count == wanted->count && array.shape.axes[0] == wanted->shape.axes[0]);
    for (size_t i = 0; i < array.count; i++) {
        const double x = array_value(wanted, i);

        REQUIRE(isnan(x) ? isnan(array_value(&array, i)) : array_value(&array, i) == x);
    }
    free(array.data);
    return true;
}

static void require_round_trip(const struct array *array, const struct style *style,
                               struct reading reading)
{
    const struct buffer file = saved(array, style, SIZE_MAX, NULL);

    account.earned += file.size;
    reading.comma = COMMA_UNKNOWN;
    (void)require_no_misreading(bytes_of(file), &reading, array);
    reading.comma = style->comma;
    REQUIRE(require_no_misreading(bytes_of(file), &reading, array));
    free(file.data);
}

static void require_place(struct bytes *in, const struct array *array, const struct style *style,
                          struct reading reading)
{
    const size_t columns = array->shape.rank == 2 ? (size_t)array->shape.axes[1] : 1;
    const size_t spoilt = array->count - 1 - (size_t)take_below(in, array->count);
    const struct buffer file =
        saved(array, style, spoilt, NO_NUMBERS[take_below(in, COUNT_OF(NO_NUMBERS))]);
    const size_t line_ends = strcmp(style->line_end, "\n\n") == 0 ? 2 : 1;
    struct array refused;
    struct message message;
    struct message place;

    account.earned += file.size;
    reading.comma = style->comma;
    say(&place, "line %zu, column %zu:", 1 + (style->title + spoilt / columns) * line_ends,
        1 + spoilt % columns);
    REQUIRE(!read_text(bytes_of(file), &reading, &refused, &message));
    REQUIRE(strstr(message.text, place.text) != NULL);
    free(file.data);
}

static void try_grid(struct bytes *in, const struct style *style, struct reading reading)
{
    const size_t rows = 1 + take_size(in, DIM_ELEMENTS, MOST_CELLS - 1, CELL_PRICE);
    const size_t columns = 1 + take_size(in, DIM_MEMBERS, MOST_CELLS / rows - 1, rows * CELL_PRICE);
    struct content content = {.dtype = {reading.whole ? BDP_INT32 : BDP_FLOAT32},
                              .count = rows * columns};
    double *values = allocate_exactly(rows * columns, sizeof *values);
    const struct array array = {BDP_FLOAT64,
                                rows > 1 && columns > 1 ? (struct shape){2, {rows, columns}}
                                                        : (struct shape){1, {rows * columns}},
                                rows * columns, values};

    take_values(in, &content);
    for (size_t i = 0; i < array.count; i++)
        values[i] = value_at(&content, i);
    reading.max_elements = array.count;
    if (take_flag(in))
        require_place(in, &array, style, reading);
    else
        require_round_trip(&array, style, reading);
    free(values);
}

void fuzz_text(struct bytes in)
{
    struct bytes fields = take_bytes(&in);
    const struct style style = take_style(&fields);
    struct reading reading = {.max_elements = GIVEN_ELEMENTS, .if_fraction = "round it"};

    reading.comma = (enum comma)take_below(&fields, COMMA_UNKNOWN + 1);
    reading.whole = take_flag(&fields);
    if (take_flag(&fields)) {
        try_grid(&in, &style, reading);
        return;
    }
    reading.most_useful = take_number(&fields);

    const struct array array = require_one_reading(&fields, in, reading);

    reading.most_useful = 0;
    if (array.data != NULL && !starts_with(in, NPY_MAGIC) && archive_format_of(in) == NULL)
        require_round_trip(&array, &style, reading);
    free(array.data);
}
