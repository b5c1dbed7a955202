/* The yardstick of `make bench`, and the only file that uses htscodecs. */
#include <htscodecs/rANS_static4x16.h>
#include <stdlib.h>
#include <string.h>

#include "specimen.h"
#include "support/messages.h"

#define ORDER 0

struct baseline {
    unsigned count, capacity, size;
    uint8_t *symbols, *coded, *decoded;
};

static void compress(void *context)
{
    struct baseline *b = context;

    b->size = b->capacity;
    if (rans_compress_to_4x16(b->symbols, b->count, b->coded, &b->size, ORDER) == NULL)
        fail("htscodecs could not encode the symbols");
}

static void uncompress(void *context)
{
    struct baseline *b = context;
    unsigned count = b->count;

    if (rans_uncompress_to_4x16(b->coded, b->size, b->decoded, &count) == NULL)
        fail("htscodecs could not decode its own output");
}

void time_baseline(const struct specimen *specimen, double seconds, struct speeds *speeds)
{
    const int32_t *symbols = specimen->symbols[FORM_WIDE];
    struct baseline b = {.count = (unsigned)specimen->count};

    b.capacity = rans_compress_bound_4x16(b.count, ORDER);
    b.symbols = allocate(b.count, 1);
    b.coded = allocate(b.capacity, 1);
    b.decoded = allocate(b.count, 1);
    for (size_t i = 0; i < b.count; i++)
        b.symbols[i] = (uint8_t)symbols[i];

    time_best(&speeds->encode, compress, &b, b.count, seconds);
    time_best(&speeds->decode, uncompress, &b, b.count, seconds);
    if (memcmp(b.decoded, b.symbols, b.count) != 0)
        fail("htscodecs gave other symbols back");
    speeds->bytes = b.size;
    free(b.symbols);
    free(b.coded);
    free(b.decoded);
}
