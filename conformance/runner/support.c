#include "support.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void warn(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    complain("bidipack-conform", pattern, arguments);
    va_end(arguments);
}

void refuse_call(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    complain("bidipack-conform", pattern, arguments);
    va_end(arguments);
    exit(EXIT_WRONG_CALL);
}

void *needed(void *memory)
{
    if (memory == NULL)
        refuse_call("out of memory");
    return memory;
}

static char *extended(char *text, const char *pattern, va_list arguments)
{
    const size_t length = text != NULL ? strlen(text) : 0;
    va_list trial;

    va_copy(trial, arguments);

    const size_t room = (size_t)vsnprintf(NULL, 0, pattern, trial) + 1;

    va_end(trial);
    text = needed(realloc(text, length + room));
    vsnprintf(text + length, room, pattern, arguments);
    return text;
}

char *format(const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);

    char *text = extended(NULL, pattern, arguments);

    va_end(arguments);
    return text;
}

void add_text(char **text, const char *pattern, ...)
{
    va_list arguments;

    va_start(arguments, pattern);
    *text = extended(*text, pattern, arguments);
    va_end(arguments);
}

size_t text_size(const json_t *value)
{
    return json_dumpb(value, NULL, 0, JSON_COMPACT);
}

const char *word_at(const json_t *list, size_t i)
{
    const char *word = json_string_value(json_array_get(list, i));

    return word != NULL ? word : "";
}

bool list_has(const json_t *list, const char *word)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (strcmp(word_at(list, i), word) == 0)
            return true;
    }
    return false;
}
