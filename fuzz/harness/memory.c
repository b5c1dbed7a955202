/* Memory in which a stray access shows, and the report of a broken promise. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "fuzz.h"

#define GUARD_SIZE ((size_t)1 << 20) /* whole pages on any system */
#define LONGEST_FORMAT 256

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

/* Returns the place of `count` new bytes. */
static uint8_t *grow(struct buffer *out, size_t count)
{
    if (out->data == NULL || count > out->capacity - out->size) {
        out->capacity = 2 * out->size + count + 16;
        out->data = realloc(out->data, out->capacity);
        REQUIRE(out->data != NULL);
    }
    out->size += count;
    return out->data + out->size - count;
}

void add_bytes(struct buffer *out, struct bytes bytes)
{
    if (bytes.size > 0)
        memcpy(grow(out, bytes.size), bytes.data, bytes.size);
}

void add_run(struct buffer *out, uint8_t byte, size_t count)
{
    if (count > 0)
        memset(grow(out, count), byte, count);
}

void add_integer(struct buffer *out, uint64_t n, size_t size, bool big_endian)
{
    uint8_t *bytes = grow(out, size);

    for (size_t j = 0; j < size; j++)
        bytes[j] = (uint8_t)(n >> 8 * (big_endian ? size - 1 - j : j));
}

void add_format(struct buffer *out, const char *pattern, ...)
{
    char text[LONGEST_FORMAT];
    va_list arguments;

    va_start(arguments, pattern);

    const int length = vsnprintf(text, sizeof text, pattern, arguments);

    va_end(arguments);
    REQUIRE(length >= 0 && length < LONGEST_FORMAT);
    add_bytes(out, (struct bytes){(const uint8_t *)text, (size_t)length});
}

uint32_t model_crc(uint32_t crc, struct bytes bytes)
{
    static uint32_t table[256];

    for (uint32_t byte = 1; table[255] == 0; byte++) {
        table[byte] = byte;
        for (unsigned bit = 0; bit < 8; bit++)
            table[byte] = table[byte] >> 1 ^ (table[byte] % 2 * UINT32_C(0xEDB88320));
    }
    crc = ~crc;
    for (size_t j = 0; j < bytes.size; j++)
        crc = crc >> 8 ^ table[(crc ^ bytes.data[j]) & 0xFF];
    return ~crc;
}

struct buffer joined(struct bytes first, struct bytes second)
{
    const size_t size = first.size + second.size;
    struct buffer copy = {.data = allocate_exactly(size, 1), .capacity = size};

    add_bytes(&copy, first);
    add_bytes(&copy, second);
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

/* It lies between two guards. POSIX has no anonymous mappings. */
uint8_t *yard(void)
{
    static uint8_t *all;

    if (all == NULL) {
        const int zero = open("/dev/zero", O_RDWR);

        all = mmap(NULL, YARD_SIZE + 2 * GUARD_SIZE, PROT_NONE, MAP_PRIVATE, zero, 0);
        REQUIRE(all != MAP_FAILED); /* NOLINT(performance-no-int-to-ptr): it is (void *)-1 */
        REQUIRE(mprotect(all + GUARD_SIZE, YARD_SIZE, PROT_READ | PROT_WRITE) == 0);
        close(zero);
    }
    return all + GUARD_SIZE;
}

struct bytes fenced(struct bytes bytes, enum side side)
{
    if (bytes.size > YARD_SIZE)
        return bytes;

    uint8_t *copy = side == FRONT ? yard() : yard() + YARD_SIZE - bytes.size;

    if (bytes.size > 0)
        memmove(copy, bytes.data, bytes.size);
    return (struct bytes){copy, bytes.size};
}
