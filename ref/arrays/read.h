/* Readers of users' files: .npy, .npz, .safetensors, text, raw binary and tables.
 *
 * None exits or prints. Each returns false with the cause in `message`, or true with
 * `message` empty or holding a remark for the user. */
#ifndef BDP_READ_H
#define BDP_READ_H

#include "stored.h"

extern const char *const COMMA_NAMES[];

/* Tells the format from the contents, and reads the header, or all of text. The file is
 * borrowed. Close the array, whether it opened or not. */
bool open_array(struct feed *file, const struct reading *reading, struct stored *array,
                struct message *message);
void close_array(struct stored *array);

/* JSON, or an archive in which `member` chooses among several modules' tables. */
bool load_table_file(struct feed *file, const struct reading *reading, bdp_tables **tables,
                     struct message *message);

/* ---- From bytes in memory, whole. A refusal leaves nothing to free. ----- */

/* Any format. */
bool read_array(struct bytes file, const struct reading *reading, struct array *array,
                struct message *message);
bool read_npy(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message);
bool read_npz(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message);

/* Gives int32 if `whole`, or else float64; one row or one column has one axis. */
bool read_text(struct bytes file, const struct reading *reading, struct array *array,
               struct message *message);
bool read_tables(struct bytes file, const struct reading *reading, bdp_tables **tables,
                 struct message *message);

#endif
