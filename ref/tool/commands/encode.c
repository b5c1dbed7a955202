/* bidipack encode */
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "commands.h"
#include "support/number.h"
#include "support/progress.h"
#include "support/relay.h"
#include "tool/files/outputs.h"
#include "tool/files/symbols.h"
#include "tool/measure/escapes.h"

#define ESCAPE_SAMPLES 4096 /* of a frame */
#define MANY_ESCAPES 0.01   /* of the symbols; a fitting model has far fewer */

static const struct flag FLAG_QUIET = {
    .name = "--quiet", .help = "print no summary", .letter = "-q"};

struct job {
    const struct call *call;
    double bound;
    struct latents latents;
    bdp_writer *writer;
    struct saving saving;
    size_t fewest, most;                /* streams in a frame */
    double overhead_bits, payload_bits; /* of all frames */
    struct escapes escapes;             /* in a sample, unless the table is fitted */
    bdp_tables *built_in;               /* if they are used */
};

/* One thread's frame. */
struct encoding {
    struct job *job;
    void *symbols;
    struct side_room room;
    bdp_block *block;
};

_Noreturn static void refuse_bound(const struct job *job, size_t frame, double reachable)
{
    if (!is_finite(reachable))
        fail("%s: frame %zu has no payload, so no --max-overhead can be met; give --streams",
             job->latents.name, frame);
    fail("%s: frame %zu is too small for --max-overhead %g: even one stream needs %.3f%%",
         job->latents.name, frame, 100 * job->bound, ceil(1e5 * reachable) / 1e3);
}

static void save_written(struct job *job)
{
    struct bytes written = {0};

    must(bdp_writer_take(job->writer, &written.data, &written.size, NULL));
    save_bytes(&job->saving, written.data, written.size);
}

static void put_frame(struct job *job, size_t frame, const bdp_block *block)
{
    const size_t streams = (size_t)bdp_block_measure(block, BDP_MEASURE_STREAMS);
    const double payload = bdp_block_measure(block, BDP_MEASURE_PAYLOAD_BITS);
    const double overhead = 8 * bdp_block_measure(block, BDP_MEASURE_BYTES) - payload;

    if (flag_given(job->call, &FLAG_MAX_OVERHEAD) && streams == 1 &&
        overhead > job->bound * payload)
        refuse_bound(job, frame, overhead / payload);
    must(bdp_writer_put(job->writer, block, NULL));
    save_written(job);
    job->overhead_bits += overhead;
    job->payload_bits += payload;
    job->fewest = frame == 0 || streams < job->fewest ? streams : job->fewest;
    job->most = streams > job->most ? streams : job->most;
    progress_show("encoding frame", frame, job->latents.framing.frames);
}

static void encode_frame(void *lane, size_t frame)
{
    struct encoding *e = lane;
    struct job *job = e->job;
    const struct latents *latents = &job->latents;
    const uint64_t first = (uint64_t)frame * latents->framing.symbols;
    struct pass pass = {latents->tables != NULL ? latents->tables : job->built_in, NULL,
                        latents->side.type, integer_type(latents->element),
                        latents->framing.symbols};
    struct escapes escapes = {0};
    bdp_error error;

    read_symbols(latents, first, pass.count, pass.symbol_type, e->symbols);
    pass.indexes = read_side(&latents->side, frame, &e->room);

    /* The search for a stream count starts from what frame 0 has shown. */
    if (!flag_given(job->call, &FLAG_STREAMS))
        await_first_frame();

    const bdp_status status =
        bdp_block_encode(e->block, job->writer, frame, 0, e->symbols, pass.symbol_type,
                         pass.indexes, pass.index_type, pass.count, &error);

    if (status == BDP_OK && (job->built_in != NULL || flag_given(job->call, &FLAG_TABLES)))
        escapes = count_escapes(&pass, e->symbols, pass.count / ESCAPE_SAMPLES + 1);
    await_turn(TURN_LAST);
    if (status != BDP_OK)
        refuse_latents(latents, first, &pass, e->symbols, &error);
    add_escapes(&job->escapes, &escapes);
    put_frame(job, frame, e->block);
}

static void write_frames(struct job *job, bdp_options options)
{
    const struct latents *latents = &job->latents;
    const struct framing framing = latents->framing;
    const unsigned flags = (flag_given(job->call, &FLAG_FRAMES) ? BDP_FILE_SEQUENCE : 0U) |
                           (latents->side.input != NULL ? BDP_FILE_INDEXED : 0U);
    const size_t count = share_threads(&options.threads, framing.frames, framing.symbols);
    struct encoding *lanes = allocate(count, sizeof *lanes);

    must(bdp_writer_new(&job->writer, &options, latents->tables, latents->element,
                        latents->shape.axes, latents->shape.rank, flags, NULL));
    save_written(job);
    for (struct encoding *e = lanes; e < lanes + count; e++) {
        e->job = job;
        e->symbols = allocate(framing.symbols, type_size(integer_type(latents->element)));
        must(bdp_block_new(&e->block));
    }
    run_relay(encode_frame, lanes, count, sizeof *lanes, framing.frames);
    progress_clear();
    for (struct encoding *e = lanes; e < lanes + count; e++) {
        free(e->symbols);
        free_side_room(&e->room);
        bdp_block_free(e->block);
    }
    free(lanes);
    bdp_writer_free(job->writer);
}

