/* Telling formats apart, and raw binary, which has none. */
#include "read.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "archive.h"
#include "convert.h"

#define HEAD_SIZE 4096

/* Files that people try, and what to do about each. */
static const struct {
    const char *magic, *what, *advice;
} OTHER_FORMATS[] = {
    {"\x80\x02", "a pickle or a PyTorch file", SAVE_INSTEAD},
    {"\x80\x03", "a pickle", SAVE_INSTEAD},
    {"\x80\x04", "a pickle", SAVE_INSTEAD},
    {"\x80\x05", "a pickle", SAVE_INSTEAD},
    {"\x89HDF", "an HDF5 file", "save the array with numpy.save"},
    {"MATLAB ", "a MATLAB file", "save the array with numpy.save, or as CSV"},
    {"\x1F\x8B", "compressed with gzip", "unpack it, or pipe zcat into -"},
    {"BZh9", "compressed with bzip2", "unpack it, or pipe bzcat into -"},
    {"\xFD\x37zXZ", "compressed with xz", "unpack it, or pipe xzcat into -"},
    {"\x28\xB5\x2F\xFD", "compressed with zstd", "unpack it, or pipe zstdcat into -"},
    {"\xD0\xCF\x11\xE0", "a spreadsheet", "export it as CSV"},
    {FILE_MAGIC, "a .bdp file, not an array", "`bidipack decode` makes one of it"},
    {"version https://git-lfs", "a Git LFS pointer", "fetch the file with `git lfs pull`"},
};

static bool open_raw(struct stored *array, struct message *message)
{
    const size_t size = stored_size(*array->reading.raw);
    const struct feed *file = array->feed;

    array->dtype = *array->reading.raw;
    array->shape = (struct shape){1, {array->reading.raw_count}};
    if (file->size == UNKNOWN_SIZE && array->reading.raw_count > 0)
        return settle_size(array, message);
    if (!hold_feed(array->feed, message))
        return false;
    if (file->size % size != 0)
        return REFUSE(
            message, "%" PRIu64 " bytes are not a whole number of %s values, of %zu bytes each",
            file->size, array->dtype.bfloat16 ? "bfloat16" : TYPE_NAMES[array->dtype.type], size);
    array->shape.axes[0] = file->size / size;
    return settle_size(array, message);
}

/* No encoding of text has a null character, which spares reading all of a large binary file. */
static bool has_null(struct bytes head)
{
    for (size_t j = 0; j + 4 <= head.size; j += 4) {
        if (memcmp(head.data + j, "\0\0\0", 4) == 0)
            return true;
    }
    return false;
}

static bool open_text(struct stored *array, struct message *message)
{
    struct feed *file = array->feed;
    struct array values;

    if ((!has_null(file->head) && !extend_head(file, SIZE_MAX, message)) ||
        !read_text(file->head, &array->reading, &values, message))
        return false;
    array->dtype = (struct dtype){.type = values.type, .big_endian = is_big_endian_here()};
    array->shape = values.shape;
    array->count = values.count;
    array->own = feed_of((struct bytes){values.data, values.count * type_size(values.type)});
    array->own.kept.data = values.data;
    array->feed = &array->own;
    return true;
}

static bool open_in_archive(const struct archive_format *format, struct stored *array,
                            struct message *message)
{
    size_t i = 0;

    array->own_archive = open_archive(format, array->feed, message);
    return array->own_archive != NULL &&
           choose_member(array->own_archive, array->reading.member, &i, message) &&
           open_member(array->own_archive, i, array, message);
}

static bool open_npz(struct stored *array, struct message *message)
{
    return open_in_archive(&NPZ_FORMAT, array, message);
}

/* Raw binary can start with any bytes by chance, so a short signature earns only a remark. */
static bool open_unnamed(struct stored *array, struct message *message)
{
    const struct bytes head = array->feed->head;
    size_t i = 0;

    while (i < COUNT_OF(OTHER_FORMATS) && !starts_with(head, OTHER_FORMATS[i].magic))
        i++;

    const char *what = i < COUNT_OF(OTHER_FORMATS) ? OTHER_FORMATS[i].what : NULL;

    if (array->reading.raw == NULL && what != NULL)
        return REFUSE(message, "this is %s; %s", what, OTHER_FORMATS[i].advice);
    if (array->reading.raw == NULL)
        return open_text(array, message);
    if (safetensors_header_size(head) > 0)
        what = "a .safetensors file";
    *message = (struct message){0};
    if (what != NULL)
        say(message, "it starts as if it were %s, yet all of it is read as raw binary, as %s says",
            what, array->reading.raw_flag);
    return open_raw(array, message);
}

static bool open_any(struct stored *array, struct message *message)
{
    const bool raw = array->reading.raw != NULL;

    if (!extend_head(array->feed, HEAD_SIZE, message))
        return false;

    const struct archive_format *format = archive_format_of(array->feed->head);

    if (format != NULL) {
        if (!hold_feed(array->feed, message))
            return false;

        const bool opened = open_in_archive(format, array, message);

        /* Only a bad header shows that raw binary began like a .safetensors file by chance. */
        if (!raw || format == &NPZ_FORMAT || array->own_archive != NULL ||
            strstr(message->text, "header") == NULL)
            return opened;
    }
    if (array->reading.member != NULL)
        return REFUSE(message, "only an .npz or .safetensors file has members to name");
    if (starts_with(array->feed->head, NPY_MAGIC))
        return open_npy(array, message);
    return open_unnamed(array, message);
}

bool open_array(struct feed *file, const struct reading *reading, struct stored *array,
                struct message *message)
{
    *message = (struct message){0};
    start_stored(array, file, reading);
    return open_any(array, message);
}

void close_array(struct stored *array)
{
    stop_transposing(array);
    close_feed(&array->own);
    close_archive(array->own_archive);
    array->own_archive = NULL;
}

/* ---- Whole, from memory ------------------------------------------------ */

static bool read_whole(bool (*open)(struct stored *, struct message *), struct bytes bytes,
                       const struct reading *reading, struct array *array, struct message *message)
{
    struct feed file = feed_of(bytes);
    struct stored stored;

    *message = (struct message){0};
    start_stored(&stored, &file, reading);

    bool done = open(&stored, message);

    *array = (struct array){.type = stored.dtype.type, .shape = stored.shape};
    done = done && allocate_array(array, reading, message) &&
           read_elements(&stored, 0, array->count, array->data, message);
    close_array(&stored);
    if (!done) {
        free(array->data);
        *array = (struct array){0};
    }
    return done;
}

bool read_array(struct bytes file, const struct reading *reading, struct array *array,
                struct message *message)
{
    return read_whole(open_any, file, reading, array, message);
}

bool read_npy(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message)
{
    return read_whole(open_npy, file, reading, array, message);
}

bool read_npz(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message)
{
    return read_whole(open_npz, file, reading, array, message);
}
