#include "quote.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The bytes that the first character takes; 0 if it is malformed, a control
 * character, or one that XML forbids. */
static size_t character_size(const char *text, size_t size)
{
    static const uint32_t LEAST[] = {0, 0, 0xA0, 0x800, 0x10000};
    const uint8_t first = (uint8_t)text[0];

    if (first < 0xC0)
        return first >= ' ' && first <= '~';

    const size_t length = first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
    uint32_t code = first & (0xFFU >> length);

    for (size_t j = 1; j < length; j++) {
        if (j >= size || ((uint8_t)text[j] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | ((uint8_t)text[j] & 0x3F);
    }

    const bool forbidden = (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;

    return code < LEAST[length] || code > 0x10FFFF || forbidden ? 0 : length;
}

char *printable(const char *text, size_t size)
{
    const size_t escape_size = strlen("\\xNN"); /* and no character is longer */
    char *shown = allocate(EXCERPT_SIZE + 1, escape_size);
    char *end = shown;
    size_t at = 0;

    while (at < size && at < EXCERPT_SIZE) {
        const size_t length = character_size(text + at, size - at);

        if (length > 0)
            memcpy(end, text + at, length);
        else
            snprintf(end, escape_size + 1, "\\x%02x", (uint8_t)text[at]);
        end += length > 0 ? length : escape_size;
        at += length > 0 ? length : 1;
    }
    if (at < size)
        add_text(&shown, "... (%zu bytes)", size);
    return shown;
}

char *printable_string(const char *text)
{
    return printable(text, strlen(text));
}

char *printable_member(const json_t *object, const char *key)
{
    const size_t size = json_string_length(json_object_get(object, key));

    return printable(text_at(object, key), size);
}

static json_t *abridged_string(const json_t *string)
{
    const char *text = json_string_value(string);
    int shown = 32;

    while (((uint8_t)text[shown] & 0xC0) == 0x80) /* inside a character */
        shown--;
    return json_sprintf("%.*s... (%zu in all)", shown, text, json_string_length(string));
}

json_t *abridged(const json_t *value)
{
    const size_t count = json_array_size(value);
    const size_t shown = json_is_integer(json_array_get(value, 0)) ? 6 : 1;

    if (json_string_length(value) > 64)
        return abridged_string(value);

    json_t *brief = count > 0 ? json_array() : json_copy((json_t *)value);

    for (size_t i = 0; i < count && i < shown; i++)
        json_array_append_new(brief, abridged(json_array_get(value, i)));
    if (count > shown)
        json_array_append_new(brief, json_sprintf("... (%zu in all)", count));
    for (void *at = json_object_iter(brief); at != NULL; at = json_object_iter_next(brief, at))
        json_object_iter_set_new(brief, at, abridged(json_object_iter_value(at)));
    return brief;
}

char *json_excerpt(const json_t *value)
{
    char *text = needed(dump_json(value, ""));
    char *shown = printable_string(text);

    free(text);
    return shown;
}

bool is_printable(const char *text)
{
    for (size_t size = strlen(text), length = 0; size > 0; text += length, size -= length) {
        length = character_size(text, size);
        if (length == 0)
            return false;
    }
    return true;
}

/* In single quotes; with `escapes`, as the argument of printf's %b. */
static void append_quoted(char **command, const char *word, size_t size, bool escapes)
{
    add_text(command, "'");
    for (size_t at = 0; at < size;) {
        const size_t length = character_size(word + at, size - at);

        if (word[at] == '\'')
            add_text(command, "'\\''");
        else if (escapes && (word[at] == '\\' || word[at] == '\n'))
            add_text(command, "\\%c", word[at] == '\n' ? 'n' : '\\');
        else if (length == 0)
            add_text(command, "\\0%03o", (uint8_t)word[at]);
        else
            add_text(command, "%.*s", (int)length, word + at);
        at += length > 0 ? length : 1;
    }
    add_text(command, "'");
}

void append_shell_word(char **command, const char *word)
{
    static const char PLAIN[] = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
                                "0123456789_-./:,+@";
    size_t size = strlen(word);

    add_text(command, " ");
    if (size > 0 && strspn(word, PLAIN) == size) {
        add_text(command, "%s", word);
    } else if (is_printable(word)) {
        append_quoted(command, word, size, false);
    } else {
        /* $(...) drops final line breaks, so those come from the end of IFS. */
        while (size > 0 && word[size - 1] == '\n')
            size--;
        add_text(command, "\"$(printf %%b ");
        append_quoted(command, word, size, true);
        add_text(command, ")");
        for (; word[size] != '\0'; size++)
            add_text(command, "${IFS#??}");
        add_text(command, "\"");
    }
}
