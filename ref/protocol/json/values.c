#include "values.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "support/names.h"

static json_t *parse_list(const char *format, va_list arguments)
{
    json_t *formatted = json_vsprintf(format, arguments);
    const size_t size = json_string_length(formatted);
    char *text = allocate(size, 1);

    for (size_t j = 0; j < size; j++) {
        const char letter = json_string_value(formatted)[j];

        text[j] = letter == '\'' ? '"' : letter;
    }

    json_error_t error;
    json_t *value = json_loads(text, JSON_DECODE_ANY, &error);

    if (value == NULL)
        fail("%s in %s", error.text, text);
    free(text);
    json_decref(formatted);
    return value;
}

json_t *parse(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);

    json_t *value = parse_list(format, arguments);

    va_end(arguments);
    return value;
}

json_t *with(json_t *object, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (json_object_update_new(object, parse_list(format, arguments)) != 0)
        fail("out of memory");
    va_end(arguments);
    return object;
}

json_t *with_value(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0)
        fail("no value for \"%s\"", key);
    return object;
}

json_t *clone_of(const json_t *value)
{
    if (json_is_integer(value) || value == NULL)
        return json_incref((json_t *)value);

    json_t *copy = needed(json_copy((json_t *)value));

    for (size_t i = 0, count = json_array_size(copy); i < count; i++) {
        const json_t *entry = json_array_get(copy, i);

        if (!json_is_integer(entry))
            json_array_set_new(copy, i, clone_of(entry));
    }
    for (void *at = json_object_iter(copy); at != NULL; at = json_object_iter_next(copy, at))
        json_object_iter_set_new(copy, at, clone_of(json_object_iter_value(at)));
    return copy;
}

json_t *patched(json_t *object, const json_t *patch)
{
    const char *key = NULL;
    json_t *value = NULL;

    json_object_foreach((json_t *)patch, key, value)
    {
        json_t *old = json_object_get(object, key);

        if (json_is_object(old))
            patched(old, value);
        else if (json_is_array(old))
            json_array_extend(old, value);
        else
            with_value(object, key, clone_of(value));
    }
    return object;
}

void append(json_t *list, int64_t value)
{
    if (json_array_append_new(list, integer_of(value)) != 0)
        fail("out of memory");
}

json_t *repeated(int64_t value, size_t count)
{
    json_t *list = json_array();

    for (size_t i = 0; i < count; i++)
        append(list, value);
    return list;
}

int64_t integer_at(const json_t *object, const char *key)
{
    return json_integer_value(json_object_get(object, key));
}

const char *text_at(const json_t *object, const char *key)
{
    const char *text = json_string_value(json_object_get(object, key));

    return text != NULL ? text : "";
}

int name_at(const json_t *object, const char *key, const char *const *names)
{
    return find_name(names, text_at(object, key));
}

size_t length_at(const json_t *object, const char *key)
{
    return json_array_size(json_object_get(object, key));
}

int64_t item(const json_t *list, size_t i)
{
    return json_integer_value(json_array_get(list, i));
}

size_t text_size(const json_t *value)
{
    char *text = needed(dump_json(value, ""));
    const size_t size = strlen(text);

    free(text);
    return size;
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

bool has_word(const char *words, const char *word)
{
    while (*words != '\0') {
        const size_t size = strcspn(words, " ");

        if (size == strlen(word) && strncmp(words, word, size) == 0)
            return true;
        words += size + (words[size] == ' ');
    }
    return false;
}

const struct operation *operation_of(const json_t *request)
{
    return find_operation(text_at(request, "op"));
}

bool is_op(const json_t *request, const char *op)
{
    return strcmp(text_at(request, "op"), op) == 0;
}

size_t digits_in(const char *key)
{
    return find_field(key)->form == FORM_HEX ? 2 : 1;
}

const char *put_hex(struct buffer *out, const char *hex)
{
    for (; isxdigit((unsigned char)hex[0]) && isxdigit((unsigned char)hex[1]); hex += 2) {
        const char pair[] = {hex[0], hex[1], '\0'};

        bdp_put_byte(out, (uint8_t)strtoul(pair, NULL, 16));
    }
    return hex;
}

json_t *hex_of(struct buffer bytes)
{
    json_t *hex =
        bytes.failed ? NULL : json_of(FORM_HEX, values_of(bytes.data, BDP_UINT8, bytes.size));

    if (hex == NULL)
        fail("out of memory");
    free(bytes.data);
    return hex;
}
