/* Time and memory are in proportion to an input, its sizes and its output.
 *
 * Time is user CPU time, which other programs hardly move. It is held against a
 * yardstick that is measured on the spot, so the same bound serves every build and machine,
 * and an input fails only if it is too slow several times in a row. */
#include <stdlib.h>
#include <sys/resource.h>

#include "plan.h"
#include "tests/faults/heap.h"

#define FREE_BYTES (UINT64_C(40) << 20)
#define BYTES_A_UNIT 128
#define FREE_SECONDS 0.1
#define FREE_UNITS 16384
#define STEPS_A_UNIT 128       /* of the yardstick */
#define YARDSTICK_SECONDS 0.05 /* many ticks of the clock */
#define YARDSTICK_RUN 65536
#define TRIES 3

static double cpu_seconds(void)
{
    struct rusage usage;

    REQUIRE(getrusage(RUSAGE_SELF, &usage) == 0);
    return (double)usage.ru_utime.tv_sec + (double)usage.ru_utime.tv_usec / 1e6;
}

/* A step is a symbol of the readable encoder. */
static double seconds_a_step(void)
{
    const struct table *table = &built_in_tables()->rows[GAUSSIAN_TABLES / 2];
    const double start = cpu_seconds();
    struct encoder e = {0};
    double steps = 1;

    while (cpu_seconds() - start < YARDSTICK_SECONDS) {
        bdp_start_encoder(&e);
        for (int32_t i = 0; i < YARDSTICK_RUN; i++)
            (void)bdp_put_value(&e, table, i % 16);
        steps += YARDSTICK_RUN;
    }
    free(e.body.data);
    return (cpu_seconds() - start) / steps;
}

static bool runs_in_time(void (*target)(struct bytes), struct bytes input)
{
    const double start = cpu_seconds();

    watch_heap(SIZE_MAX, 0);
    target(admit(input));

    const double seconds = cpu_seconds() - start;
    const uint64_t units = input.size + account.spent + account.earned;

    REQUIRE(heap_use().peak_bytes <= FREE_BYTES + BYTES_A_UNIT * units);
    return seconds <= FREE_SECONDS ||
           seconds <= (double)(FREE_UNITS + units) * STEPS_A_UNIT * seconds_a_step();
}

void run_input(void (*target)(struct bytes), struct bytes input)
{
    bool time_is_in_proportion = false;

    for (unsigned tries = 0; tries < TRIES && !time_is_in_proportion; tries++)
        time_is_in_proportion = runs_in_time(target, input);
    REQUIRE(time_is_in_proportion);
}
