/* An .npz file: a zip archive of .npy files. */
#ifndef BDP_NPZ_H
#define BDP_NPZ_H

#include <zip.h>

#include "read.h"

/* Borrows the bytes until zip_discard(). NULL for an archive that is refused. */
zip_t *npz_open(struct bytes file, struct message *message);

size_t npz_count(zip_t *archive);

/* The name of array i, as numpy.load() gives it; empty for another kind of member. */
struct message npz_name(zip_t *archive, size_t i);

/* Adds "; it holds: a, b" to a message. */
void npz_list(zip_t *archive, struct message *message);

bool npz_read(zip_t *archive, size_t i, const struct reading *reading, struct array *array,
              struct message *message);

#endif
