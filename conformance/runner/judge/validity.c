/* Judging an encoding that is not the canonical one. Where the protocol has a decoding
 * operation, the reference's decoder is the judge. */
#include <stdlib.h>
#include <string.h>

#include "judge.h"
#include "replay.h"
#include "support/survey.h"

static struct assessment objection(char *text)
{
    return (struct assessment){.objection = text};
}

static struct assessment valid_if(bool valid, const char *clause)
{
    return (struct assessment){.valid = valid, .clause = clause};
}

/* ---- Operations that can be decoded ------------------------------------ */

static json_t *decoded(const struct trial *trial, const json_t *encoded)
{
    json_t *request = decoding_request(
        trial->request, clone_of(json_object_get(encoded, code_key(trial->request))));
    json_t *reply = ask_reference(request);

    json_decref(request);
    return reply;
}

/* Valid if it decodes to what the canonical encoding does, with nothing left over. */
static struct assessment assess_by_decoding(const struct trial *trial, const json_t *reply,
                                            const char *clause)
{
    const char *key = code_key(trial->request);
    const json_int_t size = (json_int_t)(strlen(text_at(reply, key)) / digits_in(key));
    json_t *wanted = decoded(trial, trial->expected);
    json_t *found = decoded(trial, reply);
    const bool left_over =
        json_object_get(found, "used") != NULL && integer_at(found, "used") != size;
    struct assessment assessment = valid_if(true, clause);

    json_object_del(wanted, "used");
    json_object_del(found, "used");
    if (json_object_get(found, "error") != NULL)
        assessment = objection(format("the reference refuses it: %s", text_at(found, "error")));
    else if (!json_equal(wanted, found))
        assessment = objection(format("it decodes to something else"));
    else if (left_over)
        assessment = objection(format("it decodes, but goes on after its end"));
    json_decref(wanted);
    json_decref(found);
    return assessment;
}

/* [IDX-7, IDX-8] k is the first five bits; with the right k, b_min is what differs. */
static const char *index_freedom(const struct trial *trial, const json_t *reply)
{
    struct call call = REFERENCE_CALL(trial->request);
    const struct bytes wanted = hex_in(&call, trial->expected);
    const struct bytes found = hex_in(&call, reply);
    const bool same_k =
        wanted.size > 0 && found.size > 0 && wanted.data[0] >> 3 == found.data[0] >> 3;

    close_call(&call);
    return same_k ? "RTC-4" : "IDX-9";
}

/* The clause by which a valid frame is not canonical. */
static const char *frame_freedom(const struct trial *trial, const json_t *reply)
{
    struct call call = REFERENCE_CALL(trial->request);
    bdp_decoder *decoder = replay_frame(&call, hex_in(&call, reply));
    struct departure departure = {0};

    if (decoder != NULL)
        survey_departure(&decoder->frame, &departure);
    bdp_decoder_free(decoder);
    close_call(&call);
    return departure.clause;
}

static bool same_tables(const bdp_tables *a, const bdp_tables *b)
{
    bool same = a->count == b->count;

    for (size_t t = 0; same && t < a->count; t++) {
        const struct table *x = &a->rows[t];
        const struct table *y = &b->rows[t];

        same = x->offset == y->offset && x->length == y->length &&
               memcmp(x->cdf, y->cdf, x->length * sizeof *x->cdf) == 0;
    }
    return same;
}

/* Chapter 10: these are the encoder's input, not its choice, and decoding hides them. */
static bool same_parameters(const bdp_reader *a, const bdp_reader *b)
{
    bool same = a->stored == NULL || b->stored == NULL || same_tables(a->stored, b->stored);

    for (int info = BDP_INFO_VERSION; info <= BDP_INFO_STORED_TABLES; info++)
        same = same && bdp_reader_info(a, (bdp_info)info) == bdp_reader_info(b, (bdp_info)info);
    for (size_t i = 0; same && i < a->header.frames; i++)
        same = a->frames[i].N_s == b->frames[i].N_s;
    return same;
}

static struct assessment assess_file(const struct trial *trial, const json_t *reply)
{
    struct assessment assessment = assess_by_decoding(trial, reply, NULL);

    if (!assessment.valid)
        return assessment;

    struct call call = REFERENCE_CALL(trial->request);
    bdp_reader *wanted = open_file(&call, hex_in(&call, trial->expected));
    bdp_reader *found = open_file(&call, hex_in(&call, reply));
    const uint32_t *indexes = file_indexes(&call);
    struct departure departure = {0};

    if (wanted == NULL || found == NULL || !same_parameters(wanted, found)) {
        assessment = objection(format("it decodes, but has other parameters, tables or streams"));
    } else {
        for (size_t i = 0; i < found->header.frames && departure.clause == NULL; i++) {
            if (replay_file_frame(&call, found, indexes, i))
                survey_departure(&found->block->decoder->frame, &departure);
        }
        assessment.clause = departure.clause;
    }
    bdp_reader_free(wanted);
    bdp_reader_free(found);
    close_call(&call);
    return assessment;
}

/* ---- Operations on a final state --------------------------------------- */

/* [TERM-3, TERM-4] Whether the segment holds the stream, ended with any T in U..V. */
static bool holds_stream(struct call *call, struct source segment, const json_t *request,
                         const char *key)
{
    const json_t *stream = json_object_get(request, key);
    const struct ending ending = ending_of(stream);
    bool found = false;

    for (int32_t T = ending.U; T <= ending.V && !found; T++) {
        struct encoder e = {.low = (uint32_t)integer_at(stream, "low")};

        if (bdp_stream_byte(&segment, terminated_length(stream) - 1) != T % 256)
            continue;
        bdp_put_bytes(&e.body, get_hex(call, (struct holder){key, 0}, "body"));
        if (ending.renormalized)
            bdp_shift_out(&e);
        if (T >= 256)
            bdp_carry(&e.body);

        found = !e.body.failed;
        for (size_t j = 0; j < e.body.size; j++)
            found = found && bdp_stream_byte(&segment, j) == e.body.data[j];
        free(e.body.data);
    }
    return found;
}

