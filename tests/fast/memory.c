/* Memory beyond the caller's arrays stays under three times the frame and 8 MB. */
#include <stdio.h>

#include "fast/work.h"
#include "tests/bench/peak.h"
#include "tests/tap.h"
#include "trial.h"

static void check_peaks(size_t streams, bdp_layout layout, size_t count, size_t widest)
{
    if (SANITIZED || !PEAKS_ARE_KNOWN) {
        tap_skip(SANITIZED ? "a sanitizer's own memory would be counted"
                           : "getrusage() has no ru_maxrss here");
        return;
    }

    const bdp_options options = {
        .p = {streams, layout, BDP_INDEX_RTC, BDP_SPLIT_INTERLEAVED},
        .engine = BDP_ENGINE_FAST,
        .threads = 2,
    };
    struct trial trial = draw_latents(&(struct random){1}, options.p, count, widest);
    const struct peaks peaks = measure_peaks(&options, &trial.passes[0], trial.symbols[0]);

    printf("# frame %zu, encode %zu, decode %zu\n", peaks.frame, peaks.encode, peaks.decode);
    CHECK(peaks.frame > 0);
    CHECK(peaks.encode > peaks.frame && peaks.encode < peak_bound(peaks.frame));
    CHECK(peaks.decode > peaks.frame && peaks.decode < peak_bound(peaks.frame));
    free_trial(&trial);
}

static void many_symbols_in_few_bytes(void)
{
    check_peaks(64, BDP_LAYOUT_FR, 7000000, 1);
}

static void a_frame_of_megabytes(void)
{
    check_peaks(64, BDP_LAYOUT_FR, 12000000, GAUSSIAN_TABLES);
}

static void the_most_streams_and_segments(void)
{
    check_peaks(MAX_COUNT, BDP_LAYOUT_UNI, 200000, 20);
}

int main(void)
{
    RUN(many_symbols_in_few_bytes);
    RUN(a_frame_of_megabytes);
    RUN(the_most_streams_and_segments);
    return tap_done();
}
