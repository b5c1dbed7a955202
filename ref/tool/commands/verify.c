/* bidipack verify */
#include <inttypes.h>
#include <stdlib.h>

#include "commands.h"
#include "support/messages.h"
#include "support/progress.h"
#include "support/survey.h"
#include "tool/files/bdp_file.h"

/* Says how the frame just decoded is not canonical, if it is not. */
static void note_departure(const struct coded *file, size_t frame, struct message *note)
{
    struct departure departure;

    must(survey_departure(&file->reader->decoder->frame, &departure));
    if (departure.clause == NULL)
        return;
    say(note, "%s [%s] at frame %zu", departure.what, departure.clause, frame);
    if (departure.stream >= 0)
        say_more(note, ", stream %" PRId64, departure.stream);
    say_more(note, ", byte %" PRIu64, file->reader->frames[frame].offset + departure.offset);
}

static int verify(const struct call *call)
{
    struct message departure = {0};
    struct coded file;
    bdp_error error;
    bool valid = open_coded(call, &file, &error);

    if (valid)
        require_side(&file);
    for (size_t frame = 0; valid && frame < file.frames; frame++) {
        valid = decode_frame(&file, frame, &error);
        if (valid && departure.text[0] == '\0')
            note_departure(&file, frame, &departure);
    }
    progress_clear();
    if (!valid)
        printf("%s: invalid: %s\n", file.name, error_text(&error).text);
    else if (departure.text[0] != '\0')
        printf("%s: valid, not canonical: %s\n", file.name, departure.text);
    else
        printf("%s: valid, canonical\n", file.name);
    close_coded(&file);
    return valid ? EXIT_SUCCESS : EXIT_FAILURE;
}

const struct command VERIFY_COMMAND = {
    .name = "verify",
    .summary = "say whether a .bdp file is valid and canonical",
    .operand = "FILE",
    .synopsis = "[--scales FILE | --indexes FILE] [OPTIONS]",
    .description =
        "Decodes every frame and prints a verdict, with the first clause of the\n"
        "specification that fails and its place. A canonical file is byte for byte what\n"
        "the reference encoder writes. Exits with 0 for a valid file, canonical or not.",
    .example = "bidipack verify y.bdp --scales scales.npy",
    .flags = {SIDE_FLAGS, &FLAG_ENGINE, &FLAG_THREADS},
    .run = verify,
};
