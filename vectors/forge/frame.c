/* Chapters 7 and 8: streams put together as a mixed segment or a frame. */
#include <stdlib.h>
#include <string.h>

#include "forge.h"
#include "support/names.h"

static bool put_segments(struct buffer *out, json_t *sizes, struct encoder *streams,
                         const struct parameters *p, const struct twist *twist)
{
    static const struct twist NONE;
    bool done = true;

    for (size_t k = 0; k < p->N_s && done;) {
        const size_t count = bdp_opens_pair(p, k) ? 2 : 1;
        const bool twisted = twist->stream >= k && twist->stream < k + count;
        const size_t start = out->size;

        done = forge_segment(out, &streams[k], count, p->layout, twisted ? twist->stream - k : 0,
                             twisted ? twist : &NONE);
        append(sizes, (int64_t)(out->size - start));
        k += count;
    }
    return done;
}

bool forge_frame(struct buffer *out, const json_t *request, const struct twist *twist)
{
    const struct parameters p = {(size_t)integer_at(request, "streams"),
                                 (bdp_layout)name_at(request, "layout", LAYOUT_NAMES),
                                 (bdp_index)name_at(request, "index", INDEX_NAMES),
                                 (bdp_split)name_at(request, "split", SPLIT_NAMES)};
    struct encoder *streams = allocate(p.N_s, sizeof *streams);
    struct buffer segments = {0};
    json_t *sizes = json_array();
    const bool done = twist->stream < p.N_s &&
                      forge_streams(streams, &p, json_object_get(request, "tables"),
                                    json_object_get(request, "passes"), twist) &&
                      put_segments(&segments, sizes, streams, &p, twist) &&
                      forge_index(out, p.index, sizes, twist);

    bdp_put_bytes(out, (struct bytes){segments.data, segments.size});
    for (size_t k = 0; k < p.N_s; k++)
        free(streams[k].body.data);
    free(streams);
    free(segments.data);
    json_decref(sizes);
    return done;
}

/* The terminator of s bits that the twist asks for, or -1. */
static int64_t bit_terminator(const struct encoder *e, unsigned s, const struct twist *twist)
{
    const int64_t step = (int64_t)(ONE >> s);
    const int64_t U = (e->low + step - 1) / step;
    const int64_t V = ((int64_t)e->low + e->range) / step - 1;
    const int64_t choices[] = {
        [T_CANONICAL] = U, [T_LOWEST] = U,    [T_MIDDLE] = U,    [T_HIGHEST] = V,
        [T_ZERO] = -1,     [T_BELOW] = U - 1, [T_ABOVE] = V + 1, [T_CROSSING] = -1};
    const int64_t T = choices[twist->choice];

    return (twist->traits & CARRYING) != 0 && T < INT64_C(1) << s ? -1 : T;
}

/* Whether the bits after the terminator keep the stream inside its interval. */
static bool stays_inside(const struct encoder *e, const struct buffer *segment, size_t shifted,
                         bool carried)
{
    const struct source in = {{segment->data, segment->size}, FORWARD};
    uint64_t value = carried;

    for (size_t j = 0; j < 4; j++)
        value = value * 256 + bdp_stream_byte(&in, shifted + j);
    return e->low <= value && value < (uint64_t)e->low + e->range;
}

/* MIX-3. With a slack of -1 the raw bits are laid over the stream's last bits. */
static bool end_mixed(struct encoder *e, const char *raw, const struct twist *twist)
{
    const unsigned s = bdp_bit_ending(e->low, e->range).s;
    const int64_t T = bit_terminator(e, s, twist);
    const size_t shifted = e->body.size;
    const size_t r = strlen(raw);
    const int64_t size = (int64_t)(shifted + (s + r + 7) / 8) + twist->slack;
    const bool carried = T >= INT64_C(1) << s;

    if (T < 0 || 8 * size < (int64_t)(8 * shifted + r))
        return false;
    if (carried)
        bdp_carry(&e->body);

    struct bit_writer out = {e->body, 8 * (uint64_t)shifted};
    bool agree = true;

    for (uint64_t j = 0; j < s || out.used < 8 * (uint64_t)size; j++) {
        const int64_t left = 8 * size - (int64_t)(8 * shifted + j);
        const bool own = j < s ? (T >> (s - 1 - j)) & 1 : (twist->filler >> j % 8) & 1;
        const bool bit = left > (int64_t)r ? own : left > 0 && raw[left - 1] == '1';

        agree = agree && (j >= s || bit == own);
        if (left > 0)
            bdp_put_bit(&out, bit);
    }
    e->body = out.bytes;
    return agree && stays_inside(e, &e->body, shifted, carried);
}

bool forge_mixed(struct buffer *out, const json_t *request, const struct twist *twist)
{
    const struct parameters one_stream = {.N_s = 1};
    json_t *passes = json_pack("[O]", request);
    struct encoder e = {0};
    const bool done =
        forge_streams(&e, &one_stream, json_object_get(request, "tables"), passes, twist) &&
        end_mixed(&e, text_at(request, "raw"), twist);

    json_decref(passes);
    *out = e.body;
    return done;
}
