/* Reading and writing files of vectors. */
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "program.h"
#include "support/input.h"
#include "support/names.h"

#define FORMAT 1

char *path_in(const char *folder, const char *name, const char *suffix)
{
    const size_t size = strlen(folder) + strlen(name) + strlen(suffix) + 2;
    char *path = allocate(size, 1);

    snprintf(path, size, "%s/%s%s", folder, name, suffix);
    return path;
}

void make_folder(const char *path)
{
    char *whole = path_in(path, "", "");

    for (char *slash = strchr(whole + 1, '/'); slash != NULL; slash = strchr(slash + 1, '/')) {
        struct stat status;

        *slash = '\0';
        if (mkdir(whole, 0777) != 0 && (stat(whole, &status) != 0 || !S_ISDIR(status.st_mode)))
            fail("cannot make the folder %s: %s", whole, strerror(errno));
        *slash = '/';
    }
    free(whole);
}

struct output open_output(const char *path)
{
    struct output out;

    if (!output_open(&out, path))
        fail("cannot write %s: %s", path, strerror(errno));
    return out;
}

void close_output(struct output *out, const char *path)
{
    if (!output_commit(out))
        fail("cannot write %s: %s", path, strerror(errno));
}

FILE *open_part(const char *path)
{
    FILE *file = fopen(path, "wb");

    if (file == NULL)
        fail("cannot write %s: %s", path, strerror(errno));
    return file;
}

void close_part(FILE *file, const char *path)
{
    if (ferror(file) || fclose(file) != 0)
        fail("cannot write %s: %s", path, strerror(errno));
}

void begin_file(FILE *file, const char *layer)
{
    fprintf(file, "{\"format\":%d,\"layer\":\"%s\",\"vectors\":[", FORMAT, layer);
}

void add_to_file(FILE *file, json_t *vector, bool first)
{
    char *line = json_dumps(vector, JSON_COMPACT);

    if (line == NULL)
        fail("out of memory");
    fprintf(file, "%s\n%s", first ? "" : ",", line);
    free(line);
    json_decref(vector);
}

void end_file(FILE *file)
{
    fputs("\n]}\n", file);
}

void write_layer(const char *path, const char *layer, const json_t *vectors)
{
    struct output out = open_output(path);

    begin_file(out.file, layer);
    for (size_t i = 0; i < json_array_size(vectors); i++)
        add_to_file(out.file, json_incref(json_array_get(vectors, i)), i == 0);
    end_file(out.file);
    close_output(&out, path);
}

/* Ids and clauses go into file names and C strings as they are. */
static bool is_plain(const char *word)
{
    static const char LETTERS[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_./";

    return word != NULL && isalnum((unsigned char)*word) && word[strspn(word, LETTERS)] == '\0' &&
           strstr(word, "..") == NULL;
}

/* What an export relies on; schema.json has the rest. */
static const char *flaw_of(const json_t *vector)
{
    if (!is_plain(text_at(vector, "id")))
        return "needs an id of letters, digits and - _ . /";
    for (size_t i = 0; i < length_at(vector, "clauses"); i++) {
        if (!is_plain(json_string_value(json_array_get(json_object_get(vector, "clauses"), i))))
            return "has a malformed clause";
    }
    if (name_at(vector, "kind", KIND_NAMES) < 0)
        return "has no known kind";
    if (!is_operation(text_at(json_object_get(vector, "request"), "op")))
        return "has no request with a known op";
    return json_is_object(json_object_get(vector, "reply")) ? NULL : "has no reply";
}

static json_t *read_json(const char *path)
{
    struct buffer contents = {0};
    json_error_t error;

    if (!read_whole_file(path, &contents))
        fail("cannot read %s: %s", path, strerror(errno));

    char *text = decode_text(contents.data, contents.size);

    if (text == NULL)
        fail("cannot read %s as text: %s", path, strerror(errno));

    json_t *value = json_loads(text, 0, &error);

    if (value == NULL)
        fail("%s:%d: not JSON: %s", path, error.line, error.text);
    free(text);
    free(contents.data);
    return value;
}

static void load_file(json_t *vectors, const char *path)
{
    json_t *file = read_json(path);
    json_t *list = json_object_get(file, "vectors");

    if (integer_at(file, "format") != FORMAT || !json_is_array(list))
        fail("%s is not a file of vectors in format %d", path, FORMAT);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const char *flaw = flaw_of(json_array_get(list, i));

        if (flaw != NULL)
            fail("%s: vector %zu %s", path, i + 1, flaw);
    }
    json_array_extend(vectors, list);
    json_decref(file);
}

static int is_json(const struct dirent *entry)
{
    const char *dot = strrchr(entry->d_name, '.');

    return entry->d_name[0] != '.' && dot != NULL && strcmp(dot, ".json") == 0 &&
           strcmp(entry->d_name, "schema.json") != 0;
}

void load_vectors(json_t *vectors, const char *path)
{
    struct dirent **entries = NULL;
    const int count = scandir(path, &entries, is_json, alphasort);

    if (count < 0)
        load_file(vectors, path);
    for (int i = 0; i < count; i++) {
        char *inner = path_in(path, entries[i]->d_name, "");

        load_file(vectors, inner);
        free(inner);
        free(entries[i]);
    }
    free(entries);
}

bool matches_any(const json_t *globs, const char *name)
{
    for (size_t i = 0; i < json_array_size(globs); i++) {
        if (fnmatch(word_at(globs, i), name, 0) == 0)
            return true;
    }
    return json_array_size(globs) == 0;
}

void check_ids(const json_t *vectors)
{
    json_t *seen = json_object();

    for (size_t i = 0; i < json_array_size(vectors); i++) {
        const char *id = text_at(json_array_get(vectors, i), "id");

        if (json_object_get(seen, id) != NULL)
            fail("two vectors have the id %s", id);
        with_value(seen, id, json_true());
    }
    json_decref(seen);
}
