/* bidipack inspect */
#include "inspect.h"

#include <inttypes.h>
#include <stdlib.h>

#include "support/messages.h"
#include "support/names.h"
#include "support/number.h"
#include "support/progress.h"
#include "tool/commands/commands.h"

#define SHORT_LIST 12

static const struct flag FLAG_FRAME = {
    .name = "--frame", .value = "N", .help = "list only this frame, from 0; others may be damaged"};
static const struct flag FLAG_SVG = {.name = "--svg",
                                     .help = "draw the first frame, or that of --frame, as SVG"};
static const struct flag FLAG_ALL = {.name = "--all",
                                     .help = "list every frame and segment, not the first few"};

/* ---- The summary ------------------------------------------------------- */

static void print_parameters(const struct coded *file, const struct file_account *total)
{
    const struct file_header *header = &file->reader->header;
    const struct parameters *p = &file->reader->options.p;
    const uint64_t count = shape_count(&file->shape);
    const size_t tables = tables_of(file)->count;

    printf("%s: %" PRIu64 " bytes, format %d\n", file->name, file->bytes.size, FILE_VERSION);
    printf("  array     %s %s: %" PRIu64 " symbol%s", TYPE_NAMES[header->element],
           shape_text(&file->shape).text, count, plural(count));
    if (count > 0)
        printf(", %.4f bits each", 8 * (double)file->bytes.size / (double)count);
    printf("\n  tables    %zu %s, %s\n", tables,
           (header->flags & FILE_STORED_TABLES) != 0 ? "stored" : "built in",
           (header->flags & BDP_FILE_INDEXED) != 0 ? "chosen by side information"
                                                   : "with no side information");
    printf("  coding    layout %s, index %s, split %s\n", LAYOUT_NAMES[p->layout],
           INDEX_NAMES[p->index], SPLIT_NAMES[p->split]);
    printf("  frames    %zu, with %zu stream%s in %zu segment%s\n", file->frames, total->streams,
           plural(total->streams), total->segments, plural(total->segments));
    if (!total->decoded)
        puts("  overhead  unknown; give --scales or --indexes to tell payload from termination");
    else if (is_finite(frame_overhead(&total->frames)))
        printf("  overhead  %.3f%% of the payload (index and termination)\n",
               100 * frame_overhead(&total->frames));
}

static void print_part(const struct coded *file, const char *name, double bytes, const char *note)
{
    printf("  %-12s %14.2f %7.2f%%%s%s\n", name, bytes, 100 * bytes / (double)file->bytes.size,
           note[0] != '\0' ? "  " : "", note);
}

static void print_parts(const struct coded *file, const struct file_account *total)
{
    const struct frame_cost *cost = &total->frames;
    struct message index = {0};
    struct message termination = {0};
    struct message escapes = {0};
    struct message damage;

    if (total->escapes.count > 0)
        say(&escapes, "with %" PRIu64 " escape%s of %.1f bits in all", total->escapes.count,
            plural(total->escapes.count), total->escapes.bits);
    say(&damage, "%zu frame%s, left out above", total->damaged_frames,
        plural(total->damaged_frames));
    if (total->streams > 0) {
        say(&index, "%.2f bits an entry point", cost->index_bits / (double)total->segments);
        say(&termination, "%.2f bits a stream", cost->termination_bits / (double)total->streams);
    }
    if (cost->pairs > 0)
        say_more(&termination, "; a shared byte in %zu of %zu pair%s", cost->shared, cost->pairs,
                 plural(cost->pairs));

    printf("\n  %-12s %14s %8s\n", "part", "bytes", "share");
    print_part(file, "header", (double)total->header, "magic, parameters, shape, checksum");
    if (total->tables > 0)
        print_part(file, "tables", (double)total->tables, "");
    print_part(file, "framing", (double)total->framing, "lengths, stream counts, checksums");
    print_part(file, "index", cost->index_bits / 8, index.text);
    if (total->decoded) {
        print_part(file, "termination", cost->termination_bits / 8, termination.text);
        print_part(file, "payload", cost->payload_bits / 8, escapes.text);
    } else {
        print_part(file, "segments", (double)cost->bytes - cost->index_bits / 8,
                   "payload and termination");
    }
    if (total->damaged_frames > 0 || total->damaged_bytes > 0)
        print_part(file, "damaged", (double)total->damaged_bytes, damage.text);
    print_part(file, "total", (double)file->bytes.size, "");
}

/* ---- The lists --------------------------------------------------------- */

