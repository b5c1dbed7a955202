/* The four requests. There are a hundred thousand of them in a run, so their lines are put
 * together from text that is kept, and become JSON values only where they show a fault. */
#include "coder.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/runner/quote.h"
#include "conformance/runner/talk/reply.h"
#include "support/names.h"

#define READ_AHEAD 32 /* bytes: more than any decoder's */

static const char DIGITS[] = "0123456789abcdef";

/* ---- Text --------------------------------------------------------------- */

struct bytes bytes_of(struct buffer buffer)
{
    needed(buffer.failed ? NULL : &buffer);
    return (struct bytes){buffer.data, buffer.size};
}

static void put_text(struct buffer *line, const char *text)
{
    bdp_put_bytes(line, (struct bytes){(const uint8_t *)text, strlen(text)});
}

static void put_digits(struct buffer *line, uint8_t byte)
{
    bdp_put_byte(line, (uint8_t)DIGITS[byte / 16]);
    bdp_put_byte(line, (uint8_t)DIGITS[byte % 16]);
}

static char *finished(struct buffer line, const char *end)
{
    bdp_put_bytes(&line, (struct bytes){(const uint8_t *)end, strlen(end) + 1});
    return needed(line.failed ? NULL : line.data);
}

char *hex_text(struct bytes bytes)
{
    struct buffer text = {0};

    for (size_t j = 0; j < bytes.size; j++)
        put_digits(&text, bytes.data[j]);
    return finished(text, "");
}

struct own_message *new_message(const char *bits, const uint8_t *p, size_t count)
{
    struct own_message *message = allocate(1, sizeof *message);
    struct buffer text = {0};

    message->bits = format("%.*s", (int)count, bits);
    message->p = allocate(count + 1, 1);
    message->count = count;
    put_text(&text, "\"p\":[");
    for (size_t i = 0; i < count; i++) {
        message->p[i] = p[i];
        put_text(&text, i > 0 ? "," : "");
        for (unsigned place = p[i] < 10 ? 1 : p[i] < 100 ? 10 : 100; place > 0; place /= 10)
            bdp_put_byte(&text, (uint8_t)DIGITS[p[i] / place % 10]);
    }
    message->p_text = finished(text, "]");
    return message;
}

void free_message(struct own_message *message)
{
    if (message == NULL)
        return;
    free(message->bits);
    free(message->p);
    free(message->p_text);
    free(message->flush.bytes.data);
    free(message);
}

/* ---- Faults ------------------------------------------------------------- */

bool is_at_fault(const struct coder *coder)
{
    return coder->fault.verdict != NOT_RUN;
}

/* The last exchange becomes the fault's. */
static void record(struct coder *coder, const char *line, enum verdict verdict, char *text)
{
    coder->fault = coder->heard;
    coder->heard = (struct outcome){0};
    conclude(&coder->fault, verdict, text);
    coder->request = needed(json_loads(line, 0, NULL));
}

void blame_line(struct coder *coder, const char *line, const char *clause, char *text)
{
    if (is_at_fault(coder)) {
        free(text);
        return;
    }
    if (line != coder->line)
        clear_outcome(&coder->heard);
    record(coder, line, FAIL, text);
    coder->fault.clause = clause;
}

void blame(struct coder *coder, const char *clause, char *text)
{
    blame_line(coder, coder->line, clause, text);
}

void clear_fault(struct coder *coder)
{
    clear_outcome(&coder->fault);
    json_decref(coder->request);
    json_decref(coder->expected);
    coder->request = coder->expected = NULL;
}

void move_fault(struct coder *to, struct coder *from)
{
    clear_fault(to);
    to->fault = from->fault;
    to->request = from->request;
    to->expected = from->expected;
    from->fault = (struct outcome){0};
    from->request = from->expected = NULL;
}

void close_coder(struct coder *coder)
{
    clear_fault(coder);
    clear_outcome(&coder->heard);
    free(coder->line);
}

/* ---- Requests ----------------------------------------------------------- */

/* Takes over `line`. A new reference, or NULL after a fault. */
static json_t *ask(struct coder *coder, char *line, size_t bits)
{
    if (is_at_fault(coder)) {
        free(line);
        return NULL;
    }
    free(coder->line);
    coder->line = line;
    coder->work += REQUEST_WORK + bits;
    coder->requests++;
    clear_outcome(&coder->heard);

    json_t *reply = ask_adapter(coder->pool, needed(strdup(line)), &coder->heard);

    if (reply == NULL)
        record(coder, line, coder->heard.verdict, format("%s", coder->heard.message));
    return reply;
}

/* The same, for a request that is good: a refusal is a fault too. */
static json_t *ask_good(struct coder *coder, const char *op, char *line, size_t bits)
{
    json_t *reply = ask(coder, line, bits);
    const enum reply_kind kind = reply != NULL ? kind_of(reply, op) : RESULT;

    if (kind == RESULT)
        return reply;

    char *words = printable_member(reply, "error");

    if (kind == SKIP)
        record(coder, coder->line, UNSUPPORTED, format("the adapter answered \"unsupported\""));
    else
        blame(coder, NULL, format("refused a valid request: %s", words));
    free(words);
    json_decref(reply);
    return NULL;
}

