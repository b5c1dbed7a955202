/* Tables as JSON, and as CompressAI and DCVC hold them. */
#include <inttypes.h>
#include <jansson.h>
#include <stdlib.h>
#include <string.h>

#include "archive.h"
#include "read.h"
#include "support/input.h"

#define HEAD_SIZE 16
#define ENTRIES_A_TABLE 32 /* on average, at the limit on tables */
#define BYTES_A_TABLE 8    /* of a file that pays for its tables */

#define FLOAT_REMEDY                                                                               \
    "a cdf counts from 0 to 65536, so multiply one of floats by 65536, round it, and keep a "      \
    "step of 1 or more for each value that occurs"
#define WRAP_REMEDY "take each entry modulo 65536 as int32, and make the last 65536"

/* What to do about a cdf that ends elsewhere than at 65536. */
static void advise_on_end(int32_t end, struct message *message)
{
    if (end == 0)
        say_more(message, "; the row ends in 0, so 65536 wrapped in 16 bits or its length takes "
                          "in padding; save it as int32, with 65536 as its last entry");
    else if (end == CDF_TOTAL - 1)
        say_more(message, "; it ends at 65535, so add an entry of 65536 for the escape");
    else if (end > 0 && CDF_TOTAL % end == 0)
        say_more(message, "; it ends at %" PRId32 ", so multiply each entry by %" PRId32, end,
                 CDF_TOTAL / end);
    else if (end > 0)
        say_more(message, "; it ends at %" PRId32 ", so scale each entry by 65536/%" PRId32, end,
                 end);
}

/* A negative entry is named here, as the library would see a huge one. */
static bool add_table(bdp_tables *tables, int32_t offset, const int32_t *cdf, size_t length,
                      struct message *message)
{
    bdp_error error;

    for (size_t s = 0; s < length; s++) {
        if (cdf[s] < 0)
            return REFUSE(message,
                          "a cdf entry is negative [TAB-2] at table %zu, position %zu; if it "
                          "wrapped in int16, " WRAP_REMEDY,
                          tables->count, s);
    }
    if (bdp_tables_add(tables, offset, (const uint32_t *)cdf, length, &error) == BDP_OK)
        return true;
    bdp_error_format(&error, message->text, sizeof message->text);
    if (length > 2 && error.position == (int64_t)length - 1 &&
        (error.status == BDP_ERR_TABLE_END || cdf[length - 1] == 0))
        advise_on_end(cdf[length - 1], message);
    else if (error.status == BDP_ERR_TABLE_START)
        say_more(message, "; put a 0 before a running sum");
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
                          "a cdf entry is not an integer in 0..65536 at table %zu, position %zu%s",
                          tables->count, s,
                          json_is_real(json_array_get(entries, s)) ? "; " FLOAT_REMEDY : "");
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
        return REFUSE(message,
                      "tables must be JSON, .safetensors or .npz: numpy.savez(\"tables.npz\", "
                      "quantized_cdf=..., cdf_length=..., offset=...)");

    json_t *root = json_loads(text, JSON_REJECT_DUPLICATES, &error);
    const bool done = root != NULL ? add_json_tables(tables, root, message)
                                   : REFUSE(message, "line %d, column %d: not JSON: %s", error.line,
                                            error.column, error.text);

    json_decref(root);
    free(text);
    return done;
}

/* ---- Archives: padded cdf rows, their lengths and their offsets --------- */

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
static bool find_part(const struct archive *archive, const char *module, enum part part,
                      size_t *found, struct message *message)
{
    size_t matches = 0;

    say(message, "choose one set of tables, as FILE:MODULE, of");
    for (size_t i = 0; i < archive->count; i++) {
        struct message name = member_name(archive, i);

        if (cut_to_module(name.text, part) && (module == NULL || strcmp(name.text, module) == 0)) {
            say_more(message, "%s '%s'", matches++ > 0 ? "," : ":", name.text);
            *found = i;
        }
    }
    if (matches == 0) {
        say(message, "the archive has no array '%s'", ENDINGS[part][0]);
        if (module != NULL && module[0] != '\0')
            say_more(message, " of module '%s'", module);
        list_members(archive, message);
    }
    return matches == 1;
}

