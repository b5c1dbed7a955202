/* A folder for each vector with a raw file for each list, and index.txt for the rest. */
#include <stdlib.h>
#include <string.h>

#include "export.h"
#include "support/progress.h"

static void write_raw(const char *folder, const char *name, const json_t *values)
{
    const unsigned size = shape_of(name) == INTEGERS ? 8 : 1;
    char *path = path_in(folder, name, ".bin");
    FILE *file = open_part(path);

    for (size_t i = 0; i < json_array_size(values); i++) {
        for (unsigned j = 0; j < size; j++)
            fputc((uint8_t)((uint64_t)item(values, i) >> 8 * j), file);
    }
    close_part(file, path);
    free(path);
}

/* `streams` is a list in file.encode alone. */
static bool is_single(const json_t *vector, const char *name)
{
    return shape_of(name) == SCALAR || (strcmp(name, "request.streams") == 0 &&
                                        !is_op(json_object_get(vector, "request"), "file.encode"));
}

static void write_vector(FILE *index, const char *folder, const json_t *stub)
{
    json_t *vector = expand_stub(stub);
    char *own = path_in(folder, text_at(vector, "id"), "");
    json_t *fields = hardware_fields_of(vector, false);
    const char *name = NULL;
    json_t *values = NULL;

    make_folder(own);
    fprintf(index, "%s %s", text_at(vector, "id"), text_at(vector, "kind"));
    json_object_foreach(fields, name, values)
    {
        if (is_single(vector, name))
            fprintf(index, " %s=%" D, name, item(values, 0));
        else
            write_raw(own, name, values);
    }
    fputc('\n', index);
    json_decref(fields);
    json_decref(vector);
    free(own);
}

void export_binary(const json_t *vectors, const char *folder)
{
    char *path = path_in(folder, "index", ".txt");

    make_folder(folder);

    struct output index = open_output(path);

    for (size_t i = 0; i < json_array_size(vectors); i++) {
        progress_show("vectors", i, json_array_size(vectors));
        write_vector(index.file, folder, json_array_get(vectors, i));
    }
    close_output(&index, path);
    free(path);
}
