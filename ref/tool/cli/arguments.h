/* The command line: what a subcommand declares, and what it is handed.
 *
 * Everything under ref/tool reports a fault by printing it and exiting, so
 * its callers have no errors to pass on. */
#ifndef BDP_ARGUMENTS_H
#define BDP_ARGUMENTS_H

#include "arrays/array.h"

#define MAX_FLAGS 32

struct flag {
    const char *name;  /* "--streams" */
    const char *value; /* "N"; NULL for a switch */
    const char *help;
    const char *const *choices; /* for flag_choice(); ends with NULL */
    const char *letter;         /* "-o", or NULL */
};

struct call;

/* To add one, define it in a file of its own and list it in main.c. */
struct command {
    const char *name;
    const char *summary;  /* one line, for `bidipack --help` */
    const char *operand;  /* "SYMBOLS"; "[SYMBOLS]" if it may be left out; or NULL */
    const char *synopsis; /* what follows the operand in the usage line */
    const char *description, *example;
    const char *if_several; /* advice on more than one operand, or NULL */
    const struct flag *flags[MAX_FLAGS];
    int (*run)(const struct call *call); /* returns the exit status */
};

struct call {
    const struct command *command;
    const char *operand;
    const char *values[MAX_FLAGS]; /* beside command->flags; NULL where not given */
};

/* Answers --help and --version itself. `words` ends with NULL. */
struct call parse_call(const struct command *command, char **words);

/* Each gives `otherwise` (or NULL) for a flag that is absent, also where the
 * command does not take it. */
const char *flag_text(const struct call *call, const struct flag *flag);
uint64_t flag_unsigned(const struct call *call, const struct flag *flag, uint64_t least,
                       uint64_t most, uint64_t otherwise);
int flag_choice(const struct call *call, const struct flag *flag, int otherwise);
struct shape flag_shape(const struct call *call, const struct flag *flag, struct shape otherwise);

/* Above 0, with or without a percent sign: "0.5%" gives 0.005. */
double flag_percent(const struct call *call, const struct flag *flag, double otherwise);

bool flag_given(const struct call *call, const struct flag *flag);
const char *flag_required(const struct call *call, const struct flag *flag);
void flags_exclude(const struct call *call, const struct flag *one, const struct flag *other);

/* Prints the fault and exits with status 2. */
PRINTF_LIKE(2) _Noreturn void wrong_call(const struct call *call, const char *format, ...);

/* "-", or "-:NAME" for a member of what comes in there. */
bool is_standard_input(const char *path);

void print_version(void);

#endif
