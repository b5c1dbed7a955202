/* For the targets of the tool's readers: well-formed files made from the input,
 * so that lengths and CRCs hide no code, and the promises of every reader. */
#ifndef BDP_ARRAYS_H
#define BDP_ARRAYS_H

#include "arrays/read.h"
#include "fuzz.h"

#define MOST_ELEMENTS 4096

/* A .npy file, and the bits of its elements in row-major order. Free `file.data`. */
struct made_npy {
    struct buffer file;
    bdp_type type;
    struct shape shape;
    uint64_t bits[MOST_ELEMENTS];
};

void take_npy(struct bytes *in, struct made_npy *made);

/* An archive of up to six .npy files, which may be damaged before and after packing. */
struct buffer take_npz(struct bytes *in);

/* Nothing is said of the file but, perhaps, a member. That is kept in `name`. */
struct reading take_reading(struct bytes *in, struct message *name);

/* A refusal gives a cause and leaves nothing to free. An array is within the cap,
 * and all of it can be read. Frees the array. */
void settle_array(bool accepted, struct array *array, const struct message *message);

#endif
