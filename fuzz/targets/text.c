/* Text and CSV: any bytes give an array or a cause. Saved again in any common
 * style, that array is never misread; at worst the reader asks about commas. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

struct style {
    const char *separator, *line_end;
    bool decimal_comma, exponent, title, utf16;
};

static struct style take_style(struct bytes *in)
{
    static const char *const separators[] = {",", ", ", ";", "\t", " "};
    static const char *const line_ends[] = {"\n", "\r\n", "\n\n"};
    const uint64_t flags = take_number(in);
    const char *separator = separators[take_below(in, 5)];
    const char *line_end = line_ends[take_below(in, 3)];

    return (struct style){separator, line_end,  (flags & 1) && separator[0] != ',',
                          flags & 2, flags & 4, flags & 8};
}

static void put_text(struct buffer *out, const char *text, const struct style *style)
{
    for (; *text != '\0'; text++) {
        bdp_put_byte(out, (uint8_t)(*text == '.' && style->decimal_comma ? ',' : *text));
        if (style->utf16)
            bdp_put_byte(out, 0);
    }
}

static struct buffer saved(const struct array *array, const struct style *style)
{
    const size_t columns = array->shape.rank == 2 ? (size_t)array->shape.axes[1] : 1;
    struct buffer out = {0};

    if (style->utf16)
        bdp_put_bytes(&out, (struct bytes){(const uint8_t *)"\xFF\xFE", 2});
    if (style->title) {
        put_text(&out, "symbols", style);
        put_text(&out, style->line_end, style);
    }
    for (size_t i = 0; i < array->count; i++) {
        char cell[32];

        snprintf(cell, sizeof cell, style->exponent ? "%.18e" : "%.17g", array_value(array, i));
        put_text(&out, cell, style);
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

void fuzz_text(struct bytes in)
{
    const struct style style = take_style(&in);
    struct reading reading = {.max_elements = MOST_ELEMENTS};
    struct array array;
    struct message message = {0};

    reading.comma = (enum comma)take_below(&in, COMMA_UNKNOWN + 1);
    reading.whole = take_flag(&in);

    const bool is_array = read_array(in, &reading, &array, &message);

    if (is_array && !starts_with(in, NPY_MAGIC) && !is_zip(in)) {
        const struct buffer file = saved(&array, &style);

        reading.comma = COMMA_UNKNOWN;
        (void)require_no_misreading(bytes_of(file), &reading, &array);
        reading.comma = style.decimal_comma ? COMMA_DECIMAL : COMMA_SEPARATOR;
        REQUIRE(require_no_misreading(bytes_of(file), &reading, &array));
        free(file.data);
    }
    settle_array(is_array, &array, &message);
}