static const char *remedy_for_escapes(const struct job *job)
{
    if (job->built_in != NULL)
        return "check that it belongs to these symbols, and that their means are subtracted";
    if (2 * job->escapes.in_last_slot > job->escapes.count)
        return "the last slot is the escape, so if it is meant for a value, as in torchac, add "
               "one more 65536 to each cdf";
    return "check the offsets, or widen the tables";
}

static void remark_on_escapes(const struct job *job)
{
    const struct escapes *escapes = &job->escapes;

    if ((double)escapes->count <= MANY_ESCAPES * (double)escapes->seen)
        return;
    remark(
        "%s: note: about %.0f%% of the symbols have no slot in their table and take its escape, at "
        "%.1f bits each; %s",
        job->built_in != NULL ? job->latents.side.input->name
                              : input_name(flag_text(job->call, &FLAG_TABLES)),
        100 * (double)escapes->count / (double)escapes->seen,
        escapes->bits / (double)escapes->count, remedy_for_escapes(job));
}

static void print_summary(const struct job *job)
{
    const uint64_t count = job->latents.count;
    const uint64_t size = job->saving.size;
    const size_t frames = job->latents.framing.frames;

    fprintf(stderr, "%s: %" PRIu64 " symbol%s in %" PRIu64 " bytes", job->saving.path, count,
            plural(count), size);
    if (count > 0)
        fprintf(stderr, " (%.4f bits each)", 8 * (double)size / (double)count);
    fprintf(stderr, ", %zu frame%s of ", frames, plural(frames));
    if (job->fewest != job->most)
        fprintf(stderr, "%zu to ", job->fewest);
    fprintf(stderr, "%zu stream%s", job->most, plural(job->most));
    if (job->payload_bits > 0 && !flag_given(job->call, &FLAG_STREAMS))
        fprintf(stderr, ", overhead %.3f%%", 100 * job->overhead_bits / job->payload_bits);
    fputc('\n', stderr);
}

static int encode(const struct call *call)
{
    bdp_options options = options_from(call);
    struct job job = {.call = call, .bound = flag_percent(call, &FLAG_MAX_OVERHEAD, DEFAULT_BOUND)};
    const char *path = output_path(call, ".bdp");

    flags_exclude(call, &FLAG_STREAMS, &FLAG_MAX_OVERHEAD);
    if (!flag_given(call, &FLAG_STREAMS))
        must(bdp_options_set(&options, BDP_OPT_MAX_OVERHEAD,
                             llround(fmax(1, fmin(1e9 * job.bound, 1e18)))));
    job.latents = open_latents(call);
    if (job.latents.tables == NULL)
        must(bdp_tables_new_gaussian(&job.built_in));
    job.saving = start_saving(path);
    job.saving.withheld = is_irrevocable(&job.saving);

    const bool to_standard = job.saving.out.file == stdout || job.saving.out.file == stderr;

    write_frames(&job, options);
    finish_saving(&job.saving, 1);
    remark_on_escapes(&job);
    if (!flag_given(call, &FLAG_QUIET) && !to_standard)
        print_summary(&job);
    bdp_tables_free(job.built_in);
    free_latents(&job.latents);
    return EXIT_SUCCESS;
}

const struct command ENCODE_COMMAND = {
    .name = "encode",
    .summary = "code an array of symbols as a .bdp file",
    .operand = "SYMBOLS",
    .synopsis = "[--scales FILE | --indexes FILE] [OPTIONS] -o OUT",
    .description = "Codes whole numbers from .npy, FILE.npz:NAME, FILE.safetensors:NAME, text,\n"
                   "raw binary or - (a pipe), a frame at a time.\n"
                   "Scales or indexes choose among 64 built-in Gaussian tables, or your own; the\n"
                   "decoder needs them again. With neither, one table is fitted and stored.\n"
                   "Unless told otherwise, each frame gets as many streams as keep its overhead\n"
                   "(index and termination) within 1% of its payload, and at least one.",
    .example = "bidipack encode y.npy --scales scales.npy --streams 64 -o y.bdp",
    .if_several = MANY_FILES,
    .flags = {&FLAG_OUTPUT, LATENTS_FLAGS, &FLAG_FRAMES, &FLAG_STREAMS, &FLAG_MAX_OVERHEAD,
              &FLAG_LAYOUT, &FLAG_INDEX, &FLAG_SPLIT, &FLAG_ENGINE, &FLAG_THREADS, &FLAG_QUIET},
    .run = encode,
};
