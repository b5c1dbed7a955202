/* The path for any processor, which has no vectors. The others leave it the
 * tiles that are too narrow for theirs. */
#include "work.h"

#define SPARSE_STREAMS 16
#define TARGET
#define KERNEL static ALWAYS_INLINE

#include "kernels.h"

const struct path *bdp_portable_path(void)
{
    return &PATH;
}
