/* Chapter 8: frames (the paper's section III-B).
 *
 * To encode: bdp_start_frame(); for each pass of n symbols, bdp_put_value() of
 * symbol i on streams[bdp_stream_of(p, i, n)]; then bdp_put_frame().
 * To decode: bdp_open_frame(); bdp_get_value() likewise; then bdp_end_check(). */
#include <stdlib.h>
#include <string.h>

#include "codec.h"

/* [FRAME-1] The index code is checked with the index. */
bdp_status bdp_check_parameters(const struct parameters *p)
{
    if (p->N_s < 1 || p->N_s > MAX_COUNT)
        return BDP_ERR_STREAM_COUNT;
    if ((unsigned)p->layout > BDP_LAYOUT_FR)
        return BDP_ERR_LAYOUT;
    return (unsigned)p->split > BDP_SPLIT_INTERLEAVED ? BDP_ERR_SPLIT : BDP_OK;
}

/* [FRAME-2] The segment that holds stream k. */
size_t bdp_segment_of(const struct parameters *p, size_t k)
{
    return p->layout == BDP_LAYOUT_UNI ? k : k / 2;
}

/* [FRAME-2, FRAME-3] N_e. */
size_t bdp_segment_count(const struct parameters *p)
{
    return bdp_segment_of(p, p->N_s - 1) + 1;
}

/* [FRAME-2, FRAME-3] Whether stream k + 1 runs backward in the segment of stream k. */
bool bdp_opens_pair(const struct parameters *p, size_t k)
{
    return k + 1 < p->N_s && bdp_segment_of(p, k + 1) == bdp_segment_of(p, k);
}

/* [FRAME-2] */
static enum direction direction_of(const struct parameters *p, size_t k)
{
    if (p->layout == BDP_LAYOUT_UNI || k % 2 == 0)
        return FORWARD;
    return p->layout == BDP_LAYOUT_FR ? BACKWARD_REVERSED : BACKWARD;
}

/* [FRAME-5] The stream that takes symbol i of a pass of n. For blocks that is
 * the largest k with floor(k n / N_s) <= i, which is to say k n < (i + 1) N_s.
 * The product stays below 2^57 by [LIM-1]. */
size_t bdp_stream_of(const struct parameters *p, uint64_t i, uint64_t n)
{
    if (p->split == BDP_SPLIT_INTERLEAVED)
        return (size_t)(i % p->N_s);
    return (size_t)(((i + 1) * p->N_s - 1) / n);
}

/* ---- Encoding ---------------------------------------------------------- */

/* [AC-1] */
void bdp_start_frame(struct frame_encoder *f)
{
    for (size_t k = 0; k < f->p.N_s; k++)
        bdp_start_encoder(&f->streams[k]);
}

/* [FRAME-2, FRAME-3] Ends every stream, and notes each segment's size. */
static void put_segments(struct buffer *out, struct frame_encoder *f)
{
    for (size_t k = 0; k < f->p.N_s; k++) {
        const size_t start = out->size;

        if (direction_of(&f->p, k) != FORWARD)
            continue;
        if (bdp_opens_pair(&f->p, k))
            bdp_put_pair(out, &f->streams[k], &f->streams[k + 1], f->p.layout);
        else
            bdp_put_single(out, &f->streams[k]);
        f->b[bdp_segment_of(&f->p, k)] = out->size - start;
    }
}

/* [FRAME-4] Writes the frame to `out`, which is empty. The index comes first
 * but is known last, so the segments move up to make room for it. */
bdp_status bdp_put_frame(struct buffer *out, struct frame_encoder *f, bdp_error *where)
{
    struct bit_writer index = {0};

    put_segments(out, f);
    if (out->failed)
        return BDP_ERR_MEMORY;

    const bdp_status status =
        bdp_put_index(&index, f->p.index, f->b, f->h, bdp_segment_count(&f->p), where);

    if (status == BDP_OK && bdp_reserve(out, index.bytes.size)) {
        memmove(out->data + index.bytes.size, out->data, out->size);
        memcpy(out->data, index.bytes.data, index.bytes.size);
        out->size += index.bytes.size;
    }
    free(index.bytes.data);
    return out->failed ? BDP_ERR_MEMORY : status;
}

