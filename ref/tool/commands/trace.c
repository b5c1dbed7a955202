/* bidipack trace
 *
 * One decoder gives both sides' state: its range and count of shifted bytes are
 * the encoder's, and the encoder's low follows from its code [FRAME-6]. */
#include <inttypes.h>
#include <stdlib.h>

#include "commands.h"
#include "support/messages.h"
#include "support/progress.h"
#include "tool/files/frames.h"

#define ALL_STREAMS MAX_COUNT

static const struct flag FLAG_FRAME = {
    .name = "--frame",
    .value = "N",
    .help = "only this frame, counted from 0; others may be damaged"};
static const struct flag FLAG_STREAM = {
    .name = "--stream", .value = "N", .help = "only this stream, counted from 0"};

static void print_endings(const struct frame_decoder *f, size_t frame, size_t only)
{
    for (size_t k = 0; k < f->p.N_s; k++) {
        const struct stream_end end = bdp_stream_end(&f->streams[k]);

        if (only == ALL_STREAMS || only == k)
            printf("# end frame=%zu stream=%zu renormalized=%d U=%" PRId32 " V=%" PRId32
                   " T=%" PRId32 " L=%" PRIu64 "\n",
                   frame, k, end.ending.renormalized, end.ending.U, end.ending.V, end.T, end.L);
    }
}

/* Stops before a symbol that cannot be decoded. */
static void print_symbols(const struct lane *lane, struct frame_decoder *f, size_t frame,
                          size_t only)
{
    struct pass pass = lane->pass;
    int32_t *symbols = allocate(pass.count, sizeof *symbols);
    bdp_error where = bdp_no_error();
    size_t i = 0;

    pass.symbol_type = BDP_INT32;
    for (; i < pass.count && bdp_decode_symbol(f, &pass, symbols, i, &where) == BDP_OK; i++) {
        const size_t k = bdp_stream_of(&f->p, i, pass.count);
        const struct decoder *d = &f->streams[k];

        if (only != ALL_STREAMS && only != k)
            continue;
        if (printf("%zu %zu %zu %" PRIu32 " %" PRId32 " %08" PRIx32 " %08" PRIx32 " %08" PRIx32
                   " %" PRIu64 "\n",
                   frame, i, k, bdp_index_at(&pass, i), symbols[i], bdp_decoder_low(d), d->range,
                   d->code, d->shifted) < 0)
            check_stdout();
    }
    if (i == pass.count)
        print_endings(f, frame, only);
    free(symbols);
}

/* With the default stream counts, only some frames may have the stream. */
static void check_stream(struct coded *file, struct frame_range range, size_t stream)
{
    size_t most = 0;
    bdp_error error;

    for (size_t frame = range.first; frame < range.end && most <= stream; frame++) {
        if (!take_frame(file->lanes, frame, &error))
            refuse_coded(file, &error);
        if (file->lanes->block->frame.N_s > most)
            most = file->lanes->block->frame.N_s;
    }
    if (stream >= most)
        fail("%s: there is no stream %zu: it has %zu, counted from 0", file->name, stream, most);
}

static int trace(const struct call *call)
{
    const size_t only = (size_t)flag_unsigned(call, &FLAG_STREAM, 0, MAX_COUNT - 1, ALL_STREAMS);
    struct coded file;
    bdp_error error;

    if (!open_coded(call, flag_given(call, &FLAG_FRAME), &file, &error))
        refuse_coded(&file, &error);
    require_side(&file);
    use_tables(&file);

    const struct frame_range range = chosen_frames(call, &FLAG_FRAME, &file);

    if (only != ALL_STREAMS)
        check_stream(&file, range, only);
    progress_clear();
    puts("# frame position stream table value low range code shifted");
    for (size_t frame = range.first; frame < range.end; frame++) {
        /* The verdict is the reader's, and comes after all that can be traced. */
        const bool valid = decode_frame(file.lanes, frame, &error);
        bdp_error index_error;
        struct frame_decoder *f = start_frame(file.lanes, frame, &index_error);

        progress_clear();
        if (f != NULL)
            print_symbols(file.lanes, f, frame, only);
        if (!valid)
            refuse_coded(&file, &error);
    }
    close_coded(&file);
    return EXIT_SUCCESS;
}

const struct command TRACE_COMMAND = {
    .name = "trace",
    .summary = "print the coder's state after each symbol",
    .operand = "FILE",
    .synopsis = "[--scales FILE | --indexes FILE] [OPTIONS]",
    .description = "Prints a line for each symbol, to diff against another implementation: frame,\n"
                   "position, stream, table and value; then, after renormalization, the encoder's\n"
                   "low, the range and the decoder's code in hexadecimal, and the bytes shifted.\n"
                   "Lines that start with # give each stream's ending. An invalid frame is traced\n"
                   "up to its fault.",
    .example = "bidipack trace y.bdp --scales scales.npy --stream 3 | head",
    .flags = {&FLAG_FRAME, &FLAG_STREAM, SIDE_FLAGS},
    .run = trace,
};
