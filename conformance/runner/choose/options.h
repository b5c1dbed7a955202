/* The command line. */
#ifndef BDP_RUNNER_OPTIONS_H
#define BDP_RUNNER_OPTIONS_H

#include <stdint.h>

#include "protocol/json/values.h"
#include "vectors/limits.h"

/* One time-out counts as this many crashes or garbled replies, which cost far less. */
#define CRASHES_PER_TIMEOUT 10

enum profile {
    PAPER_ONLY,
    DECODER_ONLY,
    ENCODER_ONLY,
    FULL,
    PACKING_ONLY,
    OWN_CODER_ONLY,
    PROFILE_COUNT,
    NO_PROFILE = PROFILE_COUNT /* FULL, and what the adapter offers of those after it */
};
enum format { TAP, TEXT, JUNIT, JSON, FAILURES };

/* Each ends with NULL. */
extern const char *const PROFILE_NAMES[];
extern const char *const FORMAT_NAMES[];

/* The values of an option that may be repeated. */
struct words {
    const char **at;
    size_t count;
};

struct options {
    const char *program;  /* as it was called */
    char *const *command; /* the adapter's, ending with NULL */

    struct words vectors, ids, clauses, ops;
    enum profile profile;
    uint64_t shard, shards; /* from 1 */
    struct limits limits;
    bool quick, list;
    bool decoder; /* the command is no adapter: see decoder/decoder.h */

    bool validity, strict, fail_fast;
    const char *known_failures;
    double timeout, start_timeout;
    uint64_t jobs, give_up;
    char *rerun_flags;  /* those given that bear on one vector's verdict, quoted */
    char *choice_flags; /* and those that say which requests are sent */

    enum format format;
    const char *output;

    double fuzz_seconds; /* 0 unless fuzzing */
    uint64_t seed;
    const char *findings; /* NULL where none are to be saved */
};

/* Exits on a wrong call, and after --help and --version. */
struct options read_options(int argc, char **argv);
void free_options(struct options *options);

#endif
