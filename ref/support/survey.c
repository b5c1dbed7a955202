#include "survey.h"

#include <math.h>
#include <stdlib.h>

#include "number.h"

double stream_payload_bits(const struct decoder *d)
{
    return 8 * (double)d->shifted + log2((double)UINT32_MAX / d->range);
}

bool pair_is_shared(const struct frame_decoder *f, size_t k)
{
    return bdp_opens_pair(&f->p, k) &&
           f->b[bdp_segment_of(&f->p, k)] <
               bdp_stream_end(&f->streams[k]).L + bdp_stream_end(&f->streams[k + 1]).L;
}

struct frame_cost survey_cost(const struct frame_decoder *f)
{
    const size_t segment_bytes = (size_t)f->h[bdp_segment_count(&f->p)];
    struct frame_cost cost = {.bytes = f->index_size + segment_bytes,
                              .index_bits = 8 * (double)f->index_size};

    for (size_t k = 0; k < f->p.N_s; k++) {
        cost.payload_bits += stream_payload_bits(&f->streams[k]);
        cost.pairs += bdp_opens_pair(&f->p, k);
        cost.shared += pair_is_shared(f, k);
    }
    cost.termination_bits = 8 * (double)segment_bytes - cost.payload_bits;
    return cost;
}

void add_cost(struct frame_cost *total, const struct frame_cost *cost)
{
    total->bytes += cost->bytes;
    total->index_bits += cost->index_bits;
    total->payload_bits += cost->payload_bits;
    total->termination_bits += cost->termination_bits;
    total->pairs += cost->pairs;
    total->shared += cost->shared;
}

double frame_overhead(const struct frame_cost *cost)
{
    const double overhead_bits = cost->index_bits + cost->termination_bits;

    return cost->payload_bits > 0 ? overhead_bits / cost->payload_bits : double_of(INFINITY_BITS);
}

/* Only k and b_min leave an encoder any choice, and k is the first five bits. */
static bdp_status survey_index(const struct frame_decoder *f, struct departure *departure)
{
    const uint8_t *found = f->streams[0].in.segment.data - f->index_size;
    const size_t N_e = bdp_segment_count(&f->p);
    struct bit_writer canonical = {0};
    bdp_error where = bdp_no_error();
    uint64_t *h = calloc(N_e + 1, sizeof *h);
    const bdp_status status =
        h != NULL ? bdp_put_index(&canonical, f->p.index, f->b, h, N_e, &where) : BDP_ERR_MEMORY;

    /* An index delimits itself, so one that differs does so within both. */
    for (size_t j = 0; status == BDP_OK && j < canonical.bytes.size && j < f->index_size; j++) {
        if (found[j] != canonical.bytes.data[j]) {
            *departure = found[0] >> 3 != canonical.bytes.data[0] >> 3
                             ? (struct departure){"IDX-9", "k is larger than needed", -1, j}
                             : (struct departure){"RTC-4", "b_min is loose", -1, j};
            break;
        }
    }
    free(canonical.bytes.data);
    free(h);
    return status;
}

/* What is not canonical about the way that stream k ends, or NULL. */
static const char *survey_ending(const struct frame_decoder *f, size_t k)
{
    const char *const other = "the terminator is not the canonical one";
    const struct stream_end end = bdp_stream_end(&f->streams[k]);
    const bool forward = f->streams[k].in.direction == FORWARD;

    if (forward && !bdp_opens_pair(&f->p, k))
        return end.T != end.ending.U ? other : NULL;

    const size_t first = forward ? k : k - 1;
    const struct joint joint =
        bdp_choose_joint(bdp_stream_end(&f->streams[first]).ending,
                         bdp_stream_end(&f->streams[first + 1]).ending, f->p.layout);

    if (joint.shared && !pair_is_shared(f, first))
        return "the pair could share a byte and does not";
    return end.T != (forward ? joint.T_f : joint.T_b) ? other : NULL;
}

bdp_status survey_departure(const struct frame_decoder *f, struct departure *departure)
{
    *departure = (struct departure){.stream = -1};

    const bdp_status status = survey_index(f, departure);

    for (size_t k = 0; k < f->p.N_s && departure->clause == NULL; k++) {
        const char *what = survey_ending(f, k);

        if (what != NULL) {
            const uint64_t offset = bdp_frame_offset(f, k, bdp_stream_end(&f->streams[k]).L - 1);

            *departure = (struct departure){"TERM-7", what, (int64_t)k, offset};
        }
    }
    return status;
}
