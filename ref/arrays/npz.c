#include "npz.h"

#include <stdlib.h>
#include <string.h>

#define CHUNK 65536
#define HEADER_ROOM 65536 /* more than the .npy header of any array that is read */

size_t npz_count(zip_t *archive)
{
    return (size_t)zip_get_num_entries(archive, 0);
}

struct message npz_name(zip_t *archive, size_t i)
{
    const char *path = zip_get_name(archive, i, 0);
    const char *extension = path != NULL ? strrchr(path, '.') : NULL;
    struct message name = {0};

    if (extension != NULL && strcmp(extension, ".npy") == 0)
        say(&name, "%.*s", (int)(extension - path), path);
    return name;
}

void npz_list(zip_t *archive, struct message *message)
{
    size_t listed = 0;

    say_more(message, "; it holds");
    for (size_t i = 0; i < npz_count(archive); i++) {
        const struct message name = npz_name(archive, i);

        if (name.text[0] == '\0')
            continue;
        if (strlen(message->text) > sizeof message->text * 3 / 4) {
            say_more(message, " and more");
            break;
        }
        say_more(message, "%s %s", listed++ > 0 ? "," : ":", name.text);
    }
    if (listed == 0)
        say_more(message, " no arrays");
}

/* Other programs' files are zip archives too. */
static const char *other_format(zip_t *archive)
{
    if (zip_name_locate(archive, "data.pkl", ZIP_FL_NODIR) >= 0)
        return "this is a PyTorch file; " SAVE_INSTEAD;
    if (zip_name_locate(archive, "xl/workbook.xml", 0) >= 0 ||
        zip_name_locate(archive, "content.xml", 0) >= 0)
        return "this is a spreadsheet; export it as CSV";
    return NULL;
}

zip_t *npz_open(struct bytes file, struct message *message)
{
    zip_error_t error;

    zip_error_init(&error);

    zip_source_t *source = zip_source_buffer_create(file.data, file.size, 0, &error);
    zip_t *archive = source != NULL ? zip_open_from_source(source, ZIP_RDONLY, &error) : NULL;

    if (archive == NULL) {
        say(message, "the archive is cut short or damaged (%s)", zip_error_strerror(&error));
        zip_source_free(source);
    } else if (other_format(archive) != NULL) {
        say(message, "%s", other_format(archive));
        zip_discard(archive);
        archive = NULL;
    }
    zip_error_fini(&error);
    return archive;
}

/* Memory grows with what really comes out, whatever size the archive claims.
 * Reading on to the end makes libzip compare the member's CRC. */
static bool unpack(zip_file_t *member, const struct reading *reading, struct buffer *contents,
                   struct message *message)
{
    while (bdp_reserve(contents, CHUNK)) {
        const zip_int64_t size = zip_fread(member, contents->data + contents->size, CHUNK);

        if (size == 0)
            return true;
        if (size < 0)
            return REFUSE(message, "it is damaged (%s)", zip_file_strerror(member));
        contents->size += (size_t)size;
        if (contents->size > HEADER_ROOM &&
            (contents->size - HEADER_ROOM) / sizeof(double) > reading->max_elements)
            return REFUSE(message,
                          "it holds more values than the cap; raise it with --max-symbols");
    }
    return REFUSE(message, "out of memory");
}

bool npz_read(zip_t *archive, size_t i, const struct reading *reading, struct array *array,
              struct message *message)
{
    zip_file_t *member = zip_fopen_index(archive, i, 0);
    struct buffer contents = {0};
    struct message cause;
    bool done = false;

    if (member == NULL) {
        say(&cause, "it cannot be opened (%s)", zip_strerror(archive));
    } else {
        done = unpack(member, reading, &contents, &cause) &&
               read_npy((struct bytes){contents.data, contents.size}, reading, array, &cause);
        zip_fclose(member);
    }
    free(contents.data);
    return done || REFUSE(message, "array '%s': %s", npz_name(archive, i).text, cause.text);
}

/* The array that is named, with or without ".npy", or else the only one. */
static bool choose(zip_t *archive, const char *wanted, size_t *chosen, struct message *message)
{
    size_t matches = 0;

    for (size_t i = 0; i < npz_count(archive); i++) {
        const struct message name = npz_name(archive, i);

        if (name.text[0] != '\0' && (wanted == NULL || strcmp(name.text, wanted) == 0 ||
                                     strcmp(zip_get_name(archive, i, 0), wanted) == 0)) {
            *chosen = i;
            matches++;
        }
    }
    if (matches == 1)
        return true;
    if (wanted != NULL && matches == 0)
        say(message, "the archive has no array '%s'", wanted);
    else
        say(message, "name one array of the archive, as FILE:NAME");
    npz_list(archive, message);
    return false;
}

bool read_npz(struct bytes file, const struct reading *reading, struct array *array,
              struct message *message)
{
    size_t i = 0;

    *message = (struct message){0};
    *array = (struct array){0};

    zip_t *archive = npz_open(file, message);

    if (archive == NULL)
        return false;

    const bool done = choose(archive, reading->member, &i, message) &&
                      npz_read(archive, i, reading, array, message);

    zip_discard(archive);
    return done;
}
