#include "flags.h"

#include "arrays/read.h"
#include "support/messages.h"
#include "support/names.h"

const struct flag FLAG_OUTPUT = {.name = "--output",
                                 .value = "FILE",
                                 .help = "where to write; - is standard output",
                                 .letter = "-o"};
const struct flag FLAG_JSON = {.name = "--json", .help = "print JSON"};

const struct flag FLAG_SCALES = {
    .name = "--scales", .value = "FILE", .help = "each symbol's standard deviation"};
const struct flag FLAG_INDEXES = {
    .name = "--indexes", .value = "FILE", .help = "each symbol's table, counted from 0"};
const struct flag FLAG_TABLES = {
    .name = "--tables", .value = "FILE", .help = "your own tables; a .bdp file keeps them"};
const struct flag FLAG_MAX_TABLES = {.name = "--max-tables",
                                     .value = "N",
                                     .help = "refuse an archive with more tables (default 262144)"};
const struct flag FLAG_SIDE_DTYPE = {.name = "--side-dtype",
                                     .value = "TYPE",
                                     .help =
                                         "the scales or indexes are raw binary, such as bfloat16"};
const struct flag FLAG_COMMA = {.name = "--comma",
                                .value = "MEANING",
                                .help = "what a comma is, where text is ambiguous",
                                .choices = COMMA_NAMES};
const struct flag FLAG_MAX_SYMBOLS = {
    .name = "--max-symbols",
    .value = "N",
    .help = "refuse a file with more symbols (default: 2^29 a frame)"};
const struct flag FLAG_DTYPE = {.name = "--dtype",
                                .value = "TYPE",
                                .help = "the symbols are raw binary, such as int16 or '>i4'"};
const struct flag FLAG_SHAPE = {
    .name = "--shape", .value = "AXES", .help = "give the symbols this shape, such as 192,68,120"};
const struct flag FLAG_FRAMES = {.name = "--frames",
                                 .help = "code the first axis as successive frames"};

const struct flag FLAG_STREAMS = {
    .name = "--streams", .value = "N", .help = "streams in each frame, 1 to 65536"};
const struct flag FLAG_MAX_OVERHEAD = {.name = "--max-overhead",
                                       .value = "PERCENT",
                                       .help = "as many streams as this overhead allows"};
const struct flag FLAG_LAYOUT = {.name = "--layout",
                                 .value = "LAYOUT",
                                 .help = "how streams are paired (default fr)",
                                 .choices = LAYOUT_NAMES};
const struct flag FLAG_INDEX = {.name = "--index",
                                .value = "CODE",
                                .help = "how entry points are coded (default rtc)",
                                .choices = INDEX_NAMES};
const struct flag FLAG_SPLIT = {.name = "--split",
                                .value = "SPLIT",
                                .help = "how symbols go to streams (default interleaved)",
                                .choices = SPLIT_NAMES};

const struct flag FLAG_ENGINE = {.name = "--engine",
                                 .value = "ENGINE",
                                 .help = "the coder; all give the same result (default fast)",
                                 .choices = ENGINE_NAMES};
const struct flag FLAG_THREADS = {
    .name = "--threads", .value = "N", .help = "use up to N threads (default 1)"};

static void set_number(bdp_options *options, bdp_option option, const struct call *call,
                       const struct flag *flag, uint64_t least, uint64_t most)
{
    if (flag_given(call, flag))
        must(bdp_options_set(options, option, (int64_t)flag_unsigned(call, flag, least, most, 0)));
}

/* A good name can still be refused: an engine that this processor lacks. */
static void set_choice(bdp_options *options, bdp_option option, const struct call *call,
                       const struct flag *flag)
{
    if (!flag_given(call, flag))
        return;

    const bdp_status status = bdp_options_set(options, option, flag_choice(call, flag, 0));

    if (status != BDP_OK)
        fail("%s %s: %s", flag->name, flag_text(call, flag), bdp_status_text(status));
}

bdp_options options_from(const struct call *call)
{
    bdp_options options = bdp_options_or_defaults(NULL);

    set_number(&options, BDP_OPT_STREAMS, call, &FLAG_STREAMS, 1, MAX_COUNT);
    set_number(&options, BDP_OPT_THREADS, call, &FLAG_THREADS, 1, MAX_THREADS);
    set_number(&options, BDP_OPT_MAX_SYMBOLS, call, &FLAG_MAX_SYMBOLS, 0, INT64_MAX);
    set_choice(&options, BDP_OPT_LAYOUT, call, &FLAG_LAYOUT);
    set_choice(&options, BDP_OPT_INDEX, call, &FLAG_INDEX);
    set_choice(&options, BDP_OPT_SPLIT, call, &FLAG_SPLIT);
    set_choice(&options, BDP_OPT_ENGINE, call, &FLAG_ENGINE);
    return options;
}
