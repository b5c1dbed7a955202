/* Carries out a plan, and compares what came of it. */
#include <stdlib.h>
#include <string.h>

#include "plan.h"

/* Finish repeats the first error, so the passes' own statuses can be dropped. */
void run_passes(bdp_encoder *encoder, const struct plan *plan)
{
    for (size_t n = 0; n < plan->pass_count; n++) {
        const struct pass *pass = &plan->passes[n];

        (void)bdp_encoder_pass(encoder, pass->tables, plan->symbols[n], pass->symbol_type,
                               pass->indexes, pass->index_type, pass->count, NULL);
    }
}

bdp_status run_encoder(bdp_encoder *encoder, const struct plan *plan, struct bytes *frame,
                       bdp_error *error)
{
    run_passes(encoder, plan);
    return bdp_encoder_finish(encoder, &frame->data, &frame->size, error);
}

struct outcome encode_with(bdp_encoder *encoder, const struct plan *plan)
{
    struct outcome outcome = {0};
    struct bytes frame = {0};

    (void)run_encoder(encoder, plan, &frame, &outcome.error);
    outcome.bytes = copy_of(frame);
    return outcome;
}

struct outcome encode_plan(const struct plan *plan)
{
    bdp_encoder *encoder = NULL;

    REQUIRE(bdp_encoder_new(&encoder, &plan->options) == BDP_OK);

    const struct outcome outcome = encode_with(encoder, plan);

    bdp_encoder_free(encoder);
    return outcome;
}

/* Either array may start within the other: at its start, at its last word, or between. */
static void decode_pass(bdp_decoder *decoder, const struct pass *pass, uint64_t overlap,
                        struct buffer *out)
{
    const size_t sizes[] = {symbols_size(pass),
                            overlap > 0 && pass->indexes != NULL ? indexes_size(pass) : 0};
    const size_t first = overlap % 2;
    const size_t lag =
        sizes[1] > 0 ? (sizes[first] - 1) / 4 * (size_t)(overlap / 2 % 8) / 7 * 4 : 0;
    const size_t end = lag + sizes[!first];
    uint8_t *both = allocate_exactly(end > sizes[first] ? end : sizes[first], 1);
    uint8_t *symbols = first == 0 || lag == 0 ? both : both + lag;
    const void *indexes = sizes[1] > 0
                              ? memcpy(first == 0 ? both + lag : both, pass->indexes, sizes[1])
                              : pass->indexes;

    if (bdp_decoder_pass(decoder, pass->tables, symbols, pass->symbol_type, indexes,
                         pass->index_type, pass->count, NULL) == BDP_OK)
        add_bytes(out, (struct bytes){symbols, sizes[0]});
    free(both);
}

struct outcome decode_with(bdp_decoder *decoder, const struct plan *plan, struct bytes frame,
                           uint64_t overlap)
{
    struct outcome outcome = {0};

    (void)bdp_decoder_start(decoder, frame.data, frame.size, NULL);
    for (size_t n = 0; n < plan->pass_count; n++)
        decode_pass(decoder, &plan->passes[n], overlap > 0 ? overlap + n : 0, &outcome.bytes);
    (void)bdp_decoder_finish(decoder, &outcome.used, &outcome.error);
    return outcome;
}

struct outcome decode_plan(const struct plan *plan, struct bytes frame)
{
    bdp_decoder *decoder = NULL;

    REQUIRE(bdp_decoder_new(&decoder, &plan->options) == BDP_OK);

    const struct outcome outcome = decode_with(decoder, plan, frame, 0);

    bdp_decoder_free(decoder);
    return outcome;
}

bool encode_stream(const struct plan *plan, struct encoder *e)
{
    struct frame_encoder f = {.p.N_s = 1, .streams = e};
    bdp_error where;

    bdp_start_encoder(e);
    for (size_t n = 0; n < plan->pass_count; n++) {
        for (size_t i = 0; i < plan->passes[n].count; i++) {
            if (bdp_encode_symbol(&f, &plan->passes[n], plan->symbols[n], i, &where) != BDP_OK)
                return false;
        }
    }
    return true;
}

