/* The last symbols of one segment. Drawing a whole large frame again and again until a chosen
 * stream ends in a chosen way would take too long, so only these are. */
#include <stdlib.h>
#include <string.h>

#include "make.h"

#define LAST 6 /* symbols of a stream that are drawn again */
#define KEPT 8 /* bytes of its body that a trial needs */

struct end {
    struct encoder before; /* its state before the last symbols */
    size_t places[LAST];   /* of those, in a ring */
    size_t seen;
};

struct search {
    const struct content *content;
    struct end ends[2];
    size_t first, count; /* the segment's streams */
};

static void put_symbol(const struct content *content, struct encoder *e, size_t i)
{
    const struct model *model = content->model;

    must(bdp_put_value(e, &model->rows[content->indexes[i] % MOST_DISTINCT], content->symbols[i]));
}

static void find_ends(struct search *search)
{
    const struct content *content = search->content;
    size_t i = 0;

    for (size_t side = 0; side < search->count; side++)
        bdp_start_encoder(&search->ends[side].before);
    for (size_t pass = 0; pass < content->pass_count; pass++) {
        for (size_t j = 0; j < content->lengths[pass]; j++, i++) {
            const size_t side =
                bdp_stream_of(&content->p, j, content->lengths[pass]) - search->first;

            if (side >= search->count)
                continue;

            struct end *end = &search->ends[side];

            if (end->seen >= LAST)
                put_symbol(content, &end->before, end->places[end->seen % LAST]);
            end->places[end->seen++ % LAST] = i;
        }
    }
}

static size_t first_of(const struct end *end)
{
    return end->seen > LAST ? end->seen - LAST : 0;
}

/* The segment under a twist, less the `*left_out` bytes that no trial changes. */
static bool forge_end(const struct search *search, const struct twist *twist, struct buffer *out,
                      size_t *left_out)
{
    struct encoder streams[2] = {0};

    *left_out = 0;
    for (size_t side = 0; side < search->count; side++) {
        const struct end *end = &search->ends[side];
        const struct buffer *body = &end->before.body;
        const size_t kept = body->size < KEPT ? body->size : KEPT;

        streams[side] = (struct encoder){.low = end->before.low, .range = end->before.range};
        for (size_t j = body->size - kept; j < body->size; j++)
            bdp_put_byte(&streams[side].body, body->data[j]);
        *left_out += body->size - kept;
        for (size_t n = first_of(end); n < end->seen; n++)
            put_symbol(search->content, &streams[side], end->places[n % LAST]);
    }
    out->size = 0;

    const bool done = forge_segment(out, streams, search->count, search->content->p.layout,
                                    search->content->twist->stream - search->first, twist);

    free(streams[0].body.data);
    free(streams[1].body.data);
    return done;
}

static bool suits(const struct search *search)
{
    const struct content *content = search->content;
    struct buffer twisted = {0};
    struct buffer canonical = {0};
    size_t left_out = 0;
    bool good = forge_end(search, content->twist, &twisted, &left_out) &&
                (content->bytes == 0 || left_out + twisted.size == content->bytes);

    if (good && content->twist->choice != T_CANONICAL)
        good = forge_end(search, &(struct twist){0}, &canonical, &left_out) &&
               (twisted.size != canonical.size ||
                memcmp(twisted.data, canonical.data, twisted.size) != 0);
    free(twisted.data);
    free(canonical.data);
    return good;
}

/* To reach a size, escapes of any length take the place of calm symbols. */
static void draw_again(const struct search *search)
{
    struct content content = *search->content;
    const unsigned rarity = (unsigned)draw(content.random, 1, LAST);

    for (size_t side = 0; side < search->count; side++) {
        const struct end *end = &search->ends[side];

        for (size_t n = first_of(end); n < end->seen; n++) {
            const size_t i = end->places[n % LAST];
            enum manner manner = FLAT;

            if (content.bytes > 0) {
                content.bits = (unsigned)draw(content.random, 1, search->content->bits);
                manner = one_in(content.random, rarity) ? ESCAPES : CALM;
            }
            content.symbols[i] = draw_symbol(&content, manner, content.indexes[i]);
        }
    }
}

bool settle_ending(const struct content *content)
{
    const struct twist *twist = content->twist;
    const bool paired = bdp_opens_pair(&content->p, twist->stream & ~(size_t)1);
    const bool escapes = twist->needless || twist->escape != NULL;
    struct search search = {content, .first = twist->stream - (paired ? twist->stream % 2 : 0),
                            .count = paired ? 2 : 1};
    const struct end *own = &search.ends[twist->stream - search.first];

    if (!escapes && twist->choice == T_CANONICAL && content->bytes == 0)
        return true;
    if (!suits_segment(twist, paired))
        return false;
    find_ends(&search);

    bool done = escapes ? own->seen > 0 : suits(&search);

    if (escapes && done) { /* table 0 has both an escape and a value */
        content->indexes[own->places[(own->seen - 1) % LAST]] = 0;
        content->symbols[own->places[(own->seen - 1) % LAST]] = draw_symbol(content, CALM, 0);
    }
    for (unsigned trial = 0; !done && !escapes && own->seen > 0 && trial < content->trials;
         trial++) {
        draw_again(&search);
        done = suits(&search);
    }
    free(search.ends[0].before.body.data);
    free(search.ends[1].before.body.data);
    return done;
}
