/* Arrays against guard pages. */
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "trial.h"

#define GUARD ((size_t)1 << 20) /* whole pages on any system */

static size_t room_for(size_t size)
{
    return (size / GUARD + 1) * GUARD;
}

static size_t start_of(enum fence fence, size_t size)
{
    return GUARD + (fence == FENCE_AFTER ? room_for(size) - size : 0);
}

/* POSIX has no anonymous mappings. */
static uint8_t *map_fenced(enum fence fence, size_t size)
{
    const int zero = open("/dev/zero", O_RDWR);
    uint8_t *all = mmap(NULL, room_for(size) + 2 * GUARD, PROT_NONE, MAP_PRIVATE, zero, 0);

    /* NOLINTNEXTLINE(performance-no-int-to-ptr): it is (void *)-1 */
    if (all == MAP_FAILED || mprotect(all + GUARD, room_for(size), PROT_READ | PROT_WRITE) != 0)
        abort();
    close(zero);
    return all + start_of(fence, size);
}

void *place_array(enum fence fence, const void *contents, size_t size)
{
    void *array = fence == NO_FENCE ? malloc(size > 0 ? size : 1) : map_fenced(fence, size);

    if (array == NULL)
        abort();
    return contents != NULL ? memcpy(array, contents, size) : memset(array, UNWRITTEN, size);
}

void free_array(enum fence fence, const void *array, size_t size)
{
    if (fence == NO_FENCE)
        free((void *)array);
    else if (array != NULL)
        munmap((uint8_t *)array - start_of(fence, size), room_for(size) + 2 * GUARD);
}
