#include "peak.h"

#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

#ifdef __APPLE__
#define RESIDENT_UNIT 1
#else
#define RESIDENT_UNIT 1024
#endif

struct subject {
    const bdp_options *options;
    const struct pass *pass;
    const void *symbols;
    struct bytes frame;
};

static size_t resident_peak(void)
{
#if PEAKS_ARE_KNOWN
    struct rusage usage;

    if (getrusage(RUSAGE_SELF, &usage) == 0)
        return (size_t)usage.ru_maxrss * RESIDENT_UNIT;
#endif
    return 0;
}

/* The frame lasts as long as `*encoder`. */
static bool encode(struct subject *subject, const bdp_tables *tables, bdp_encoder **encoder)
{
    const struct pass *pass = subject->pass;

    (void)bdp_encoder_new(encoder, subject->options);
    (void)bdp_encoder_pass(*encoder, tables, subject->symbols, pass->symbol_type, pass->indexes,
                           pass->index_type, pass->count, NULL);
    return bdp_encoder_finish(*encoder, &subject->frame.data, &subject->frame.size, NULL) == BDP_OK;
}

static bool decode(const struct subject *subject, const bdp_tables *tables, void *symbols)
{
    const struct pass *pass = subject->pass;
    bdp_decoder *decoder = NULL;

    (void)bdp_decoder_new(&decoder, subject->options);
    (void)bdp_decoder_start(decoder, subject->frame.data, subject->frame.size, NULL);
    (void)bdp_decoder_pass(decoder, tables, symbols, pass->symbol_type, pass->indexes,
                           pass->index_type, pass->count, NULL);
    return bdp_decoder_finish(decoder, NULL, NULL) == BDP_OK;
}

/* In the child, which ends without freeing anything. */
_Noreturn static void report_growth(int out, struct subject subject, bool decoding)
{
    const size_t size = subject.pass->count * sizeof(int32_t);
    void *symbols = malloc(size + 1);
    bdp_tables *tables = NULL;
    bdp_encoder *encoder = NULL;

    if (symbols == NULL)
        _exit(EXIT_FAILURE);
    memset(symbols, 1, size);

    const size_t before = resident_peak();
    const bool coded =
        bdp_tables_new_gaussian(&tables) == BDP_OK &&
        (decoding ? decode(&subject, tables, symbols) : encode(&subject, tables, &encoder));
    const size_t growth = resident_peak() - before;

    _exit(coded && write(out, &growth, sizeof growth) > 0 ? EXIT_SUCCESS : EXIT_FAILURE);
}

static bool measure(struct subject subject, bool decoding, size_t *growth)
{
    int ends[2];

#ifdef __GLIBC__
    malloc_trim(0); /* or the child would reuse free pages unseen */
#endif
    if (pipe(ends) != 0)
        return false;

    const pid_t child = fork();

    if (child == 0)
        report_growth(ends[1], subject, decoding);
    close(ends[1]);

    const bool reported = read(ends[0], growth, sizeof *growth) > 0;

    close(ends[0]);
    return child > 0 && waitpid(child, NULL, 0) == child && reported;
}

struct peaks measure_peaks(const bdp_options *options, const struct pass *pass, const void *symbols)
{
    bdp_options alone = *options; /* a process with threads must not fork */
    struct subject subject = {&alone, pass, symbols, {0}};
    struct peaks peaks = {0};
    bdp_encoder *encoder = NULL;

    alone.threads = 1;

    const bool encoded = encode(&subject, pass->tables, &encoder);

    subject.options = options;
    if (encoded && measure(subject, false, &peaks.encode) && measure(subject, true, &peaks.decode))
        peaks.frame = subject.frame.size;
    bdp_encoder_free(encoder);
    return peaks;
}

size_t peak_bound(size_t frame)
{
    return 3 * frame + 8000000;
}
