/* Tables as JSON, and as CompressAI and DCVC hold them. */
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "npz.h"
#include "support/input.h"

/* A negative entry is named here, as the library would see a huge one. */
static bool add_table(bdp_tables *tables, int32_t offset, const int32_t *cdf, size_t length,
                      struct message *message)
{
    bdp_error error;

    for (size_t s = 0; s < length; s++) {
        if (cdf[s] < 0)
            return REFUSE(message, "a cdf entry is negative [TAB-2] at table %zu, position %zu",
                          tables->count, s);
    }
    if (bdp_tables_add(tables, offset, (const uint32_t *)cdf, length, &error) == BDP_OK)
        return true;
    bdp_error_format(&error, message->text, sizeof message->text);
    if (length > 2 && error.position == (int64_t)length - 1 && cdf[length - 1] == 0)
        say_more(message, "; the row ends in 0, so 65536 wrapped in 16 bits or its length takes "
                          "in padding");
    return false;
}

/* ---- JSON: [{"offset": -1, "cdf": [0, ..., 65536]}, ...] ---------------- */

static bool get_int32(const json_t *value, int32_t *x)
{
    if (!json_is_number(value) || int32_fault(json_number_value(value)) != NULL)
        return false;
    *x = (int32_t)json_number_value(value);
    return true;
}

static bool add_json_table(bdp_tables *tables, const json_t *table, struct message *message)
{
    const json_t *entries = json_object_get(table, "cdf");
    const size_t length = json_array_size(entries);
    int32_t offset = 0;

    if (!json_is_array(entries) || !get_int32(json_object_get(table, "offset"), &offset))
        return REFUSE(message, "table %zu is not {\"offset\": an int32, \"cdf\": [integers]}",
                      tables->count);

    int32_t *cdf = calloc(length + 1, sizeof *cdf);
    bool done = cdf != NULL || REFUSE(message, "out of memory");

    for (size_t s = 0; done && s < length; s++) {
        if (!get_int32(json_array_get(entries, s), &cdf[s]))
            done = REFUSE(message,
                          "a cdf entry is not an integer in 0..65536 at table %zu, position %zu",
                          tables->count, s);
    }
    done = done && add_table(tables, offset, cdf, length, message);
    free(cdf);
    return done;
}

/* A list of tables or a single one, bare or under the key "tables". */
static bool add_json_tables(bdp_tables *tables, const json_t *root, struct message *message)
{
    const json_t *inner = json_object_get(root, "tables");
    const json_t *list = inner != NULL ? inner : root;

    if (!json_is_array(list))
        return add_json_table(tables, list, message);
    for (size_t t = 0; t < json_array_size(list); t++) {
        if (!add_json_table(tables, json_array_get(list, t), message))
            return false;
    }
    return true;
}

static bool read_json_tables(struct bytes file, bdp_tables *tables, struct message *message)
{
    char *text = decode_text(file.data, file.size);
    json_error_t error;

    if (text == NULL)
        return REFUSE(message, "tables must be JSON, or an .npz file: numpy.savez(\"tables.npz\", "
                               "quantized_cdf=..., cdf_length=..., offset=...)");

    json_t *root = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    const bool done = root != NULL ? add_json_tables(tables, root, message)
                                   : REFUSE(message, "line %d, column %d: not JSON: %s", error.line,
                                            error.column, error.text);

    json_decref(root);
    free(text);
    return done;
}

/* ---- .npz: padded cdf rows, their lengths and their offsets ------------- */

enum part { CDFS, LENGTHS, OFFSETS, PARTS };

/* How each part's name may end: CompressAI's first, and each before its own endings. */
static const char *const ENDINGS[PARTS][7] = {
    {"quantized_cdf", "quantized_cdfs", "cdf", "cdfs"},
    {"cdf_length", "cdf_lengths", "cdf_sizes", "cdfs_sizes", "length", "lengths"},
    {"offset", "offsets"},
};

/* Cuts "model.latent._offset" to "model.latent"; false if it names another part. */
static bool cut_to_module(char *name, enum part part)
{
    const size_t length = strlen(name);

    for (const char *const *ending = ENDINGS[part]; *ending != NULL; ending++) {
        size_t start = length - strlen(*ending);

        if (strlen(*ending) > length || strcmp(name + start, *ending) != 0 ||
            (start > 0 && strchr("._/", name[start - 1]) == NULL))
            continue;
        while (start > 0 && strchr("._/", name[start - 1]) != NULL)
            start--;
        name[start] = '\0';
        return true;
    }
    return false;
}

