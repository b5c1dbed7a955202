#include "save.h"

#include <errno.h>
#include <string.h>

#include "read.h"

#define NPY_ALIGNMENT 64

static void check(const struct saving *saving, bool done)
{
    if (!done)
        fail("cannot write %s: %s",
             strcmp(saving->path, "-") == 0 ? "standard output" : saving->path, strerror(errno));
}

struct saving start_saving(const char *path)
{
    struct saving saving = {.path = path};

    check(&saving, output_open(&saving.out, path));
    return saving;
}

void save_bytes(struct saving *saving, const void *data, size_t size)
{
    check(saving, fwrite(data, 1, size, saving->out.file) == size);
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
    uint8_t chunk[65536];

    for (size_t first = 0; first < count; first += sizeof chunk / size) {
        const size_t part =
            count - first < sizeof chunk / size ? count - first : sizeof chunk / size;

        copy_elements(chunk, (const uint8_t *)elements + first * size, part,
                      (struct dtype){type, false});
        save_bytes(saving, chunk, part * size);
    }
}

void finish_saving(struct saving *savings, size_t count)
{
    for (size_t i = 0; i < count; i++)
        check(&savings[i], output_flush(&savings[i].out));
    for (size_t i = 0; i < count; i++)
        check(&savings[i], output_commit(&savings[i].out));
}
