/* replay: every vector that is linked in, on every engine that runs here. */
#include <stdio.h>
#include <string.h>

#include "replay.h"

static const char HELP[] =
    "Usage: replay [--ref] [--fail-fast]\n"
    "Runs the vectors that were compiled in, on each engine that this processor has.\n"
    "\n"
    "  --ref         only on the readable codec\n"
    "  --fail-fast   stop at the first vector that fails\n"
    "\n"
    "Example:\n"
    "  qemu-s390x ./replay\n";

static bool replay(const char *engine, const bdp_options *options, bool fail_fast)
{
    size_t failures = 0;

    for (size_t i = 0; i < bdp_vector_count; i++) {
        const char *fault = replay_vector(&bdp_vectors[i], options);

        if (fault != NULL) {
            printf("%s: %s fails [%s]: %s\n", engine, bdp_vectors[i].id, bdp_vectors[i].clauses,
                   fault);
            failures++;
            if (fail_fast)
                return false;
        }
    }
    printf("%s: %zu of %zu vectors pass\n", engine, bdp_vector_count - failures, bdp_vector_count);
    return failures == 0;
}

static bool replay_on_engines(bool ref_only, bool fail_fast)
{
    static const struct {
        bdp_engine engine;
        const char *name;
    } ENGINES[] = {{BDP_ENGINE_REF, "ref"},
                   {BDP_ENGINE_PORTABLE, "portable"},
                   {BDP_ENGINE_AVX2, "avx2"},
                   {BDP_ENGINE_AVX512, "avx512"}};
    const size_t count = ref_only ? 1 : sizeof ENGINES / sizeof *ENGINES;
    bool passed = true;

    for (size_t i = 0; i < count && (passed || !fail_fast); i++) {
        bdp_options options = bdp_options_or_defaults(NULL);
        const bdp_status status = bdp_options_set(&options, BDP_OPT_ENGINE, ENGINES[i].engine);

        if (status == BDP_OK) {
            passed = replay(ENGINES[i].name, &options, fail_fast) && passed;
        } else {
            printf("%s: not run: %s\n", ENGINES[i].name, bdp_status_text(status));
            passed = passed && status == BDP_ERR_ENGINE && i > 0;
        }
    }
    return passed;
}

int main(int argc, char **argv)
{
    bool ref_only = false;
    bool fail_fast = false;

    for (int i = 1; i < argc; i++) {
        if (strcmp(argv[i], "--ref") == 0) {
            ref_only = true;
        } else if (strcmp(argv[i], "--fail-fast") == 0) {
            fail_fast = true;
        } else if (strcmp(argv[i], "--help") == 0) {
            return fputs(HELP, stdout) < 0;
        } else if (strcmp(argv[i], "--version") == 0) {
            return puts("replay " BDP_VERSION) < 0;
        } else {
            fprintf(stderr, "replay: unknown argument '%s'\n%s", argv[i], HELP);
            return 2;
        }
    }
    return replay_on_engines(ref_only, fail_fast) ? 0 : 1;
}
