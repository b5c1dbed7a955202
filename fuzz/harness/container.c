/* What the targets of .npy, .npz and .safetensors share. */
#include <stdlib.h>

#include "arrays.h"

enum trial { SOUND, CUT, OVERCLAIMED, EDITED, GIVEN, TRIALS };

/* The wanted array comes last, after one with a name that is nearly its own. */
static size_t take_members(struct bytes *in, struct member members[2], enum format format)
{
    struct content *content = &members[1].content;

    members[0] =
        (struct member){"latent.y_", {.dtype = {BDP_INT16}, .shape = {1, {3}}, .count = 3}, 0};
    members[1] = (struct member){.name = "latent.y"};
    content->dtype = take_dtype(in, true);
    content->shape = take_shape(in, &content->count);
    take_values(in, content);
    return format != NPY && take_flag(in) ? 2 : 1;
}

/* By a power of two, which a narrow or wrapping sum would lose; or with a number below zero. */
static void overclaim(struct bytes *in, struct member *member, enum format format)
{
    struct shape *shape = &member->content.shape;
    const uint64_t more = UINT64_C(1) << take_below(in, 64);
    const size_t axis = (size_t)take_below(in, shape->rank + (format == SAFETENSORS));
    uint64_t *const number = axis < shape->rank ? &shape->axes[axis] : &member->gap;

    *number = take_flag(in) ? *number + more : 0 - (*number > 0 ? *number : 8 + more / 4);
}

static void try_made_file(struct bytes *in, enum format format, enum trial trial)
{
    static const struct dtype bfloat16 = {BDP_FLOAT32, false, true};
    struct member members[2];
    const size_t count = take_members(in, members, format);
    const struct member *first = members + 2 - count;
    const struct content *content = &members[1].content;
    struct form form = take_form(in);
    struct reading reading = {.raw_flag = "--dtype",
                              .max_elements = content->count + GIVEN_ELEMENTS};

    if (format != NPY && (count > 1 || form.fillers > 0 || form.deflated))
        reading.member = members[1].name;
    if (format != SAFETENSORS && content->dtype.bfloat16)
        reading.raw = &bfloat16;
    if (trial == OVERCLAIMED && (content->count == 0 || content->shape.rank == 0))
        trial = SOUND;
    if (trial == OVERCLAIMED) {
        form.fortran = false;
        overclaim(in, &members[1], format);
    }

    struct buffer file = format == NPY   ? npy_file(content, form)
                         : format == NPZ ? npz_file(first, count, form)
                                         : safetensors_file(first, count, form);

    account.earned += file.size / 8;
    if (trial == CUT)
        file.size -= 1 + (size_t)take_below(in, file.size - NPY_MAGIC_SIZE - 4);
    if (trial == EDITED)
        take_edits(in, &file);

    if (trial == SOUND)
        require_content(in, bytes_of(file), reading, content);
    else if (trial == EDITED)
        free(require_one_reading(in, bytes_of(file), reading).data);
    else
        require_refusal(in, bytes_of(file), reading);
    free(file.data);
}

/* Lets a header grow and shrink. That of .npy ends with its first line, and that of
 * .safetensors with the last brace. */
static void repair_length(struct buffer file, enum format format)
{
    const size_t start = format == NPY ? NPY_MAGIC_SIZE + 4 : 8;
    const size_t field = format == NPY ? NPY_MAGIC_SIZE + 2 : 0;
    size_t length = 0;

    for (size_t j = start; j < file.size && (length == 0 || format != NPY); j++)
        length = file.data[j] == (format == NPY ? '\n' : '}') ? j + 1 - start : length;
    if (length > 0 && format != NPZ) {
        file.data[field] = (uint8_t)length;
        file.data[field + 1] = (uint8_t)(length >> 8);
    }
}

static void try_given_file(struct bytes in, enum format format)
{
    struct message name;
    struct reading reading = take_reading(&in, &name);
    struct bytes fields = take_bytes(&in);
    const struct buffer file = copy_of(in);

    if (take_flag(&fields))
        repair_length(file, format);

    const bool raw = take_flag(&fields);
    const struct dtype dtype = take_dtype(&fields, true);

    reading.raw = raw ? &dtype : NULL;
    free(require_one_reading(&fields, bytes_of(file), reading).data);
    free(file.data);
}

void fuzz_container(struct bytes in, enum format format)
{
    const enum trial trial = (enum trial)take_below(&in, TRIALS);

    if (trial == GIVEN)
        try_given_file(in, format);
    else
        try_made_file(&in, format, trial);
}
