/* What all the contracts share. It is included before each file of the codec. */
#ifndef BDP_PROOF_MODEL_H
#define BDP_PROOF_MODEL_H

#include <stdlib.h>

#include "codec/codec.h"
#include "lemmas.h"

/* WP has no model of the heap. The one block that a decoder allocates, RTC's tree, is taken to
 * be at `tree`, apart from all else, and to be valid only as far as it was asked for. */
extern uint64_t *const tree;

/*@ requires size == 8;
    terminates \true;
    assigns \nothing;
    ensures \result == \null || \result == tree && \valid(tree + (0 .. count - 1)); */
uint64_t *allocate_tree(size_t count, size_t size);

#define calloc allocate_tree
#define free(block) ((void)(block))

/* NOLINTBEGIN(bugprone-macro-parentheses): f->SIZES(n) must read as f->b + ... */
#define APART(a, b) (\base_addr(a) != \base_addr(b))
#define TREE (tree + (0..2 * MAX_COUNT - 1))
#define SIZES(N_e) b + (0..(N_e)-1)
#define ENTRY_POINTS(N_e) h + (0..(N_e))
#define ALL_STREAMS f->streams + (0..f->p.N_s - 1)
#define ALL_SIZES f->SIZES(segments(&f->p))
#define ALL_ENTRY_POINTS f->ENTRY_POINTS(segments(&f->p))
/* NOLINTEND(bugprone-macro-parentheses) */

/*@ predicate readable(struct bytes bytes) = \valid_read(bytes.data + (0 .. bytes.size - 1));

    predicate reader_ok(struct bit_reader *in) = \valid(in) && in->used <= in->size &&
        \valid_read(in->data + (0 .. (in->size + 7) / 8 - 1));

    predicate rising(uint64_t *h, integer n) =
        \forall integer i, j; 0 <= i < j <= n ==> h[i] < h[j];

    predicate inside(integer T, integer low, integer range) =
        low <= T * 0x1000000 && (T + 1) * 0x1000000 <= low + range;

    predicate exact(struct ending e, integer low, integer range) =
        \forall integer T; e.U <= T <= e.V <==> inside(T, low, range);

    logic integer cut_of(integer range, integer c) = (uint32_t)(range * c / CDF_TOTAL);

    predicate cdf_ok(uint32_t *cdf, integer slots) = 1 <= slots <= CDF_TOTAL &&
        \valid_read(cdf + (0 .. slots)) && cdf[0] == 0 && cdf[slots] == CDF_TOTAL;

    predicate table_ok(struct table *table) = \valid_read(table) && table->length >= 3 &&
        cdf_ok(table->cdf, table->length - 1) && table->offset + table->length - 3 <= INT32_MAX;

    predicate decoder_ok(struct decoder *d) = \valid(d) &&
        \valid_read(d->in.segment.data + (0 .. d->in.segment.size - 1)) &&
        d->code < d->range && d->range >= 0x1000000;

    logic integer segment_of(struct parameters *p, integer k) =
        p->layout == BDP_LAYOUT_UNI ? k : k / 2;
    logic integer segments(struct parameters *p) = segment_of(p, p->N_s - 1) + 1;

    predicate arrays_ok(struct frame_decoder *f) = \valid(f) && 1 <= f->p.N_s <= MAX_COUNT &&
        \valid(ALL_STREAMS) && \valid(ALL_SIZES) && \valid(ALL_ENTRY_POINTS) &&
        APART(f, f->streams) && APART(f, f->b) && APART(f, f->h) &&
        \separated(ALL_STREAMS, ALL_SIZES, ALL_ENTRY_POINTS);

    predicate streams_ok(struct frame_decoder *f, integer count) =
        \forall integer k; 0 <= k < count ==> decoder_ok(f->streams + k);

    predicate within(uint8_t *data, integer size, struct bytes all) = !APART(data, all.data) &&
        size >= 1 && all.data <= data && data + size <= all.data + all.size;

    predicate streams_within(struct frame_decoder *f, integer count, struct bytes all) =
        \forall integer k; 0 <= k < count ==>
            within(f->streams[k].in.segment.data, f->streams[k].in.segment.size, all); */

/* For the contracts of frame.c and way.c. */
#define STREAMS \at(f->streams, Pre)[0.. \at(f->p.N_s, Pre) - 1]
#define KEPT(part) (f->streams[j].part == \at(f->streams[j].part, LoopCurrent))
#define SAME(part) (f->part == \at(f->part, Pre))
#define SAME_FRAME (SAME(p.N_s) && SAME(p.layout) && SAME(streams) && SAME(b) && SAME(h))
#define OUTSIDE(x) (APART(x, f) && APART(x, f->streams) && APART(x, f->b) && APART(x, f->h))
#define ALL_APART (OUTSIDE(where) && OUTSIDE(tree) && APART(where, tree))

#endif
