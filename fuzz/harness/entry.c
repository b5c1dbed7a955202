/* The entry points that libFuzzer and AFL++ call. The linker makes fuzz_target
 * another name for the one target of each program. */
#include "plan.h"

void fuzz_target(struct bytes in);
int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* What is made only once must not count as the coverage of some input. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)argc;
    (void)argv;
    (void)gaussian_tables();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_target((struct bytes){data, size});
    return 0;
}
