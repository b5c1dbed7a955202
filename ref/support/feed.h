/* Bytes that are read a piece at a time: from a file, a pipe, memory or a function.
 *
 * Nothing is mapped, as mapped pages would count toward the program's memory. A
 * function that returns false has put the cause in `message`. */
#ifndef BDP_FEED_H
#define BDP_FEED_H

#include "codec/codec.h"
#include "messages.h"

#define UNKNOWN_SIZE UINT64_MAX

struct feed;

/* Where bytes come only in order. */
struct spring {
    /* Gives up to `*size` bytes and says how many; none at the end. */
    bool (*pull)(struct feed *feed, void *to, size_t *size, struct message *message);
    bool (*restart)(struct feed *feed, struct message *message); /* NULL for a pipe */
};

/* Without a spring, any number of threads may read a feed at once. */
struct feed {
    uint64_t size;      /* UNKNOWN_SIZE for a pipe that has not ended */
    struct bytes head;  /* the first bytes, as far as they are in memory */
    struct buffer kept; /* behind `head`, unless that is borrowed */
    int descriptor;     /* or -1 */
    int64_t origin;     /* where byte 0 lies in that file, or would */
    const struct spring *spring;
    void *context; /* the spring's */
    uint64_t at;   /* its next byte */
};

/* "-" is standard input. */
bool open_feed(struct feed *feed, const char *path, struct message *message);

/* Borrows the bytes. */
struct feed feed_of(struct bytes bytes);
void close_feed(struct feed *feed);

/* Reads `*size` bytes from `offset` on, or lowers `*size` to those before the end.
 * A pipe can go back only within its head. */
bool read_feed(struct feed *feed, uint64_t offset, void *to, size_t *size, struct message *message);

/* Makes `head` at least so long, or all there is. Memory grows with what really comes. */
bool extend_head(struct feed *feed, size_t size, struct message *message);

/* Adds to a feed that began as feed_of() no bytes. All but the first few megabytes go
 * to a nameless file in $TMPDIR, or stay in memory where none can be made. */
bool spool(struct feed *feed, const void *data, size_t size, struct message *message);

/* Spools a pipe of which only the head has been read, so that it can be read again. */
bool hold_feed(struct feed *feed, struct message *message);

#endif
