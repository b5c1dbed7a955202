#include "request.h"

#include <stdlib.h>
#include <string.h>

#include "tool/common/names.h"

static const char DIGITS[] = "0123456789abcdef";

struct block {
    struct block *next;
    uint64_t data[];
};

struct call open_call(const json_t *request, const bdp_options *options)
{
    return (struct call){
        .request = request, .options = bdp_options_or_defaults(options), .where = bdp_no_error()};
}

json_t *close_call(struct call *call, json_t *reply)
{
    while (call->blocks != NULL) {
        struct block *block = call->blocks;

        call->blocks = block->next;
        free(block);
    }
    bdp_tables_free(call->tables);
    if (!call->refused)
        return reply;
    json_decref(reply);
    return call->refusal;
}

void refuse(struct call *call, const char *clause, const char *key, const char *why)
{
    if (!call->refused) {
        call->refused = true;
        call->refusal =
            json_pack("{s:o, s:s}", "error", json_sprintf("\"%s\" %s [%s]", key, why, clause),
                      "clause", clause);
    }
}

static void add_place(json_t *refusal, const char *key, int64_t place)
{
    if (place >= 0)
        json_object_set_new(refusal, key, json_integer(place));
}

bool passes(struct call *call, bdp_status status)
{
    if (!call->refused && status != BDP_OK) {
        char text[256];

        call->where.status = status;
        call->refused = true;
        call->refusal = json_pack("{s:s, s:s, s:s*}", "error",
                                  bdp_error_format(&call->where, text, sizeof text), "status",
                                  bdp_status_name(status), "clause", bdp_status_clause(status));
        add_place(call->refusal, "stream", call->where.stream);
        add_place(call->refusal, "position", call->where.position);
        add_place(call->refusal, "offset", call->where.offset);
    }
    return !call->refused;
}

void *scratch(struct call *call, size_t count, size_t size)
{
    struct block *block =
        count < SIZE_MAX / 2 / size ? calloc(1, sizeof *block + count * size) : NULL;

    if (block == NULL) {
        passes(call, BDP_ERR_MEMORY);
        return NULL;
    }
    block->next = call->blocks;
    call->blocks = block;
    return block->data;
}

static int64_t integer_in(struct call *call, const json_t *value, const char *key, struct span span)
{
    const int64_t n = json_integer_value(value);

    if (!json_is_integer(value))
        refuse(call, "PROTO-2", key, "is missing, or holds what is no integer");
    else if (n < span.min || n > span.max)
        refuse(call, span.clause, key, "holds a value out of range");
    return call->refused ? 0 : n;
}

int64_t get_integer(struct call *call, const json_t *object, const char *key, struct span span)
{
    return integer_in(call, json_object_get(object, key), key, span);
}

size_t get_count(struct call *call, const char *key, const char *clause)
{
    const int64_t count =
        get_integer(call, call->request, key, (struct span){0, INT64_MAX, clause});

    return count > MAX_COUNT ? MAX_COUNT + 1 : (size_t)count;
}

const json_t *get_list(struct call *call, const json_t *object, const char *key)
{
    const json_t *list = json_object_get(object, key);

    if (!json_is_array(list))
        refuse(call, "PROTO-2", key, "is missing or is no list");
    return list;
}

/* An array of integers of `size` bytes, 4 or 8. */
static void *get_array(struct call *call, const json_t *object, const char *key, struct span span,
                       size_t size, size_t *count)
{
    const json_t *list = get_list(call, object, key);
    void *values = scratch(call, json_array_size(list), size);

    *count = values != NULL ? json_array_size(list) : 0;
    for (size_t i = 0; i < *count; i++) {
        const int64_t n = integer_in(call, json_array_get(list, i), key, span);

        if (size == sizeof(uint64_t))
            ((uint64_t *)values)[i] = (uint64_t)n;
        else
            ((uint32_t *)values)[i] = (uint32_t)n;
    }
    return values;
}

uint64_t *get_u64s(struct call *call, const json_t *object, const char *key, const char *clause,
                   size_t *count)
{
    return get_array(call, object, key, (struct span){0, PROTOCOL_MAX, clause}, 8, count);
}

uint32_t *get_u32s(struct call *call, const json_t *object, const char *key, const char *clause,
                   size_t *count)
{
    return get_array(call, object, key, (struct span){0, UINT32_MAX, clause}, 4, count);
}

int32_t *get_symbols(struct call *call, const json_t *object, size_t *count)
{
    return get_array(call, object, "symbols", (struct span){INT32_MIN, INT32_MAX, "AC-8"}, 4,
                     count);
}