static void print_frames(struct coded *file, size_t most)
{
    printf("\n  %7s %12s %12s %8s %8s%s\n", "frame", "offset", "bytes", "streams", "index",
           lacks_side(file) ? "" : "  overhead");
    for (size_t frame = 0; frame < file->frames && frame < most; frame++) {
        const struct frame_account account = account_frame(file, frame);

        progress_clear();
        printf("  %7zu %12zu %12zu %8zu %8zu", frame, account.offset, account.cost.bytes,
               account.f->p.N_s, account.f->index_size);
        if (account.decoded && is_finite(frame_overhead(&account.cost)))
            printf(" %8.3f%%", 100 * frame_overhead(&account.cost));
        putchar('\n');
    }
    if (file->frames > most)
        printf("  and %zu more; --all lists them\n", file->frames - most);
}

static void print_segment(const struct frame_account *account, size_t i)
{
    const struct segment segment = segment_of(account, i);

    printf("  %7zu %12" PRIu64 " %12" PRIu64 " %8" PRIu64 "  ", i, segment.offset, segment.h,
           segment.b);
    for (size_t k = segment.first; k < segment.first + segment.streams; k++) {
        const struct decoder *d = &account->f->streams[k];

        printf("%s%zu %s", k > segment.first ? ", " : "", k, direction_name(d));
        if (account->decoded)
            printf(" (%" PRIu64 ")", bdp_stream_end(d).L);
    }
    puts(segment.shared ? ", shared byte" : "");
}

static void print_segments(struct coded *file, size_t frame, size_t most)
{
    const struct frame_account account = account_frame(file, frame);
    const struct frame_decoder *f = account.f;
    const size_t N_e = bdp_segment_count(&f->p);
    uint64_t smallest = f->b[0];
    uint64_t largest = f->b[0];

    for (size_t i = 1; i < N_e; i++) {
        smallest = f->b[i] < smallest ? f->b[i] : smallest;
        largest = f->b[i] > largest ? f->b[i] : largest;
    }
    progress_clear();
    printf("\nFrame %zu: an index of %zu byte%s at offset %zu; segments of %" PRIu64 " to %" PRIu64
           " bytes, mean %.1f\n",
           frame, f->index_size, plural(f->index_size), account.offset, smallest, largest,
           (double)f->h[N_e] / (double)N_e);
    printf("  %7s %12s %12s %8s  streams%s\n", "segment", "offset", "entry point", "bytes",
           account.decoded ? " (bytes)" : "");
    for (size_t i = 0; i < N_e && i < most; i++)
        print_segment(&account, i);
    if (N_e > most)
        printf("  and %zu more; --all lists them\n", N_e - most);
    check_stdout();
}

static void inspect_as_text(const struct call *call, struct coded *file, struct frame_range range)
{
    const struct file_account total = account_file(file, range);
    const bool all = flag_given(call, &FLAG_ALL);
    const size_t most = all ? SIZE_MAX : SHORT_LIST;

    print_parameters(file, &total);
    print_parts(file, &total);
    if (range.end - range.first > 1)
        print_frames(file, most);
    for (size_t frame = range.first; frame < range.end && (all || frame == range.first); frame++)
        print_segments(file, frame, most);
}

static int inspect(const struct call *call)
{
    struct coded file;
    bdp_error error;

    flags_exclude(call, &FLAG_JSON, &FLAG_SVG);
    if (!open_coded(call, flag_given(call, &FLAG_FRAME), &file, &error))
        refuse_coded(&file, &error);
    use_tables(&file);
    allow_rereading(&file);

    const struct frame_range range = chosen_frames(call, &FLAG_FRAME, &file);

    if (flag_given(call, &FLAG_JSON))
        inspect_as_json(&file, range);
    else if (flag_given(call, &FLAG_SVG))
        inspect_as_svg(&file, range.first);
    else
        inspect_as_text(call, &file, range);
    close_coded(&file);
    return EXIT_SUCCESS;
}

const struct command INSPECT_COMMAND = {
    .name = "inspect",
    .summary = "show where each byte of a .bdp file goes",
    .operand = "FILE",
    .synopsis = "[--scales FILE | --indexes FILE] [OPTIONS]",
    .description =
        "Shows what header, index, termination and payload cost, and then the frames\n"
        "and their segments: entry points, directions and shared bytes. Without the side\n"
        "information that a file needs, it shows what the header and indexes can tell.",
    .example = "bidipack inspect y.bdp --scales scales.npy",
    .flags = {&FLAG_JSON, &FLAG_SVG, &FLAG_FRAME, &FLAG_ALL, SIDE_FLAGS, &FLAG_THREADS},
    .run = inspect,
};
