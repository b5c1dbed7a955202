#include "print_json.h"

#include <stdlib.h>

#include "support/messages.h"
#include "support/number.h"

void set(json_t *object, const char *key, json_t *value)
{
    if (json_object_set_new(object, key, value) != 0)
        must(BDP_ERR_MEMORY);
}

void append(json_t *list, json_t *value)
{
    if (json_array_append_new(list, value) != 0)
        must(BDP_ERR_MEMORY);
}

json_t *whole(uint64_t n)
{
    return json_integer((json_int_t)n);
}

json_t *real(double x)
{
    return is_finite(x) ? json_real(x) : json_null();
}

json_t *real_if(bool known, double x)
{
    return known ? real(x) : json_null();
}

void print_json(json_t *value, size_t jansson_flags)
{
    char *text = json_dumps(value, jansson_flags | JSON_REAL_PRECISION(12));

    if (text == NULL)
        fail("out of memory");
    fputs(text, stdout);
    free(text);
    json_decref(value);
}

static void print_member(json_t *value)
{
    if (json_array_size(value) == 0) {
        print_json(json_incref(value), JSON_ENCODE_ANY);
        return;
    }
    for (size_t i = 0; i < json_array_size(value); i++) {
        fputs(i == 0 ? "[\n    " : ",\n    ", stdout);
        print_json(json_incref(json_array_get(value, i)), JSON_ENCODE_ANY);
    }
    fputs("\n  ]", stdout);
}

void print_rows(json_t *object)
{
    const char *separator = "";
    const char *key = NULL;
    json_t *value = NULL;

    putchar('{');
    json_object_foreach(object, key, value)
    {
        printf("%s\n  \"%s\": ", separator, key);
        print_member(value);
        separator = ",";
    }
    puts("\n}");
    json_decref(object);
}
