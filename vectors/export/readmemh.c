/* Memories for Verilog's $readmemh: for each operation and field, the values of
 * all vectors run together, and where each vector's begin. A bench loads them once. */
#include <ctype.h>
#include <stdlib.h>

#include "export.h"
#include "support/progress.h"

static void write_memory(const char *folder, const char *name, const char *suffix, int digits,
                         json_t *words)
{
    char *path = path_in(folder, name, suffix);
    struct output out = open_output(path);

    for (size_t i = 0; i < json_array_size(words); i++)
        fprintf(out.file, "%0*" PRIx64 "\n", digits, (uint64_t)item(words, i));
    close_output(&out, path);
    json_decref(words);
    free(path);
}

/* `each` holds the fields of each vector. Returns the count of words. */
static size_t write_field(const char *folder, const char *name, const json_t *each)
{
    static const int DIGITS[] = {[SCALAR] = 16, [INTEGERS] = 16, [BYTES] = 2, [BITS] = 1};
    json_t *words = json_array();
    json_t *starts = repeated(0, 1);

    for (size_t v = 0; v < json_array_size(each); v++) {
        json_array_extend(words, json_object_get(json_array_get(each, v), name));
        append(starts, (int64_t)json_array_size(words));
    }

    const size_t count = json_array_size(words);

    write_memory(folder, name, ".mem", DIGITS[shape_of(name)], words);
    write_memory(folder, name, ".at.mem", 8, starts);
    return count;
}

/* "request.hex" becomes REQUEST_HEX_WORDS. */
static void put_size(FILE *file, const char *name, size_t count)
{
    fputs("localparam ", file);
    for (; *name != '\0'; name++)
        fputc(*name == '.' ? '_' : toupper((unsigned char)*name), file);
    fprintf(file, "_WORDS = %zu;\n", count);
}

static void write_fields(const char *folder, const json_t *vectors)
{
    char *path = path_in(folder, "sizes", ".vh");
    struct output sizes = open_output(path);
    json_t *each = json_array();
    json_t *names = json_object();
    const char *name = NULL;
    json_t *unused = NULL;

    for (size_t v = 0; v < json_array_size(vectors); v++) {
        json_t *fields = fields_of(json_array_get(vectors, v));

        add_trace(fields, json_array_get(vectors, v));
        json_object_update(names, fields);
        json_array_append_new(each, fields);
    }
    fprintf(sizes.file, "localparam VECTORS = %zu;\n", json_array_size(vectors));
    json_object_foreach(names, name, unused)
        put_size(sizes.file, name, write_field(folder, name, each));
    close_output(&sizes, path);
    json_decref(names);
    json_decref(each);
    free(path);
}

static void write_operation(const char *folder, const json_t *vectors)
{
    char *path = path_in(folder, "ids", ".txt");
    json_t *kinds = json_array();

    make_folder(folder);

    struct output ids = open_output(path);

    for (size_t v = 0; v < json_array_size(vectors); v++) {
        fprintf(ids.file, "%s\n", text_at(json_array_get(vectors, v), "id"));
        append(kinds, name_at(json_array_get(vectors, v), "kind", KIND_NAMES));
    }
    write_memory(folder, "kind", ".mem", 1, kinds);
    write_fields(folder, vectors);
    close_output(&ids, path);
    free(path);
}

void export_readmemh(const json_t *vectors, const char *folder)
{
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        const char *op = OPERATIONS[i].name;
        char *own = path_in(folder, op, "");
        json_t *chosen = json_array();

        progress_show(op, 0, 0);
        for (size_t v = 0; v < json_array_size(vectors); v++) {
            if (is_op(json_object_get(json_array_get(vectors, v), "request"), op))
                json_array_append(chosen, json_array_get(vectors, v));
        }
        if (json_array_size(chosen) > 0)
            write_operation(own, chosen);
        json_decref(chosen);
        free(own);
    }
}
