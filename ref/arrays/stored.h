/* An array that stays in its file, and is read a piece at a time in row-major order.
 *
 * Nothing here exits or prints; false comes with the cause in `message`. */
#ifndef BDP_STORED_H
#define BDP_STORED_H

#include "reading.h"
#include "support/feed.h"

#define PIECE_BYTES 131072 /* so that a piece is still in the cache when it is converted */

/* It points into itself, so it stays where it was opened. */
struct stored {
    struct dtype dtype;
    struct shape shape; /* its user may give it another of the same count */
    uint64_t count;
    struct reading reading;

    struct feed *feed;           /* the file, or else `own` */
    uint64_t start;              /* of the elements there */
    bool ends_feed;              /* nothing may follow them */
    struct feed own;             /* a member being inflated, or the values of text */
    struct message prefix;       /* of messages: "array 'y': " */
    struct transposer *fortran;  /* NULL for row-major order */
    struct archive *own_archive; /* or NULL */
};

/* Nothing is read yet. */
void start_stored(struct stored *array, struct feed *file, const struct reading *reading);

/* Sets the count from the shape, and holds both against the feed's size, if that is known. */
bool settle_size(struct stored *array, struct message *message);

/* Reads the elements' bytes as they lie. The last of them bring the check on the end. */
bool read_stored_bytes(struct stored *array, uint64_t offset, void *to, size_t size,
                       struct message *message);

/* Puts the array's name before a message, and returns false. */
bool name_fault(const struct stored *array, struct message *message);

/* ---- fortran.c --------------------------------------------------------- */

/* For an array whose first axis varies fastest in the file. */
bool start_transposing(struct stored *array, struct message *message);
bool read_transposed(struct stored *array, uint64_t first, size_t count, void *to,
                     struct message *message);
void stop_transposing(struct stored *array);

/* ---- elements.c -------------------------------------------------------- */

/* Whether pieces must be read by one thread at a time, and best in their order. */
bool comes_in_order(const struct stored *array);

/* Gives `dtype.type`, in this machine's byte order. */
bool read_elements(struct stored *array, uint64_t first, size_t count, void *to,
                   struct message *message);

/* BDP_INT16 if that holds every value of the type, or else BDP_INT32. */
bdp_type integer_type(bdp_type type);

/* Gives BDP_INT32 or the integer_type(), and refuses a value that is no int32. */
bool read_integers(struct stored *array, uint64_t first, size_t count, bdp_type type, void *to,
                   struct message *message);

/* ---- npy.c ------------------------------------------------------------- */

/* Reads the header in the feed of an array that has been started. */
bool open_npy(struct stored *array, struct message *message);

#endif
