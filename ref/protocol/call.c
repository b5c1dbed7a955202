#include "call.h"

#include <stdlib.h>
#include <string.h>

struct call open_call(const struct carrier *carrier, void *state, const bdp_options *options)
{
    return (struct call){.carrier = carrier,
                         .state = state,
                         .options = bdp_options_or_defaults(options),
                         .where = bdp_no_error()};
}

void close_call(struct call *call)
{
    for (size_t at = 0; at < call->blocks.size; at += sizeof(void *)) {
        void *block = NULL;

        memcpy(&block, call->blocks.data + at, sizeof block);
        free(block);
    }
    free(call->blocks.data);
    bdp_tables_free(call->tables);
}

void refuse(struct call *call, const char *clause, const char *key, const char *why)
{
    if (!call->refused) {
        call->refused = true;
        call->clause = clause;
        call->key = key;
        call->why = why;
    }
}

bool passes(struct call *call, bdp_status status)
{
    if (!call->refused && status != BDP_OK) {
        call->refused = true;
        call->where.status = status;
    }
    return !call->refused;
}

void *scratch(struct call *call, size_t count, size_t size)
{
    const bool room = count < SIZE_MAX / 2 / size && bdp_reserve(&call->blocks, sizeof(void *));
    void *block = room ? malloc(count > 0 ? count * size : 1) : NULL;

    if (block == NULL)
        passes(call, BDP_ERR_MEMORY);
    else
        bdp_put_bytes(&call->blocks, (struct bytes){(const uint8_t *)&block, sizeof block});
    return block;
}

/* ---- The request -------------------------------------------------------- */

struct values get_values(struct call *call, struct holder holder, const char *key, enum form form)
{
    static const char *const COMPLAINTS[] = {
        [FORM_INTEGER] = "is missing, or holds what is no integer",
        [FORM_FLAG] = "is missing, or is neither true nor false",
        [FORM_NAME] = "is missing or malformed",
        [FORM_INTEGERS] = "is missing or is no list",
        [FORM_HEX] = "is missing or malformed",
        [FORM_BITS] = "is missing or malformed",
        [FORM_OBJECTS] = "is missing or is no list"};
    struct values values = {0};

    if (!call->refused &&
        call->carrier->get(call->state, holder, key, form, &values) != KEY_PRESENT)
        refuse(call, "PROTO-2", key,
               COMPLAINTS[form == FORM_INTEGERS && values.count > 0 ? FORM_INTEGER : form]);
    return call->refused ? (struct values){0} : values;
}

static int64_t within(struct call *call, int64_t n, const char *key, struct span span)
{
    if (n < span.min || n > span.max)
        refuse(call, span.clause, key, "holds a value out of range");
    return call->refused ? 0 : n;
}

int64_t get_integer(struct call *call, struct holder holder, const char *key, struct span span)
{
    return within(call, get_values(call, holder, key, FORM_INTEGER).number, key, span);
}

/* An array of integers of `size` bytes, 4 or 8. */
static void *get_array(struct call *call, struct holder holder, const char *key, struct span span,
                       size_t size, size_t *count)
{
    const struct values values = get_values(call, holder, key, FORM_INTEGERS);
    void *array = scratch(call, values.count, size);

    *count = array != NULL ? values.count : 0;
    for (size_t j = 0; j < *count; j++) {
        const int64_t n = within(call, values.at(values.items, j), key, span);

        if (size == sizeof(uint64_t))
            ((uint64_t *)array)[j] = (uint64_t)n;
        else
            ((uint32_t *)array)[j] = (uint32_t)n;
    }
    return array;
}

uint64_t *get_u64s(struct call *call, struct holder holder, const char *key, const char *clause,
                   size_t *count)
{
    return get_array(call, holder, key, (struct span){0, PROTOCOL_MAX, clause}, 8, count);
}

uint32_t *get_u32s(struct call *call, struct holder holder, const char *key, const char *clause,
                   size_t *count)
{
    return get_array(call, holder, key, (struct span){0, UINT32_MAX, clause}, 4, count);
}

int32_t *get_symbols(struct call *call, struct holder holder, size_t *count)
{
    return get_array(call, holder, "symbols", (struct span){INT32_MIN, INT32_MAX, "AC-8"}, 4,
                     count);
}

struct bytes get_hex(struct call *call, struct holder holder, const char *key)
{
    const struct values values = get_values(call, holder, key, FORM_HEX);
    uint8_t *data = scratch(call, values.count, 1);

