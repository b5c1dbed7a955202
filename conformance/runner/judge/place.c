/* What lies at the byte, bit or symbol where a reply first differs. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "judge.h"
#include "replay.h"
#include "support/names.h"
#include "walk.h"

/* ---- Chapters 2 and 3 -------------------------------------------------- */

/* [RTC-2] Reads the expected bits as far as the tree. */
static char *place_in_rtc(const struct trial *trial, size_t bit)
{
    struct call call = REFERENCE_CALL(trial->expected);
    struct bit_reader in = get_bits(&call, TOP, "bits");
    const uint64_t a_1 = bdp_unpack(&in, (uint64_t)integer_at(trial->request, "bound"));
    const bool in_root = bit < in.used;
    const uint64_t b_min = bdp_unpack(&in, a_1);

    close_call(&call);
    if (bit >= in.size)
        return NULL;
    if (in_root)
        return format("the code of the largest size, a_1 = %" PRIu64, a_1);
    if (bit < in.used)
        return format("the code of b_min = %" PRIu64, b_min);
    return format("bit %" PRIu64 " of the tree's nodes, after a_1 and b_min", bit - in.used);
}

static char *place_in_index(bdp_index code, size_t byte)
{
    char *text = format("the %s index", INDEX_NAMES[code]);

    if (code == BDP_INDEX_I32)
        add_text(&text, ", at the size of segment %zu", byte / 4);
    else if (code != BDP_INDEX_GAMMA && byte == 0)
        add_text(&text, ", whose first five bits are k");
    return text;
}

/* ---- Chapters 6 and 7 -------------------------------------------------- */

/* A stream as it lies in a segment. */
struct lane {
    char name[48];
    uint64_t L; /* 0 where a segment has no backward stream */
    struct ending ending;
};

static char *place_in_stream(const struct lane *lane, uint64_t j)
{
    if (j + 1 < lane->L)
        return format("byte %" PRIu64 " of the %" PRIu64 " of %s", j, lane->L, lane->name);
    return format("the terminator of %s, with U..V = %d..%d", lane->name, (int)lane->ending.U,
                  (int)lane->ending.V);
}

/* [TERM-6] */
static char *place_in_segment(const struct lane lanes[2], uint64_t size, uint64_t byte)
{
    const bool in_forward = byte < lanes[0].L;
    const bool in_backward = size - byte <= lanes[1].L;
    char *text = in_forward ? place_in_stream(&lanes[0], byte) : NULL;

    if (in_backward) {
        char *backward = place_in_stream(&lanes[1], size - 1 - byte);

        add_text(&text, "%s%s", in_forward ? ", shared with " : "", backward);
        free(backward);
    }
    return text;
}

static char *place_in_join(const json_t *request, size_t size, size_t byte)
{
    const json_t *forward = json_object_get(request, "forward");
    const json_t *backward = json_object_get(request, "backward");
    const struct lane lanes[2] = {
        {"the forward stream", terminated_length(forward), ending_of(forward)},
        {"the backward stream", terminated_length(backward), ending_of(backward)}};

    return place_in_segment(lanes, size, byte);
}

/* [MIX-3] The parts are told apart by the bit, counted from the end. */
static char *place_in_mixed(const json_t *request, struct bytes wanted, struct bytes found,
                            size_t byte)
{
    const size_t r = strlen(text_at(request, "raw"));
    const unsigned wrong = byte < found.size ? wanted.data[byte] ^ found.data[byte] : 0xFF;
    const size_t from_end = 8 * (wanted.size - 1 - byte) + bdp_bit_length(wrong) - 1;

    if (found.size != wanted.size)
        return format("a segment that ends in %zu raw bit%s", r, plural(r));
    if (from_end < r)
        return format("raw bit %zu", from_end);

    /* The gap has up to 7 bits, and the terminator up to 9. */
    return format(from_end - r < 16 ? "the end of the arithmetic stream, or the gap after it"
                                    : "the body of the arithmetic stream");
}

/* ---- Chapters 8 and 10 ------------------------------------------------- */

