#include "inputs.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "support/messages.h"
#include "support/progress.h"

static bool get_dtype(const struct call *call, const struct flag *flag, struct dtype *dtype)
{
    const char *text = flag_text(call, flag);

    if (text != NULL && !parse_dtype(text, dtype))
        wrong_call(call,
                   "%s takes int8 to int64, uint8 to uint64, bool, bfloat16 or float16 to "
                   "float64, after '>' for big-endian; not '%s'",
                   flag->name, text);
    return text != NULL;
}

void check_input_flags(const struct call *call)
{
    const int from_pipe = is_standard_input(call->operand) +
                          is_standard_input(flag_text(call, &FLAG_SCALES)) +
                          is_standard_input(flag_text(call, &FLAG_INDEXES)) +
                          is_standard_input(flag_text(call, &FLAG_TABLES));
    struct dtype dtype;

    flags_exclude(call, &FLAG_SCALES, &FLAG_INDEXES);
    if (from_pipe > 1)
        wrong_call(call, "only one file can come from standard input");
    if (get_dtype(call, &FLAG_SIDE_DTYPE, &dtype) && !flag_given(call, &FLAG_SCALES) &&
        !flag_given(call, &FLAG_INDEXES))
        wrong_call(call, "--side-dtype needs --scales or --indexes");
    get_dtype(call, &FLAG_DTYPE, &dtype);
    flag_choice(call, &FLAG_COMMA, COMMA_UNKNOWN);
    flag_shape(call, &FLAG_SHAPE, (struct shape){0});
    flag_unsigned(call, &FLAG_MAX_TABLES, 1, MAX_TABLES, 0);
}

/* Both a file and a member may have colons in their names. The longest file that exists wins. */
char *file_of(const char *path)
{
    char *file = format("%s", is_standard_input(path) ? "-" : path);

    for (char *colon = strrchr(file, ':'); colon != NULL && access(file, F_OK) != 0;
         colon = strrchr(file, ':'))
        *colon = '\0';
    return file;
}

static void open_file(const struct call *call, const char *path, struct feed *file,
                      struct reading *reading)
{
    char *name = file_of(path);
    struct message message;
    struct stat status;

    progress_show("reading", 0, 0);
    if (strcmp(name, "-") != 0 && stat(name, &status) == 0 && S_ISDIR(status.st_mode))
        fail("%s: it is a directory; %s", name, MANY_FILES);
    if (!open_feed(file, name, &message) || !extend_head(file, 1, &message))
        fail("%s: %s", input_name(strcmp(name, "-") == 0 ? name : path), message.text);
    reading->member = path[strlen(name)] == ':' ? path + strlen(name) + 1 : NULL;
    reading->comma = (enum comma)flag_choice(call, &FLAG_COMMA, COMMA_UNKNOWN);
    reading->max_elements = options_from(call).max_symbols;
    free(name);
}

bool has_piped_input(const struct call *call)
{
    const char *const paths[] = {flag_text(call, &FLAG_SCALES), flag_text(call, &FLAG_INDEXES),
                                 flag_text(call, &FLAG_TABLES)};
    bool piped = false;

    for (size_t i = 0; i < COUNT_OF(paths); i++) {
        char *name = file_of(paths[i] != NULL ? paths[i] : "");
        struct stat status;

        piped |=
            (strcmp(name, "-") == 0 ? fstat(STDIN_FILENO, &status) : stat(name, &status)) == 0 &&
            !S_ISREG(status.st_mode);
        free(name);
    }
    return piped;
}

bool has_extension(const char *path, const char *extension)
{
    const char *dot = strrchr(path, '.');

    return dot != NULL && strcasecmp(dot, extension) == 0;
}

/* Any bytes pass for raw binary, so only a name can show this mistake. */
static void refuse_raw_text(const char *path, const struct flag *flag)
{
    if (has_extension(path, ".txt") || has_extension(path, ".csv") || has_extension(path, ".tsv"))
        fail("%s: this is named as text, and %s is for raw binary; leave it out", path, flag->name);
}

struct array_file *open_input(const struct call *call, const char *path, const struct flag *dtype,
                              struct reading reading)
{
    struct array_file *input = allocate(1, sizeof *input);
    struct message message;

    input->name = input_name(path);
    reading.raw_flag = dtype->name;
    if (get_dtype(call, dtype, &input->raw)) {
        refuse_raw_text(path, dtype);
        reading.raw = &input->raw;
    }
    open_file(call, path, &input->file, &reading);
    if (input->file.size == 0 && reading.raw == NULL)
        fail("%s: it is empty", input->name);
    if (!open_array(&input->file, &reading, &input->array, &message))
        fail("%s: %s", input->name, message.text);
    if (message.text[0] != '\0')
        remark("%s: note: %s", input->name, message.text);
    return input;
}

void close_input(struct array_file *input)
{
    if (input == NULL)
        return;
    close_array(&input->array);
    close_feed(&input->file);
    free(input);
}

void hold_input(struct array_file *input)
{
    struct message message;

    if (input->file.size == UNKNOWN_SIZE &&
        (!hold_feed(&input->file, &message) || !settle_size(&input->array, &message)))
        fail("%s: %s", input->name, message.text);
}

bdp_tables *load_tables(const struct call *call)
{
    const char *path = flag_text(call, &FLAG_TABLES);
    struct reading reading = {.max_tables =
                                  flag_unsigned(call, &FLAG_MAX_TABLES, 1, MAX_TABLES, 0)};
    struct feed file;
    struct message message;
    bdp_tables *tables = NULL;

    if (path == NULL)
        return NULL;
    open_file(call, path, &file, &reading);

    /* A low cap on symbols is not meant for tables. */
    if (reading.max_elements < (uint64_t)DEFAULT_OUTPUT_CAP)
        reading.max_elements = DEFAULT_OUTPUT_CAP;
    if (!load_table_file(&file, &reading, &tables, &message))
        fail("%s: %s", input_name(path), message.text);
    close_feed(&file);
    return tables;
}
