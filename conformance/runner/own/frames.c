/* [OWN-7 to OWN-9] Judging the adapter's frames, and building others for it to read. Once the
 * messages are studied this is arithmetic, so one message can meet many partners. */
#include <stdlib.h>
#include <string.h>

#include "codec/own.h"
#include "coder.h"

#define TRUSTED_WASTE 32 /* with --validity: so many bytes are confirmed, and the rest counted */

uint8_t as_stored(uint8_t byte, bdp_layout layout)
{
    return layout == BDP_LAYOUT_FR ? bdp_rho(byte) : byte;
}

unsigned common_bytes(const struct own_message *f, struct ends F, const struct own_message *b,
                      struct ends B, bdp_layout layout)
{
    const uint8_t first_f = last_byte(f, F.L, F.U);
    const uint8_t first_b = last_byte(b, B.L, B.U);
    unsigned count = 0;

    for (int i = 0; i <= F.V - F.U && i < 256; i++)
        count += (uint8_t)(as_stored((uint8_t)(first_f + i), layout) - first_b) <= B.V - B.U;
    return count;
}

/* ---- The adapter's frames ----------------------------------------------- */

/* A frame taken apart by OWN-5. */
struct parts {
    struct own_frame f;
    struct buffer *streams;
    bdp_error where;
};

static struct parts take_apart(const struct frame *frame, struct bytes packed)
{
    const size_t N_s = frame->p.N_s;
    uint64_t *b = allocate(2 * N_s + 1, sizeof *b);
    struct parts parts = {
        {frame->p, b, b + N_s, 0}, allocate(N_s, sizeof *parts.streams), bdp_no_error()};

    parts.where.status = bdp_get_own_frame(packed, &parts.f, parts.streams, 0, &parts.where);
    return parts;
}

static void free_parts(struct parts *parts)
{
    for (size_t k = 0; k < parts->f.p.N_s; k++)
        free(parts->streams[k].data);
    free(parts->streams);
    free(parts->f.b);
}

void find_hints(const struct frame *frame, struct bytes packed, struct bytes *hints)
{
    struct parts parts = take_apart(frame, packed);

    for (size_t k = 0; k < frame->p.N_s && parts.where.status == BDP_OK; k++)
        hints[k] = (struct bytes){packed.data + parts.f.index_size + parts.f.h[k], parts.f.b[k]};
    free_parts(&parts);
}

/* One frame under judgement. */
struct hearing {
    struct coder *coder;
    const struct frame *frame;
    struct parts parts;
    char *line; /* the own.pack request */
    struct figures *figures;
    bool passes_waste;
};

/* Adds the stream's safe strings, by their last bytes, to a message. */
static void describe_ends(char **text, const struct own_message *message, struct ends ends)
{
    add_text(text, "L = %zu, U..V =", ends.L);
    for (int edge = 0; edge < 2; edge++) {
        struct buffer string = {0};

        put_terminated(&string, message, ends.L, edge ? ends.V : ends.U);

        char *hex = hex_text(bytes_of(string));

        add_text(text, "%s%s%s", edge ? " to " : " ", ends.L > 8 ? "..." : "",
                 hex + (ends.L > 8 ? 2 * (ends.L - 8) : 0));
        free(hex);
        free(string.data);
    }
}

/* [OWN-7] The stream's length, or 0 after blaming it. */
static size_t judge_stream(struct hearing *h, size_t k)
{
    const struct own_message *message = h->frame->streams[k].message;
    const struct bytes read = bytes_of(h->parts.streams[k]);
    const size_t length = safe_length(h->coder, message, read);

    if (length == 0) {
        const size_t end = read.size < message->seen.L ? read.size : message->seen.L;
        const size_t first = end > 8 ? end - 8 : 0;
        const bool backward = k > 0 && bdp_opens_pair(&h->frame->p, k - 1);
        char *hex = hex_text((struct bytes){read.data + first, end - first});
        char *text = format("stream %zu (%s in segment %zu) is not safe: it reads %s%s, but has ",
                            k, backward ? "backward" : "forward", bdp_segment_of(&h->frame->p, k),
                            first > 0 ? "..." : "", hex);

        describe_ends(&text, message, message->seen);
        blame_line(h->coder, h->line, "OWN-7", text);
        free(hex);
    }
    return length;
}

/* [OWN-8] `b` is NULL for a segment of one stream. */
static size_t least_size(const struct own_message *f, const struct own_message *b,
                         bdp_layout layout)
{
    if (b == NULL)
        return f->firm.L;
    return f->firm.L + b->firm.L - (common_bytes(f, f->firm, b, b->firm, layout) > 0);
}

/* Takes over `text`. */
static void note_waste(struct hearing *h, size_t bytes, char *text)
{
    h->figures->wasted += bytes;
    add_text(&text, "; it is valid, and --validity accepts it");
    if (h->passes_waste)
        free(text);
    else
        blame_line(h->coder, h->line, "OWN-8", text);
}

