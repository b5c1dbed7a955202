/* .npy and raw binary: every type, byte order and memory order gives back its
 * elements, and any other bytes give an array or a cause. */
#include <stdlib.h>

#include "arrays/archive.h"
#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

static void try_raw(struct bytes *in)
{
    struct content content = {.dtype = take_dtype(in, true), .shape.rank = 1};
    struct reading reading = {.raw = &content.dtype, .raw_flag = "--dtype"};
    struct buffer file = {0};

    content.count = content.shape.axes[0] = take_size(in, DIM_ELEMENTS, MOST_ELEMENTS, 1);
    reading.raw_count = take_flag(in) ? content.count : 0;
    take_values(in, &content);
    add_elements(&file, &content, false);

    /* A signature wins over what the user says. */
    if (!starts_with(bytes_of(file), NPY_MAGIC) && archive_format_of(bytes_of(file)) == NULL) {
        require_content(in, bytes_of(file), reading, &content);
        add_run(&file, 0, 1);
        if (width_of(content.dtype) > 1)
            require_refusal(in, bytes_of(file), reading);
    }
    free(file.data);
}

void fuzz_npy(struct bytes in)
{
    if (take_below(&in, 4) == 1)
        try_raw(&in);
    else
        fuzz_container(in, NPY);
}
