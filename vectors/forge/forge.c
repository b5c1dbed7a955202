/* From an encoding request to its code, and to the request that decodes it. */
#include "forge.h"

#include <stdlib.h>
#include <string.h>

#include "support/names.h"

static json_t *forge_bits(const json_t *request, const struct twist *twist)
{
    struct bit_writer out = {0};
    bool done = true;

    if (is_op(request, "bounded.encode"))
        bdp_pack(&out, (uint64_t)integer_at(request, "n"), (uint64_t)integer_at(request, "u"));
    else
        done = forge_rtc(&out, json_object_get(request, "sizes"),
                         (uint64_t)integer_at(request, "bound"), twist);

    json_t *bits = done ? needed(json_of(FORM_BITS, bits_of(&out))) : NULL;

    free(out.bytes.data);
    return bits;
}

static json_t *forge_hex(const json_t *request, const struct twist *twist)
{
    struct buffer out = {0};
    bool done = false;

    if (is_op(request, "index.encode"))
        done = forge_index(&out, (bdp_index)name_at(request, "index", INDEX_NAMES),
                           json_object_get(request, "sizes"), twist);
    else if (is_op(request, "frame.encode"))
        done = forge_frame(&out, request, twist);
    else if (is_op(request, "mixed.encode"))
        done = forge_mixed(&out, request, twist);
    else
        done = forge_file(&out, request, twist);

    if (done)
        return hex_of(out);
    free(out.data);
    return NULL;
}

json_t *forge(const json_t *request, const struct twist *twist)
{
    const size_t unit = digits_in(code_key(request));
    json_t *whole = unit == 1 ? forge_bits(request, twist) : forge_hex(request, twist);
    const char *digits = json_string_value(whole);
    const size_t size = json_string_length(whole);
    const size_t cut = twist->cut * unit;
    json_t *code = NULL;

    if (cut == 0 && twist->tail == NULL)
        return whole;
    if (whole != NULL && cut <= size &&
        (!twist->cut_zeros || strspn(digits + size - cut, "0") == cut))
        code = json_sprintf("%.*s%s", (int)(size - cut), digits, twist->tail ? twist->tail : "");
    json_decref(whole);
    return code;
}
