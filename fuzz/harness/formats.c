/* Writes .npy, .npz and .safetensors files. */
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "arrays.h"

#define MOST_PADDING 1000000
#define MOST_FILLERS 65000 /* more would take the 64-bit form of zip */
#define FILLER_PRICE 64
#define MOST_IN_A_BLOCK 65535

static struct bytes string_bytes(const char *text)
{
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

struct form take_form(struct bytes *in)
{
    const uint64_t flags = take_number(in);
    struct form form = {(unsigned)(flags / 4 % 3), flags & 1, flags & 2, 0, 0};

    form.padding = take_size(in, DIM_BYTES, MOST_PADDING, 1);
    form.fillers = take_size(in, DIM_MEMBERS, MOST_FILLERS, FILLER_PRICE);
    return form;
}

/* The top quarter of the range stands for numbers below zero. */
static void add_numbers(struct buffer *out, const uint64_t *numbers, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        const bool negative = numbers[i] >> 62 == 3;

        add_format(out, "%s%s%" PRIu64, i > 0 ? ", " : "", negative ? "-" : "",
                   negative ? 0 - numbers[i] : numbers[i]);
    }
}

/* ---- .npy -------------------------------------------------------------- */

void add_npy_header(struct buffer *out, const struct content *content, struct form form)
{
    static const char kinds[] = "iuiuiuiubfff";
    struct buffer dict = {0};

    add_format(&dict, "{'descr': '%c%c%zu', 'fortran_order': %s, 'shape': (",
               content->dtype.big_endian ? '>' : '<',
               content->dtype.bfloat16 ? 'V' : kinds[content->dtype.type], width_of(content->dtype),
               form.fortran ? "True" : "False");
    add_numbers(&dict, content->shape.axes, content->shape.rank);
    add_format(&dict, "%s), }", content->shape.rank == 1 ? "," : "");
    add_run(&dict, ' ', form.padding);
    add_run(&dict, '\n', 1);

    const unsigned version = form.version == 0 && dict.size > UINT16_MAX ? 2 : 1 + form.version;

    add_bytes(out, string_bytes(NPY_MAGIC));
    add_integer(out, version, 2, false);
    add_integer(out, dict.size, version == 1 ? 2 : 4, false);
    add_bytes(out, bytes_of(dict));
    free(dict.data);
}

struct buffer npy_file(const struct content *content, struct form form)
{
    struct buffer file = {0};

    add_npy_header(&file, content, form);
    add_elements(&file, content, form.fortran);
    return file;
}

/* ---- .npz -------------------------------------------------------------- */

/* In blocks that are stored, which an inflater must go through all the same. */
static struct buffer deflated(struct bytes rest)
{
    struct buffer out = {0};

    do {
        const size_t size = rest.size < MOST_IN_A_BLOCK ? rest.size : MOST_IN_A_BLOCK;

        add_integer(&out, size == rest.size, 1, false);
        add_integer(&out, size | ~size << 16, 4, false);
        add_bytes(&out, (struct bytes){rest.data, size});
        rest = (struct bytes){rest.data + size, rest.size - size};
    } while (rest.size > 0);
    return out;
}

static void add_member(struct buffer *archive, struct buffer *directory, const char *name,
                       struct bytes contents, bool deflate)
{
    const struct buffer packed = deflate ? deflated(contents) : copy_of(contents);
    struct buffer fields = {0}; /* that the local header and the directory's entry share */

    add_integer(&fields, 20, 4, false); /* version 2.0, and no flags */
    add_integer(&fields, deflate ? 8 : 0, 6, false);
    add_integer(&fields, model_crc(0, contents), 4, false);
    add_integer(&fields, packed.size, 4, false);
    add_integer(&fields, contents.size, 4, false);
    add_integer(&fields, strlen(name) + strlen(".npy"), 4, false);

    add_bytes(directory, (struct bytes){(const uint8_t *)"PK\1\2\24", 6});
    add_bytes(directory, bytes_of(fields));
    add_run(directory, 0, 10); /* no comment, the first disk, and no attributes */
    add_integer(directory, archive->size, 4, false);
    add_format(directory, "%s.npy", name);

    add_format(archive, "PK\3\4");
    add_bytes(archive, bytes_of(fields));
    add_format(archive, "%s.npy", name);
    add_bytes(archive, bytes_of(packed));
    free(fields.data);
    free(packed.data);
}

struct buffer npz_file(const struct member *members, size_t count, struct form form)
{
    struct buffer archive = {0};
    struct buffer directory = {0};

    for (size_t i = 0; i < form.fillers; i++) {
        char name[32];

        snprintf(name, sizeof name, "filler%zu", i);
        add_member(&archive, &directory, name, string_bytes(NPY_MAGIC), false);
    }
    for (size_t i = 0; i < count; i++) {
        const struct buffer npy = npy_file(&members[i].content, form);

        add_member(&archive, &directory, members[i].name, bytes_of(npy), form.deflated);
        free(npy.data);
    }

    const size_t directory_start = archive.size;

    add_bytes(&archive, bytes_of(directory));
    add_format(&archive, "PK\5\6");
    add_integer(&archive, 0, 4, false); /* the first disk */
    add_integer(&archive, (form.fillers + count) * 0x10001, 4, false);
    add_integer(&archive, directory.size, 4, false);
    add_integer(&archive, directory_start, 4, false);
    add_integer(&archive, 0, 2, false); /* no comment */
    free(directory.data);
    return archive;
}

/* ---- .safetensors ------------------------------------------------------ */

struct buffer safetensors_header(const struct member *members, size_t count, struct form form)
{
    static const char *const kinds[] = {"I", "U", "I",    "U", "I", "U",
                                        "I", "U", "BOOL", "F", "F", "F"};
    struct buffer json = {0};
    struct buffer header = {0};
    uint64_t end = 0;

    add_format(&json, "{\"__metadata__\":{\"format\":\"pt\"}");
    for (size_t i = 0; i < form.fillers; i++)
        add_format(&json, ",\"filler%zu\":{}", i);
    for (size_t i = 0; i < count; i++) {
        const struct content *content = &members[i].content;
        const struct dtype dtype = content->dtype;
        const uint64_t start = end + members[i].gap;

        end = start + content->count * width_of(dtype);
        add_format(&json, ",\"%s\":{\"dtype\":\"%s%.0zu\",\"shape\":[", members[i].name,
                   dtype.bfloat16 ? "BF" : kinds[dtype.type],
                   dtype.type == BDP_BOOL ? 0 : 8 * width_of(dtype));
        add_numbers(&json, content->shape.axes, content->shape.rank);
        add_format(&json, "],\"data_offsets\":[");
        add_numbers(&json, (const uint64_t[]){start, end}, 2);
        add_format(&json, "]}");
    }
    add_run(&json, '}', 1);
    add_run(&json, ' ', form.padding);
    add_integer(&header, json.size, 8, false);
    add_bytes(&header, bytes_of(json));
    free(json.data);
    return header;
}

struct buffer safetensors_file(const struct member *members, size_t count, struct form form)
{
    struct buffer file = safetensors_header(members, count, form);

    for (size_t i = 0; i < count; i++) {
        struct content little = members[i].content;

        little.dtype.big_endian = false;
        add_elements(&file, &little, false);
    }
    return file;
}