static void judge_size(struct hearing *h, size_t k, struct own_message *f, struct own_message *b)
{
    const bdp_layout layout = h->frame->p.layout;
    const size_t size = h->parts.streams[k].size;

    if (size > least_size(f, b, layout) && h->figures->wasted < TRUSTED_WASTE) {
        confirm(h->coder, f);
        if (b != NULL)
            confirm(h->coder, b);
    }

    const size_t least = least_size(f, b, layout);

    if (size <= least)
        return;

    char *text = format("segment %zu has %zu bytes, but needs %zu: stream %zu has ",
                        bdp_segment_of(&h->frame->p, k), size, least, k);

    describe_ends(&text, f, f->firm);
    if (b != NULL) {
        add_text(&text, "; stream %zu has ", k + 1);
        describe_ends(&text, b, b->firm);
        add_text(&text, "; as stored, their sets %s",
                 least < f->firm.L + b->firm.L ? "meet" : "do not meet");
    }
    note_waste(h, size - least, text);
}

static void count_segment(struct figures *figures, const struct own_message *f,
                          const struct own_message *b, size_t size, bool typical)
{
    figures->streams += b != NULL ? 2 : 1;
    figures->pairs += b != NULL;
    if (!typical)
        return;
    figures->typical_streams++;
    figures->saved += (int64_t)f->flush.bytes.size - (int64_t)size;
    if (b != NULL) {
        figures->typical_streams++;
        figures->typical_pairs++;
        figures->shared += size < f->seen.L + b->seen.L;
        figures->saved += (int64_t)b->flush.bytes.size;
    }
}

/* The segment that stream k opens. */
static void judge_segment(struct hearing *h, size_t k)
{
    struct own_message *f = h->frame->streams[k].message;
    struct own_message *b =
        bdp_opens_pair(&h->frame->p, k) ? h->frame->streams[k + 1].message : NULL;
    const size_t size = h->parts.streams[k].size;
    const size_t L_f = judge_stream(h, k);
    const size_t L_b = b != NULL ? judge_stream(h, k + 1) : 0;

    if (L_f + L_b > size + 1)
        blame_line(h->coder, h->line, "OWN-7",
                   format("streams %zu and %zu are safe only with %zu and %zu bytes, but their "
                          "segment has %zu: they may share one byte at most",
                          k, k + 1, L_f, L_b, size));
    if (!is_at_fault(h->coder))
        judge_size(h, k, f, b);
    count_segment(h->figures, f, b, size,
                  h->frame->streams[k].typical &&
                      (b != NULL || h->frame->p.layout == BDP_LAYOUT_UNI));
}

/* [FRAME-4, OWN-8] What stands before and after the segments. */
static void judge_index(struct hearing *h, size_t size)
{
    struct own_frame *f = &h->parts.f;
    const size_t N_e = bdp_segment_count(&f->p);
    const size_t end = f->index_size + (size_t)f->h[N_e];
    struct bit_writer index = {0};

    bdp_put_index(&index, f->p.index, f->b, f->h, N_e, &h->parts.where);
    if (end < size)
        blame_line(h->coder, h->line, "FRAME-4",
                   format("by its index the frame has %zu bytes, but hex has %zu", end, size));
    else if (f->index_size > index.bytes.size)
        note_waste(
            h, f->index_size - index.bytes.size,
            format("the index has %zu bytes, but needs %zu", f->index_size, index.bytes.size));
    free(index.bytes.data);
}

/* Leaves the frame in `packed`. */
static void judge_pack(struct coder *coder, const struct frame *frame, struct figures *figures,
                       bool passes_waste, struct buffer *packed)
{
    if (!ask_pack(coder, frame, packed))
        return;

    struct hearing h = {
        coder,   frame,       take_apart(frame, bytes_of(*packed)), format("%s", coder->line),
        figures, passes_waste};
    const bdp_status status = h.parts.where.status;

    if (status != BDP_OK)
        blame(coder, bdp_status_clause(status),
              format("the frame is not valid: %s", error_text(&h.parts.where).text));
    else
        judge_index(&h, packed->size);
    for (size_t k = 0; k < frame->p.N_s && !is_at_fault(coder);
         k += bdp_opens_pair(&frame->p, k) ? 2 : 1)
        judge_segment(&h, k);
    free_parts(&h.parts);
    free(h.line);
}

/* ---- The runner's frames ------------------------------------------------ */

/* U, V, or any between. */
static int lucky_terminator(const struct stream *stream)
{
    const struct ends ends = stream->message->firm;
    const uint64_t luck = stream->luck;

    return luck % 4 == 0   ? ends.U
           : luck % 4 == 1 ? ends.V
                           : ends.U + (int)(luck / 16 % (uint64_t)(ends.V - ends.U + 1));
}

