/* Fortran order, in which the first axis varies fastest.
 *
 * A small array is transposed in memory. In a large one each slice along the first
 * axis is strewn over the whole file. So the file is read once, a tile at a time,
 * and each tile is spooled with its share of every slice drawn together. A slice is
 * then gathered from the tiles, and transposed in memory. */
#include <stdlib.h>
#include <string.h>

#include "stored.h"

#define SMALL_BYTES (32 << 20)
#define TILE_BYTES (8 << 20)
#define LEAST_RUN 16 /* elements of one slice in a tile */

struct transposer {
    struct shape shape; /* of a slice */
    size_t size;        /* of an element */
    uint64_t slices, slice_count, run;
    struct feed tiles;
    uint8_t *as_stored, *slice;
    uint64_t loaded; /* the slice that is there, or `slices` */
};

/* `place` counts through the rows in row-major order, and `from` follows it in the file. */
static void transpose(uint8_t *to, const uint8_t *from, const struct shape *shape, size_t size)
{
    const size_t last = shape->rank - 1;
    uint64_t strides[MAX_RANK] = {size};
    uint64_t place[MAX_RANK] = {0};

    for (size_t axis = 1; axis <= last; axis++)
        strides[axis] = strides[axis - 1] * shape->axes[axis - 1];
    for (uint64_t rows = shape_count(shape) / shape->axes[last], at = 0; rows > 0; rows--) {
        to = copy_strided(to, from + at, (size_t)shape->axes[last], (size_t)strides[last], size);
        for (size_t axis = last; axis-- > 0;) {
            at += strides[axis];
            if (++place[axis] < shape->axes[axis])
                break;
            at -= strides[axis] * place[axis];
            place[axis] = 0;
        }
    }
}

bool start_transposing(struct stored *array, struct message *message)
{
    struct transposer t = {.size = stored_size(array->dtype), .slices = 1};

    for (size_t axis = 0; axis < array->shape.rank; axis++) {
        if (array->shape.axes[axis] != 1)
            t.shape.axes[t.shape.rank++] = array->shape.axes[axis];
    }
    if (t.shape.rank < 2 || array->count == 0)
        return true; /* both orders are the same */

    t.run = TILE_BYTES / t.size / t.shape.axes[0];
    if (array->count * t.size > SMALL_BYTES && t.run >= LEAST_RUN) {
        t.slices = t.shape.axes[0];
        memmove(t.shape.axes, t.shape.axes + 1, --t.shape.rank * sizeof *t.shape.axes);
    }
    t.slice_count = array->count / t.slices;
    t.loaded = t.slices;
    t.tiles = feed_of((struct bytes){0});
    array->fortran = malloc(sizeof t);
    if (array->fortran == NULL)
        return REFUSE(message, "out of memory");
    *array->fortran = t;
    return true;
}

/* The elements that each slice has in the tile which starts at its element `first`. */
static size_t run_at(const struct transposer *t, uint64_t first)
{
    return (size_t)(t->slice_count - first < t->run ? t->slice_count - first : t->run);
}

static bool spool_tiles(struct stored *array, struct message *message)
{
    struct transposer *t = array->fortran;
    uint8_t *tile = malloc(2 * (size_t)TILE_BYTES);
    bool done = tile != NULL || REFUSE(message, "out of memory");

    for (uint64_t first = 0; done && first < t->slice_count; first += t->run) {
        const struct shape shape = {2, {t->slices, run_at(t, first)}};
        const size_t bytes = (size_t)shape_count(&shape) * t->size;

        done = read_stored_bytes(array, t->tiles.size, tile, bytes, message);
        if (done)
            transpose(tile + TILE_BYTES, tile, &shape, t->size);
        done = done && spool(&t->tiles, tile + TILE_BYTES, bytes, message);
    }
    free(tile);
    return done;
}

static bool gather(struct transposer *t, uint64_t slice, struct message *message)
{
    for (uint64_t first = 0; first < t->slice_count; first += t->run) {
        size_t bytes = run_at(t, first) * t->size;

        if (!read_feed(&t->tiles, first * t->slices * t->size + slice * bytes,
                       t->as_stored + first * t->size, &bytes, message))
            return false;
    }
    return true;
}

static bool load_slice(struct stored *array, uint64_t slice, struct message *message)
{
    struct transposer *t = array->fortran;
    const uint64_t bytes = t->slice_count * t->size;

    if (t->slice == NULL) {
        if (!is_within_cap(t->slice_count, &array->reading, message) ||
            (t->slices > 1 && !spool_tiles(array, message)))
            return false;
        if (bytes >= SIZE_MAX || (t->as_stored = malloc((size_t)bytes + 1)) == NULL ||
            (t->slice = malloc((size_t)bytes + 1)) == NULL)
            return REFUSE(message, "out of memory");
    }
    if (t->slices > 1 ? !gather(t, slice, message)
                      : !read_stored_bytes(array, 0, t->as_stored, (size_t)bytes, message))
        return false;
    transpose(t->slice, t->as_stored, &t->shape, t->size);
    t->loaded = slice;
    if (t->slices == 1) {
        free(t->as_stored);
        t->as_stored = NULL;
    }
    return true;
}

bool read_transposed(struct stored *array, uint64_t first, size_t count, void *to,
                     struct message *message)
{
    struct transposer *t = array->fortran;

    for (size_t done = 0, part = 0; done < count; done += part) {
        const uint64_t slice = (first + done) / t->slice_count;
        const uint64_t within = (first + done) % t->slice_count;

        if (slice != t->loaded && !load_slice(array, slice, message))
            return false;
        part = t->slice_count - within < count - done ? (size_t)(t->slice_count - within)
                                                      : count - done;
        memcpy((uint8_t *)to + done * t->size, t->slice + within * t->size, part * t->size);
    }
    return true;
}

void stop_transposing(struct stored *array)
{
    struct transposer *t = array->fortran;

    if (t == NULL)
        return;
    close_feed(&t->tiles);
    free(t->as_stored);
    free(t->slice);
    free(t);
    array->fortran = NULL;
}