/* Compression lets a small file claim far more tables than any model has. */
static bool is_within_limit(const struct stored *part, enum part which, uint64_t file_size,
                            struct message *message)
{
    const struct shape *shape = &part->shape;
    const uint64_t width = which == CDFS && shape->rank > 0 ? shape->axes[shape->rank - 1] : 1;
    const uint64_t rows = part->count > 0 ? part->count / width : 0;
    const uint64_t paid_for = file_size / BYTES_A_TABLE;
    const uint64_t usual = paid_for > DEFAULT_MAX_TABLES ? paid_for : DEFAULT_MAX_TABLES;
    const uint64_t most = part->reading.max_tables > 0 ? part->reading.max_tables : usual;
    const uint64_t by_entries = (part->count + ENTRIES_A_TABLE - 1) / ENTRIES_A_TABLE;

    if (rows <= most && by_entries <= (most > usual ? most : usual))
        return true;
    say(message,
        "it holds %" PRIu64 " table%s in %" PRIu64 " entries, and the limit is %" PRIu64
        " tables, or %d times as many entries; raise it with --max-tables %" PRIu64,
        rows, plural(rows), part->count, most, ENTRIES_A_TABLE,
        rows > by_entries ? rows : by_entries);
    return name_fault(part, message);
}

/* Leaves the part's elements as int32. */
static bool read_part(struct archive *archive, size_t i, enum part which, struct reading reading,
                      struct array *array, struct message *message)
{
    struct stored part;

    reading.if_fraction = which == CDFS ? FLOAT_REMEDY : NULL;
    reading.raw_flag = NULL;
    start_stored(&part, archive->file, &reading);

    bool done = open_member(archive, i, &part, message) &&
                is_within_limit(&part, which, archive->file->size, message);

    *array = (struct array){.type = BDP_INT32, .shape = part.shape};
    done = done && allocate_array(array, &reading, message);
    if (done) {
        const struct message prefix = part.prefix;

        part.prefix = (struct message){0}; /* so that faults of values are named too, and once */
        done = read_integers(&part, 0, array->count, BDP_INT32, array->data, message);
        part.prefix = prefix;
        done = done || name_fault(&part, message);
    }
    close_array(&part);
    return done;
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

static bool read_archive_tables(struct feed *file, const struct reading *reading,
                                bdp_tables *tables, struct message *message)
{
    struct archive *archive = open_archive(archive_format_of(file->head), file, message);
    struct array parts[PARTS] = {0};
    size_t i = 0;

    if (archive == NULL)
        return false;

    bool done = find_part(archive, reading->member, CDFS, &i, message);
    struct message module = done ? member_name(archive, i) : (struct message){0};

    cut_to_module(module.text, CDFS);
    for (enum part part = CDFS; part < PARTS && done; part++) {
        done = find_part(archive, module.text, part, &i, message) &&
               read_part(archive, i, part, *reading, &parts[part], message);
    }
    done = done && add_rows(tables, parts, message);
    for (enum part part = CDFS; part < PARTS; part++)
        free(parts[part].data);
    close_archive(archive);
    return done;
}

bool load_table_file(struct feed *file, const struct reading *reading, bdp_tables **tables,
                     struct message *message)
{
    bool done = false;

    if (bdp_tables_new(tables) != BDP_OK)
        return REFUSE(message, "out of memory");
    if (!extend_head(file, HEAD_SIZE, message))
        done = false;
    else if (archive_format_of(file->head) != NULL)
        done = read_archive_tables(file, reading, *tables, message);
    else if (reading->member != NULL)
        say(message, "only an .npz or .safetensors file has modules to name");
    else
        done =
            extend_head(file, SIZE_MAX, message) && read_json_tables(file->head, *tables, message);

    if (done) {
        *message = (struct message){0};
    } else {
        bdp_tables_free(*tables);
        *tables = NULL;
    }
    return done;
}

bool read_tables(struct bytes file, const struct reading *reading, bdp_tables **tables,
                 struct message *message)
{
    struct feed feed = feed_of(file);

    return load_table_file(&feed, reading, tables, message);
}
