/* What libFuzzer and AFL++ call, and what they are told of sizes. */
#include "engine.h"

#include <time.h>

#include "plan.h"

#define LENGTHS 48 /* of a size in bits */
#define CLASS_BITS 5
#define CLASSES 6 /* of a size in a pair */
#define FEATURES (2 * DIMENSIONS * LENGTHS + DIMENSIONS * DIMENSIONS * CLASSES * CLASSES)

#define LEVELS_A_TIER 4
#define TIERS (LUCKIEST_LEVEL / LEVELS_A_TIER + 1)
#define TIER_SHARE 0.08 /* of the time */
#define EDGE_ODDS 16

int LLVMFuzzerInitialize(int *argc, char ***argv);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room) __attribute__((weak));

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the engines' names */
extern uint8_t *__afl_area_ptr __attribute__((weak));
extern uint32_t __afl_map_size __attribute__((weak));
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */

/* ---- Sizes as coverage, so that an input is kept for being large in a new way */

#ifdef __linux__
__attribute__((used, section("__libfuzzer_extra_counters")))
#endif
static _Alignas(64) uint8_t features[(FEATURES + 63) / 64 * 64];

static void show_feature(size_t feature)
{
    features[feature] = 1;
    if (&__afl_area_ptr != NULL && &__afl_map_size != NULL)
        __afl_area_ptr[1 + feature % (__afl_map_size - 1)] |= 0x80;
}

static size_t length_of(uint64_t size, size_t bits_a_step, size_t steps)
{
    size_t length = 0;

    while (length + 1 < steps && size >> (length + 1) * bits_a_step != 0)
        length++;
    return length;
}

static void show_sizes(void)
{
    size_t first = 0;

    for (size_t d = 0; d < DIMENSIONS; d++, first += 2 * LENGTHS) {
        show_feature(first + length_of(account.asked[d], 2, LENGTHS / 2));
        show_feature(first + LENGTHS + length_of(account.reached[d], 1, LENGTHS));
    }
    for (size_t d = 0; d < DIMENSIONS; d++) {
        for (size_t e = 0; e < d; e++, first += CLASSES * CLASSES) {
            const size_t one = length_of(account.reached[d], CLASS_BITS, CLASSES);
            const size_t other = length_of(account.reached[e], CLASS_BITS, CLASSES);

            if (one > 0 && other > 0)
                show_feature(first + CLASSES * one + other);
        }
    }
}

/* ---- Each tier of large inputs gets a fixed share of libFuzzer's time ---- */

static double all_seconds;

/* One input of the last tier takes seconds, which a short run cannot spare. */
static double tier_seconds[TIERS] = {[TIERS - 1] = 3};

static double seconds_now(void)
{
    struct timespec now = {0};

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed)
{
    const unsigned level = 1 + seed % (TIERS * LEVELS_A_TIER);
    struct random random = {seed};

    if (random_below(&random, EDGE_ODDS) == 0 && size > TICKET_SIZE)
        size = TICKET_SIZE + put_edge(data + TICKET_SIZE, size - TICKET_SIZE, room - size, &random);
    else
        size = LLVMFuzzerMutate(data, size, room);
    if (tier_seconds[(level - 1) / LEVELS_A_TIER] < TIER_SHARE * all_seconds)
        write_ticket(data, size, level);
    return size;
}

/* What is made only once must not count as the coverage of some input. */
int LLVMFuzzerInitialize(int *argc, char ***argv)
{
    (void)built_in_tables();
    start_fuzzing(argc, *argv);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    const double start = seconds_now();

    fuzz_input((struct bytes){data, size});
    show_sizes();

    const double seconds = seconds_now() - start;

    all_seconds += seconds;
    if (account.spent > BASE_ALLOWANCE)
        tier_seconds[length_of((account.spent - 1) / BASE_ALLOWANCE, LEVELS_A_TIER, TIERS)] +=
            seconds;
    return 0;
}