/* An index mostly differs because a segment's size does. */
static void compare_sizes(char **text, const struct frame_decoder *f, struct bytes found)
{
    const size_t N_e = bdp_segment_count(&f->p);
    uint32_t *sizes = allocate(N_e, sizeof *sizes);
    size_t used = 0;
    size_t i = 0;

    if (bdp_index_decode(f->p.index, found.data, found.size, sizes, N_e, &used, NULL) == BDP_OK) {
        while (i < N_e && sizes[i] == f->b[i])
            i++;
        if (i < N_e)
            add_text(text, "; the reply's gives segment %zu the size %" PRIu32 ", not %" PRIu64, i,
                     sizes[i], f->b[i]);
    }
    free(sizes);
}

/* [FRAME-2, FRAME-4] */
static char *place_in_frame(const struct frame_decoder *f, struct bytes found, size_t byte)
{
    struct lane lanes[2] = {0};
    size_t k = 0;

    if (byte < f->index_size) {
        char *text = place_in_index(f->p.index, byte);

        compare_sizes(&text, f, found);
        return text;
    }
    while (f->index_size + f->h[bdp_segment_of(&f->p, k) + 1] <= byte)
        k++;

    const size_t i = bdp_segment_of(&f->p, k);

    for (size_t side = 0; side <= bdp_opens_pair(&f->p, k); side++) {
        const struct stream_end end = bdp_stream_end(&f->streams[k + side]);

        lanes[side] = (struct lane){.L = end.L, .ending = end.ending};
        snprintf(lanes[side].name, sizeof lanes[side].name, "%s stream %zu",
                 side == 0 ? "forward" : "backward", k + side);
    }

    char *text = place_in_segment(lanes, f->b[i], byte - f->index_size - f->h[i]);

    add_text(&text, " (segment %zu)", i);
    return text;
}

static char *place_in_lone_frame(struct call *call, struct bytes wanted, struct bytes found,
                                 size_t byte)
{
    bdp_decoder *decoder = replay_frame(call, wanted);
    char *text = decoder != NULL ? place_in_frame(&decoder->frame, found, byte) : NULL;

    bdp_decoder_free(decoder);
    return text;
}

/* [FILE-3] Where the header block ends, in a file that is valid. */
static size_t header_end(struct bytes file)
{
    size_t at = FILE_MAGIC_SIZE + 1;
    size_t size = 0;

    for (unsigned shift = 0; shift == 0 || file.data[at - 1] >= 0x80; shift += 7)
        size |= (size_t)(file.data[at++] & 0x7F) << shift;
    return at + size + sizeof(uint32_t);
}

/* [FILE-7] */
static char *place_in_frame_blocks(struct call *call, bdp_reader *reader, struct bytes found,
                                   size_t byte, const char **clause)
{
    const struct file_frame *frame = reader->frames;

    while (byte >= frame->offset + frame->bytes.size + sizeof(uint32_t))
        frame++;

    const size_t i = (size_t)(frame - reader->frames);

    if (byte < frame->offset && byte + sizeof(uint32_t) >= frame->offset &&
        (reader->header.flags & BDP_FILE_INDEXED) != 0) {
        *clause = "FILE-8";
        return format("the side checksum of frame %zu", i);
    }
    if (byte < frame->offset)
        return format("the size or stream count in the block of frame %zu", i);
    if (byte >= frame->offset + frame->bytes.size) {
        *clause = "FILE-3";
        return format("the checksum of the block of frame %zu", i);
    }
    if (!replay_file_frame(call, reader, file_indexes(call), i))
        return NULL;

    /* Up to `byte` the two files agree, so the reply reaches that far. */
    const struct bytes rest = {found.data + frame->offset, found.size - frame->offset};
    char *inner = place_in_frame(&reader->block->decoder->frame, rest, byte - frame->offset);
    char *text = format("in frame %zu, %s", i, inner);

    free(inner);
    return text;
}

static char *place_in_file(struct call *call, struct bytes wanted, struct bytes found, size_t byte,
                           const char **clause)
{
    if (byte <= FILE_MAGIC_SIZE) {
        *clause = "FILE-1";
        return format("the magic and version");
    }
    if (byte < header_end(wanted) - sizeof(uint32_t))
        return format("the header block");
    if (byte < header_end(wanted)) {
        *clause = "FILE-3";
        return format("the checksum of the header block");
    }

    bdp_reader *reader = open_file(call, wanted);
    char *text = reader != NULL ? place_in_frame_blocks(call, reader, found, byte, clause) : NULL;

    bdp_reader_free(reader);
    return text;
}

