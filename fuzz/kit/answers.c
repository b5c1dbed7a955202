/* Answers requests with the user's functions. What their types cannot express, such as an
 * unknown name or a malformed table, is refused for them. */
#include "bidipack-fuzz.h"
#include "kit.h"

#pragma weak bdp_fuzz_limits
#pragma weak bdp_fuzz_index_encode
#pragma weak bdp_fuzz_index_decode
#pragma weak bdp_fuzz_join
#pragma weak bdp_fuzz_frame_encode
#pragma weak bdp_fuzz_frame_decode
#pragma weak bdp_fuzz_file_encode
#pragma weak bdp_fuzz_file_decode

/* The most bytes that each thing takes in any code. */
#define SYMBOL_BYTES 11
#define STREAM_BYTES 32
#define ENTRY_BYTES 8
#define HEADER_BYTES 512

/* Room for the symbols of a file that the reference does not open, in case the user does. */
#define UNOPENED_SYMBOLS 65536

static bool is_ready(struct call *call, bdp_status status)
{
    return !call->refused && passes(call, status);
}

static bdp_status check_code(bdp_index code)
{
    return (unsigned)code <= BDP_INDEX_BIC ? BDP_OK : BDP_ERR_INDEX_CODE;
}

static int64_t put_code(struct call *call, const uint8_t *out, size_t capacity, int64_t size)
{
    if (size > (int64_t)capacity)
        fail("your encoder has returned a size that is more than its capacity");
    if (size >= 0)
        put_bytes(call, "hex", (struct bytes){out, (size_t)size});
    return size;
}

static int64_t index_encode(struct call *call)
{
    const bdp_index code = (bdp_index)get_name(call, "index", "IDX-3");
    size_t count = 0;
    const uint32_t *sizes = get_u32s(call, TOP, "sizes", "IDX-2", &count);
    const size_t capacity = STREAM_BYTES * (count + 1);
    uint8_t *out = scratch(call, capacity, 1);

    if (!is_ready(call, check_code(code)))
        return BDP_FUZZ_REFUSED;
    return put_code(call, out, capacity, bdp_fuzz_index_encode(code, sizes, count, out, capacity));
}

static int64_t index_decode(struct call *call)
{
    const bdp_index code = (bdp_index)get_name(call, "index", "IDX-3");
    const size_t count = get_count(call, "count", "IDX-3");
    const struct bytes in = get_hex(call, TOP, "hex");
    uint32_t *sizes = scratch(call, count, sizeof *sizes);

    if (!is_ready(call, check_code(code)))
        return BDP_FUZZ_REFUSED;

    const int64_t used = bdp_fuzz_index_decode(code, in.data, in.size, sizes, count);

    put_list(call, "sizes", sizes, BDP_UINT32, used >= 0 ? count : 0);
    put_scalar(call, "used", used);
    return used;
}

static bdp_stream get_stream(struct call *call, const char *key)
{
    const struct holder object = {key, 0};
    const struct span span = {0, UINT32_MAX, "TERM-1"};
    const struct bytes body = get_hex(call, object, "body");

    return (bdp_stream){body.data, body.size, (uint32_t)get_integer(call, object, "low", span),
                        (uint32_t)get_integer(call, object, "range", span)};
}

/* A segment shares a byte if it is shorter than its two streams. */
static int64_t join(struct call *call)
{
    const bdp_layout layout = (bdp_layout)get_name(call, "layout", "TERM-8");
    const bdp_stream pair[] = {get_stream(call, "forward"), get_stream(call, "backward")};
    const size_t capacity = pair[0].size + pair[1].size + 4;
    uint8_t *out = scratch(call, capacity, 1);
    int64_t apart = (int64_t)capacity;

    if (!is_ready(call, (unsigned)layout <= BDP_LAYOUT_FR ? BDP_OK : BDP_ERR_LAYOUT))
        return BDP_FUZZ_REFUSED;

    const int64_t size = bdp_fuzz_join(layout, &pair[0], &pair[1], out, capacity);

    for (size_t k = 0; k < COUNT_OF(pair); k++)
        apart -= pair[k].range >= STEP && !bdp_ending(pair[k].low, pair[k].range).renormalized;
    put_scalar(call, "shared", size < apart);
    return put_code(call, out, capacity, size);
}

