/* A file of several named arrays: .npz, which is a zip archive of .npy files, or .safetensors. */
#ifndef BDP_ARCHIVE_H
#define BDP_ARCHIVE_H

#include "stored.h"

struct archive {
    const struct archive_format *format;
    struct feed *file;
    size_t count; /* of members */
    void *state;  /* the format's */
};

struct archive_format {
    bool (*open)(struct archive *archive, struct message *message);
    const char *(*path)(const struct archive *archive, size_t i); /* "" for what is no array */
    bool (*open_member)(struct archive *archive, size_t i, struct stored *array,
                        struct message *message);
    void (*close)(struct archive *archive); /* also after an open that failed */
    const char *extension;                  /* which names leave out */
};

extern const struct archive_format NPZ_FORMAT, SAFETENSORS_FORMAT;

/* By a file's first bytes; NULL if it is no archive. */
const struct archive_format *archive_format_of(struct bytes head);

/* Borrows the file, and holds it if it is a pipe. NULL for one that is refused. */
struct archive *open_archive(const struct archive_format *format, struct feed *file,
                             struct message *message);
void close_archive(struct archive *archive);

/* The name of array i, as numpy.load() gives it; empty for another kind of member. */
struct message member_name(const struct archive *archive, size_t i);

/* Adds "; it holds: a, b" to a message. */
void list_members(const struct archive *archive, struct message *message);

/* The array that is named, or for NULL the only one. */
bool choose_member(const struct archive *archive, const char *wanted, size_t *chosen,
                   struct message *message);

/* Reads the header of member i into an array that has been started. Only the member
 * that was opened last can be read. */
bool open_member(struct archive *archive, size_t i, struct stored *array, struct message *message);

#endif
