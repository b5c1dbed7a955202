/* Which vectors a file can carry, and by what steps. */
#include "vectors/wrap.h"

#include <stdlib.h>
#include <string.h>

#include "steps.h"
#include "vectors/large.h"

static json_t *decoding_from_encoding(const json_t *request, const json_t *reply)
{
    json_t *code = json_object_get(reply, code_key(request));

    if (!json_is_string(code))
        return NULL;
    return exchange_of(decoding_request(request, json_incref(code)),
                       decoding_reply(request, code, 0));
}

/* The mixed segment is no part of a file, and a file's decoder gets indexes, not scales. */
static const struct step {
    const char *ops;
    json_t *(*take)(const json_t *request, const json_t *reply);
} STEPS[] = {
    {"bounded.encode rtc.encode index.encode frame.encode file.encode", decoding_from_encoding},
    {"bounded.decode", index_from_bounded},
    {"rtc.decode", index_from_rtc},
    {"index.decode", frame_from_index},
    {"frame.decode", file_from_frame},
    {"gaussian.table", file_from_table},
};

bool is_wrapped(const char *op)
{
    for (size_t i = 0; i < COUNT_OF(STEPS); i++) {
        if (has_word(STEPS[i].ops, op))
            return true;
    }
    return strcmp(op, "file.decode") == 0;
}

/* Takes over `exchange`. */
static json_t *climb(json_t *exchange)
{
    for (size_t i = 0; i < COUNT_OF(STEPS) && exchange != NULL; i++) {
        const json_t *request = json_object_get(exchange, "request");

        if (has_word(STEPS[i].ops, text_at(request, "op"))) {
            json_t *next = STEPS[i].take(request, json_object_get(exchange, "reply"));

            json_decref(exchange);
            exchange = next;
        }
    }
    return exchange;
}

/* [FILE-4] The flags follow the magic, the version and the size of the header block. */
static bool says_indexed(const char *hex)
{
    char start[2 * (FILE_MAGIC_SIZE + 1 + MAX_NUMBER_SIZE + 1) + 1];
    struct buffer bytes = {0};
    size_t at = FILE_MAGIC_SIZE + 1;

    snprintf(start, sizeof start, "%s", hex);
    put_hex(&bytes, start);
    while (at < bytes.size && bytes.data[at] >= 0x80)
        at++;

    const bool indexed = at + 1 < bytes.size && (bytes.data[at + 1] & BDP_FILE_INDEXED) != 0;

    free(bytes.data);
    return indexed;
}

/* A decoder may rely on getting one index for each element of an indexed file, so a fault must
 * lie in the file or in the values of those. */
static bool is_at_fault(const json_t *request)
{
    json_t *reply = ask_reference(request);
    const bool at_fault =
        is_refusal(reply) && !has_word("PROTO-2 PROTO-3 LIM-3", text_at(reply, "clause"));

    json_decref(reply);
    return at_fault;
}

static bool holds_words(const json_t *list)
{
    for (size_t i = 0; i < json_array_size(list); i++) {
        if (item(list, i) != (uint32_t)item(list, i))
            return false;
    }
    return true;
}

json_t *as_file(const json_t *vector)
{
    json_t *file = climb(json_copy((json_t *)vector));
    json_t *request = json_copy(json_object_get(file, "request"));
    json_t *carried = NULL;

    if (!says_indexed(text_at(request, "hex")))
        json_object_del(request, "indexes");
    else if (json_object_get(request, "indexes") == NULL)
        with_value(request, "indexes", json_array());

    if (is_op(request, "file.decode") && holds_words(json_object_get(request, "indexes")) &&
        (!is_refusal(json_object_get(file, "reply")) || is_at_fault(request))) {
        carried = with_value(json_copy((json_t *)vector), "request", json_incref(request));
        with_value(carried, "reply", json_incref(json_object_get(file, "reply")));
        json_object_del(carried, "needs");
    }
    json_decref(request);
    json_decref(file);
    return carried;
}

/* A round trip is two vectors of one name, and makes one file. */
static bool has_twin(const json_t *vector, const char *op, const json_t *ids)
{
    const char *name = strchr(text_at(vector, "id"), '/');

    if (decoder_of(op) == NULL || name == NULL)
        return false;

    char *twin = format("%s%s", decoder_of(op)->name, name);
    const bool found = json_object_get(ids, twin) != NULL;

    free(twin);
    return found;
}

/* Without making it. */
static bool carries_stub(const json_t *stub, const char *op)
{
    const json_t *needs = json_object_get(stub, "needs");

    if (!is_decoding(op) && strcmp(text_at(stub, "kind"), "invalid") == 0)
        return false;
    if (strcmp(op, "rtc.decode") == 0 && list_has(json_object_get(stub, "clauses"), "BITS-2"))
        return false; /* an index is whole bytes, which might complete its bits */
    if (has_word("rtc.encode rtc.decode index.encode index.decode", op))
        return can_fill((uint64_t)integer_at(needs, "segments"),
                        (uint64_t)integer_at(needs, "segment_bytes") + 1);
    return has_word("frame.encode frame.decode file.encode file.decode", op);
}

json_t *file_cases(const json_t *vector, const json_t *ids)
{
    const char *op = text_at(json_object_get(vector, "request"), "op");
    json_t *cases = json_array();

    if (has_twin(vector, op, ids))
        return cases;

    json_t *file = is_stub(vector) ? NULL : as_file(vector);

    if (is_stub(vector) ? carries_stub(vector, op) : file != NULL)
        json_array_append(cases, (json_t *)vector);
    else if (has_word("terminate join", op) && !is_stub(vector))
        add_frames_for_states(cases, vector);
    json_decref(file);
    return cases;
}

struct buffer raw_words(const json_t *list)
{
    const size_t count = json_array_size(list);
    struct buffer words = {.data = allocate(count, 4), .size = 4 * count, .capacity = 4 * count};

    for (size_t i = 0; i < count; i++) {
        const uint32_t word = (uint32_t)item(list, i);

        for (unsigned j = 0; j < 4; j++)
            words.data[4 * i + j] = (uint8_t)(word >> 8 * j);
    }
    return words;
}
