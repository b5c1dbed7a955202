/* bidipack inspect --json. What only decoding can tell is null without it. */
#include "inspect.h"
#include "support/messages.h"
#include "support/names.h"
#include "support/progress.h"
#include "tool/cli/print_json.h"

static void set_cost(json_t *object, const struct frame_cost *cost, const struct escapes *escapes,
                     bool decoded)
{
    const size_t index_bytes = (size_t)(cost->index_bits / 8);

    set(object, "index_bytes", whole(index_bytes));
    set(object, "segment_bytes", whole(cost->bytes - index_bytes));
    set(object, "payload_bits", real_if(decoded, cost->payload_bits));
    set(object, "termination_bits", real_if(decoded, cost->termination_bits));
    set(object, "overhead_percent", real_if(decoded, 100 * frame_overhead(cost)));
    set(object, "pairs", whole(cost->pairs));
    set(object, "shared_bytes", decoded ? whole(cost->shared) : json_null());
    set(object, "escapes", decoded ? whole(escapes->count) : json_null());
    set(object, "escape_bits", real_if(decoded, escapes->bits));
}

static json_t *stream_json(const struct frame_account *account, size_t k)
{
    const struct decoder *d = &account->f->streams[k];
    json_t *object = json_object();

    set(object, "stream", whole(k));
    set(object, "direction", json_string(direction_name(d)));
    set(object, "bytes", account->decoded ? whole(bdp_stream_end(d).L) : json_null());
    set(object, "payload_bits", real_if(account->decoded, stream_payload_bits(d)));
    return object;
}

static json_t *segment_json(const struct frame_account *account, size_t i)
{
    const struct segment segment = segment_of(account, i);
    json_t *object = json_object();
    json_t *streams = json_array();

    for (size_t k = segment.first; k < segment.first + segment.streams; k++)
        append(streams, stream_json(account, k));
    set(object, "entry_point", whole(segment.h));
    set(object, "offset", whole(segment.offset));
    set(object, "bytes", whole(segment.b));
    set(object, "shared", account->decoded ? json_boolean(segment.shared) : json_null());
    set(object, "streams", streams);
    return object;
}

static json_t *frame_json(struct coded *file, size_t frame)
{
    const struct frame_account account = account_frame(file, frame);
    json_t *object = json_object();
    json_t *segments = json_array();

    for (size_t i = 0; i < bdp_segment_count(&account.f->p); i++)
        append(segments, segment_json(&account, i));
    set(object, "frame", whole(frame));
    set(object, "offset", whole(account.offset));
    set(object, "bytes", whole(account.cost.bytes));
    set(object, "streams", whole(account.f->p.N_s));
    set_cost(object, &account.cost, &account.escapes, account.decoded);
    set(object, "segments", segments);
    progress_clear();
    return object;
}

static json_t *file_json(struct coded *file, struct frame_range range)
{
    const struct file_account total = account_file(file, range);
    const struct file_header *header = &file->reader->header;
    const struct parameters *p = &file->reader->options.p;
    json_t *object = json_object();
    json_t *shape = json_array();

    for (size_t axis = 0; axis < header->rank; axis++)
        append(shape, whole(header->shape[axis]));
    set(object, "version", whole(FILE_VERSION));
    set(object, "type", json_string(TYPE_NAMES[header->element]));
    set(object, "shape", shape);
    set(object, "symbols", whole(shape_count(&file->shape)));
    set(object, "layout", json_string(LAYOUT_NAMES[p->layout]));
    set(object, "index", json_string(INDEX_NAMES[p->index]));
    set(object, "split", json_string(SPLIT_NAMES[p->split]));
    set(object, "sequence", json_boolean(header->flags & BDP_FILE_SEQUENCE));
    set(object, "indexed", json_boolean(header->flags & BDP_FILE_INDEXED));
    set(object, "stored_tables", json_boolean(header->flags & FILE_STORED_TABLES));
    set(object, "tables", whole(tables_of(file)->count));
    set(object, "frames", whole(file->frames));
    set(object, "streams", whole(total.streams));
    set(object, "decoded", json_boolean(total.decoded));
    set(object, "bytes", whole(file->bytes.size));
    set(object, "header_bytes", whole(total.header));
    set(object, "table_bytes", whole(total.tables));
    set(object, "framing_bytes", whole(total.framing));
    set_cost(object, &total.frames, &total.escapes, total.decoded);
    set(object, "damaged_frames", whole(total.damaged_frames));
    set(object, "damaged_bytes", whole(total.damaged_bytes));
    return object;
}

/* One frame is built at a time, so memory does not grow with their number. */
void inspect_as_json(struct coded *file, struct frame_range range)
{
    json_t *summary = file_json(file, range);

    fputs("{\"file\": ", stdout);
    print_json(summary, JSON_INDENT(2));
    fputs(",\n\"frames\": [", stdout);
    for (size_t frame = range.first; frame < range.end; frame++) {
        json_t *object = frame_json(file, frame);

        fputs(frame > range.first ? ",\n" : "\n", stdout);
        print_json(object, 0);
        check_stdout();
    }
    puts("\n]}");
}
