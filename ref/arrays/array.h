/* Arrays in memory. */
#ifndef BDP_ARRAY_H
#define BDP_ARRAY_H

#include "lib/internal.h"
#include "support/messages.h"
#include "support/names.h"

struct shape {
    size_t rank;
    uint64_t axes[MAX_RANK];
};

/* The product of the axes, or UINT64_MAX for a shape that breaks [FILE-5]. */
uint64_t shape_count(const struct shape *shape);

/* A shape as "(2, 3)", and the place of element i in it as "[1, 0]". */
struct message shape_text(const struct shape *shape);
struct message position_text(const struct shape *shape, uint64_t i);

/* An element type as it lies in a file. */
struct dtype {
    bdp_type type;
    bool big_endian;
    bool bfloat16; /* the upper halves of float32, which `type` then is */
};

size_t stored_size(struct dtype dtype);

/* Takes a name ("int16") or a code ("i2"), after an optional '<' or '>'. */
bool parse_dtype(const char *word, struct dtype *dtype);

/* Elements are row-major, in this machine's byte order. Free `data`. */
struct array {
    bdp_type type;
    struct shape shape;
    size_t count;
    void *data;
};

/* Copies elements of `size` bytes that lie `stride` bytes apart; returns the end of `to`. */
uint8_t *copy_strided(uint8_t *to, const uint8_t *from, size_t count, size_t stride, size_t size);

/* Exact, but for 64-bit integers past 2^53. */
double array_value(const struct array *array, size_t i);

/* NULL if x is an int32, or else what is wrong with it. */
const char *int32_fault(double x);

/* Says that element i, which the user knows by `position`, is no int32. */
void describe_value(const struct array *array, size_t i, struct message position,
                    struct message *message);

/* The elements as int32, to free; or NULL, and the first that is not one. */
int32_t *array_integers(const struct array *array, struct message *message);

#endif
