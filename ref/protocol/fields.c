#include "fields.h"

#include <string.h>

#include "support/names.h"

const struct field FIELDS[] = {
    {.key = "n", .form = FORM_INTEGER},
    {.key = "u", .form = FORM_INTEGER},
    {.key = "bound", .form = FORM_INTEGER},
    {.key = "count", .form = FORM_INTEGER},
    {.key = "used", .form = FORM_INTEGER},
    {.key = "low", .form = FORM_INTEGER},
    {.key = "range", .form = FORM_INTEGER},
    {.key = "U", .form = FORM_INTEGER},
    {.key = "V", .form = FORM_INTEGER},
    {.key = "s", .form = FORM_INTEGER},
    {.key = "T", .form = FORM_INTEGER},
    {.key = "table", .form = FORM_INTEGER},
    {.key = "offset", .form = FORM_INTEGER},
    {.key = "pending", .form = FORM_INTEGER},
    {.key = "precision", .form = FORM_INTEGER},
    {.key = "padding", .form = FORM_INTEGER},
    {.key = "finished", .form = FORM_FLAG},
    {.key = "renormalized", .form = FORM_FLAG},
    {.key = "shared", .form = FORM_FLAG},
    {.key = "sequence", .form = FORM_FLAG},
    {.key = "layout", .form = FORM_NAME, .names = LAYOUT_NAMES},
    {.key = "index", .form = FORM_NAME, .names = INDEX_NAMES},
    {.key = "split", .form = FORM_NAME, .names = SPLIT_NAMES},
    {.key = "type", .form = FORM_NAME, .names = TYPE_NAMES},
    {.key = "sizes", .form = FORM_INTEGERS},
    {.key = "cdf", .form = FORM_INTEGERS},
    {.key = "indexes", .form = FORM_INTEGERS},
    {.key = "scales", .form = FORM_INTEGERS},
    {.key = "shape", .form = FORM_INTEGERS},
    {.key = "p", .form = FORM_INTEGERS},
    {.key = "streams", .form = FORM_SEVERAL},
    {.key = "symbols", .form = FORM_SEVERAL},
    {.key = "hex", .form = FORM_HEX},
    {.key = "body", .form = FORM_HEX},
    {.key = "held", .form = FORM_HEX},
    {.key = "wide_low", .form = FORM_HEX},
    {.key = "wide_range", .form = FORM_HEX},
    {.key = "bits", .form = FORM_BITS},
    {.key = "raw", .form = FORM_BITS},
    {.key = "forward", .form = FORM_OBJECT, .keys = "body low range"},
    {.key = "backward", .form = FORM_OBJECT, .keys = "body low range"},
    {.key = "tables", .form = FORM_OBJECTS, .keys = "offset cdf"},
    {.key = "passes", .form = FORM_OBJECTS, .keys = "indexes"},
    {.key = "states",
     .form = FORM_OBJECTS,
     .keys = "finished body held pending precision wide_low wide_range"},
    {.key = "messages", .form = FORM_OBJECTS, .keys = "p"},
    {0},
};

const struct field *find_field(const char *key)
{
    const struct field *field = FIELDS;

    while (field->key != NULL && strcmp(field->key, key) != 0)
        field++;
    return field->key != NULL ? field : NULL;
}
