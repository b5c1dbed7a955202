/* The suite of `bidipack-conform --decoder` as files, each with the output that it must give. */
#include <stdlib.h>
#include <string.h>

#include "export.h"
#include "support/progress.h"
#include "vectors/wrap.h"

/* Frees `bytes`. */
static void write_bytes(const char *stem, const char *suffix, struct buffer bytes)
{
    char *path = format("%s%s", stem, suffix);
    FILE *file = open_part(path);

    if (bytes.size > 0)
        fwrite(bytes.data, 1, bytes.size, file);
    close_part(file, path);
    free(path);
    free(bytes.data);
}

static void write_case(FILE *index, const char *folder, const json_t *file)
{
    const json_t *request = json_object_get(file, "request");
    const json_t *indexes = json_object_get(request, "indexes");
    const json_t *symbols = json_object_get(json_object_get(file, "reply"), "symbols");
    char *name = format("%s/%s", symbols != NULL ? "valid" : "invalid", text_at(file, "id"));
    char *stem = path_in(folder, name, "");
    char *parent = format("%.*s", (int)(strrchr(stem, '/') - stem), stem);
    char *stale = format("%s.indexes", stem);
    struct buffer bytes = {0};

    make_folder(parent);
    put_hex(&bytes, text_at(request, "hex"));
    write_bytes(stem, ".bdp", bytes);
    remove(stale);
    if (indexes != NULL)
        write_bytes(stem, ".indexes", raw_words(indexes));
    if (symbols != NULL)
        write_bytes(stem, ".expected", raw_words(symbols));
    fprintf(index, "%s %s\n", name, word_at(json_object_get(file, "clauses"), 0));
    free(stale);
    free(parent);
    free(stem);
    free(name);
}

void export_files(const json_t *vectors, const struct limits *limits, const char *folder)
{
    char *path = path_in(folder, "index", ".txt");

    make_folder(folder);

    struct output index = open_output(path);

    for (size_t i = 0; i < json_array_size(vectors); i++) {
        json_t *vector = expand_stub(json_array_get(vectors, i));
        json_t *file = as_file(vector);

        progress_show("files", i, json_array_size(vectors));
        if (file != NULL && exceeded_limit(limits, file) == NULL)
            write_case(index.file, folder, file);
        json_decref(file);
        json_decref(vector);
    }
    close_output(&index, path);
    free(path);
}
