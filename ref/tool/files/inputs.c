#include "inputs.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "support/input.h"
#include "support/messages.h"
#include "support/progress.h"

static bool get_dtype(const struct call *call, const struct flag *flag, struct dtype *dtype)
{
    const char *text = flag_text(call, flag);

    if (text != NULL && !parse_dtype(text, dtype))
        wrong_call(call,
                   "%s takes int8 to int64, uint8 to uint64, bool or float16 to float64, "
                   "after '>' for big-endian; not '%s'",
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
}

struct buffer load_file(const char *path)
{
    struct buffer contents;

    progress_show("reading", 0, 0);
    if (!read_whole_file(path, &contents))
        fail("%s: %s", input_name(path), strerror(errno));
    return contents;
}

/* A file whose own name has a colon wins over FILE:NAME. */
static struct buffer load_member(const struct call *call, const char *path, struct reading *reading)
{
    const char *colon = access(path, F_OK) != 0 ? strrchr(path, ':') : NULL;
    const size_t length = colon != NULL ? (size_t)(colon - path) : strlen(path);
    char *file = memcpy(allocate(length + 1, 1), path, length);
    const struct buffer contents = load_file(file);

    free(file);
    reading->member = colon != NULL ? colon + 1 : NULL;
    reading->comma = (enum comma)flag_choice(call, &FLAG_COMMA, COMMA_UNKNOWN);
    reading->max_elements = options_from(call).max_symbols;
    return contents;
}

static bool has_extension(const char *path, const char *extension)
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

struct array load_array(const struct call *call, const char *path, const struct flag *dtype,
                        struct reading reading)
{
    struct dtype raw;
    struct message message;
    struct array array;

    reading.raw_flag = dtype->name;
    if (get_dtype(call, dtype, &raw)) {
        refuse_raw_text(path, dtype);
        reading.raw = &raw;
    }

    const struct buffer file = load_member(call, path, &reading);

    if (file.size == 0 && reading.raw == NULL)
        fail("%s: it is empty", input_name(path));
    if (!read_array((struct bytes){file.data, file.size}, &reading, &array, &message))
        fail("%s: %s", input_name(path), message.text);
    if (message.text[0] != '\0')
        remark("%s: note: %s", input_name(path), message.text);
    free(file.data);
    return array;
}

bdp_tables *load_tables(const struct call *call)
{
    const char *path = flag_text(call, &FLAG_TABLES);
    struct reading reading = {0};
    struct message message;
    bdp_tables *tables = NULL;

    if (path == NULL)
        return NULL;

    const struct buffer file = load_member(call, path, &reading);

    /* A low cap on symbols is not meant for tables. */
    if (reading.max_elements < (uint64_t)DEFAULT_OUTPUT_CAP)
        reading.max_elements = DEFAULT_OUTPUT_CAP;
    if (!read_tables((struct bytes){file.data, file.size}, &reading, &tables, &message))
        fail("%s: %s", input_name(path), message.text);
    free(file.data);
    return tables;
}