/* The member that holds `part` of the module, or of the only one for NULL. */
static bool find_part(zip_t *archive, const char *module, enum part part, size_t *found,
                      struct message *message)
{
    size_t matches = 0;

    say(message, "choose one set of tables, as FILE:MODULE, of");
    for (size_t i = 0; i < npz_count(archive); i++) {
        struct message name = npz_name(archive, i);

        if (cut_to_module(name.text, part) && (module == NULL || strcmp(name.text, module) == 0)) {
            say_more(message, "%s '%s'", matches++ > 0 ? "," : ":", name.text);
            *found = i;
        }
    }
    if (matches == 0) {
        say(message, "the archive has no array '%s'", ENDINGS[part][0]);
        if (module != NULL && module[0] != '\0')
            say_more(message, " of module '%s'", module);
        npz_list(archive, message);
    }
    return matches == 1;
}

/* Leaves the part's elements as int32. */
static bool read_part(zip_t *archive, size_t i, const struct reading *reading, struct array *array,
                      struct message *message)
{
    struct message cause;

    if (!npz_read(archive, i, reading, array, message))
        return false;

    int32_t *integers = array_integers(array, &cause);

    free(array->data);
    array->data = integers;
    array->type = BDP_INT32;
    return integers != NULL ||
           REFUSE(message, "array '%s': %s", npz_name(archive, i).text, cause.text);
}

static bool add_rows(bdp_tables *tables, const struct array parts[PARTS], struct message *message)
{
    const struct shape *shape = &parts[CDFS].shape;
    const int32_t *cdfs = parts[CDFS].data;
    const int32_t *lengths = parts[LENGTHS].data;
    const int32_t *offsets = parts[OFFSETS].data;

    if (parts[CDFS].count == 0)
        return REFUSE(message, "the tables are empty; call the model's update() before saving");

    const size_t width = shape->rank > 0 ? (size_t)shape->axes[shape->rank - 1] : 1;
    const size_t rows = parts[CDFS].count / width;

    if (parts[LENGTHS].count != rows || parts[OFFSETS].count != rows)
        return REFUSE(message, "there are %zu cdf rows, but %zu lengths and %zu offsets", rows,
                      parts[LENGTHS].count, parts[OFFSETS].count);
    for (size_t t = 0; t < rows; t++) {
        if (lengths[t] < 0 || (size_t)lengths[t] > width)
            return REFUSE(message, "table %zu has the length %ld, but a row holds %zu entries", t,
                          (long)lengths[t], width);
        if (!add_table(tables, offsets[t], cdfs + t * width, (size_t)lengths[t], message))
            return false;
    }
    return true;
}

static bool read_npz_tables(struct bytes file, const struct reading *reading, bdp_tables *tables,
                            struct message *message)
{
    zip_t *archive = npz_open(file, message);
    struct array parts[PARTS] = {0};
    size_t i = 0;

    if (archive == NULL)
        return false;

    bool done = find_part(archive, reading->member, CDFS, &i, message);
    struct message module = npz_name(archive, i);

    cut_to_module(module.text, CDFS);
    for (enum part part = CDFS; part < PARTS && done; part++) {
        done = find_part(archive, module.text, part, &i, message) &&
               read_part(archive, i, reading, &parts[part], message);
    }
    done = done && add_rows(tables, parts, message);
    for (enum part part = CDFS; part < PARTS; part++)
        free(parts[part].data);
    zip_discard(archive);
    return done;
}

bool read_tables(struct bytes file, const struct reading *reading, bdp_tables **tables,
                 struct message *message)
{
    bool done = false;

    if (bdp_tables_new(tables) != BDP_OK)
        return REFUSE(message, "out of memory");
    if (is_zip(file))
        done = read_npz_tables(file, reading, *tables, message);
    else if (reading->member != NULL)
        say(message, "only an .npz file has modules to name");
    else
        done = read_json_tables(file, *tables, message);

    if (done) {
        *message = (struct message){0};
    } else {
        bdp_tables_free(*tables);
        *tables = NULL;
    }
    return done;
}
