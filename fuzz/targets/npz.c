/* .npz: the array that is named comes back, among any number of others. Any other
 * archive gives an array or a cause. */
#include "fuzz/harness/arrays.h"
#include "fuzz/harness/targets.h"

void fuzz_npz(struct bytes in)
{
    fuzz_container(in, NPZ);
}
