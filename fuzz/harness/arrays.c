/* Writes .npy and .npz files with none of the tool's own code for them. */
#include "arrays.h"

#include <stdlib.h>
#include <string.h>

static void put_integer(struct buffer *out, uint64_t n, size_t size, bool big_endian)
{
    for (size_t j = 0; j < size; j++)
        bdp_put_byte(out, (uint8_t)(n >> 8 * (big_endian ? size - 1 - j : j)));
}

static struct bytes string_bytes(const char *text)
{
    return (struct bytes){(const uint8_t *)text, strlen(text)};
}

static struct message take_string(struct bytes *in)
{
    const struct bytes bytes = take_bytes(in);
    struct message string = {0};

    if (bytes.size > 0)
        say(&string, "%.*s", (int)bytes.size, (const char *)bytes.data);
    return string;
}

/* ---- .npy -------------------------------------------------------------- */

static struct shape take_shape(struct bytes *in)
{
    struct shape shape = {.rank = (size_t)take_below(in, 6)};
    uint64_t room = MOST_ELEMENTS;

    for (size_t axis = 0; axis < shape.rank; axis++) {
        shape.axes[axis] = take_below(in, room + 1);
        room /= shape.axes[axis] > 0 ? shape.axes[axis] : 1;
    }
    return shape;
}

/* The row-major place of the element that column-major order puts at i. */
static uint64_t transposed(const struct shape *shape, uint64_t i)
{
    uint64_t place = 0;

    for (size_t axis = 0; axis < shape->rank; i /= shape->axes[axis++])
        place = place * shape->axes[axis] + i % shape->axes[axis];
    return place;
}

void take_npy(struct bytes *in, struct made_npy *made)
{
    const uint64_t version = 1 + take_below(in, 3);
    const bool big_endian = take_flag(in);
    const bool fortran = take_flag(in);
    struct message header;

    made->file = (struct buffer){0};
    made->type = (bdp_type)take_below(in, BDP_FLOAT64 + 1);
    made->shape = take_shape(in);
    say(&header, "{'descr': '%c%s', 'fortran_order': %s, 'shape': %s, }\n", big_endian ? '>' : '<',
        TYPE_CODES[made->type], fortran ? "True" : "False", shape_text(&made->shape).text);
    bdp_put_bytes(&made->file, string_bytes(NPY_MAGIC));
    put_integer(&made->file, version, 2, false);
    put_integer(&made->file, strlen(header.text), version == 1 ? 2 : 4, false);
    bdp_put_bytes(&made->file, string_bytes(header.text));

    const size_t size = type_size(made->type);
    const uint64_t count = shape_count(&made->shape);

    for (uint64_t i = 0; i < count; i++) {
        const uint64_t bits = (in->size > 0 ? take_number(in) : i) & UINT64_MAX >> (64 - 8 * size);

        made->bits[fortran ? transposed(&made->shape, i) : i] = bits;
        put_integer(&made->file, bits, size, big_endian);
    }
}

/* ---- .npz -------------------------------------------------------------- */

/* The fields that a member's local header and its directory entry share: version
 * 2.0; no flags, compression or date; the CRC and sizes; no extra field. */
static void put_member_fields(struct buffer *out, struct bytes name, struct bytes contents)
{
    struct crc crc;

    bdp_start_crc(&crc);
    bdp_add_crc(&crc, contents);
    put_integer(out, 20, 2, false);
    put_integer(out, 0, 8, false);
    put_integer(out, crc.value, 4, false);
    put_integer(out, contents.size, 4, false);
    put_integer(out, contents.size, 4, false);
    put_integer(out, name.size, 4, false);
}

static void take_member(struct bytes *in, struct buffer *archive, struct buffer *directory)
{
    const struct message name = take_string(in);
    const struct bytes path = string_bytes(name.text);
    struct bytes recipe = take_bytes(in);
    struct made_npy made;

    take_npy(&recipe, &made);
    take_edits(&recipe, &made.file);

    bdp_put_bytes(directory, (struct bytes){(const uint8_t *)"PK\1\2\24", 6});
    put_member_fields(directory, path, bytes_of(made.file));
    put_integer(directory, 0, 2, false); /* no comment */
    put_integer(directory, 0, 8, false); /* the first disk, and no attributes */
    put_integer(directory, archive->size, 4, false);
    bdp_put_bytes(directory, path);

    bdp_put_bytes(archive, string_bytes("PK\3\4"));
    put_member_fields(archive, path, bytes_of(made.file));
    bdp_put_bytes(archive, path);
    bdp_put_bytes(archive, bytes_of(made.file));
    free(made.file.data);
}

struct buffer take_npz(struct bytes *in)
{
    const uint64_t members = take_below(in, 7);
    struct buffer archive = {0};
    struct buffer directory = {0};

    for (uint64_t i = 0; i < members; i++)
        take_member(in, &archive, &directory);

    const size_t directory_start = archive.size;

    bdp_put_bytes(&archive, bytes_of(directory));
    bdp_put_bytes(&archive, string_bytes("PK\5\6"));
    put_integer(&archive, 0, 4, false); /* the first disk */
    put_integer(&archive, members, 2, false);
    put_integer(&archive, members, 2, false);
    put_integer(&archive, directory.size, 4, false);
    put_integer(&archive, directory_start, 4, false);
    put_integer(&archive, 0, 2, false); /* no comment */
    free(directory.data);
    take_edits(in, &archive);
    return archive;
}

/* ---- Reading ----------------------------------------------------------- */

struct reading take_reading(struct bytes *in, struct message *name)
{
    struct reading reading = {
        .raw_flag = "--dtype", .comma = COMMA_UNKNOWN, .max_elements = MOST_ELEMENTS};

    if (take_flag(in)) {
        *name = take_string(in);
        reading.member = name->text;
    }
    return reading;
}

void settle_array(bool accepted, struct array *array, const struct message *message)
{
    if (!accepted) {
        REQUIRE(message->text[0] != '\0' && array->data == NULL);
        return;
    }
    REQUIRE(array->count == shape_count(&array->shape) && array->count <= MOST_ELEMENTS);

    struct message cause = {0};
    int32_t *integers = array_integers(array, &cause);

    REQUIRE(integers != NULL || cause.text[0] != '\0');
    for (size_t i = 0; i < array->count && integers != NULL; i++)
        REQUIRE(integers[i] == array_value(array, i));
    free(integers);
    free(array->data);
}
