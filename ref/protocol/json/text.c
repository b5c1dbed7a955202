#include "text.h"

#include <stdlib.h>
#include <string.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "codec/codec.h"

#define SHARED_REACH 4096  /* the integers that are shared, on each side of 0 */
#define LONGEST_INTEGER 18 /* digits that always fit */
#define INTEGER_ROOM 21    /* for a comma, a sign and 19 digits */

json_t *integer_of(int64_t n)
{
    static json_t *shared[2 * SHARED_REACH];

    if (n < -SHARED_REACH || n >= SHARED_REACH)
        return json_integer(n);

    json_t **place = &shared[n + SHARED_REACH];

    /* jansson.h neither counts the references to a value with this count, nor frees it. */
    if (*place == NULL && (*place = json_integer(n)) != NULL)
        (*place)->refcount = (size_t)-1;
    return *place;
}

void keep_freed_memory(void)
{
#ifdef __GLIBC__
    mallopt(M_MMAP_MAX, 0);
    mallopt(M_TRIM_THRESHOLD, 256 << 20);
#endif
}

/* ---- Writing ------------------------------------------------------------ */

static int put_text(const char *text, size_t size, void *out)
{
    bdp_put_bytes(out, (struct bytes){(const uint8_t *)text, size});
    return ((struct buffer *)out)->failed;
}

static void put_integer(struct buffer *out, bool comma, int64_t n)
{
    if (out->capacity - out->size < INTEGER_ROOM && !bdp_reserve(out, INTEGER_ROOM))
        return;

    uint8_t *at = out->data + out->size;
    uint64_t rest = n < 0 ? 0 - (uint64_t)n : (uint64_t)n;

    at[0] = ',';
    at[comma] = '-';
    at += comma + (n < 0) + 1;
    for (uint64_t power = 10; power <= rest; power *= 10) /* 10^19 fits, and is above them all */
        at++;
    out->size = (size_t)(at - out->data);
    do {
        *--at = (uint8_t)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
}

static void put_value(struct buffer *out, const json_t *value);

static void put_entries(struct buffer *out, const json_t *list)
{
    for (size_t i = 0, count = json_array_size(list); i < count; i++) {
        const json_t *entry = json_array_get(list, i);

        if (json_is_integer(entry)) {
            put_integer(out, i > 0, json_integer_value(entry));
        } else {
            put_text(",", i > 0, out);
            put_value(out, entry);
        }
    }
}

static void put_members(struct buffer *out, json_t *object)
{
    for (void *at = json_object_iter(object); at != NULL; at = json_object_iter_next(object, at)) {
        json_t *key = json_string_nocheck(json_object_iter_key(at));

        put_text(",", at != json_object_iter(object), out);
        put_value(out, key);
        put_text(":", 1, out);
        put_value(out, json_object_iter_value(at));
        json_decref(key);
    }
}

static void put_value(struct buffer *out, const json_t *value)
{
    if (json_is_array(value)) {
        put_text("[", 1, out);
        put_entries(out, value);
        put_text("]", 1, out);
    } else if (json_is_object(value)) {
        put_text("{", 1, out);
        put_members(out, (json_t *)value);
        put_text("}", 1, out);
    } else if (json_dump_callback(value, put_text, out, JSON_ENCODE_ANY | JSON_ENSURE_ASCII) != 0) {
        out->failed = true;
    }
}

char *dump_json(const json_t *value, const char *ending)
{
    struct buffer out = {0};

    put_value(&out, value);
    if (put_text(ending, strlen(ending) + 1, &out) == 0)
        return (char *)out.data;
    free(out.data);
    return NULL;
}

/* ---- Reading ------------------------------------------------------------ */

/* Each list of plain integers is lifted out of the text, and "[i]" stands in for the i-th. What
 * is anything else, or malformed, is left to Jansson. */

static const char *skip_blanks(const char *at, const char *end)
{
    while (at < end && *at <= ' ' && (*at == ' ' || *at == '\t' || *at == '\r' || *at == '\n'))
        at++;
    return at;
}

/* Returns where the integer ends, or NULL. */
static const char *scan_integer(const char *at, const char *end, int64_t *n)
{
    const bool negative = at < end && *at == '-';
    const char *first = at + negative;
    int64_t value = 0;

    for (at = first; at < end && *at >= '0' && *at <= '9' && at - first < LONGEST_INTEGER; at++)
        value = 10 * value + (*at - '0');
    *n = negative ? -value : value;
    return at == first || (at - first > 1 && *first == '0') ? NULL : at;
}

/* From a '['. Returns where the list ends; or NULL, with `failed` set for want of memory. */
static const char *scan_list(const char *at, const char *end, json_t *list, bool *failed)
{
    do {
        int64_t n = 0;

        at = scan_integer(skip_blanks(at + 1, end), end, &n);
        if (at == NULL)
            return NULL;
        if (json_array_append_new(list, integer_of(n)) != 0) {
            *failed = true;
            return NULL;
        }
        at = skip_blanks(at, end);
    } while (at < end && *at == ',');
    return at < end && *at == ']' ? at + 1 : NULL;
}

static struct buffer lift_lists(const char *text, const char *end, json_t *lists)
{
    struct buffer rest = {0};
    bool in_string = false;

    for (const char *at = text; at < end && !rest.failed; at++) {
        if (in_string || *at != '[') {
            in_string ^= *at == '"';
            at += in_string && *at == '\\' && at + 1 < end;
            continue;
        }

        json_t *list = json_array();
        const char *after = scan_list(at, end, list, &rest.failed);

        if (after != NULL) {
            put_text(text, (size_t)(at + 1 - text), &rest);
            put_integer(&rest, false, (int64_t)json_array_size(lists));
            rest.failed |= json_array_append(lists, list) != 0;
            text = at = after - 1;
        }
        json_decref(list);
    }
    put_text(text, (size_t)(end - text), &rest);
    return rest;
}

/* The value with its lists put back. An integer too long to be lifted is no place in `lists`. */
static json_t *restored(json_t *value, const json_t *lists)
{
    const json_t *first = json_array_get(value, 0);
    const json_int_t place = json_is_integer(first) ? json_integer_value(first) : -1;

    if (json_array_size(value) == 1 && place >= 0 && place < (json_int_t)json_array_size(lists))
        return json_array_get(lists, (size_t)place);
    for (size_t i = 0; i < json_array_size(value); i++)
        json_array_set(value, i, restored(json_array_get(value, i), lists));
    for (void *at = json_object_iter(value); at != NULL; at = json_object_iter_next(value, at))
        json_object_iter_set(value, at, restored(json_object_iter_value(at), lists));
    return value;
}

json_t *load_json(const char *text, size_t size, size_t flags, json_error_t *error)
{
    json_t *lists = json_array();
    const struct buffer rest = lift_lists(text, text + size, lists);
    json_t *bare = rest.failed ? NULL : json_loadb((const char *)rest.data, rest.size, flags, NULL);
    json_t *value = json_incref(restored(bare, lists));

    json_decref(bare);
    json_decref(lists);
    free(rest.data);

    /* Only the whole text tells where an error is. */
    return value != NULL || error == NULL ? value : json_loadb(text, size, flags, error);
}