/* The string under `key`, all of whose characters are in `alphabet` if one is given. */
static const char *get_string(struct call *call, const json_t *object, const char *key,
                              const char *alphabet)
{
    const char *text = json_string_value(json_object_get(object, key));

    if (text == NULL || (alphabet != NULL && text[strspn(text, alphabet)] != '\0')) {
        refuse(call, "PROTO-2", key, "is missing or malformed");
        return "";
    }
    return text;
}

struct bytes get_hex(struct call *call, const json_t *object, const char *key)
{
    const char *text = get_string(call, object, key, DIGITS);
    const size_t digits = strlen(text);
    uint8_t *data = scratch(call, digits / 2, 1);

    if (digits % 2 != 0)
        refuse(call, "PROTO-2", key, "has an odd number of digits");
    if (call->refused)
        return (struct bytes){0};
    for (size_t j = 0; j < digits; j++)
        data[j / 2] = (uint8_t)(data[j / 2] << 4 | (strchr(DIGITS, text[j]) - DIGITS));
    return (struct bytes){data, digits / 2};
}

struct bit_reader get_bits(struct call *call, const char *key)
{
    const char *text = get_string(call, call->request, key, "01");
    const size_t size = strlen(text);
    uint8_t *data = scratch(call, (size + 7) / 8, 1);

    if (call->refused)
        return (struct bit_reader){0};
    for (size_t j = 0; j < size; j++)
        data[j / 8] |= (uint8_t)((text[j] - '0') << (7 - j % 8));
    return (struct bit_reader){.data = data, .size = size};
}

int get_name(struct call *call, const char *key, const char *const *names, const char *clause)
{
    const int value = find_name(names, get_string(call, call->request, key, NULL));

    if (value < 0)
        refuse(call, clause, key, "is an unknown name");
    return call->refused ? 0 : value;
}

void get_tables(struct call *call)
{
    const json_t *list = get_list(call, call->request, "tables");

    passes(call, bdp_tables_new(&call->tables));
    for (size_t t = 0; t < json_array_size(list) && !call->refused; t++) {
        const json_t *table = json_array_get(list, t);
        const int64_t offset =
            get_integer(call, table, "offset", (struct span){INT32_MIN, INT32_MAX, "TAB-3"});
        size_t length = 0;
        const uint32_t *cdf = get_u32s(call, table, "cdf", "TAB-2", &length);

        if (!call->refused)
            passes(call, bdp_tables_add(call->tables, (int32_t)offset, cdf, length, &call->where));
    }
}

void get_arrangement(struct call *call)
{
    call->options.p.layout = (bdp_layout)get_name(call, "layout", LAYOUT_NAMES, "FRAME-1");
    call->options.p.index = (bdp_index)get_name(call, "index", INDEX_NAMES, "FRAME-1");
    call->options.p.split = (bdp_split)get_name(call, "split", SPLIT_NAMES, "FRAME-1");
}

void expect_length(struct call *call, const char *key, size_t length, uint64_t wanted)
{
    if (length != wanted)
        refuse(call, "PROTO-3", key, "has the wrong length");
}

/* Each of the first `digits` groups of `width` bits as a character. */
static json_t *digits_json(const uint8_t *data, size_t digits, unsigned width)
{
    char *text = malloc(digits + 1);

    if (text == NULL)
        return NULL;
    for (size_t j = 0; j < digits; j++) {
        const size_t bit = j * width;

        text[j] = DIGITS[(data[bit / 8] >> (8 - width - bit % 8)) % (1 << width)];
    }
    text[digits] = '\0';

    json_t *string = json_stringn_nocheck(text, digits);

    free(text);
    return string;
}

json_t *hex_json(struct bytes bytes)
{
    return digits_json(bytes.data, 2 * bytes.size, 4);
}

json_t *bits_json(const struct bit_writer *bits)
{
    return bits->bytes.failed ? NULL : digits_json(bits->bytes.data, (size_t)bits->used, 1);
}

json_t *list_json(const void *values, bdp_type type, size_t count)
{
    json_t *list = json_array();

    for (size_t i = 0; i < count; i++) {
        json_int_t n = 0;

        if (type == BDP_UINT8)
            n = ((const uint8_t *)values)[i];
        else if (type == BDP_INT32)
            n = ((const int32_t *)values)[i];
        else if (type == BDP_UINT32)
            n = ((const uint32_t *)values)[i];
        else
            n = (json_int_t)((const uint64_t *)values)[i];

        if (json_array_append_new(list, json_integer(n)) != 0) {
            json_decref(list);
            return NULL;
        }
    }
    return list;
}
