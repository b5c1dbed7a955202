/* Memories for Verilog's $readmemh: for each operation and field, the values of
 * all vectors run together, and where each vector's begin. A bench loads them once. */
#include <ctype.h>
#include <stdlib.h>

#include "export.h"
#include "support/progress.h"

/* One field's two files, as they grow. */
struct memory {
    char *name, *path, *starts_path;
    FILE *file, *starts;
    size_t words, vectors;
};

struct memories {
    const char *folder;
    json_t *places; /* each name's place in `all` */
    struct memory *all;
};

static struct memory *memory_named(struct memories *memories, const char *name)
{
    const size_t count = json_object_size(memories->places);

    if (json_object_get(memories->places, name) == NULL) {
        struct memory m = {.name = format("%s", name),
                           .path = path_in(memories->folder, name, ".mem"),
                           .starts_path = path_in(memories->folder, name, ".at.mem")};

        m.file = open_part(m.path);
        m.starts = open_part(m.starts_path);
        memories->all = needed(realloc(memories->all, (count + 1) * sizeof m));
        memories->all[count] = m;
        with_value(memories->places, name, json_integer((json_int_t)count));
    }
    return &memories->all[integer_at(memories->places, name)];
}

/* Vector v starts here, and those before it that lacked the field are empty. */
static void start_vector(struct memory *m, size_t v)
{
    for (; m->vectors <= v; m->vectors++)
        fprintf(m->starts, "%08zx\n", m->words);
}

static void add_vector(struct memories *memories, size_t v, const json_t *stub)
{
    static const int DIGITS[] = {[SCALAR] = 16, [INTEGERS] = 16, [BYTES] = 2, [BITS] = 1};
    json_t *vector = expand_stub(stub);
    json_t *fields = hardware_fields_of(vector, true);
    const char *name = NULL;
    json_t *words = NULL;

    json_object_foreach(fields, name, words)
    {
        struct memory *m = memory_named(memories, name);
        const int digits = DIGITS[shape_of(name)];

        start_vector(m, v);
        for (size_t i = 0; i < json_array_size(words); i++, m->words++)
            fprintf(m->file, "%0*" PRIx64 "\n", digits, (uint64_t)item(words, i));
    }
    json_decref(fields);
    json_decref(vector);
}

/* "request.hex" becomes REQUEST_HEX. */
static void put_identifier(FILE *file, const char *before, const char *name)
{
    fputs(before, file);
    for (; *name != '\0'; name++)
        fputc(*name == '.' ? '_' : toupper((unsigned char)*name), file);
}

/* Closes the memories. */
static void write_sizes(struct memories *memories, const char *op, size_t vectors)
{
    char *path = path_in(memories->folder, "sizes", ".vh");
    struct output sizes = open_output(path);

    fprintf(sizes.file, "localparam VECTORS = %zu;\n", vectors);
    for (size_t i = 0; i < json_object_size(memories->places); i++) {
        struct memory *m = &memories->all[i];

        start_vector(m, vectors);
        close_part(m->file, m->path);
        close_part(m->starts, m->starts_path);
        put_identifier(sizes.file, "localparam ", m->name);
        fprintf(sizes.file, "_WORDS = %zu;\n", m->words);
        free(m->name);
        free(m->path);
        free(m->starts_path);
    }
    put_identifier(sizes.file, "`define OP_", op);
    fputc('\n', sizes.file);
    close_output(&sizes, path);
    json_decref(memories->places);
    free(memories->all);
    free(path);
}

static void write_operation(const char *folder, const char *op, const json_t *vectors)
{
    char *ids_path = path_in(folder, "ids", ".txt");
    char *kinds_path = path_in(folder, "kind", ".mem");
    char *sizes_path = path_in(folder, "sizes", ".vh");
    struct memories memories = {folder, json_object(), allocate(1, sizeof *memories.all)};

    make_folder(folder);
    remove(sizes_path);

    FILE *ids = open_part(ids_path);
    FILE *kinds = open_part(kinds_path);

    for (size_t v = 0; v < json_array_size(vectors); v++) {
        const json_t *vector = json_array_get(vectors, v);

        progress_show(op, v, json_array_size(vectors));
        fprintf(ids, "%s\n", text_at(vector, "id"));
        fprintf(kinds, "%d\n", name_at(vector, "kind", KIND_NAMES));
        add_vector(&memories, v, vector);
    }
    close_part(ids, ids_path);
    close_part(kinds, kinds_path);
    write_sizes(&memories, op, json_array_size(vectors));
    free(ids_path);
    free(kinds_path);
    free(sizes_path);
}

void export_readmemh(const json_t *vectors, const char *folder)
{
    for (size_t i = 0; i < OPERATION_COUNT; i++) {
        const char *op = OPERATIONS[i].name;
        char *own = path_in(folder, op, "");
        json_t *chosen = json_array();

        for (size_t v = 0; v < json_array_size(vectors); v++) {
            if (is_op(json_object_get(json_array_get(vectors, v), "request"), op))
                json_array_append(chosen, json_array_get(vectors, v));
        }
        if (json_array_size(chosen) > 0)
            write_operation(own, op, chosen);
        json_decref(chosen);
        free(own);
    }
}