static const bdp_fuzz_table *list_tables(struct call *call, size_t *count, size_t *entries)
{
    *count = bdp_tables_count(call->tables);

    bdp_fuzz_table *tables = scratch(call, *count, sizeof *tables);

    for (size_t t = 0; t < *count && !call->refused; t++) {
        const struct table *row = &call->tables->rows[t];

        tables[t] = (bdp_fuzz_table){row->offset, row->length, row->cdf};
        *entries += row->length;
    }
    return tables;
}

/* Returns the symbols in all. */
static size_t get_passes(struct call *call, bdp_fuzz_frame *frame, bool decoding)
{
    const size_t count = get_frame(call);
    const struct parameters *p = &call->options.p;
    bdp_fuzz_pass *list = scratch(call, count, sizeof *list);
    size_t symbols = 0;

    *frame = (bdp_fuzz_frame){p->layout, p->index, p->split, p->N_s, 0, NULL, count, list};
    frame->tables = list_tables(call, &frame->table_count, &(size_t){0});
    for (size_t n = 0; n < count && !call->refused; n++) {
        const struct holder pass = {"passes", n};

        list[n].indexes = get_u32s(call, pass, "indexes", "TAB-5", &list[n].count);

        size_t length = list[n].count;

        list[n].symbols =
            decoding ? scratch(call, length, sizeof(int32_t)) : get_symbols(call, pass, &length);
        expect_length(call, "indexes", list[n].count, length);
        symbols += length;
    }
    if (is_ready(call, bdp_check_parameters(p)))
        passes(call, check_code(p->index));
    return symbols;
}

static int64_t frame_encode(struct call *call)
{
    bdp_fuzz_frame frame;
    const size_t symbols = get_passes(call, &frame, false);
    const size_t capacity = SYMBOL_BYTES * symbols + STREAM_BYTES * (frame.streams + 1);
    uint8_t *out = scratch(call, capacity, 1);

    if (call->refused)
        return BDP_FUZZ_REFUSED;
    return put_code(call, out, capacity, bdp_fuzz_frame_encode(&frame, out, capacity));
}

static int64_t frame_decode(struct call *call)
{
    bdp_fuzz_frame frame;
    const struct bytes in = get_hex(call, TOP, "hex");

    (void)get_passes(call, &frame, true);
    if (call->refused)
        return BDP_FUZZ_REFUSED;

    const int64_t used = bdp_fuzz_frame_decode(&frame, in.data, in.size);

    put_list(call, "symbols", NULL, BDP_INT32, 0); /* for the passes' lists to join */
    for (size_t n = 0; n < frame.pass_count && used >= 0; n++)
        put_list(call, "symbols", frame.passes[n].symbols, BDP_INT32, frame.passes[n].count);
    put_scalar(call, "used", used);
    return used;
}

static void get_side(struct call *call, bdp_fuzz_array *array, bool count_is_known)
{
    size_t count = 0;

    if (!has_key(call, "indexes"))
        return;
    array->indexes = get_u32s(call, TOP, "indexes", "TAB-5", &count);
    if (count_is_known)
        expect_length(call, "indexes", count, array->count);
    array->count = count;
}

static void get_array(struct call *call, bdp_fuzz_file *file)
{
    bdp_fuzz_array *array = &file->array;
    struct file_header header = {.flags = file->sequence ? BDP_FILE_SEQUENCE : 0};
    const uint64_t *shape = get_u64s(call, TOP, "shape", "FILE-5", &header.rank);

    header.element = array->element = (bdp_type)get_name(call, "type", "FILE-4");
    if (!is_ready(call, header.rank > MAX_RANK ? BDP_ERR_FILE_SHAPE : BDP_OK))
        return;
    for (array->rank = 0; array->rank < header.rank; array->rank++)
        header.shape[array->rank] = array->shape[array->rank] = shape[array->rank];
    passes(call, bdp_check_header(&header));
    array->symbols = get_symbols(call, TOP, &array->count);
    expect_length(call, "symbols", array->count, header.frames * header.frame_symbols);
    expect_length(call, "streams", file->frame_count, header.frames);
    get_side(call, array, true);
}