/* ---- Decoding ---------------------------------------------------------- */

/* [FRAME-4] Segment i spans h_i to h_(i+1) of the bytes after the index, all of
 * which must be there. */
static bdp_status find_segment(struct bytes rest, const uint64_t *h, size_t N_e, size_t i,
                               struct bytes *segment)
{
    if (h[N_e] > rest.size)
        return BDP_ERR_FRAME_TRUNCATED;
    *segment = (struct bytes){rest.data + h[i], (size_t)(h[i + 1] - h[i])};
    return BDP_OK;
}

/* [FRAME-4] Starts a decoder for each stream. */
static bdp_status open_streams(struct frame_decoder *f, struct bytes rest, bdp_error *where)
{
    for (size_t k = 0; k < f->p.N_s; k++) {
        struct source in = {.direction = direction_of(&f->p, k)};
        bdp_status status = find_segment(rest, f->h, bdp_segment_count(&f->p),
                                         bdp_segment_of(&f->p, k), &in.segment);

        if (status != BDP_OK)
            return status;
        status = bdp_start_decoder(&f->streams[k], in);
        if (status != BDP_OK) {
            where->stream = (int64_t)k;
            return status;
        }
    }
    return BDP_OK;
}

/* [FRAME-4] Reads the index, and finds every stream from it. */
bdp_status bdp_open_frame(struct frame_decoder *f, struct bytes frame, bdp_error *where)
{
    struct bit_reader in = {.data = frame.data, .size = 8 * (uint64_t)frame.size};
    const bdp_status status =
        bdp_get_index(&in, f->p.index, f->b, f->h, bdp_segment_count(&f->p), where);

    f->index_size = (size_t)((in.used + 7) / 8);
    if (status != BDP_OK)
        return status;
    return open_streams(f, (struct bytes){frame.data + f->index_size, frame.size - f->index_size},
                        where);
}

/* [FRAME-6] The stream's value is low + code, carry included, and T is that
 * value cut to the last byte of the stream. */
struct stream_end bdp_stream_end(const struct decoder *d)
{
    const uint32_t low = bdp_decoder_low(d);
    const struct ending ending = bdp_ending(low, d->range);
    const uint64_t T = ending.renormalized ? ((uint64_t)(low % STEP) + d->code) >> 16
                                           : ((uint64_t)low + d->code) >> 24;

    return (struct stream_end){ending, (int32_t)T, d->shifted + ending.renormalized + 1};
}

/* [FRAME-7] Whether the streams of the segment that stream k opens fill it. */
static bool segment_is_filled(const struct frame_decoder *f, size_t k)
{
    const uint64_t b = f->b[bdp_segment_of(&f->p, k)];
    const uint64_t L_f = bdp_stream_end(&f->streams[k]).L;

    if (!bdp_opens_pair(&f->p, k))
        return b == L_f;

    const uint64_t L_b = bdp_stream_end(&f->streams[k + 1]).L;

    return b == L_f + L_b || b == L_f + L_b - 1;
}

/* [FRAME-6, FRAME-7] After the last pass. */
bdp_status bdp_end_check(const struct frame_decoder *f, bdp_error *where)
{
    for (size_t k = 0; k < f->p.N_s; k++) {
        const struct stream_end end = bdp_stream_end(&f->streams[k]);
        bdp_status status = BDP_OK;

        if (direction_of(&f->p, k) == FORWARD && !segment_is_filled(f, k))
            status = BDP_ERR_SEGMENT_SIZE;
        else if (end.T < end.ending.U || end.T > end.ending.V)
            status = BDP_ERR_TERMINATOR;

        if (status != BDP_OK) {
            where->stream = (int64_t)k;
            return status;
        }
    }
    return BDP_OK;
}
