/* One program holds every target, and runs the one that it is named after. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "engine.h"
#include "targets.h"

static void (*target)(struct bytes);

void start_fuzzing(int *argc, char **argv)
{
#define ROW(name) {#name, fuzz_##name},
    static const struct {
        const char *name;
        void (*run)(struct bytes);
    } rows[] = {TARGETS(ROW)};
    const char *program = *argc > 0 ? argv[0] : "";
    const char *slash = strrchr(program, '/');

    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        if (strcmp(rows[i].name, slash != NULL ? slash + 1 : program) == 0)
            target = rows[i].run;
    }
    if (target == NULL) {
        fprintf(stderr, "%s: this program must have the name of a file in fuzz/targets\n", program);
        exit(EXIT_USAGE);
    }
}

void fuzz_input(struct bytes input)
{
    run_input(target, input);
}