/* Looks on from the lucky terminators for two that give the same stored byte. */
static bool find_joint(const struct stream pair[2], bdp_layout layout, int T[2])
{
    const struct ends F = pair[0].message->firm;
    const struct ends B = pair[1].message->firm;

    for (int i = 0; i <= F.V - F.U; i++) {
        const int T_f = F.U + (T[0] - F.U + i) % (F.V - F.U + 1);
        const uint8_t z = as_stored(last_byte(pair[0].message, F.L, T_f), layout);
        const int T_b = terminator_for(pair[1].message, B, z);

        if (T_b <= B.V) {
            T[1] = T_b + 256 <= T[1] ? T_b + 256 : T_b;
            T[0] = T_f;
            return true;
        }
    }
    return false;
}

/* [OWN-9] Each stream has its length L, but any terminator; a pair that could share may not. */
static void build_frame(struct buffer *out, const struct frame *frame)
{
    const size_t N_s = frame->p.N_s;
    uint64_t *b = allocate(2 * N_s + 1, sizeof *b);
    struct own_frame f = {frame->p, b, b + N_s, 0};
    struct open_stream *streams = allocate(N_s, sizeof *streams);
    bdp_error where = bdp_no_error();

    for (size_t k = 0; k < N_s;) {
        const struct stream *pair = &frame->streams[k];
        const size_t count = bdp_opens_pair(&frame->p, k) ? 2 : 1;
        int T[2] = {lucky_terminator(&pair[0]), lucky_terminator(&pair[count - 1])};
        const bool shares =
            count == 2 && pair->luck / 4 % 4 > 0 && find_joint(pair, frame->p.layout, T);

        for (size_t i = 0; i < count; i++, k++) {
            struct buffer string = {0};

            put_terminated(&string, pair[i].message, pair[i].message->firm.L, T[i]);
            bdp_open_bytes(&streams[k], bytes_of(string));
            streams[k].shares = shares;
            free(string.data);
        }
    }
    needed(bdp_put_own_frame(out, &f, streams, &where) == BDP_OK ? out : NULL);
    for (size_t k = 0; k < N_s; k++)
        free(streams[k].body.data);
    free(streams);
    free(b);
}

/* Whether the runner knows the true length of each stream, and so can build a valid frame. */
static bool is_sure(const struct frame *frame)
{
    for (size_t k = 0; k < frame->p.N_s; k++) {
        const struct own_message *message = frame->streams[k].message;

        if (message->firm.L != message->seen.L || message->firm.U > message->firm.V)
            return false;
    }
    return true;
}

void try_pack(struct coder *coder, const struct frame *frame, struct figures *figures)
{
    struct buffer packed = {0};

    judge_pack(coder, frame, figures, coder->pool->options->validity, &packed);
    if (coder->request != NULL && is_op(coder->request, "own.pack")) {
        struct buffer right = {0};

        if (coder->fault.reply == NULL && coder->fault.verdict == FAIL) {
            char *hex = hex_text(bytes_of(packed));

            coder->fault.reply = format("{\"hex\":\"%.280s\"}", hex);
            free(hex);
        }
        if (is_sure(frame)) {
            build_frame(&right, frame);
            coder->expected = json_pack("{s:o}", "hex", hex_of(right));
        }
    }
    free(packed.data);
}

/* Whether own.decode reads each stream of the frame. With an interval it always does. Other coders,
 * such as rANS, may accept U and V, and yet not all that lies between. */
static bool decodes_by_streams(struct pool *pool, const struct frame *frame, struct bytes packed)
{
    struct parts parts = take_apart(frame, packed);
    struct coder second = {.pool = pool};
    size_t k = 0;

    while (k < frame->p.N_s &&
           decodes(&second, bytes_of(parts.streams[k]), 0x00, frame->streams[k].message))
        k++;
    close_coder(&second);
    free_parts(&parts);
    return k == frame->p.N_s;
}

/* Where a message's true length is in doubt, only the adapter's own frame is sure to be valid. */
static void unpack_once(struct coder *coder, const struct frame *frame)
{
    struct figures uncounted = {.wasted = TRUSTED_WASTE};
    struct buffer packed = {0};

    if (is_sure(frame))
        build_frame(&packed, frame);
    else if (offers(coder->pool, "own.pack"))
        judge_pack(coder, frame, &uncounted, true, &packed);

    if (is_at_fault(coder))
        clear_fault(coder); /* it is own.pack's, whose trials find it */
    else if (packed.size > 0)
        expect_unpacked(coder, frame, bytes_of(packed));
    if (coder->fault.verdict == FAIL && !decodes_by_streams(coder->pool, frame, bytes_of(packed)))
        clear_fault(coder);
    free(packed.data);
}

void try_unpack(struct coder *coder, const struct frame *frame)
{
    bool changed = false;

    unpack_once(coder, frame);
    if (coder->fault.verdict != FAIL)
        return;

    struct coder second = {.pool = coder->pool};

    for (size_t k = 0; k < frame->p.N_s; k++)
        changed |= confirm(&second, frame->streams[k].message);
    close_coder(&second);
    if (changed) {
        clear_fault(coder);
        unpack_once(coder, frame);
    }
}
