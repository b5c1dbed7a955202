#include "campaign.h"

#include <stdlib.h>

#include "support/progress.h"

#define BATCH 128
#define LONGEST 64 /* bits in most messages */
#define LAYOUTS 3
#define FRAME_WORK 1100 /* that a message costs in all its frames */

struct batch {
    struct campaign *campaign;
    const struct limits *limits;
    struct random random[1 + LAYOUTS]; /* for each layout's frames, and last for the messages */
    struct partners partners;
    struct own_message *empty; /* in every batch */
    struct own_message *known; /* from the last batch */
    bool hints;                /* own.pack has given them so far */

    struct own_message *messages[BATCH];
    size_t count;
};

static uint64_t limit_on(const struct batch *batch, enum limit limit)
{
    return batch->limits->of[limit] > 0 ? batch->limits->of[limit] : UINT32_MAX;
}

static bool goes_on(const struct campaign *campaign)
{
    bool open = false;

    for (size_t t = 0; t < TRACKS; t++)
        open = open || campaign->tracks[t].open;
    return open && campaign->stopper == NULL;
}

/* Counts an attempt, and takes over the fault that it left. Without an encoder and a decoder that
 * agree, nothing else can be judged. */
static void settle(struct campaign *campaign, size_t t, const struct frame *frame, attempt *try)
{
    struct coder *coder = &campaign->coder;
    struct track *track = &campaign->tracks[t];
    const bool basic = is_op(coder->request, "own.encode") || is_op(coder->request, "own.decode");

    track->tried += !is_at_fault(coder);
    track->skipped += coder->fault.verdict == UNSUPPORTED;
    if (is_failure(coder->fault.verdict)) {
        if (frame != NULL && coder->fault.verdict != TIMEOUT)
            shrink_frame(coder, frame, try);
        if (basic)
            track = &campaign->tracks[is_op(coder->request, "own.encode") ? ENCODE : DECODE];
        if (basic || coder->fault.verdict == TIMEOUT || coder->pool->options->fail_fast)
            campaign->stopper = track;
        track->open = false;
        move_fault(&track->failure, coder);
    }
    clear_fault(coder);
}

static bdp_index draw_index(const struct batch *batch, struct random *random)
{
    int code = (int)random_below(random, BDP_INDEX_BIC + 1);

    for (int i = 0; i < BDP_INDEX_BIC && !admits(batch->limits, LIMIT_INDEX_CODES, code); i++)
        code = (code + 1) % (BDP_INDEX_BIC + 1);
    return (bdp_index)code;
}

/* ---- Studying ----------------------------------------------------------- */

/* The adapter's own packing is the best guess at a message's length and U. It is not judged
 * here, and if it goes wrong the messages only cost more. */
static void ask_hints(struct batch *batch, struct stream *streams, size_t count,
                      struct buffer *packed, struct bytes *hints)
{
    struct coder *coder = &batch->campaign->coder;
    const struct frame frame = {{.N_s = count,
                                 .layout = BDP_LAYOUT_UNI,
                                 .index = draw_index(batch, &batch->random[LAYOUTS])},
                                streams};

    batch->hints = batch->hints && (count == 0 || ask_pack(coder, &frame, packed));
    if (batch->hints && count > 0)
        find_hints(&frame, bytes_of(*packed), hints);
    clear_fault(coder);
}

/* Takes over `message`, and keeps it if it can be used. */
static void study_message(struct batch *batch, struct own_message *message, struct bytes hint)
{
    struct campaign *campaign = batch->campaign;
    struct stream stream = {.message = message};
    const bool good = goes_on(campaign) && study(&campaign->coder, message, hint);

    campaign->coder.work += FRAME_WORK;
    if (goes_on(campaign))
        settle(campaign, ENCODE, &(struct frame){{.N_s = 1}, &stream}, NULL);
    if (good && 2 * message->seen.L <= limit_on(batch, LIMIT_SEGMENT_BYTES)) {
        batch->messages[batch->count++] = message;
        note_partner(&batch->partners, message);
    } else {
        free_message(message);
    }
}

static void draw_batch(struct batch *batch, size_t longest)
{
    struct campaign *campaign = batch->campaign;
    struct stream streams[BATCH];
    struct bytes hints[BATCH] = {0};
    struct buffer packed = {0};
    size_t count = 0;

    for (size_t i = 2; i < BATCH && goes_on(campaign); i++) {
        struct own_message *message =
            draw_message(&campaign->coder, &batch->random[LAYOUTS], batch->known, longest);

        if (is_at_fault(&campaign->coder))
            settle(campaign, DECODE, NULL, NULL);
        if (2 * message->count <= limit_on(batch, LIMIT_SYMBOLS))
            streams[count++] = (struct stream){.message = message};
        else
            free_message(message);
    }
    campaign->coder.work += REQUEST_WORK; /* so that even a batch with no message counts */
    ask_hints(batch, streams, count, &packed, hints);
    for (size_t i = 0; i < count; i++)
        study_message(batch, streams[i].message, hints[i]);
    free(packed.data);
}

/* ---- Trying ------------------------------------------------------------- */

static void try_pack_alone(struct coder *coder, const struct frame *frame)
{
    try_pack(coder, frame, &(struct figures){0});
}

