#include "path.h"

#include <stdlib.h>
#include <string.h>

#include "support/messages.h"

struct trip {
    const struct specimen *specimen;
    bdp_options options;
    bool from_scales;
    uint8_t *indexes;
    int16_t *decoded;
    bdp_writer *writer;
    struct bytes file;
};

static void find_indexes(void *context)
{
    struct trip *trip = context;

    must(bdp_scale_indexes(trip->specimen->scales, trip->specimen->count, trip->indexes, NULL));
}

static void write_file(void *context)
{
    struct trip *trip = context;
    const uint64_t count = trip->specimen->count;

    if (trip->from_scales)
        find_indexes(trip);
    bdp_writer_free(trip->writer);
    must(bdp_writer_new(&trip->writer, &trip->options, NULL, BDP_INT16, &count, 1, BDP_FILE_INDEXED,
                        NULL));
    must(bdp_writer_frame(trip->writer, 64, trip->specimen->symbols[FORM_NARROW], BDP_INT16,
                          trip->indexes, BDP_UINT8, trip->specimen->count, NULL));
    must(bdp_writer_finish(trip->writer, &trip->file.data, &trip->file.size, NULL));
}

static void read_file(void *context)
{
    struct trip *trip = context;
    bdp_reader *reader = NULL;

    if (trip->from_scales)
        find_indexes(trip);
    must(bdp_reader_new(&reader, &trip->options, trip->file.data, trip->file.size, NULL));
    must(bdp_reader_frame(reader, 0, trip->decoded, BDP_INT16, trip->indexes, BDP_UINT8,
                          trip->specimen->count, NULL));
    bdp_reader_free(reader);
}

static void time_trip(struct trip *trip, double seconds, struct speeds *speeds)
{
    const struct specimen *specimen = trip->specimen;

    time_best(&speeds->encode, write_file, trip, specimen->count, seconds);
    time_best(&speeds->decode, read_file, trip, specimen->count, seconds);
    if (memcmp(trip->decoded, specimen->symbols[FORM_NARROW], specimen->count * sizeof(int16_t)) !=
        0)
        fail("%s: its symbols did not come back from a file", specimen->name);
}

void time_path(const struct specimen *specimen, double seconds, struct path_speeds *speeds)
{
    struct trip trip = {.specimen = specimen,
                        .options = bdp_options_or_defaults(NULL),
                        .indexes = allocate(specimen->count, 1),
                        .decoded = allocate(specimen->count, sizeof(int16_t))};

    memcpy(trip.indexes, specimen->indexes[FORM_NARROW], specimen->count);
    time_trip(&trip, seconds, &speeds->with_indexes);
    if (specimen->scales != NULL) {
        trip.from_scales = true;
        time_best(&speeds->indexing, find_indexes, &trip, specimen->count, seconds);
        time_trip(&trip, seconds, &speeds->with_scales);
    }
    bdp_writer_free(trip.writer);
    free(trip.indexes);
    free(trip.decoded);
}
