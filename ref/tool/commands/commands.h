/* The subcommands, each defined in the file of its name. */
#ifndef BDP_COMMANDS_H
#define BDP_COMMANDS_H

#include "tool/cli/arguments.h"

extern const struct command ENCODE_COMMAND;
extern const struct command DECODE_COMMAND;
extern const struct command VERIFY_COMMAND;
extern const struct command INSPECT_COMMAND;
extern const struct command TRACE_COMMAND;
extern const struct command SAMPLE_COMMAND;
extern const struct command BENCH_COMMAND;
extern const struct command COMPARE_COMMAND;
extern const struct command PLAN_COMMAND;
extern const struct command PAPER_COMMAND;

#endif
