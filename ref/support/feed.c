#include "feed.h"

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "output.h"

#define CHUNK 65536
#define SPOOL_MEMORY (8 << 20)

static size_t least(uint64_t a, size_t b)
{
    return a < b ? (size_t)a : b;
}

/* ---- Opening ----------------------------------------------------------- */

struct feed feed_of(struct bytes bytes)
{
    return (struct feed){.size = bytes.size, .head = bytes, .descriptor = -1};
}

static bool pull_pipe(struct feed *feed, void *to, size_t *size, struct message *message)
{
    const ssize_t got = read(feed->descriptor, to, *size);

    *size = got > 0 ? (size_t)got : 0;
    return got >= 0 || REFUSE(message, "%s", strerror(errno));
}

bool open_feed(struct feed *feed, const char *path, struct message *message)
{
    static const struct spring pipe_spring = {pull_pipe, NULL};
    struct stat status;

    *feed = (struct feed){.size = UNKNOWN_SIZE, .spring = &pipe_spring};
    feed->descriptor = strcmp(path, "-") == 0 ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)
                                              : open(path, O_RDONLY | O_CLOEXEC);
    if (feed->descriptor < 0 || fstat(feed->descriptor, &status) != 0)
        return REFUSE(message, "%s", strerror(errno));

    /* Standard input may stand anywhere in its file, and those of /proc claim no size. */
    const off_t origin = S_ISREG(status.st_mode) ? lseek(feed->descriptor, 0, SEEK_CUR) : -1;

    if (origin >= 0 && origin < status.st_size) {
        feed->origin = origin;
        feed->size = (uint64_t)(status.st_size - origin);
        feed->spring = NULL;
    }
    return true;
}

void close_feed(struct feed *feed)
{
    if (feed->descriptor >= 0)
        close(feed->descriptor);
    free(feed->kept.data);
    *feed = feed_of((struct bytes){0});
}

/* ---- Reading ----------------------------------------------------------- */

static bool pull(struct feed *feed, void *to, size_t *size, struct message *message)
{
    if (!feed->spring->pull(feed, to, size, message))
        return false;
    feed->at += *size;
    if (*size == 0)
        feed->size = feed->at;
    return true;
}

static bool move_to(struct feed *feed, uint64_t offset, struct message *message)
{
    uint8_t skipped[CHUNK];

    if (offset < feed->at) {
        if (feed->spring->restart == NULL)
            return REFUSE(message, "%s", strerror(ESPIPE));
        if (!feed->spring->restart(feed, message))
            return false;
        feed->at = 0;
    }
    for (size_t size = 1; size > 0 && feed->at < offset;) {
        size = least(offset - feed->at, sizeof skipped);
        if (!pull(feed, skipped, &size, message))
            return false;
    }
    return true;
}

/* Some of the bytes, or none at the end. */
static bool read_some(struct feed *feed, uint64_t offset, void *to, size_t *size,
                      struct message *message)
{
    if (offset < feed->head.size) {
        *size = least(feed->head.size - offset, *size);
        memcpy(to, feed->head.data + offset, *size);
        return true;
    }
    if (feed->spring != NULL)
        return move_to(feed, offset, message) && pull(feed, to, size, message);

    const ssize_t got = offset < feed->size
                            ? pread(feed->descriptor, to, least(feed->size - offset, *size),
                                    (off_t)offset + feed->origin)
                            : 0;

    *size = got > 0 ? (size_t)got : 0;
    return got >= 0 || REFUSE(message, "%s", strerror(errno));
}

bool read_feed(struct feed *feed, uint64_t offset, void *to, size_t *size, struct message *message)
{
    const size_t wanted = *size;

    *size = 0;
    for (size_t part = 1; part > 0 && *size < wanted; *size += part) {
        part = wanted - *size;
        if (!read_some(feed, offset + *size, (uint8_t *)to + *size, &part, message))
            return false;
    }
    return true;
}

bool extend_head(struct feed *feed, size_t size, struct message *message)
{
    for (size_t part = 1; part > 0 && feed->head.size < least(feed->size, size);) {
        part = least(size - feed->head.size, CHUNK);
        if (!bdp_reserve(&feed->kept, part))
            return REFUSE(message, "out of memory");
        feed->head.data = feed->kept.data;
        if (!read_some(feed, feed->head.size, feed->kept.data + feed->kept.size, &part, message))
            return false;
        feed->head.size = feed->kept.size += part;
    }

    /* A pipe that has ended within its head is all in memory. */
    if (feed->head.size == feed->size && feed->spring != NULL && feed->spring->restart == NULL)
        feed->spring = NULL;
    return true;
}

/* ---- Spooling ---------------------------------------------------------- */

bool spool(struct feed *feed, const void *data, size_t size, struct message *message)
{
    if (feed->size <= SPOOL_MEMORY && feed->size + size > SPOOL_MEMORY) {
        feed->descriptor = open_scratch();
        feed->origin = -(int64_t)feed->size;
    }
    feed->size += size;
    if (feed->descriptor < 0) {
        bdp_put_bytes(&feed->kept, (struct bytes){data, size});
        feed->head = (struct bytes){feed->kept.data, feed->kept.size};
        return !feed->kept.failed || REFUSE(message, "out of memory");
    }
    for (size_t done = 0; done < size;) {
        const ssize_t part = write(feed->descriptor, (const uint8_t *)data + done, size - done);

        if (part < 0)
            return REFUSE(message, "it cannot be kept in a temporary file (%s); set TMPDIR",
                          strerror(errno));
        done += (size_t)part;
    }
    return true;
}

bool hold_feed(struct feed *feed, struct message *message)
{
    if (feed->spring == NULL || feed->spring->restart != NULL)
        return true;

    struct feed held = feed_of((struct bytes){0});
    uint8_t chunk[CHUNK];
    bool done = true;

    for (size_t size = sizeof chunk; done && size == sizeof chunk;) {
        done =
            read_feed(feed, held.size, chunk, &size, message) && spool(&held, chunk, size, message);
    }
    close_feed(feed);
    *feed = held;
    return done;
}
