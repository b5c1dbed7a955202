/* bidipack decode */
#include <stdlib.h>

#include "arrays/convert.h"
#include "commands.h"
#include "support/progress.h"
#include "support/relay.h"
#include "tool/files/frames.h"
#include "tool/files/outputs.h"

#define LONG_RUN 20 /* of lost frames, which is listed by its ends */

static const struct flag FLAG_SALVAGE = {
    .name = "--salvage", .help = "write zeros for damaged frames, list them, and exit with 1"};

struct job {
    struct saving saving;
    bool salvage, dry; /* a dry run writes nothing */
    bdp_error fault;   /* the first */
    size_t lost;
    struct frame_range run; /* of lost frames that are yet to be listed */
    char *list;
};

/* ---- Lost frames ------------------------------------------------------- */

static void list_run(struct job *job)
{
    const struct frame_range run = job->run;

    if (run.end - run.first > LONG_RUN) {
        add_text(&job->list, "%s%zu to %zu", job->list != NULL ? ", " : "", run.first, run.end - 1);
        return;
    }
    for (size_t frame = run.first; frame < run.end; frame++)
        add_text(&job->list, "%s%zu", job->list != NULL ? ", " : "", frame);
}

static void lose(struct job *job, const struct coded *file, struct frame_range frames)
{
    const uint64_t count = frames.end - frames.first;

    if (frames.first != job->run.end) {
        list_run(job);
        job->run.first = frames.first;
    }
    job->run.end = frames.end;
    job->lost += (size_t)count;
    save_zeros(&job->saving, count * file->frame_symbols * type_size(file->reader->header.element));
}

static void report_losses(struct job *job, const struct coded *file)
{
    list_run(job);
    remark("%s: %s", file->name, error_text(&job->fault).text);
    if (job->lost == 0)
        remark("%s: no frame is lost", file->name);
    else
        remark("%s: lost, and written as zeros: frame%s %s", file->name, plural(job->lost),
               job->list);
    free(job->list);
}

/* ---- Decoding ---------------------------------------------------------- */

/* The reader has checked that the type holds every symbol [FILE-9]. */
static const void *elements_of(struct lane *lane, bdp_type type)
{
    if (type == lane->pass.symbol_type)
        return lane->symbols;
    if (lane->elements == NULL)
        lane->elements = allocate(lane->pass.count, type_size(type));
    from_integers(&(struct array){.type = type, .count = lane->pass.count, .data = lane->elements},
                  lane->symbols, lane->pass.symbol_type);
    return lane->elements;
}

static void save_frame(void *context, size_t frame)
{
    struct lane *lane = context;
    struct job *job = lane->job;
    const struct coded *file = lane->file;
    const bdp_type type = file->reader->header.element;
    bdp_error error;
    const bool valid = decode_frame(lane, frame, &error);
    const void *elements = valid && !job->dry ? elements_of(lane, type) : NULL;

    await_turn(TURN_LAST);
    progress_show(job->dry ? "checking frame" : "decoding frame", frame, file->frames);
    if (!valid && !job->salvage)
        refuse_coded(file, &error);
    if (!valid && job->fault.status == BDP_OK)
        job->fault = error;
    if (job->dry)
        return;
    if (frame == 0)
        save_npy_header(&job->saving, type, &file->shape);
    if (valid)
        save_elements(&job->saving, type, elements, file->frame_symbols);
    else
        lose(job, file, (struct frame_range){frame, frame + 1});
}

static int decode(const struct call *call)
{
    const char *path = output_path(call, ".npy");
    struct job job = {.salvage = flag_given(call, &FLAG_SALVAGE)};
    struct coded file;
    bdp_error error;

    if (!open_coded(call, job.salvage, &file, &error))
        refuse_coded(&file, &error);
    require_side(&file);
    job.saving = start_saving(path);
    job.fault = file.damage;

    /* What goes into a pipe cannot be taken back, so there all frames are checked first. */
    job.dry = is_irrevocable(&job.saving) && file.frames > 1;
    if (job.dry) {
        allow_rereading(&file);
        each_frame(&file, save_frame, &job);
        job.dry = false;
    }
    each_frame(&file, save_frame, &job);
    if (file.frames == 0)
        save_npy_header(&job.saving, file.reader->header.element, &file.shape);
    if (file.present < file.frames)
        lose(&job, &file, (struct frame_range){file.present, file.frames});
    finish_saving(&job.saving, 1);
    if (job.fault.status != BDP_OK)
        report_losses(&job, &file);
    close_coded(&file);
    return job.fault.status == BDP_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command DECODE_COMMAND = {
    .name = "decode",
    .summary = "restore the array of a .bdp file, as .npy",
    .operand = "FILE",
    .synopsis = "[--scales FILE | --indexes FILE] [OPTIONS] -o OUT",
    .description =
        "Writes the symbols as .npy, with the shape and type that they had. A file that\n"
        "was encoded with scales or indexes needs the same ones, in either form.",
    .example = "bidipack decode y.bdp --scales scales.npy -o y.npy",
    .flags = {&FLAG_OUTPUT, &FLAG_SALVAGE, SIDE_FLAGS, &FLAG_ENGINE, &FLAG_THREADS},
    .run = decode,
};
