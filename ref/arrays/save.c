#include "save.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "convert.h"
#include "reading.h"

#define NPY_ALIGNMENT 64
#define CHUNK 65536
#define HURRY_BYTES (4 << 20)

static void check_for(const struct saving *saving, bool done, const char *cause)
{
    if (!done)
        fail("cannot write %s: %s",
             strcmp(saving->path, "-") == 0 ? "standard output" : saving->path,
             cause != NULL ? cause : strerror(errno));
}

static void check(const struct saving *saving, bool done)
{
    check_for(saving, done, NULL);
}

struct saving start_saving(const char *path)
{
    struct saving saving = {.path = path, .held = feed_of((struct bytes){0})};

    check(&saving, output_open(&saving.out, path));
    return saving;
}

bool is_irrevocable(const struct saving *saving)
{
    struct stat status;
    struct stat null;

    return saving->out.target == NULL &&
           (fstat(fileno(saving->out.file), &status) != 0 || stat("/dev/null", &null) != 0 ||
            !S_ISCHR(status.st_mode) || status.st_rdev != null.st_rdev);
}

void save_bytes(struct saving *saving, const void *data, size_t size)
{
    struct message message;

    if (saving->withheld)
        check_for(saving, spool(&saving->held, data, size, &message), message.text);
    else if (size > 0)
        check(saving, fwrite(data, 1, size, saving->out.file) == size);
    if (saving->size / HURRY_BYTES != (saving->size + size) / HURRY_BYTES)
        output_hurry(&saving->out);
    saving->size += size;
}

/* In a file of our own, they are a hole. */
void save_zeros(struct saving *saving, uint64_t size)
{
    const uint8_t zeros[CHUNK] = {0};
    FILE *file = saving->out.file;

    if (saving->out.target != NULL) {
        saving->size += size;
        check(saving, fseeko(file, (off_t)saving->size, SEEK_SET) == 0 &&
                          ftruncate(fileno(file), (off_t)saving->size) == 0);
        return;
    }
    for (; size > CHUNK; size -= CHUNK)
        save_bytes(saving, zeros, CHUNK);
    save_bytes(saving, zeros, (size_t)size);
}

/* Version 1, with the spaces that align the elements. */
void save_npy_header(struct saving *saving, bdp_type type, const struct shape *shape)
{
    const size_t start = NPY_MAGIC_SIZE + 4;
    struct message dict;

    say(&dict, "{'descr': '%c%s', 'fortran_order': False, 'shape': %s, }",
        type_size(type) > 1 ? '<' : '|', TYPE_CODES[type], shape_text(shape).text);
    while ((start + strlen(dict.text) + 1) % NPY_ALIGNMENT != 0)
        say_more(&dict, " ");
    say_more(&dict, "\n");

    const size_t length = strlen(dict.text);
    const uint8_t version_and_length[] = {1, 0, (uint8_t)length, (uint8_t)(length >> 8)};

    save_bytes(saving, NPY_MAGIC, NPY_MAGIC_SIZE);
    save_bytes(saving, version_and_length, sizeof version_and_length);
    save_bytes(saving, dict.text, length);
}

void save_elements(struct saving *saving, bdp_type type, const void *elements, size_t count)
{
    const size_t size = type_size(type);
    _Alignas(uint64_t) uint8_t chunk[CHUNK];

    if (!is_big_endian_here()) {
        save_bytes(saving, elements, count * size);
        return;
    }
    for (size_t done = 0, part = 0; done < count * size; done += part) {
        part = count * size - done < sizeof chunk ? count * size - done : sizeof chunk;
        swap_bytes(memcpy(chunk, (const uint8_t *)elements + done, part), part / size, size);
        save_bytes(saving, chunk, part);
    }
}

static void release(struct saving *saving)
{
    uint8_t chunk[CHUNK];
    struct message message;

    for (uint64_t at = 0; at < saving->held.size; at += sizeof chunk) {
        size_t size = sizeof chunk;

        check_for(saving, read_feed(&saving->held, at, chunk, &size, &message), message.text);
        check(saving, fwrite(chunk, 1, size, saving->out.file) == size);
    }
    close_feed(&saving->held);
}

void finish_saving(struct saving *savings, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        release(&savings[i]);
        check(&savings[i], output_flush(&savings[i].out));
    }
    for (size_t i = 0; i < count; i++)
        check(&savings[i], output_commit(&savings[i].out));
}
