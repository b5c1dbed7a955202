/* An array that is saved in parts, some of them zeros, reads back: from a file that is put in
 * place, and from one that is written where it stands, at once or only at the finish. */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "arrays/convert.h"
#include "arrays/save.h"
#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

#define REPLACING_PRICE 65536 /* it waits for the disk */

/* Elements from `gap` up to `gap_end` are saved as zeros. */
static void save(struct saving *saving, const struct content *content, const uint8_t *elements,
                 size_t gap, size_t gap_end)
{
    const bdp_type type = content->dtype.type;
    const size_t width = width_of(content->dtype);

    save_npy_header(saving, type, &content->shape);
    REQUIRE(saving->size % 64 == 0);
    save_elements(saving, type, elements, gap);
    save_zeros(saving, (gap_end - gap) * width);
    save_elements(saving, type, elements + gap_end * width, (size_t)content->count - gap_end);
    finish_saving(saving, 1);
}

static void require_saved(const char *path, const struct content *content, struct bytes elements)
{
    const struct reading reading = {0};
    uint8_t *got = allocate_exactly(elements.size, 1);
    struct feed feed;
    struct stored array;
    struct message message;

    REQUIRE(open_feed(&feed, path, &message) && open_array(&feed, &reading, &array, &message));
    require_header(&array, content);
    REQUIRE(read_elements(&array, 0, (size_t)array.count, got, &message));
    REQUIRE(same_bytes((struct bytes){got, elements.size}, elements));
    close_array(&array);
    close_feed(&feed);
    free(got);
}

void fuzz_save(struct bytes in)
{
    const uint64_t manner = take_number(&in);
    struct content content = {.dtype = {take_dtype(&in, false).type, is_big_endian_here(), false}};
    struct buffer made = {0};
    char path[PATH_ROOM];
    char alias[32];

    content.shape = take_shape(&in, &content.count);
    take_values(&in, &content);
    add_elements(&made, &content, false);

    const struct buffer elements = copy_of(bytes_of(made));
    const size_t gap = (size_t)(content.count - take_below(&in, content.count + 1));
    const size_t gap_end = (size_t)(content.count - take_below(&in, content.count - gap + 1));
    const bool replacing = manner & 1 && afford(REPLACING_PRICE);
    const bool discarding = !replacing && manner % 16 == 12;
    const int descriptor = scratch_file(path);

    snprintf(alias, sizeof alias, "/dev/fd/%d", descriptor);

    struct saving saving = start_saving(replacing ? path : discarding ? "/dev/null" : alias);

    REQUIRE(is_irrevocable(&saving) == (!replacing && !discarding));
    saving.withheld = manner & 2 && !replacing;
    save(&saving, &content, elements.data, gap, gap_end);
    memset(elements.data + gap * width_of(content.dtype), 0,
           (gap_end - gap) * width_of(content.dtype));
    if (!discarding)
        require_saved(path, &content, bytes_of(elements));
    REQUIRE(unlink(path) == 0 && close(descriptor) == 0);
    free(elements.data);
    free(made.data);
}
