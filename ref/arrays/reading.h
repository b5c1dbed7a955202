/* What the user has said of a file, and what all its readers share. */
#ifndef BDP_READING_H
#define BDP_READING_H

#include "array.h"

#define NPY_MAGIC "\x93NUMPY"
#define NPY_MAGIC_SIZE 6
#define DEFAULT_MAX_TABLES (1 << 18)

/* What a comma means in text. The point is decimal unless the comma is. */
enum comma { COMMA_SEPARATOR, COMMA_DECIMAL, COMMA_THOUSANDS, COMMA_UNKNOWN };

struct reading {
    const char *member;      /* of an archive; NULL where there is no choice */
    const struct dtype *raw; /* the type of raw binary; NULL if the file is not */
    const char *raw_flag;    /* the flag that gives `raw`, for messages */
    uint64_t raw_count;      /* if not 0, the values that a pipe of raw binary must bring */
    enum comma comma;
    bool whole;              /* text must hold int32 values */
    const char *if_fraction; /* advice for a value that is not whole, or NULL */
    uint64_t most_useful;    /* values, if not 0; it may settle what text means */
    uint64_t max_elements;   /* of an array that is held in memory */
    uint64_t max_tables;     /* in an archive; 0 for the default */
};

bool starts_with(struct bytes file, const char *magic);
bool is_zip(struct bytes file);

/* The length of a .safetensors file's header, or 0 for a file that does not start as one. */
uint64_t safetensors_header_size(struct bytes file);

bool is_within_cap(uint64_t count, const struct reading *reading, struct message *message);

/* Allocates the elements of an array whose type and shape are set. */
bool allocate_array(struct array *array, const struct reading *reading, struct message *message);

/* Adds `if_fraction` to a message about x. */
void advise_on_value(double x, const struct reading *reading, struct message *message);

/* The advice for files that only Python can read. */
#define SAVE_INSTEAD                                                                               \
    "save each tensor with numpy.save(\"x.npy\", x.detach().cpu().numpy()), or code it from "      \
    "Python with the bidipack package: bidipack.encode(x)"

#endif
