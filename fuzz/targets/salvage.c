/* Salvage gives the same frames from memory and from a source, and none under a wrong number
 * unless bytes are missing. One changed byte costs only its own frame, and so do a cut and
 * a flipped bit in the contents of each of several frames. */
#include <stdlib.h>
#include <string.h>

#include "fuzz/harness/files.h"
#include "fuzz/harness/targets.h"

#define BUILT_IN_PRICE 16384

enum damage { ONE_BYTE, CONTENTS, CUT, STRETCHES, ANYTHING, DAMAGES };

/* Changes a byte anywhere in one frame's block, or a bit of its contents. */
static void take_flip(struct bytes *in, const struct model_file *model, size_t frame, bool contents)
{
    size_t start = model->ends[frame];
    const size_t end = model->ends[frame + 1] - (contents ? CHECKSUM_SIZE : 0);

    while (contents && model->bytes.data[start++] >= 0x80)
        continue;
    start += (size_t)take_below(in, end - start);
    model->bytes.data[start] ^=
        (uint8_t)(contents ? 1U << take_below(in, 8) : 1 + take_below(in, 255));
}

static void take_stretch(struct bytes *in, const struct model_file *model, size_t frame)
{
    const size_t start =
        model->ends[frame] + (size_t)take_below(in, model->ends[frame + 1] - model->ends[frame]);
    const size_t size = 1 + (size_t)take_below(in, model->bytes.size - start);

    memset(model->bytes.data + start, (uint8_t)take_number(in), size);
}

static void take_damage(struct bytes *in, enum damage damage, struct model_file *model,
                        size_t frames)
{
    const size_t body = model->bytes.size - model->ends[0];

    if (damage == CUT) {
        model->bytes.size -= 1 + (size_t)take_below(in, body);
    } else if (damage == ANYTHING) {
        take_edits(in, &model->bytes);
    } else {
        size_t frame = 0;

        for (uint64_t n = damage == ONE_BYTE ? 1 : 1 + take_below(in, 8); n > 0 && frame < frames;
             n--, frame++) {
            frame += (size_t)take_below(in, frames - frame);
            if (damage == STRETCHES)
                take_stretch(in, model, frame);
            else
                take_flip(in, model, frame, damage == CONTENTS);
        }
    }
}

static bool is_untouched(const struct model_file *model, struct bytes original, size_t frame)
{
    const size_t start = model->ends[frame];
    const size_t end = model->ends[frame + 1];

    return end <= model->bytes.size &&
           memcmp(model->bytes.data + start, original.data + start, end - start) == 0;
}

static void salvage(struct bytes *in, const struct file_plan *file, struct model_file *model)
{
    const size_t frames = (size_t)file->header.frames;
    const struct buffer original = copy_of(bytes_of(model->bytes));
    const enum damage damage = (enum damage)take_below(in, DAMAGES);
    struct way way = take_way(in);

    take_damage(in, damage, model, frames);
    REQUIRE(bdp_options_set(&way.options, BDP_OPT_SALVAGE, 1) == BDP_OK);
    account.earned += 4 * (uint64_t)original.size;

    const struct readout one = read_file(bytes_of(model->bytes), file, way);
    bool all_untouched = true;

    way.streaming = !way.streaming;

    const struct readout other = read_file(bytes_of(model->bytes), file, way);

    REQUIRE(one.opened == other.opened && memcmp(one.fates, other.fates, frames) == 0);
    REQUIRE(one.opened || damage == ANYTHING);
    REQUIRE((one.error.status == BDP_OK) == same_bytes(bytes_of(original), bytes_of(model->bytes)));
    for (size_t f = 0; f < frames && one.opened; f++) {
        const bool untouched = is_untouched(model, bytes_of(original), f);

        all_untouched = all_untouched && untouched;
        REQUIRE(one.fates[f] != DIFFERENT || model->bytes.size < original.size);
        REQUIRE(one.fates[f] == AS_PLANNED || !(damage <= CUT ? untouched : all_untouched));
    }
    free(one.fates);
    free(other.fates);
    free(original.data);
}

void fuzz_salvage(struct bytes in)
{
    struct file_plan file = take_file_plan(&in, (struct room){.built_in_price = BUILT_IN_PRICE});
    struct model_file model = model_file(&file, (struct forgery){0});

    if (model.error.status == BDP_OK && file.header.frames > 0)
        salvage(&in, &file, &model);
    free_model_file(&model);
    free_file_plan(&file);
}
