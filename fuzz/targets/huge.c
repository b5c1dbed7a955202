/* Arrays of many gigabytes, in files that are mostly a hole: any stretch of their elements
 * comes back, and a file that is shorter or longer by any amount is refused. */
#include <stdlib.h>
#include <unistd.h>

#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

#define LONGEST_STRETCH 100000
#define MOST_BITS 36 /* of a count */

/* Near a power of two, and below twice the largest. */
static uint64_t take_huge(struct bytes *in, uint64_t bits)
{
    const uint64_t power = UINT64_C(1) << take_below(in, bits + 1);

    return (power + (uint64_t)(int64_t)take_signed(in)) % (UINT64_C(2) << bits);
}

static void write_at(int descriptor, struct buffer bytes, uint64_t offset)
{
    REQUIRE(bytes.size == 0 ||
            pwrite(descriptor, bytes.data, bytes.size, (off_t)offset) == (ssize_t)bytes.size);
    free(bytes.data);
}

enum container { NPY_FILE, TENSOR, RAW, CONTAINERS };

/* Returns where the elements start. */
static uint64_t write_header(struct bytes *in, int descriptor, enum container container,
                             struct member *member)
{
    struct content *content = &member->content;
    struct buffer header = {0};

    content->dtype = take_dtype(in, container != NPY_FILE);
    content->dtype.big_endian &= container != TENSOR;
    content->shape.rank = container == RAW ? 1 : 1 + (size_t)take_below(in, 3);
    content->count = 1;
    for (size_t axis = 0; axis < content->shape.rank; axis++) {
        const uint64_t length = take_huge(in, MOST_BITS + 1 - bdp_bit_length(content->count));

        content->shape.axes[axis] =
            length > 0 && content->count * length >> MOST_BITS <= 1 ? length : 1;
        content->count *= content->shape.axes[axis];
    }
    note_size(DIM_ELEMENTS, content->count);
    if (container == NPY_FILE)
        add_npy_header(&header, content, (struct form){0});
    if (container == TENSOR) {
        member->gap = take_huge(in, MOST_BITS);
        note_size(DIM_BYTES, member->gap);
        header = safetensors_header(member, 1, (struct form){0});
    }
    write_at(descriptor, header, 0);
    return header.size + member->gap;
}

/* Returns how many elements it has written, from `first` on. */
static size_t write_stretch(struct bytes *in, const struct content *content, int descriptor,
                            uint64_t start, uint64_t *first)
{
    const uint64_t place = take_huge(in, MOST_BITS) % content->count;
    struct buffer stretch = {0};

    *first = take_flag(in) ? place : content->count - 1 - place;

    const size_t wanted = 1 + take_size(in, DIM_SYMBOLS, LONGEST_STRETCH, 1);
    const size_t count =
        wanted < content->count - *first ? wanted : (size_t)(content->count - *first);

    /* Raw binary must not begin with a signature. */
    if (start + *first == 0)
        return 0;
    for (size_t i = 0; i < count; i++)
        add_integer(&stretch, bits_at(content, *first + i), width_of(content->dtype),
                    content->dtype.big_endian);
    write_at(descriptor, stretch, start + *first * width_of(content->dtype));
    return count;
}

void fuzz_huge(struct bytes in)
{
    const enum container container = (enum container)take_below(&in, CONTAINERS);
    struct member member = {.name = "y"};
    struct content *content = &member.content;
    char path[PATH_ROOM];
    const int descriptor = scratch_file(path);
    const uint64_t start = write_header(&in, descriptor, container, &member);
    const uint64_t size = content->count * width_of(content->dtype);
    const uint64_t misfit = container != RAW && take_flag(&in) ? take_huge(&in, MOST_BITS) : 0;
    const bool longer = container == NPY_FILE && take_flag(&in);
    const struct reading reading = {.raw = container == RAW ? &content->dtype : NULL,
                                    .raw_flag = ""};
    struct feed feed;
    struct stored array;
    struct message message;
    uint64_t first = 0;

    take_values(&in, content);

    const size_t count = write_stretch(&in, content, descriptor, start, &first);

    REQUIRE(ftruncate(descriptor, (off_t)(start + (longer          ? size + misfit
                                                   : misfit < size ? size - misfit
                                                                   : 0))) == 0);
    REQUIRE(open_feed(&feed, path, &message) && unlink(path) == 0);
    REQUIRE(open_array(&feed, &reading, &array, &message) == (misfit == 0));
    if (misfit == 0) {
        require_header(&array, content);
        require_elements(&array, content, first, count, take_flag(&in));
    }
    close_array(&array);
    close_feed(&feed);
    close(descriptor);
}