/* [TERM-6, TERM-7] */
static struct assessment assess_join(const struct trial *trial, const json_t *reply)
{
    const json_t *forward = json_object_get(trial->request, "forward");
    const json_t *backward = json_object_get(trial->request, "backward");
    const bool reversed = strcmp(text_at(trial->request, "layout"), "fr") == 0;
    const bool shared = json_is_true(json_object_get(reply, "shared"));
    struct call call = REFERENCE_CALL(trial->request);
    const struct bytes segment = hex_in(&call, reply);
    struct assessment assessment = valid_if(true, "TERM-7");

    if (segment.size != terminated_length(forward) + terminated_length(backward) - shared)
        assessment = objection(format("its size does not fit its streams and \"shared\""));
    else if (!holds_stream(&call, (struct source){segment, FORWARD}, trial->request, "forward"))
        assessment = objection(format("no terminator in U..V gives its forward stream"));
    else if (!holds_stream(&call, (struct source){segment, reversed ? BACKWARD_REVERSED : BACKWARD},
                           trial->request, "backward"))
        assessment = objection(format("no terminator in U..V gives its backward stream"));
    close_call(&call);
    return assessment;
}

/* [MIX-1, MIX-2] Whether T + 1 fits as well as the canonical T. */
static bool has_second_terminator(const json_t *state)
{
    const struct bit_ending ending = bit_ending_of(state);
    const json_int_t high = integer_at(state, "low") + integer_at(state, "range");

    return (ending.T + 2) * (ONE >> ending.s) <= (uint64_t)high;
}

static struct assessment assess_mixed_terminate(const struct trial *trial, const json_t *reply)
{
    return valid_if(integer_at(reply, "s") == integer_at(trial->expected, "s") &&
                        integer_at(reply, "T") == (json_int_t)bit_ending_of(trial->request).T + 1 &&
                        has_second_terminator(trial->request),
                    "MIX-2");
}

static bool bit_at(struct bytes bytes, size_t j)
{
    return (bytes.data[j / 8] >> (7 - j % 8)) & 1;
}

/* Whether bits first..end-1 of `found`, as a number, exceed those of `wanted` by `excess`. */
static bool exceeds_by(struct bytes found, struct bytes wanted, size_t first, size_t end,
                       bool excess)
{
    bool carry = excess;

    for (size_t j = end; j-- > first;) {
        if (bit_at(found, j) != (bit_at(wanted, j) ^ carry))
            return false;
        carry = carry && bit_at(wanted, j);
    }
    return !carry;
}

/* [MIX-2, MIX-3] The stream may end in T + 1, and the gap may hold anything. */
static struct assessment assess_mixed_join(const struct trial *trial, const json_t *reply)
{
    const json_t *stream = json_object_get(trial->request, "forward");
    const size_t gap = 4 * strlen(text_at(stream, "body")) + bit_ending_of(stream).s;
    const size_t r = strlen(text_at(trial->request, "raw"));
    struct call call = REFERENCE_CALL(trial->request);
    const struct bytes wanted = hex_in(&call, trial->expected);
    const struct bytes found = hex_in(&call, reply);
    const size_t end = 8 * wanted.size;
    struct assessment assessment = {0};

    if (found.size == wanted.size && exceeds_by(found, wanted, end - r, end, 0)) {
        if (exceeds_by(found, wanted, 0, gap, 0))
            assessment = valid_if(true, "MIX-3");
        else if (exceeds_by(found, wanted, 0, gap, 1))
            assessment = valid_if(has_second_terminator(stream), "MIX-2");
    }
    close_call(&call);
    return assessment;
}

/* ------------------------------------------------------------------------ */

static struct assessment assess_operation(const struct trial *trial, const json_t *reply)
{
    const char *op = trial->op;

    if (strcmp(op, "rtc.encode") == 0)
        return assess_by_decoding(trial, reply, "RTC-4");
    if (strcmp(op, "index.encode") == 0)
        return assess_by_decoding(trial, reply, index_freedom(trial, reply));
    if (strcmp(op, "join") == 0)
        return assess_join(trial, reply);
    if (strcmp(op, "frame.encode") == 0)
        return assess_by_decoding(trial, reply, frame_freedom(trial, reply));
    if (strcmp(op, "mixed.terminate") == 0)
        return assess_mixed_terminate(trial, reply);
    if (strcmp(op, "mixed.join") == 0)
        return assess_mixed_join(trial, reply);
    if (strcmp(op, "mixed.encode") == 0)
        return assess_by_decoding(trial, reply, NULL);
    if (strcmp(op, "file.encode") == 0)
        return assess_file(trial, reply);
    return (struct assessment){0};
}

static int64_t bits_in(const json_t *reply, const char *key)
{
    return (int64_t)strlen(text_at(reply, key)) * (strcmp(key, "hex") == 0 ? 4 : 1);
}

struct assessment assess(const struct trial *trial, const json_t *reply)
{
    const char *key = find_operation(trial->op)->result;
    struct assessment assessment = assess_operation(trial, reply);

    assessment.wasted_bits = bits_in(reply, key) - bits_in(trial->expected, key);
    return assessment;
}