static int64_t file_encode(struct call *call)
{
    struct parameters *p = &call->options.p;
    bdp_fuzz_file file = {.sequence = (int)get_values(call, TOP, "sequence", FORM_FLAG).number};
    size_t entries = 0;
    size_t streams = 0;

    get_arrangement(call);
    file.layout = p->layout;
    file.index = p->index;
    file.split = p->split;
    file.streams = get_u32s(call, TOP, "streams", "FRAME-1", &file.frame_count);
    get_array(call, &file);
    if (has_key(call, "tables")) {
        get_tables(call);
        file.tables = list_tables(call, &file.table_count, &entries);
    }
    for (size_t f = 0; is_ready(call, bdp_check_parameters(p)) && f < file.frame_count; f++)
        streams += 1 + (p->N_s = file.streams[f]);

    const size_t capacity = HEADER_BYTES + ENTRY_BYTES * entries + STREAM_BYTES * streams +
                            SYMBOL_BYTES * file.array.count;
    uint8_t *out = scratch(call, capacity, 1);

    if (!is_ready(call, check_code(file.index)))
        return BDP_FUZZ_REFUSED;
    return put_code(call, out, capacity, bdp_fuzz_file_encode(&file, out, capacity));
}

static int64_t file_decode(struct call *call)
{
    const struct bytes in = get_hex(call, TOP, "hex");
    bdp_fuzz_array array = {.count = UNOPENED_SYMBOLS};
    bdp_reader *reader = NULL;

    bdp_options_set(&call->options, BDP_OPT_MAX_SYMBOLS, 1 << 24);
    if (bdp_reader_new(&reader, &call->options, in.data, in.size, NULL) == BDP_OK)
        array.count = (size_t)(reader->header.frames * reader->header.frame_symbols);
    get_side(call, &array, reader != NULL);
    bdp_reader_free(reader);

    const size_t room = array.count;
    int32_t *symbols = array.symbols = scratch(call, room, sizeof *symbols);
    const int64_t count =
        call->refused ? BDP_FUZZ_REFUSED : bdp_fuzz_file_decode(in.data, in.size, &array);

    if (count < 0)
        return count;
    if (count > (int64_t)room || array.rank > MAX_RANK || (unsigned)array.element > BDP_FLOAT64)
        fail("bdp_fuzz_file_decode() has given a count, a rank or a type that cannot be");
    put_scalar(call, "type", array.element);
    put_list(call, "shape", array.shape, BDP_UINT64, array.rank);
    put_list(call, "symbols", symbols, BDP_INT32, (size_t)count);
    return count;
}

typedef void any_function(void);

static const struct answer {
    const char *op;
    any_function *theirs; /* NULL unless the user has defined it */
    int64_t (*give)(struct call *call);
} ANSWERS[] = {
    {"index.encode", (any_function *)bdp_fuzz_index_encode, index_encode},
    {"index.decode", (any_function *)bdp_fuzz_index_decode, index_decode},
    {"join", (any_function *)bdp_fuzz_join, join},
    {"frame.encode", (any_function *)bdp_fuzz_frame_encode, frame_encode},
    {"frame.decode", (any_function *)bdp_fuzz_frame_decode, frame_decode},
    {"file.encode", (any_function *)bdp_fuzz_file_encode, file_encode},
    {"file.decode", (any_function *)bdp_fuzz_file_decode, file_decode},
};

json_t *offered_operations(void)
{
    json_t *names = json_array();

    for (size_t i = 0; i < COUNT_OF(ANSWERS); i++) {
        if (ANSWERS[i].theirs != NULL)
            json_array_append_new(names, json_string(ANSWERS[i].op));
    }
    return names;
}

const char *stated_limits(void)
{
    const char *words = bdp_fuzz_limits != NULL ? bdp_fuzz_limits() : NULL;

    return words != NULL ? words : "";
}

json_t *ask_user(const json_t *request)
{
    struct exchange exchange = {request, json_object()};
    struct call call = reference_call(&exchange);
    int64_t result = BDP_FUZZ_UNSUPPORTED;

    for (size_t i = 0; i < COUNT_OF(ANSWERS); i++) {
        if (ANSWERS[i].theirs != NULL && is_op(request, ANSWERS[i].op))
            result = ANSWERS[i].give(&call);
    }
    close_call(&call);
    if (result >= 0 && !call.refused)
        return exchange.reply;
    json_decref(exchange.reply);
    if (result == BDP_FUZZ_UNSUPPORTED)
        return parse("{'unsupported':true}");
    return call.refused ? refusal_of(&call) : parse("{'error':'refused'}");
}
