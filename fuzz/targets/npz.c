/* .npz: any archive, with any member named, gives an array or a cause. */
#include <stdlib.h>

#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

void fuzz_npz(struct bytes in)
{
    struct message name;
    const struct reading reading = take_reading(&in, &name);
    const struct buffer file = take_flag(&in) ? copy_of(in) : take_npz(&in);
    struct array array;
    struct message message = {0};

    /* The fence also watches libzip, which ASan does not. */
    const bool accepted = read_npz(fenced(bytes_of(file), BACK), &reading, &array, &message);

    settle_array(accepted, &array, &message);
    free(file.data);
}