struct outcome decode_streams(const struct plan *plan, struct frame_decoder *f)
{
    struct outcome outcome = {.error = bdp_no_error()};
    bdp_error *error = &outcome.error;

    for (size_t n = 0; n < plan->pass_count && error->status == BDP_OK; n++) {
        const struct pass *pass = &plan->passes[n];
        uint8_t *symbols = allocate_exactly(symbols_size(pass), 1);

        for (size_t i = 0; i < pass->count && error->status == BDP_OK; i++)
            error->status = bdp_decode_symbol(f, pass, symbols, i, error);
        if (error->status == BDP_OK)
            add_bytes(&outcome.bytes, (struct bytes){symbols, symbols_size(pass)});
        free(symbols);
    }
    return outcome;
}

bool gives_plan(const struct outcome *decoded, const struct plan *plan)
{
    size_t at = 0;

    if (decoded->error.status != BDP_OK)
        return false;
    for (size_t n = 0; n < plan->pass_count; n++) {
        const size_t size = symbols_size(&plan->passes[n]);

        if (size > 0 && memcmp(decoded->bytes.data + at, plan->symbols[n], size) != 0)
            return false;
        at += size;
    }
    return true;
}

bool same_verdict(const struct outcome *a, const struct outcome *b)
{
    if (a->error.status != BDP_OK || b->error.status != BDP_OK)
        return a->error.status != BDP_OK && b->error.status != BDP_OK;
    return same_bytes(bytes_of(a->bytes), bytes_of(b->bytes));
}

bool same_error(const bdp_error *a, const bdp_error *b)
{
    return a->status == b->status && a->frame == b->frame && a->stream == b->stream &&
           a->table == b->table && a->position == b->position && a->offset == b->offset;
}

bool same_outcome(const struct outcome *a, const struct outcome *b)
{
    return same_error(&a->error, &b->error) && a->used == b->used &&
           same_bytes(bytes_of(a->bytes), bytes_of(b->bytes));
}

/* Moves the border between two segments and writes the index anew, which no
 * edit of its bytes is likely to do. */
static void move_border(struct bytes *in, const struct parameters *p, struct buffer *frame)
{
    const size_t N_e = bdp_segment_count(p);
    uint32_t *b = allocate_exactly(N_e, sizeof *b);
    size_t used = 0;

    REQUIRE(bdp_index_decode(p->index, frame->data, frame->size, b, N_e, &used, NULL) == BDP_OK);

    const uint64_t giver = take_below(in, N_e);
    const uint32_t moved = (uint32_t)take_below(in, b[giver]);
    const uint64_t taker = take_below(in, N_e + 1);

    b[giver] -= moved;
    if (taker < N_e)
        b[taker] += moved;

    struct buffer changed = model_index(p->index, b, N_e, 0);

    add_bytes(&changed, (struct bytes){frame->data + used, frame->size - used});
    free(frame->data);
    free(b);
    *frame = changed;
}

struct twist take_twist(struct bytes *in, const struct plan *plan)
{
    struct twist twist = {.seed = take_number(in)};

    twist.flaw = (unsigned)take_below(in, FLAWS);
    twist.stream = plan->options.p.N_s - 1 - (size_t)take_below(in, plan->options.p.N_s);
    return twist;
}

struct buffer take_frame(struct bytes *in, const struct plan *plan)
{
    if (take_flag(in))
        return copy_of(take_bytes(in));

    struct buffer frame = model_frame(plan, take_twist(in, plan)).bytes;

    if (frame.size > 0 && take_flag(in))
        move_border(in, &plan->options.p, &frame);
    take_edits(in, &frame);
    return frame;
}