/* ---- Chapter 5 --------------------------------------------------------- */

/* Counted through all passes; or SIZE_MAX if it is no symbol that differs. */
static size_t decoded_wrongly(const struct trial *trial, const struct difference *difference)
{
    const bool nested = strcmp(trial->op, "frame.decode") == 0;
    const json_t *passes = json_object_get(trial->expected, "symbols");
    size_t i = difference->at[nested];

    if (strcmp(difference->key, "symbols") != 0 || difference->depth != 1U + nested)
        return SIZE_MAX;
    for (size_t pass = 0; nested && pass < difference->at[0]; pass++)
        i += json_array_size(json_array_get(passes, pass));
    return i;
}

/* The first symbol that the reference reads otherwise from the reply; or SIZE_MAX. */
static size_t encoded_wrongly(const struct trial *trial, const json_t *reply,
                              const struct walk *wanted)
{
    const struct walk found = walk_code(trial, reply);
    size_t i = 0;

    while (i < found.count && i < wanted->count && found.steps[i].value == wanted->steps[i].value)
        i++;
    free(found.steps);
    return i < found.count ? i : SIZE_MAX;
}

static void place_symbol(struct trial *trial, const json_t *reply,
                         const struct difference *difference)
{
    struct outcome *outcome = &trial->outcome;
    const bool decoding = is_decoding(trial->op);
    const struct walk walk = walk_vector(trial);
    const size_t i =
        decoding ? decoded_wrongly(trial, difference) : encoded_wrongly(trial, reply, &walk);

    if (i < walk.count) {
        const struct step step = walk.steps[i];
        const uint32_t own = step.traits & SYMBOL_TRAITS;

        if (!decoding)
            add_text(&outcome->place, "%sit first decodes wrongly at symbol %zu, ",
                     outcome->place != NULL ? "; " : "", i);
        add_text(&outcome->place, "a symbol of stream %" PRIu32 ", coded with table %" PRIu32,
                 step.stream, step.table);
        if (own != 0)
            add_text(&outcome->place, ": %s", TRAITS[bdp_bit_length(own) - 1].words);
        outcome->traits = (walk.traits & ~SYMBOL_TRAITS) | own;
    }
    free(walk.steps);
}

/* ------------------------------------------------------------------------ */

static char *place_in_bytes(struct trial *trial, const json_t *reply, size_t byte)
{
    struct call call = REFERENCE_CALL(trial->request);
    const struct bytes wanted = hex_in(&call, trial->expected);
    const struct bytes found = hex_in(&call, reply);
    char *text = NULL;

    if (byte >= wanted.size)
        text = NULL;
    else if (strcmp(trial->op, "index.encode") == 0)
        text = place_in_index((bdp_index)get_name(&call, "index", "IDX-3"), byte);
    else if (strcmp(trial->op, "join") == 0)
        text = place_in_join(trial->request, wanted.size, byte);
    else if (strcmp(trial->op, "frame.encode") == 0)
        text = place_in_lone_frame(&call, wanted, found, byte);
    else if (strcmp(trial->op, "file.encode") == 0)
        text = place_in_file(&call, wanted, found, byte, &trial->outcome.clause);
    else if (strncmp(trial->op, "mixed.", strlen("mixed.")) == 0)
        text = place_in_mixed(trial->request, wanted, found, byte);
    close_call(&call);
    return text;
}

void find_place(struct trial *trial, const json_t *reply, const struct difference *difference)
{
    if (strcmp(difference->key, "hex") == 0)
        trial->outcome.place = place_in_bytes(trial, reply, difference->at[0]);
    else if (strcmp(trial->op, "rtc.encode") == 0)
        trial->outcome.place = place_in_rtc(trial, difference->at[0]);
    if (has_symbols(trial->op))
        place_symbol(trial, reply, difference);
}
