/* Between a fuzzing engine and what it runs. */
#ifndef BDP_ENGINE_H
#define BDP_ENGINE_H

#include "fuzz.h"

/* A program defines these two. The first may take arguments away; the second opens the account. */
void start_fuzzing(int *argc, char **argv);
void fuzz_input(struct bytes input);

#endif
