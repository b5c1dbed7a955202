/* One C header that holds every vector. */
#include "export.h"
#include "support/progress.h"

/* vectors/replay/replay.h repeats these declarations. */
static const char PREAMBLE[] =
    "/* Test vectors for bidipack, written by bidipack-vectors. Define\n"
    " * BDP_VECTORS_IMPLEMENTATION in the one source file that is to hold the data. */\n"
    "#ifndef BDP_VECTORS_H\n"
    "#define BDP_VECTORS_H\n"
    "\n"
    "#include <stddef.h>\n"
    "#include <stdint.h>\n"
    "\n"
    "#ifdef __cplusplus\n"
    "extern \"C\" {\n"
    "#endif\n"
    "\n"
    "enum bdp_vector_kind { BDP_VECTOR_CANONICAL, BDP_VECTOR_VALID, BDP_VECTOR_INVALID };\n"
    "\n"
    "/* Hex, and bits at one to a byte, are in `bytes`; all else is in `integers`. */\n"
    "struct bdp_vector_field {\n"
    "    const char *name; /* \"request.sizes\", \"reply.hex\" */\n"
    "    size_t count;\n"
    "    const int64_t *integers;\n"
    "    const uint8_t *bytes;\n"
    "};\n"
    "\n"
    "struct bdp_vector {\n"
    "    const char *id, *op, *clauses;\n"
    "    enum bdp_vector_kind kind;\n"
    "    int paper;\n"
    "    const struct bdp_vector_field *fields; /* up to one whose name is NULL */\n"
    "};\n"
    "\n"
    "extern const struct bdp_vector bdp_vectors[];\n"
    "extern const size_t bdp_vector_count;\n"
    "\n"
    "#ifdef BDP_VECTORS_IMPLEMENTATION\n";

static const char POSTAMBLE[] = "#endif\n"
                                "\n"
                                "#ifdef __cplusplus\n"
                                "}\n"
                                "#endif\n"
                                "\n"
                                "#endif\n";

static bool is_bytes(const char *name)
{
    return shape_of(name) == BYTES || shape_of(name) == BITS;
}

/* C has no empty arrays, so an empty field gets one entry that nothing counts. */
static void put_array(FILE *file, size_t v, size_t f, const char *name, const json_t *values)
{
    fprintf(file, "static const %s bdp_v%zu_%zu[] = {", is_bytes(name) ? "uint8_t" : "int64_t", v,
            f);
    for (size_t i = 0; i == 0 || i < json_array_size(values); i++)
        fprintf(file, "%s%" D, i == 0 ? "" : i % 24 == 0 ? ",\n" : ",", item(values, i));
    fputs("};\n", file);
}

static void put_fields(FILE *file, size_t v, const json_t *stub)
{
    json_t *vector = expand_stub(stub);
    json_t *fields = fields_of(vector);
    const char *name = NULL;
    json_t *values = NULL;
    size_t f = 0;

    fprintf(file, "\n/* %s */\n", text_at(vector, "id"));
    json_object_foreach(fields, name, values) put_array(file, v, f++, name, values);

    f = 0;
    fprintf(file, "static const struct bdp_vector_field bdp_v%zu[] = {\n", v);
    json_object_foreach(fields, name, values)
        fprintf(file, "    {\"%s\", %zu, %sbdp_v%zu_%zu%s},\n", name, json_array_size(values),
                is_bytes(name) ? "NULL, " : "", v, f++, is_bytes(name) ? "" : ", NULL");
    fputs("    {NULL, 0, NULL, NULL}};\n", file);
    json_decref(fields);
    json_decref(vector);
}

static void put_entry(FILE *file, size_t v, const json_t *vector)
{
    static const char *const KINDS[] = {"CANONICAL", "VALID", "INVALID"};
    const json_t *clauses = json_object_get(vector, "clauses");

    fprintf(file, "    {\"%s\", \"%s\", \"", text_at(vector, "id"),
            text_at(json_object_get(vector, "request"), "op"));
    for (size_t i = 0; i < json_array_size(clauses); i++)
        fprintf(file, "%s%s", i > 0 ? " " : "", json_string_value(json_array_get(clauses, i)));
    fprintf(file, "\", BDP_VECTOR_%s, %d, bdp_v%zu},\n", KINDS[name_at(vector, "kind", KIND_NAMES)],
            json_is_true(json_object_get(vector, "paper")), v);
}

void export_header(const json_t *vectors, const char *path)
{
    const size_t count = json_array_size(vectors);
    struct output out = open_output(path);

    fputs(PREAMBLE, out.file);
    for (size_t v = 0; v < count; v++) {
        progress_show("vectors", v, count);
        put_fields(out.file, v, json_array_get(vectors, v));
    }
    fputs("\nconst struct bdp_vector bdp_vectors[] = {\n", out.file);
    for (size_t v = 0; v < count; v++)
        put_entry(out.file, v, json_array_get(vectors, v));
    fprintf(out.file, "};\nconst size_t bdp_vector_count = %zu;\n\n%s", count, POSTAMBLE);
    close_output(&out, path);
}