/* own.unpack has less to get wrong, so it gets a part of the frames. */
static void try_frame(struct campaign *campaign, const struct frame *frame, bool unpacks)
{
    const size_t pack = PACK + (size_t)frame->p.layout;
    const size_t unpack = UNPACK + (size_t)frame->p.layout;

    if (campaign->tracks[pack].open && goes_on(campaign)) {
        try_pack(&campaign->coder, frame, &campaign->tracks[pack].figures);
        settle(campaign, pack, frame, try_pack_alone);
    }
    if (campaign->tracks[unpack].open && goes_on(campaign) && unpacks) {
        try_unpack(&campaign->coder, frame);
        settle(campaign, unpack, frame, try_unpack);
    }
}

/* Mostly a few, and now and then more than a byte can count. */
static size_t draw_stream_count(const struct batch *batch, struct random *random,
                                const struct stream *streams, size_t left)
{
    static const size_t MOST[] = {2, 4, 8, 8, 32, 64, 64, 64};
    const size_t most =
        random_below(random, 64) == 0 ? 700 : MOST[random_below(random, COUNT_OF(MOST))];
    const size_t wanted = 1 + (size_t)random_below(random, most);
    uint64_t bits = 0;
    size_t count = 0;

    for (; count < wanted && count < left && count < limit_on(batch, LIMIT_STREAMS); count++) {
        bits += streams[count].message->count;
        if (bits > limit_on(batch, LIMIT_SYMBOLS))
            break;
    }
    return count;
}

/* Cuts the streams into frames. The last of an odd count opens the next frame too, so that no
 * pair is lost. */
static void try_layout(struct batch *batch, bdp_layout layout)
{
    struct random *random = &batch->random[layout];
    struct buffer list = {0};

    if (layout != BDP_LAYOUT_UNI)
        draw_pairs(&list, random, batch->messages, batch->count, &batch->partners, layout);
    for (size_t i = 0; i < batch->count && layout == BDP_LAYOUT_UNI; i++) {
        const struct stream stream = {batch->messages[i], random_next(random),
                                      batch->messages[i]->typical};

        bdp_put_bytes(&list, (struct bytes){(const uint8_t *)&stream, sizeof stream});
    }

    struct stream *streams = (void *)bytes_of(list).data;
    const size_t total = streams != NULL ? list.size / sizeof *streams : 0;

    for (size_t first = 0; first < total;) {
        const size_t count = draw_stream_count(batch, random, streams + first, total - first);
        const struct frame frame = {
            {.N_s = count, .layout = layout, .index = draw_index(batch, random)}, streams + first};

        try_frame(batch->campaign, &frame,
                  random_below(random, 4) == 0 || layout == BDP_LAYOUT_UNI);
        first += layout == BDP_LAYOUT_UNI ? count : count == 1 ? 2 : count - count % 2;
    }
    free(list.data);
}

/* The empty message is in each twice. One message is kept, for the next batch to aim from. */
static void try_batch(struct batch *batch)
{
    const size_t drawn = batch->count;

    for (int i = 0; i < 2 && batch->empty != NULL; i++)
        batch->messages[batch->count++] = batch->empty;
    for (int layout = 0; layout < LAYOUTS; layout++)
        try_layout(batch, (bdp_layout)layout);

    for (size_t i = 0; i < drawn; i++) {
        if (batch->messages[i]->flush.bytes.size > 1) {
            free_message(batch->known);
            batch->known = batch->messages[i];
        } else {
            free_message(batch->messages[i]);
        }
    }
    batch->count = 0;
}

/* Frames of nothing but the empty message, of each small count. */
static void try_empty_frames(struct batch *batch)
{
    struct stream streams[5];

    for (size_t count = 1; count <= COUNT_OF(streams) && count <= limit_on(batch, LIMIT_STREAMS);
         count++) {
        streams[count - 1] = (struct stream){batch->empty, random_next(&batch->random[0]), false};
        for (int i = 0; i < LAYOUTS * (BDP_INDEX_BIC + 1); i++) {
            const struct parameters p = {.N_s = count,
                                         .layout = (bdp_layout)(i % LAYOUTS),
                                         .index = (bdp_index)(i / LAYOUTS)};

            if (admits(batch->limits, LIMIT_INDEX_CODES, (int)p.index))
                try_frame(batch->campaign, &(struct frame){p, streams}, true);
        }
    }
}

/* The first batches have short messages, so that a plain fault is found in a small form. */
void run_campaign(struct campaign *campaign, uint64_t seed)
{
    struct coder *coder = &campaign->coder;
    struct batch batch = {.campaign = campaign, .limits = &coder->pool->bounds.limits};
    struct random seeds = {seed};
    size_t longest = LONGEST / 8;

    batch.hints = offers(coder->pool, "own.pack") &&
                  admits(batch.limits, LIMIT_LAYOUTS, BDP_LAYOUT_UNI) &&
                  limit_on(&batch, LIMIT_STREAMS) >= BATCH && batch.limits->of[LIMIT_SYMBOLS] == 0;
    for (size_t i = 0; i < COUNT_OF(batch.random); i++)
        batch.random[i].state = random_next(&seeds);
    study_message(&batch, new_message("", NULL, 0), (struct bytes){0});
    if (batch.count > 0) {
        batch.empty = batch.messages[--batch.count];
        try_empty_frames(&batch);
    }
    do {
        progress_show("own coder, messages", campaign->tracks[ENCODE].tried, 0);
        draw_batch(&batch, longest);
        try_batch(&batch);
        longest = longest < LONGEST ? 2 * longest : LONGEST;
    } while (goes_on(campaign) && coder->work < campaign->work &&
             seconds_now() < campaign->deadline);

    free_message(batch.empty);
    free_message(batch.known);
    free_partners(&batch.partners);
}
