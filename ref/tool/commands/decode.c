/* bidipack decode */
#include <stdlib.h>

#include "commands.h"
#include "support/messages.h"
#include "tool/files/bdp_file.h"
#include "tool/files/outputs.h"

#define CHUNK 8192

/* The reader has checked that the type holds every symbol [FILE-9]. */
static void save_symbols(struct saving *saving, bdp_type type, const int32_t *symbols, size_t count)
{
    struct array chunk = {.type = type, .data = allocate(CHUNK, type_size(type))};

    for (size_t first = 0; first < count; first += CHUNK) {
        chunk.count = count - first < CHUNK ? count - first : CHUNK;
        for (size_t i = 0; i < chunk.count; i++)
            array_set(&chunk, i, symbols[first + i]);
        save_elements(saving, type, chunk.data, chunk.count);
    }
    free(chunk.data);
}

static void decode_or_fail(struct coded *file, size_t frame)
{
    bdp_error error;

    if (!decode_frame(file, frame, &error))
        refuse_coded(file, &error);
}

static int decode(const struct call *call)
{
    const char *path = output_path(call);
    struct coded file;
    bdp_error error;

    if (!open_coded(call, &file, &error))
        refuse_coded(&file, &error);
    require_side(&file);

    const bdp_type type = file.reader->header.element;
    struct saving saving = start_saving(path);

    /* What goes into a pipe cannot be taken back, so there all frames are checked
     * before a byte is written. Going backward leaves the first one decoded. */
    const size_t checked = saving.out.temporary == NULL ? file.frames : 0;

    for (size_t frame = checked; frame-- > 0;)
        decode_or_fail(&file, frame);
    save_npy_header(&saving, type, &file.shape);
    for (size_t frame = 0; frame < file.frames; frame++) {
        if (frame > 0 || checked == 0)
            decode_or_fail(&file, frame);
        save_symbols(&saving, type, file.symbols, file.frame_symbols);
    }
    finish_saving(&saving, 1);
    close_coded(&file);
    return EXIT_SUCCESS;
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
    .flags = {&FLAG_OUTPUT, SIDE_FLAGS, &FLAG_ENGINE, &FLAG_THREADS},
    .run = decode,
};
