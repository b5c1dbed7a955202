/* Requests that are shorter and still well formed. */
#include <string.h>

#include "conformance/runner/judge/replay.h"
#include "inquire.h"
#include "support/names.h"

static json_t *start_of(const json_t *value, size_t count)
{
    if (json_is_string(value))
        return json_stringn_nocheck(json_string_value(value), count);

    json_t *start = json_array();

    for (size_t i = 0; i < count && i < json_array_size(value); i++)
        json_array_append(start, json_array_get(value, i));
    return start;
}

static void keep_start(json_t *object, const char *key, size_t count)
{
    if (json_object_get(object, key) != NULL)
        with_value(object, key, start_of(json_object_get(object, key), count));
}

json_t *shortened(const json_t *object, const char *key, size_t count)
{
    json_t *copy = json_copy((json_t *)object);
    const size_t frames = length_at(object, "streams"); /* only a file has a list of them */
    const bool fewer_frames = strcmp(key, "streams") == 0;

    if (!fewer_frames && strcmp(key, "symbols") != 0) {
        keep_start(copy, key, count * digits_in(key));
        return copy;
    }

    const size_t n = fewer_frames ? length_at(object, "symbols") / frames : count;

    if (fewer_frames)
        with(copy, "{'shape':[%zu,%zu],'sequence':true}", count, n);
    else if (frames > 0)
        with(copy, "{'shape':[%zu],'sequence':false}", n);
    if (frames > 0)
        keep_start(copy, "streams", fewer_frames ? count : 1);
    keep_start(copy, "symbols", fewer_frames ? count * n : n);
    keep_start(copy, "indexes", fewer_frames ? count * n : n);
    return copy;
}

/* ---- A file's parameters are inside it ----------------------------------- */

static json_t *tables_json(const bdp_tables *tables)
{
    json_t *list = json_array();

    for (size_t t = 0; t < tables->count; t++) {
        const struct table *row = &tables->rows[t];

        json_array_append_new(
            list, json_pack("{s:i, s:o}", "offset", (int)row->offset, "cdf",
                            json_of(FORM_INTEGERS, values_of(row->cdf, BDP_UINT32, row->length))));
    }
    return list;
}

static json_t *file_source(const struct trial *trial, const bdp_reader *reader)
{
    json_t *request = parse("{'op':'file.encode','layout':'%s','index':'%s','split':'%s'}",
                            LAYOUT_NAMES[bdp_reader_info(reader, BDP_INFO_LAYOUT)],
                            INDEX_NAMES[bdp_reader_info(reader, BDP_INFO_INDEX)],
                            SPLIT_NAMES[bdp_reader_info(reader, BDP_INFO_SPLIT)]);
    json_t *streams = json_array();

    for (size_t i = 0; i < reader->header.frames; i++)
        append(streams, (int64_t)reader->frames[i].N_s);
    with_value(request, "streams", streams);
    with_value(request, "sequence", json_boolean(reader->header.flags & BDP_FILE_SEQUENCE));
    if (bdp_reader_info(reader, BDP_INFO_STORED_TABLES))
        with_value(request, "tables", tables_json(bdp_reader_tables(reader)));
    if (json_object_get(trial->request, "indexes") != NULL)
        with_value(request, "indexes", clone_of(json_object_get(trial->request, "indexes")));
    json_object_update_new(request, clone_of(trial->expected));
    return request;
}

json_t *source_of(const struct trial *trial)
{
    if (strcmp(trial->op, "file.decode") != 0)
        return encoding_request(trial->request, trial->expected);

    struct call call = REFERENCE_CALL(trial->request);
    bdp_reader *reader = open_file(&call, get_hex(&call, TOP, "hex"));
    json_t *request = reader != NULL ? file_source(trial, reader) : NULL;

    bdp_reader_free(reader);
    close_call(&call);
    return request;
}
