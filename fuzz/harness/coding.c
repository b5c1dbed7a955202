/* Carries out a plan, and compares what came of it. */
#include <stdlib.h>
#include <string.h>

#include "plan.h"

/* Finish repeats the first error, so the passes' own statuses can be dropped. */
bdp_status run_encoder(bdp_encoder *encoder, const struct plan *plan, struct bytes *frame,
                       bdp_error *error)
{
    for (size_t n = 0; n < plan->pass_count; n++) {
        const struct pass *pass = &plan->passes[n];

        (void)bdp_encoder_pass(encoder, pass->tables, plan->symbols[n], pass->symbol_type,
                               pass->indexes, pass->index_type, pass->count, NULL);
    }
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

struct outcome decode_with(bdp_decoder *decoder, const struct plan *plan, struct bytes frame)
{
    struct outcome outcome = {0};

    (void)bdp_decoder_start(decoder, frame.data, frame.size, NULL);
    for (size_t n = 0; n < plan->pass_count; n++) {
        const struct pass *pass = &plan->passes[n];
        uint8_t *symbols = allocate_exactly(symbols_size(pass), 1);

        if (bdp_decoder_pass(decoder, pass->tables, symbols, pass->symbol_type, pass->indexes,
                             pass->index_type, pass->count, NULL) == BDP_OK)
            bdp_put_bytes(&outcome.bytes, (struct bytes){symbols, symbols_size(pass)});
        free(symbols);
    }
    (void)bdp_decoder_finish(decoder, &outcome.used, &outcome.error);
    return outcome;
}

struct outcome decode_plan(const struct plan *plan, struct bytes frame)
{
    bdp_decoder *decoder = NULL;

    REQUIRE(bdp_decoder_new(&decoder, &plan->options) == BDP_OK);

    const struct outcome outcome = decode_with(decoder, plan, frame);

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
            bdp_put_bytes(&outcome.bytes, (struct bytes){symbols, symbols_size(pass)});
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

bool same_outcome(const struct outcome *a, const struct outcome *b)
{
    const bdp_error *x = &a->error;
    const bdp_error *y = &b->error;

    return x->status == y->status && x->stream == y->stream && x->table == y->table &&
           x->position == y->position && x->offset == y->offset && a->used == b->used &&
           same_bytes(bytes_of(a->bytes), bytes_of(b->bytes));
}

/* Moves the border between two segments and writes the index anew, which no
 * edit of its bytes is likely to do. */
static void move_border(struct bytes *in, const struct parameters *p, struct buffer *frame)
{
    const size_t N_e = bdp_segment_count(p);
    uint64_t *b = allocate_exactly(2 * N_e + 1, sizeof *b);
    struct bit_reader old = {.data = frame->data, .size = 8 * (uint64_t)frame->size};
    struct bit_writer new = {0};
    bdp_error where;

    REQUIRE(bdp_get_index(&old, p->index, b, b + N_e, N_e, &where) == BDP_OK);

    const size_t index_size = (size_t)(old.used + 7) / 8;
    const uint64_t giver = take_below(in, N_e);
    const uint64_t moved = take_below(in, b[giver]);
    const uint64_t taker = take_below(in, N_e + 1);

    b[giver] -= moved;
    if (taker < N_e)
        b[taker] += moved;
    REQUIRE(bdp_put_index(&new, p->index, b, b + N_e, N_e, &where) == BDP_OK);
    bdp_put_bytes(&new.bytes, (struct bytes){frame->data + index_size, frame->size - index_size});
    free(frame->data);
    free(b);
    *frame = new.bytes;
}

struct buffer take_frame(struct bytes *in, const struct plan *plan)
{
    if (take_flag(in))
        return copy_of(take_bytes(in));

    struct buffer frame = encode_plan(plan).bytes;

    if (frame.size > 0 && take_flag(in))
        move_border(in, &plan->options.p, &frame);
    take_edits(in, &frame);
    return frame;
}
