#include "cell.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "support/number.h"

#define MAX_CELL 400 /* "%f" of the largest double fits */

static size_t length_of(struct span span)
{
    return (size_t)(span.end - span.start);
}

bool is_empty(struct span span)
{
    return span.start == span.end;
}

bool contains(struct span span, char c)
{
    return memchr(span.start, c, length_of(span)) != NULL;
}

/* ---- Lines and cells --------------------------------------------------- */

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

/* Brackets count as blanks, which lets printed lists and arrays through. */
static bool is_blank(char c)
{
    return c == ' ' || c == '\t' || c == '\f' || c == '[' || c == ']';
}

static bool is_wrapping(char c)
{
    return is_blank(c) || c == '"' || c == '\'';
}

struct span take_line(struct span *rest)
{
    const char *newline = memchr(rest->start, '\n', length_of(*rest));
    struct span line = {rest->start, newline != NULL ? newline : rest->end};

    rest->start = newline != NULL ? newline + 1 : rest->end;

    /* A spreadsheet's #N/A or #DIV/0! stands for a value, and is no comment. */
    for (const char *at = line.start; at < line.end; at++) {
        if (*at == '#' && (at == line.start || is_blank(at[-1]))) {
            const char *stop = at + 1 + strspn(at + 1, "ABCDEFGHIJKLMNOPQRSTUVWXYZ/0");

            if (strncmp(at, "#N/A", 4) != 0 && (stop == at + 1 || (*stop != '!' && *stop != '?')))
                line.end = at;
        }
    }
    return line;
}

struct span take_cell(struct span *line, char separator)
{
    const char *at = line->start;
    bool quoted = false;

    while (separator == BLANKS && at < line->end && is_blank(*at))
        at++;

    struct span cell = {at, at};

    while (at < line->end && (quoted || (separator == BLANKS ? !is_blank(*at) : *at != separator)))
        quoted ^= *at++ == '"';
    cell.end = at;
    line->start = at + (at < line->end);

    while (!is_empty(cell) && is_wrapping(cell.start[0]))
        cell.start++;
    while (!is_empty(cell) && is_wrapping(cell.end[-1]))
        cell.end--;
    return cell;
}

struct message cell_text(struct span cell)
{
    const size_t most = 40;
    struct message text;

    say(&text, "'%.*s%s'", (int)(length_of(cell) < most ? length_of(cell) : most), cell.start,
        length_of(cell) > most ? "..." : "");
    return text;
}

/* ---- Numbers ----------------------------------------------------------- */

bool is_word(struct span cell, const char *word)
{
    return length_of(cell) == strlen(word) && strncasecmp(cell.start, word, strlen(word)) == 0;
}

static struct number parse_word(struct span cell)
{
    const uint64_t minus = UINT64_C(1) << 63;
    const struct {
        const char *word;
        uint64_t bits;
    } words[] = {{"nan", NAN_BITS},
                 {"-nan", NAN_BITS},
                 {"inf", INFINITY_BITS},
                 {"+inf", INFINITY_BITS},
                 {"infinity", INFINITY_BITS},
                 {"-inf", minus | INFINITY_BITS},
                 {"-infinity", minus | INFINITY_BITS}};

    if (is_word(cell, "true") || is_word(cell, "false"))
        return (struct number){true, is_word(cell, "true")};
    for (size_t i = 0; i < COUNT_OF(words); i++) {
        if (is_word(cell, words[i].word))
            return (struct number){true, double_of(words[i].bits)};
    }
    return (struct number){0};
}

bool looks_numeric(struct span cell)
{
    const char *at = cell.start;

    while (at < cell.end && strchr("+-.,(=", *at) != NULL)
        at++;
    return (at < cell.end && is_digit(*at)) || parse_word(cell).valid;
}

/* A cell on its way to the form that strtod() reads. */
struct rewrite {
    struct span rest;
    char text[MAX_CELL + 1];
    size_t length;
};

static bool copy_one_of(struct rewrite *r, const char *characters)
{
    if (is_empty(r->rest) || strchr(characters, r->rest.start[0]) == NULL)
        return false;
    r->text[r->length++] = *r->rest.start++;
    return true;
}

static size_t copy_digits(struct rewrite *r)
{
    size_t digits = 0;

    for (; !is_empty(r->rest) && is_digit(r->rest.start[0]); digits++)
        r->text[r->length++] = *r->rest.start++;
    return digits;
}

/* Thousands have one to three digits with no leading zero, and then threes. */
static bool copy_whole_part(struct rewrite *r, const char *group_marks, size_t *digits)
{
    const char *first = r->rest.start;

    *digits = copy_digits(r);
    while (!is_empty(r->rest) && strchr(group_marks, r->rest.start[0]) != NULL) {
        r->rest.start++;
        if (*digits < 1 || *digits > 3 || *first == '0' || copy_digits(r) != 3)
            return false;
    }
    return true;
}

struct number parse_cell(struct span cell, enum comma comma)
{
    static const char *const group_marks[] = {"' ", "' .", "' ,"};
    struct rewrite r;
    size_t digits = 0;

    if (length_of(cell) > MAX_CELL)
        return (struct number){0};
    r.rest = cell;
    r.length = 0;
    copy_one_of(&r, "+-");
    if (!copy_whole_part(&r, group_marks[comma], &digits))
        return (struct number){0};

    const bool grouped = r.rest.start != cell.start + r.length;

    if (copy_one_of(&r, comma == COMMA_DECIMAL ? "," : ".")) {
        r.text[r.length - 1] = '.';
        digits += copy_digits(&r);
    }
    if (digits == 0)
        return parse_word(cell);

    /* Nobody groups thousands before an exponent, so 1.000e+00 is 1. */
    if (!grouped && copy_one_of(&r, "eEdD")) {
        r.text[r.length - 1] = 'e';
        copy_one_of(&r, "+-");
        if (copy_digits(&r) == 0)
            return (struct number){0};
    }
    r.text[r.length] = '\0';
    return (struct number){is_empty(r.rest), strtod(r.text, NULL)};
}