/* Takes over `reply`. */
static bool take_hex(struct coder *coder, json_t *reply, struct buffer *bytes)
{
    const json_t *hex = json_object_get(reply, "hex");
    const size_t size = json_string_length(hex);

    if (json_is_string(hex) && size % 2 == 0 && strspn(json_string_value(hex), DIGITS) == size)
        put_hex(bytes, json_string_value(hex));
    else
        blame(coder, "PROTO-2", format("hex must be whole bytes in lower-case hex"));
    json_decref(reply);
    return !is_at_fault(coder);
}

bool ask_encode(struct coder *coder, const struct own_message *message, struct buffer *flush)
{
    char *line =
        format("{\"op\":\"own.encode\",\"bits\":\"%s\",%s}\n", message->bits, message->p_text);

    return take_hex(coder, ask_good(coder, "own.encode", line, message->count), flush);
}

/* A wrong string may cost a byte for each bit, and should not run the decoder dry. The size is a
 * multiple of 8, for decoders that read whole words. */
char *ask_decode(struct coder *coder, struct bytes bytes, uint8_t fill,
                 const struct own_message *like)
{
    struct buffer line = {0};

    bdp_reserve(&line, 2 * bytes.size + 6 * like->count + 128);
    put_text(&line, "{\"op\":\"own.decode\",\"hex\":\"");
    for (size_t j = 0; j < bytes.size + like->count + READ_AHEAD || j % 8 != 0; j++)
        put_digits(&line, j < bytes.size ? bytes.data[j] : fill);
    put_text(&line, "\",");
    put_text(&line, like->p_text);

    json_t *reply = ask(coder, finished(line, "}\n"), like->count);
    const char *bits = json_string_value(json_object_get(reply, "bits"));
    const bool good = bits != NULL && kind_of(reply, "own.decode") == RESULT &&
                      strspn(bits, "01") == like->count && bits[like->count] == '\0';
    char *copy = good ? needed(strdup(bits)) : NULL;

    json_decref(reply);
    return copy;
}

bool decodes(struct coder *coder, struct bytes bytes, uint8_t fill,
             const struct own_message *message)
{
    char *bits = ask_decode(coder, bytes, fill, message);
    const bool same = bits != NULL && strcmp(bits, message->bits) == 0;

    free(bits);
    return same;
}

/* For own.unpack with `hex`, and else for own.pack. */
static char *frame_line(const struct frame *frame, const char *hex)
{
    struct buffer line = {0};
    char *start =
        format("{\"op\":\"own.%spack\",\"layout\":\"%s\",\"index\":\"%s\",", hex ? "un" : "",
               LAYOUT_NAMES[frame->p.layout], INDEX_NAMES[frame->p.index]);

    if (hex != NULL)
        add_text(&start, "\"hex\":\"%s\",", hex);
    put_text(&line, start);
    put_text(&line, "\"messages\":[");
    for (size_t k = 0; k < frame->p.N_s; k++) {
        put_text(&line, k > 0 ? "},{" : "{");
        if (hex == NULL) {
            put_text(&line, "\"bits\":\"");
            put_text(&line, frame->streams[k].message->bits);
            put_text(&line, "\",");
        }
        put_text(&line, frame->streams[k].message->p_text);
    }
    free(start);
    return finished(line, "}]}\n");
}

/* Frames are not counted as they come, so a run tries the same messages whichever trials it has. */
bool ask_pack(struct coder *coder, const struct frame *frame, struct buffer *packed)
{
    const uint64_t work = coder->work;
    const bool good =
        take_hex(coder, ask_good(coder, "own.pack", frame_line(frame, NULL), 0), packed);

    coder->work = work;
    return good;
}

void expect_bits(struct coder *coder, char *line, const json_t *bits, const char *clause)
{
    const uint64_t work = coder->work;
    const char *op = json_is_array(bits) ? "own.unpack" : "own.decode";
    json_t *reply = bits != NULL ? ask_good(coder, op, line, 0) : ask(coder, line, 0);
    const json_t *found = json_object_get(reply, "bits");
    size_t k = 0;

    while (k < json_array_size(bits) &&
           json_equal(json_array_get(bits, k), json_array_get(found, k)))
        k++;
    if (bits != NULL && !json_equal(bits, found))
        blame(coder, clause,
              k < json_array_size(bits) && json_is_array(found)
                  ? format("stream %zu of a valid frame does not give its message", k)
                  : format("\"bits\" is not as expected"));
    if (is_at_fault(coder) && bits != NULL)
        coder->expected = json_pack("{s:O}", "bits", bits);
    coder->work = work;
    json_decref(reply);
}

void expect_unpacked(struct coder *coder, const struct frame *frame, struct bytes packed)
{
    char *hex = hex_text(packed);
    json_t *bits = json_array();

    for (size_t k = 0; k < frame->p.N_s; k++)
        json_array_append_new(bits, json_string_nocheck(frame->streams[k].message->bits));
    if (!is_at_fault(coder))
        expect_bits(coder, frame_line(frame, hex), bits, "OWN-9");
    json_decref(bits);
    free(hex);
}