    if (call->refused)
        return (struct bytes){0};
    for (size_t j = 0; j < values.count; j++)
        data[j] = (uint8_t)values.at(values.items, j);
    return (struct bytes){data, values.count};
}

struct bit_reader get_bits(struct call *call, struct holder holder, const char *key)
{
    const struct values values = get_values(call, holder, key, FORM_BITS);
    uint8_t *data = scratch(call, (values.count + 7) / 8, 1);

    if (call->refused)
        return (struct bit_reader){0};
    memset(data, 0, (values.count + 7) / 8);
    for (size_t j = 0; j < values.count; j++)
        data[j / 8] |= (uint8_t)(values.at(values.items, j) << (7 - j % 8));
    return (struct bit_reader){.data = data, .size = values.count};
}

bool has_key(struct call *call, const char *key)
{
    struct values values;

    return call->carrier->get(call->state, TOP, key, find_field(key)->form, &values) != KEY_ABSENT;
}

size_t get_count(struct call *call, const char *key, const char *clause)
{
    const int64_t count = get_integer(call, TOP, key, (struct span){0, INT64_MAX, clause});

    return count > MAX_COUNT ? MAX_COUNT + 1 : (size_t)count;
}

size_t count_objects(struct call *call, const char *key)
{
    return get_values(call, TOP, key, FORM_OBJECTS).count;
}

int get_name(struct call *call, const char *key, const char *clause)
{
    const int number = (int)get_values(call, TOP, key, FORM_NAME).number;

    if (number < 0)
        refuse(call, clause, key, "is an unknown name");
    return call->refused ? 0 : number;
}

void get_tables(struct call *call)
{
    const size_t count = count_objects(call, "tables");

    passes(call, bdp_tables_new(&call->tables));
    for (size_t t = 0; t < count && !call->refused; t++) {
        const struct holder table = {"tables", t};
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
    call->options.p.layout = (bdp_layout)get_name(call, "layout", "FRAME-1");
    call->options.p.index = (bdp_index)get_name(call, "index", "FRAME-1");
    call->options.p.split = (bdp_split)get_name(call, "split", "FRAME-1");
}

size_t get_frame(struct call *call)
{
    get_arrangement(call);
    call->options.p.N_s = get_count(call, "streams", "FRAME-1");
    get_tables(call);
    return count_objects(call, "passes");
}

void expect_length(struct call *call, const char *key, size_t length, uint64_t wanted)
{
    if (length != wanted)
        refuse(call, "PROTO-3", key, "has the wrong length");
}

/* ---- The reply ---------------------------------------------------------- */

static int64_t u8_at(const void *items, size_t j)
{
    return ((const uint8_t *)items)[j];
}

static int64_t i32_at(const void *items, size_t j)
{
    return ((const int32_t *)items)[j];
}

static int64_t u32_at(const void *items, size_t j)
{
    return ((const uint32_t *)items)[j];
}

static int64_t u64_at(const void *items, size_t j)
{
    return (int64_t)((const uint64_t *)items)[j];
}

static int64_t bit_at(const void *items, size_t j)
{
    return ((const uint8_t *)items)[j / 8] >> (7 - j % 8) & 1;
}

struct values values_of(const void *items, bdp_type type, size_t count)
{
    static int64_t (*const AT[])(const void *, size_t) = {
        [BDP_UINT8] = u8_at, [BDP_INT32] = i32_at, [BDP_UINT32] = u32_at, [BDP_UINT64] = u64_at};

    return (struct values){items, count, AT[type], 0};
}

struct values bits_of(const struct bit_writer *bits)
{
    return (struct values){bits->bytes.data, (size_t)bits->used, bit_at, 0};
}

static void put(struct call *call, const char *key, enum form form, struct values values)
{
    if (!call->refused && !call->carrier->put(call->state, key, form, values))
        passes(call, BDP_ERR_MEMORY);
}

void put_scalar(struct call *call, const char *key, int64_t n)
{
    put(call, key, find_field(key)->form, (struct values){.number = n});
}

void put_list(struct call *call, const char *key, const void *items, bdp_type type, size_t count)
{
    put(call, key, FORM_INTEGERS, values_of(items, type, count));
}

void put_bytes(struct call *call, const char *key, struct bytes bytes)
{
    put(call, key, FORM_HEX, values_of(bytes.data, BDP_UINT8, bytes.size));
}

void put_bits(struct call *call, const char *key, struct bit_writer *bits)
{
    passes(call, bits->bytes.failed ? BDP_ERR_MEMORY : BDP_OK);
    put(call, key, FORM_BITS, bits_of(bits));
    free(bits->bytes.data);
}
