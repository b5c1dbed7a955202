/* bidipack verify */
#include <inttypes.h>
#include <stdlib.h>

#include "commands.h"
#include "support/messages.h"
#include "support/progress.h"
#include "support/relay.h"
#include "support/survey.h"
#include "tool/files/frames.h"

/* Says how the frame just decoded is not canonical, if it is not. */
static void note_departure(const bdp_block *block, size_t frame, struct message *note)
{
    struct departure departure;

    must(survey_departure(&block->decoder->frame, &departure));
    if (departure.clause == NULL)
        return;
    say(note, "%s [%s] at frame %zu", departure.what, departure.clause, frame);
    if (departure.stream >= 0)
        say_more(note, ", stream %" PRId64, departure.stream);
    say_more(note, ", byte %" PRIu64, block->frame.offset + departure.offset);
}

_Noreturn static void declare_invalid(const struct coded *file, const bdp_error *error)
{
    progress_clear();
    printf("%s: invalid: %s\n", file->name, error_text(error).text);
    check_stdout();
    stop(EXIT_FAILURE);
}

static void verify_frame(void *context, size_t frame)
{
    struct lane *lane = context;
    struct message *departure = lane->job;
    bdp_error error;
    const bool valid = decode_frame(lane, frame, &error);

    await_turn(TURN_LAST);
    progress_show("decoding frame", frame, lane->file->frames);
    if (!valid)
        declare_invalid(lane->file, &error);
    if (departure->text[0] == '\0')
        note_departure(lane->block, frame, departure);
}

static int verify(const struct call *call)
{
    struct message departure = {0};
    struct coded file;
    bdp_error error;

    if (!open_coded(call, false, &file, &error))
        declare_invalid(&file, &error);
    require_side(&file);
    each_frame(&file, verify_frame, &departure);
    if (departure.text[0] != '\0')
        printf("%s: valid, not canonical: %s\n", file.name, departure.text);
    else
        printf("%s: valid, canonical\n", file.name);
    close_coded(&file);
    return EXIT_SUCCESS;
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
