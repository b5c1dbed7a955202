/* For the targets of the tool's readers: well-formed files made from the input, so that
 * lengths and CRCs hide no code and every value is known; and the promises of every reader. */
#ifndef BDP_ARRAYS_H
#define BDP_ARRAYS_H

#include "arrays/read.h"
#include "fuzz.h"

#define MOST_ELEMENTS (YARD_SIZE / 16) /* so that a file of the widest fits in a fence */
#define GIVEN_ELEMENTS 4096            /* the cap for a file that is not made here */

/* ---- content.c --------------------------------------------------------- */

/* An array whose elements are worked out when they are wanted. */
struct content {
    struct dtype dtype;
    struct shape shape;
    uint64_t count;
    const int32_t *values; /* or NULL, to draw them */
    uint64_t seed;
    bool whole; /* drawn values are int32, and not just any bits */
    size_t exceptions;
    struct {
        uint64_t at, bits;
    } exception[4];
};

struct dtype take_dtype(struct bytes *in, bool may_be_bfloat16);
struct shape take_shape(struct bytes *in, uint64_t *count);

/* For content that has its type and shape. */
void take_values(struct bytes *in, struct content *content);

/* In a file. */
size_t width_of(struct dtype dtype);

/* Of element i, in row-major order. */
uint64_t bits_at(const struct content *content, uint64_t i);
double value_at(const struct content *content, uint64_t i);

/* Of element i of an array in memory. */
uint64_t bits_in(const void *elements, size_t width, size_t i);

void add_elements(struct buffer *out, const struct content *content, bool fortran);

/* ---- formats.c: files, with none of the tool's code for them ------------ */

struct form {
    unsigned version; /* of .npy; 0 for 1 */
    bool fortran, deflated;
    size_t padding; /* of a header */
    size_t fillers; /* other members of an archive */
};

struct form take_form(struct bytes *in);

/* The headers claim the content's shape, whatever its count. */
void add_npy_header(struct buffer *out, const struct content *content, struct form form);

struct member {
    const char *name;
    struct content content;
    uint64_t gap; /* that the header claims before a tensor */
};

struct buffer npy_file(const struct content *content, struct form form);
struct buffer npz_file(const struct member *members, size_t count, struct form form);
struct buffer safetensors_header(const struct member *members, size_t count, struct form form);
struct buffer safetensors_file(const struct member *members, size_t count, struct form form);

/* ---- arrays.c ---------------------------------------------------------- */

enum supply { FROM_MEMORY, FROM_PIPE, FROM_DISK, SUPPLIES };

/* A file on its way to a reader. */
struct delivery {
    struct feed feed;
    struct bytes rest;
    size_t chunk;
};

/* Opens `feed` in one of those ways. Close it. */
void take_delivery(struct bytes *in, struct delivery *delivery, struct bytes file);

/* Makes a file in $TMPDIR, and returns its descriptor. */
#define PATH_ROOM 1024
int scratch_file(char path[PATH_ROOM]);

/* Nothing is said of the file but, perhaps, a member. That is kept in `name`. */
struct reading take_reading(struct bytes *in, struct message *name);

void require_header(const struct stored *array, const struct content *content);

/* Elements `first` onward come as they are, or as integers. Returns false where one is no
 * int32, which the reader must then name. */
bool require_elements(struct stored *array, const struct content *content, uint64_t first,
                      size_t count, bool as_integers);

/* The file gives the content, in pieces of any size; or else, it gives a cause. */
void require_content(struct bytes *in, struct bytes file, struct reading reading,
                     const struct content *content);
void require_refusal(struct bytes *in, struct bytes file, struct reading reading);

/* Any bytes give an array or a cause: the same from memory, through a pipe, and short of
 * memory. Returns the array, whose `data` is NULL after a refusal. */
struct array require_one_reading(struct bytes *in, struct bytes file, struct reading reading);

/* ---- container.c ------------------------------------------------------- */

enum format { NPY, NPZ, SAFETENSORS };

/* A made file gives its content, but not when it is cut short or claims more. Any other
 * file has one reading. */
void fuzz_container(struct bytes in, enum format format);

#endif
