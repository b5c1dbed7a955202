/* .npz, through libzip. A member is inflated only as far as it is read. */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <zip.h>

#include "archive.h"

struct npz {
    struct feed *file;
    uint64_t at; /* where libzip stands in it */
    zip_error_t error;
    zip_t *zip;
    zip_file_t *member; /* the one that is open */
    size_t index;
};

/* ---- The archive ------------------------------------------------------- */

static zip_int64_t serve(void *state, void *data, zip_uint64_t length, zip_source_cmd_t command)
{
    struct npz *npz = state;
    size_t size = (size_t)length;
    struct message ignored;
    zip_int64_t at = 0;

    switch (command) {
    case ZIP_SOURCE_SUPPORTS:
        return ZIP_SOURCE_SUPPORTS_SEEKABLE;
    case ZIP_SOURCE_STAT:
        ((zip_stat_t *)data)->size = npz->file->size;
        ((zip_stat_t *)data)->valid |= ZIP_STAT_SIZE;
        return sizeof(zip_stat_t);
    case ZIP_SOURCE_READ:
        if (!read_feed(npz->file, npz->at, data, &size, &ignored)) {
            zip_error_set(&npz->error, ZIP_ER_READ, errno);
            return -1;
        }
        npz->at += size;
        return (zip_int64_t)size;
    case ZIP_SOURCE_SEEK:
        at = zip_source_seek_compute_offset(npz->at, npz->file->size, data, length, &npz->error);
        npz->at = at >= 0 ? (uint64_t)at : npz->at;
        return at >= 0 ? 0 : -1;
    case ZIP_SOURCE_TELL:
        return (zip_int64_t)npz->at;
    case ZIP_SOURCE_ERROR:
        return zip_error_to_data(&npz->error, data, length);
    default: /* opening, closing and freeing */
        return 0;
    }
}

/* Other programs' files are zip archives too. */
static const char *other_format(zip_t *zip)
{
    if (zip_name_locate(zip, "data.pkl", ZIP_FL_NODIR) >= 0)
        return "this is a PyTorch file; " SAVE_INSTEAD;
    if (zip_name_locate(zip, "xl/workbook.xml", 0) >= 0 ||
        zip_name_locate(zip, "content.xml", 0) >= 0)
        return "this is a spreadsheet; export it as CSV";
    return NULL;
}

static bool open_npz(struct archive *archive, struct message *message)
{
    struct npz *npz = archive->state = calloc(1, sizeof *npz);

    if (npz == NULL)
        return REFUSE(message, "out of memory");
    npz->file = archive->file;
    zip_error_init(&npz->error);

    zip_source_t *source = zip_source_function_create(serve, npz, &npz->error);

    npz->zip = source != NULL ? zip_open_from_source(source, ZIP_RDONLY, &npz->error) : NULL;
    if (npz->zip == NULL) {
        say(message, "the archive is cut short or damaged (%s)", zip_error_strerror(&npz->error));
        zip_source_free(source);
        return false;
    }
    archive->count = (size_t)zip_get_num_entries(npz->zip, 0);
    return other_format(npz->zip) == NULL || REFUSE(message, "%s", other_format(npz->zip));
}

static void close_npz(struct archive *archive)
{
    struct npz *npz = archive->state;

    if (npz->member != NULL)
        zip_fclose(npz->member);
    if (npz->zip != NULL)
        zip_discard(npz->zip);
    zip_error_fini(&npz->error);
    free(npz);
}

static const char *npz_path(const struct archive *archive, size_t i)
{
    const char *path = zip_get_name(((struct npz *)archive->state)->zip, i, 0);

    return path != NULL && path[0] != '\0' && path[strlen(path) - 1] != '/' ? path : "";
}

/* ---- A member ---------------------------------------------------------- */

static bool pull_member(struct feed *feed, void *to, size_t *size, struct message *message)
{
    zip_file_t *member = ((struct npz *)feed->context)->member;
    const zip_int64_t got = zip_fread(member, to, *size);

    *size = got > 0 ? (size_t)got : 0;
    return got >= 0 || REFUSE(message, "it is damaged (%s)", zip_file_strerror(member));
}

static bool restart_member(struct feed *feed, struct message *message)
{
    struct npz *npz = feed->context;

    if (npz->member != NULL)
        zip_fclose(npz->member);
    npz->member = zip_fopen_index(npz->zip, npz->index, 0);
    return npz->member != NULL ||
           REFUSE(message, "it cannot be opened (%s)", zip_strerror(npz->zip));
}

/* The size that the archive claims serves for early refusals, and for nothing else. */
static bool open_npz_member(struct archive *archive, size_t i, struct stored *array,
                            struct message *message)
{
    static const struct spring spring = {pull_member, restart_member};
    struct npz *npz = archive->state;
    zip_stat_t status;

    npz->index = i;
    array->own.size = zip_stat_index(npz->zip, i, 0, &status) == 0 ? status.size : UNKNOWN_SIZE;
    array->own.spring = &spring;
    array->own.context = npz;
    array->feed = &array->own;
    return restart_member(array->feed, message) && open_npy(array, message);
}

const struct archive_format NPZ_FORMAT = {open_npz, npz_path, open_npz_member, close_npz, ".npy"};
