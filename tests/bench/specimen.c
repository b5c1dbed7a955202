#include "specimen.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "arrays/read.h"
#include "support/input.h"
#include "support/messages.h"

#define ENLARGEMENT 4

static struct array load_array(const char *path)
{
    const struct reading reading = {.max_elements = DEFAULT_OUTPUT_CAP};
    struct buffer file = {0};
    struct message message = {0};
    struct array array;

    if (!read_whole_file(path, &file))
        fail("cannot read %s: %s", path, strerror(errno));
    if (!read_npy((struct bytes){file.data, file.size}, &reading, &array, &message))
        fail("%s: %s", path, message.text);
    free(file.data);
    return array;
}

static int32_t *load_integers(const char *path, struct shape *shape)
{
    const struct array array = load_array(path);
    struct message message = {0};
    int32_t *integers = array_integers(&array, &message);

    if (integers == NULL)
        fail("%s: %s", path, message.text);
    *shape = array.shape;
    free(array.data);
    return integers;
}

static float *load_scales(const char *path, size_t count)
{
    if (access(path, F_OK) != 0)
        return NULL;

    const struct array array = load_array(path);

    if (array.count != count)
        fail("%s: it needs a scale for each of the %zu symbols", path, count);

    float *scales = allocate(count, sizeof *scales);

    for (size_t i = 0; i < count; i++)
        scales[i] = (float)array_value(&array, i);
    free(array.data);
    return scales;
}

static uint8_t *narrow_indexes(const char *path, const int32_t *indexes, size_t count)
{
    uint8_t *narrow = allocate(count, 1);

    for (size_t i = 0; i < count; i++) {
        if (indexes[i] < 0 || indexes[i] >= GAUSSIAN_TABLES)
            fail("%s: element %zu names none of the %d built-in tables", path, i, GAUSSIAN_TABLES);
        narrow[i] = (uint8_t)indexes[i];
    }
    return narrow;
}

/* Repeating channels, not the whole array, keeps blocks as uneven as they were. */
static void *enlarge(const uint8_t *array, size_t channels, size_t channel_bytes)
{
    uint8_t *large = allocate(ENLARGEMENT * (uint64_t)channels, channel_bytes);

    for (size_t copy = 0; copy < ENLARGEMENT * channels; copy++)
        memcpy(large + copy * channel_bytes, array + copy / ENLARGEMENT * channel_bytes,
               channel_bytes);
    return large;
}

struct specimen load_specimen(const char *path)
{
    const size_t stem = strlen(path) - strlen(SYMBOLS_SUFFIX);
    const char *base = strrchr(path, '/') != NULL ? strrchr(path, '/') + 1 : path;
    const size_t name_length = stem - (size_t)(base - path);
    char *side = allocate(strlen(path), 1);
    struct specimen specimen = {.name = memcpy(allocate(name_length, 1), base, name_length)};
    struct shape shape;
    struct shape side_shape;

    snprintf(side, strlen(path) + 1, "%.*s.indexes.npy", (int)stem, path);
    specimen.symbols[FORM_WIDE] = load_integers(path, &shape);
    specimen.indexes[FORM_WIDE] = load_integers(side, &side_shape);
    specimen.count = (size_t)shape_count(&shape);
    if (specimen.count == 0 || shape_count(&side_shape) != specimen.count)
        fail("%s: it needs at least one symbol, and an index for each in %s", path, side);

    specimen.symbols[FORM_NARROW] = narrow_symbols(specimen.symbols[FORM_WIDE], specimen.count);
    specimen.indexes[FORM_NARROW] =
        narrow_indexes(side, specimen.indexes[FORM_WIDE], specimen.count);
    if (specimen.symbols[FORM_NARROW] == NULL)
        fail("%s: its symbols do not fit int16", path);

    const size_t channels = shape.rank > 1 ? (size_t)shape.axes[0] : 1;
    const size_t each = specimen.count / channels;

    specimen.symbols[FORM_LARGE] =
        enlarge(specimen.symbols[FORM_NARROW], channels, each * sizeof(int16_t));
    specimen.indexes[FORM_LARGE] = enlarge(specimen.indexes[FORM_NARROW], channels, each);
    snprintf(side, strlen(path) + 1, "%.*s.scales.npy", (int)stem, path);
    specimen.scales = load_scales(side, specimen.count);
    free(side);
    return specimen;
}

void free_specimen(struct specimen *specimen)
{
    for (size_t form = 0; form < FORMS; form++) {
        free(specimen->symbols[form]);
        free(specimen->indexes[form]);
    }
    free(specimen->scales);
    free(specimen->name);
}

struct workload workload_of(const struct specimen *specimen, enum form form,
                            const bdp_tables *tables)
{
    return (struct workload){
        .options = bdp_options_or_defaults(NULL),
        .frame = {.tables = tables,
                  .indexes = specimen->indexes[form],
                  .index_type = form == FORM_WIDE ? BDP_INT32 : BDP_UINT8,
                  .symbol_type = form == FORM_WIDE ? BDP_INT32 : BDP_INT16,
                  .count = specimen->count * (form == FORM_LARGE ? ENLARGEMENT : 1)},
        .symbols = specimen->symbols[form],
    };
}
