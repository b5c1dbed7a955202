/* Readers of users' files: .npy, .npz, text, raw binary and tables.
 *
 * Each takes bytes in memory, and never exits or prints. It returns false with
 * the cause in `message` and nothing to free, or true with `message` empty or
 * holding a remark for the user. Memory is bounded by a small multiple of the
 * input's size or, for compressed members, of `max_elements`. */
#ifndef BDP_READ_H
#define BDP_READ_H

#include "array.h"

#define NPY_MAGIC "\x93NUMPY"
#define NPY_MAGIC_SIZE 6

/* What a comma means in text. The point is decimal unless the comma is. */
enum comma { COMMA_SEPARATOR, COMMA_DECIMAL, COMMA_THOUSANDS, COMMA_UNKNOWN };

extern const char *const COMMA_NAMES[];

/* What the user has said of a file. */
struct reading {
    const char *member;      /* of an .npz; NULL where there is no choice */
    const struct dtype *raw; /* the type of raw binary; NULL if the file is not */
    const char *raw_flag;    /* the flag that gives `raw`, for messages */
    enum comma comma;
    bool whole;           /* text must hold int32 values */
    uint64_t most_useful; /* values, if not 0; it may settle what text means */
    uint64_t max_elements;
};

/* Tells the format from the contents, and calls one of the four below. */
bool read_array(struct bytes file, const struct reading *reading, struct array *array,
                struct message *message);

bool read_npy(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message);
bool read_npz(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message);
bool read_raw(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message);

/* Gives int32 if `whole`, or else float64; one row or one column has one axis. */
bool read_text(struct bytes file, const struct reading *reading, struct array *array,
               struct message *message);

/* JSON, or an .npz in which `member` chooses among several modules' tables. */
bool read_tables(struct bytes file, const struct reading *reading, bdp_tables **tables,
                 struct message *message);

/* ---- reading.c: shared by the readers ---------------------------------- */

bool starts_with(struct bytes file, const char *magic);
bool is_zip(struct bytes file);

/* Allocates the elements of an array whose type and shape are set. */
bool allocate_array(struct array *array, const struct reading *reading, struct message *message);

/* The advice for files that only Python can read. */
#define SAVE_INSTEAD "save each tensor with numpy.save(\"x.npy\", x.detach().cpu().numpy())"

#endif
