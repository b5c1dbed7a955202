/* Replays vectors for mutants.py and branches.py: driver MANIFEST PACK. Each line of input is
 * an order, whose VECTORS are a count, and for each its number and its limit in milliseconds:
 *
 *   survey PROBES 0 VECTORS    prints for each vector its seconds, and the bits that each probe saw
 *   mutant NUMBER 0 VECTORS    tries a mutant in a new process, and prints how that ends
 *   narrow PROBE BITS VECTORS  likewise, with a quantity cut to so many bits */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "probes.h"
#include "vectors/replay/replay.h"

#define MAX_FILES 64

uint64_t probe_seen[MAX_PROBES];
void (*probe_stand_in[MAX_PROBES])(void);
int probe_narrowed = -1;

static unsigned narrowed_bits;
static struct bdp_vector *vectors;
static struct {
    const struct clone *clones;
    size_t count;
} files[MAX_FILES];
static size_t file_count;

void add_clones(const struct clone *clones, size_t count)
{
    files[file_count].clones = clones;
    files[file_count++].count = count;
}

uint64_t narrowed(uint64_t value, int is_signed)
{
    const uint64_t sign = is_signed ? UINT64_C(1) << (narrowed_bits - 1) : 0;

    return ((value % (UINT64_C(1) << narrowed_bits)) ^ sign) - sign;
}

/* So that every processor runs the same code. */
size_t bdp_avx2_scale_indexes(const uint64_t *limits, uint64_t infinity, const uint8_t *scales,
                              size_t size, size_t count, uint8_t *indexes)
{
    (void)limits, (void)infinity, (void)scales, (void)size, (void)count, (void)indexes;
    return 0;
}

static void require(bool good, const char *what)
{
    if (!good) {
        fprintf(stderr, "driver: cannot %s\n", what);
        exit(2);
    }
}

static char *next_word(FILE *in)
{
    char word[256];

    return fscanf(in, "%255s", word) == 1 ? strdup(word) : NULL;
}

static size_t next_number(FILE *in)
{
    char word[32];

    require(fscanf(in, "%31s", word) == 1, "read a number");
    return (size_t)strtoull(word, NULL, 10);
}

/* The pack is mapped, so that a new process copies none of it. */
static void load(const char *manifest_path, const char *pack_path)
{
    FILE *manifest = fopen(manifest_path, "r");
    const int file = open(pack_path, O_RDONLY);
    const uint8_t *pack =
        mmap(NULL, (size_t)lseek(file, 0, SEEK_END), PROT_READ, MAP_SHARED, file, 0);

    require(manifest != NULL && pack != MAP_FAILED, "open the vectors");

    const size_t count = next_number(manifest);

    vectors = calloc(count, sizeof *vectors);
    for (size_t v = 0; v < count; v++) {
        vectors[v].op = next_word(manifest);
        vectors[v].kind = (enum bdp_vector_kind)next_number(manifest);

        const size_t field_count = next_number(manifest);
        struct bdp_vector_field *fields = calloc(field_count + 1, sizeof *fields);

        for (size_t f = 0; f < field_count; f++) {
            fields[f].name = next_word(manifest);
            fields[f].count = next_number(manifest);
            fields[f].bytes = pack + next_number(manifest);
            if (next_number(manifest) == sizeof(int64_t)) {
                fields[f].integers = (const void *)fields[f].bytes;
                fields[f].bytes = NULL;
            }
        }
        vectors[v].fields = fields;
    }
    fclose(manifest);
}

/* The limit is on processor time, which a busy machine does not stretch. 0 is none. */
static bool vector_passes(size_t v, size_t milliseconds)
{
    const struct itimerval limit = {
        .it_value = {(time_t)(milliseconds / 1000), (suseconds_t)(milliseconds % 1000 * 1000)}};
    bdp_options options = bdp_options_or_defaults(NULL);

    options.engine = BDP_ENGINE_REF;
    setitimer(ITIMER_PROF, &limit, NULL);
    return replay_vector(&vectors[v], &options) == NULL;
}

static void survey(size_t v, size_t probes)
{
    const clock_t start = clock();

    memset(probe_seen, 0, sizeof probe_seen);
    printf("%s", vector_passes(v, 0) ? "pass" : "fail");
    printf(" %f ", (double)(clock() - start) / CLOCKS_PER_SEC);
    for (size_t p = 0; p <= probes; p++)
        putchar('0' + (probe_seen[p] == 0 ? 0 : 64 - __builtin_clzll(probe_seen[p])));
    putchar('\n');
}

static void become(const char *order, int number, unsigned bits)
{
    if (strcmp(order, "narrow") == 0) {
        probe_narrowed = number;
        narrowed_bits = bits;
        return;
    }
    for (size_t i = 0; i < file_count; i++) {
        for (size_t j = 0; j < files[i].count; j++) {
            if (files[i].clones[j].mutant == number)
                probe_stand_in[files[i].clones[j].probe] = files[i].clones[j].code;
        }
    }
}

/* Prints the exit status, or the signal negated. */
static void try_mutant(const char *order, int number, unsigned bits, size_t (*list)[2],
                       size_t count)
{
    const pid_t child = fork();
    int status = 0;

    if (child == 0) {
        become(order, number, bits);
        for (size_t i = 0; i < count; i++) {
            if (!vector_passes(list[i][0], list[i][1]))
                _exit(1);
        }
        _exit(0);
    }
    require(child > 0 && waitpid(child, &status, 0) == child, "start a process");
    printf("%d\n", WIFSIGNALED(status) ? -WTERMSIG(status) : WEXITSTATUS(status));
}

int main(int argc, char **argv)
{
    require(argc == 3, "do without MANIFEST and PACK");
    load(argv[1], argv[2]);
    for (char *order; (order = next_word(stdin)) != NULL; free(order)) {
        const size_t number = next_number(stdin);
        const unsigned bits = (unsigned)next_number(stdin);
        const size_t count = next_number(stdin);
        size_t(*list)[2] = calloc(count + 1, sizeof *list);

        for (size_t i = 0; i < 2 * count; i++)
            list[i / 2][i % 2] = next_number(stdin);
        for (size_t i = 0; i < count && strcmp(order, "survey") == 0; i++)
            survey(list[i][0], number);
        if (strcmp(order, "survey") != 0)
            try_mutant(order, (int)number, bits, list, count);
        fflush(stdout);
        free(list);
    }
    return 0;
}
