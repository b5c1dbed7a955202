/* bidipack encode */
#include <math.h>
#include <stdlib.h>

#include "commands.h"
#include "support/messages.h"
#include "support/progress.h"
#include "tool/files/outputs.h"
#include "tool/files/symbols.h"
#include "tool/measure/search.h"

static const struct flag FLAG_QUIET = {
    .name = "--quiet", .help = "print no summary", .letter = "-q"};

struct job {
    const struct call *call;
    bdp_options options;
    double bound;
    struct latents latents;
    struct framing framing;
    size_t fewest, most;        /* streams in a frame */
    struct frame_cost measured; /* summed over the frames, if the streams were searched */
};

_Noreturn static void refuse_bound(const struct job *job, size_t frame, double reachable)
{
    if (isinf(reachable))
        fail("%s: frame %zu has no payload, so no --max-overhead can be met; give --streams",
             job->latents.name, frame);
    fail("%s: frame %zu is too small for --max-overhead %g: even one stream needs %.3f%%",
         job->latents.name, frame, 100 * job->bound, ceil(1e5 * reachable) / 1e3);
}

static size_t choose_streams(struct job *job, size_t frame, const struct pass *pass)
{
    const size_t first = frame * job->framing.symbols;
    struct trial best;
    bdp_error error;

    if (flag_given(job->call, &FLAG_STREAMS))
        return job->options.p.N_s;
    if (search_streams(&job->options, pass, job->latents.symbols + first, job->bound, &best,
                       &error) != BDP_OK)
        refuse_latents(&job->latents, first, &error);
    if (frame_overhead(&best.cost) > job->bound && flag_given(job->call, &FLAG_MAX_OVERHEAD))
        refuse_bound(job, frame, frame_overhead(&best.cost));
    add_cost(&job->measured, &best.cost);
    return best.streams;
}

static bdp_writer *write_frames(struct job *job)
{
    const struct latents *latents = &job->latents;
    const unsigned flags = (flag_given(job->call, &FLAG_FRAMES) ? BDP_FILE_SEQUENCE : 0U) |
                           (latents->side.indexes != NULL ? BDP_FILE_INDEXED : 0U);
    bdp_writer *writer = NULL;
    bdp_error error;

    must(bdp_writer_new(&writer, &job->options, latents->built_in ? NULL : latents->tables,
                        latents->element, latents->shape.axes, latents->shape.rank, flags, NULL));
    for (size_t frame = 0; frame < job->framing.frames; frame++) {
        const size_t first = frame * job->framing.symbols;
        const struct pass pass =
            pass_of(&latents->side, latents->tables, first, job->framing.symbols);

        progress_show("encoding frame", frame, job->framing.frames);

        const size_t streams = choose_streams(job, frame, &pass);

        if (bdp_writer_frame(writer, streams, latents->symbols + first, pass.symbol_type,
                             pass.indexes, pass.index_type, pass.count, &error) != BDP_OK)
            refuse_latents(latents, first, &error);
        job->fewest = frame == 0 || streams < job->fewest ? streams : job->fewest;
        job->most = streams > job->most ? streams : job->most;
    }
    progress_clear();
    return writer;
}

static void print_summary(const struct job *job, const char *path, size_t size)
{
    const size_t count = job->latents.count;

    fprintf(stderr, "%s: %zu symbol%s in %zu bytes", path, count, plural(count), size);
    if (count > 0)
        fprintf(stderr, " (%.4f bits each)", 8 * (double)size / (double)count);
    fprintf(stderr, ", %zu frame%s of ", job->framing.frames, plural(job->framing.frames));
    if (job->fewest != job->most)
        fprintf(stderr, "%zu to ", job->fewest);
    fprintf(stderr, "%zu stream%s", job->most, plural(job->most));
    if (isfinite(frame_overhead(&job->measured)))
        fprintf(stderr, ", overhead %.3f%%", 100 * frame_overhead(&job->measured));
    fputc('\n', stderr);
}

static int encode(const struct call *call)
{
    struct job job = {.call = call,
                      .options = options_from(call),
                      .bound = flag_percent(call, &FLAG_MAX_OVERHEAD, DEFAULT_BOUND)};
    const char *path = output_path(call);
    struct bytes file = {0};

    flags_exclude(call, &FLAG_STREAMS, &FLAG_MAX_OVERHEAD);
    job.latents = load_latents(call);
    job.framing = divide_into_frames(call, &job.latents);

    struct saving saving = start_saving(path);
    const bool to_stdout = saving.out.file == stdout;
    bdp_writer *writer = write_frames(&job);

    must(bdp_writer_finish(writer, &file.data, &file.size, NULL));
    save_bytes(&saving, file.data, file.size);
    finish_saving(&saving, 1);
    if (!flag_given(call, &FLAG_QUIET) && !to_stdout)
        print_summary(&job, path, file.size);
    bdp_writer_free(writer);
    free_latents(&job.latents);
    return EXIT_SUCCESS;
}

const struct command ENCODE_COMMAND = {
    .name = "encode",
    .summary = "code an array of symbols as a .bdp file",
    .operand = "SYMBOLS",
    .synopsis = "[--scales FILE | --indexes FILE] [OPTIONS] -o OUT",
    .description = "Codes whole numbers from .npy, FILE.npz:NAME, text, raw binary or - (a pipe).\n"
                   "Scales or indexes choose among 64 built-in Gaussian tables, or your own; the\n"
                   "decoder needs them again. With neither, one table is fitted and stored.\n"
                   "Unless told otherwise, each frame gets as many streams as keep its overhead\n"
                   "(index and termination) within 1% of its payload, and at least one.",
    .example = "bidipack encode y.npy --scales scales.npy --streams 64 -o y.bdp",
    .flags = {&FLAG_OUTPUT, LATENTS_FLAGS, &FLAG_FRAMES, &FLAG_STREAMS, &FLAG_MAX_OVERHEAD,
              &FLAG_LAYOUT, &FLAG_INDEX, &FLAG_SPLIT, &FLAG_ENGINE, &FLAG_THREADS, &FLAG_QUIET},
    .run = encode,
};
