/* Memory in which a stray access shows, and the report of a broken promise. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz.h"

#define GUARD_SIZE ((size_t)1 << 20) /* whole pages on any system */
#define YARD_SIZE ((size_t)1 << 26)

void promise_broken(const char *promise, const char *file, int line)
{
    fprintf(stderr, "broken promise at %s:%d: %s\n", file, line, promise);
    abort();
}

void *allocate_exactly(size_t count, size_t size)
{
    void *memory = count > 0 ? calloc(count, size) : malloc(1);

    REQUIRE(memory != NULL);
    return memory;
}

struct buffer joined(struct bytes first, struct bytes second)
{
    const size_t size = first.size + second.size;
    struct buffer copy = {.data = allocate_exactly(size, 1), .capacity = size};

    bdp_put_bytes(&copy, first);
    bdp_put_bytes(&copy, second);
    return copy;
}

struct buffer copy_of(struct bytes bytes)
{
    return joined(bytes, (struct bytes){0});
}

struct bytes bytes_of(struct buffer buffer)
{
    return (struct bytes){buffer.data, buffer.size};
}

bool same_bytes(struct bytes a, struct bytes b)
{
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size) == 0);
}

/* YARD_SIZE usable bytes between two guards. POSIX has no anonymous mappings. */
static uint8_t *map_yard(void)
{
    const int zero = open("/dev/zero", O_RDWR);
    uint8_t *all = mmap(NULL, YARD_SIZE + 2 * GUARD_SIZE, PROT_NONE, MAP_PRIVATE, zero, 0);

    REQUIRE(all != MAP_FAILED); /* NOLINT(performance-no-int-to-ptr): it is (void *)-1 */
    REQUIRE(mprotect(all + GUARD_SIZE, YARD_SIZE, PROT_READ | PROT_WRITE) == 0);
    close(zero);
    return all + GUARD_SIZE;
}

struct bytes fenced(struct bytes bytes, enum side side)
{
    static uint8_t *yard;

    REQUIRE(bytes.size <= YARD_SIZE);
    if (yard == NULL)
        yard = map_yard();

    uint8_t *copy = side == FRONT ? yard : yard + YARD_SIZE - bytes.size;

    if (bytes.size > 0)
        memmove(copy, bytes.data, bytes.size);
    return (struct bytes){copy, bytes.size};
}
