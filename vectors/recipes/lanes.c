/* Stream counts around every usual width of a vector unit, a warp or a block of them. */
#include "catalog.h"

#include "support/names.h"

#define EVERY_COUNT_TO 66

static const size_t COUNTS[] = {68,   79,   80,   81,   95,    96,    97,    100,   120,  127,
                                128,  129,  135,  192,  255,   256,   257,   510,   511,  512,
                                513,  1000, 1023, 1024, 1025,  2040,  2047,  2048,  2049, 4095,
                                4096, 4097, 8191, 8193, 16385, 32767, 32769, 65535, 65536};

static const size_t COUNTS_WITH_PASSES[] = {3,  4,  5,  7,  8,  9,  12, 15, 16,  17,  20,  24,
                                            31, 32, 33, 40, 48, 63, 64, 65, 100, 129, 257, 1025};

/* The last row lacks only its last stream, so it reaches into whatever lanes are left over. */
static void add_ragged(struct catalog *catalog, size_t N_s, size_t turn)
{
    const size_t rows = N_s < 300 ? 2 + turn % 19 : N_s < 5000 ? 3 : 2;

    add_stubs(catalog, FRAMES, CANONICAL,
              label("FRAME-5", "Whole rows, and one that lacks its last symbol.",
                    "%zu-streams-ragged", N_s),
              arranged(parse("{'streams':%zu,'symbols':%zu,'split':'interleaved','tables':5,"
                             "'bits':%d}",
                             N_s, rows * N_s - 1, N_s < 300 ? 31 : 4),
                       turn));
}

/* The same for a device that has only the built-in tables and the usual arrangement. */
static void add_usual(struct catalog *catalog, size_t N_s)
{
    add_stubs(catalog, FILES, CANONICAL,
              label("FRAME-5 GAUSS-3", "Whole rows, and one that lacks its last symbol.",
                    "%zu-streams-ragged", N_s),
              parse("{'streams':%zu,'shape':[%zu],'rate':50,'bits':12}", N_s, 9 * N_s - 1));
}

static void add_passes(struct catalog *catalog, size_t N_s, bdp_split split, size_t turn)
{
    add_stubs(catalog, FRAMES, CANONICAL,
              label("FRAME-5", "Passes that end at the start, the middle and the end of a row.",
                    "%zu-streams-passes-%s", N_s, SPLIT_NAMES[split]),
              arranged(parse("{'streams':%zu,'symbols':[%zu,%zu,1,%zu,0,%zu,%zu,%zu],'split':'%s',"
                             "'tables':5,'bits':9}",
                             N_s, 2 * N_s - 1, 3 * N_s + 1, N_s - 1, 4 * N_s, N_s + N_s / 2,
                             17 * N_s + N_s / 4, SPLIT_NAMES[split]),
                       turn));
}

/* Tiles and batches of rows have their edges here. */
static void add_rows(struct catalog *catalog, size_t N_s, size_t rows, size_t turn)
{
    for (bdp_split split = 0; split <= BDP_SPLIT_INTERLEAVED; split++)
        add_stubs(catalog, FRAMES, CANONICAL,
                  label("FRAME-5", "Many rows, and half of one more.", "%zu-streams-%zu-rows-%s",
                        N_s, rows, SPLIT_NAMES[split]),
                  arranged(parse("{'streams':%zu,'symbols':%zu,'split':'%s','tables':6,'slots':40,"
                                 "'bits':9}",
                                 N_s, rows * N_s + N_s / 2, SPLIT_NAMES[split]),
                           turn + split));
}

/* A file's frames have one length, so each count of streams leaves another last row. */
static void add_every_count(struct catalog *catalog, size_t n, bdp_split split, size_t turn)
{
    json_t *streams = json_array();

    for (size_t f = 0; f < 130; f++)
        append(streams, (int64_t)(1 + f * 47 % 130));
    add_stubs(catalog, FILES, CANONICAL,
              label("FRAME-5", "The frames have 1 to 130 streams, now more and now fewer.",
                    "every-count-%zu-%s", n, SPLIT_NAMES[split]),
              arranged(with_value(parse("{'shape':[130,%zu],'sequence':true,'split':'%s',"
                                        "'draw':'mass','rate':45}",
                                        n, SPLIT_NAMES[split]),
                                  "streams", streams),
                       turn));
}

void add_lane_recipes(struct catalog *catalog)
{
    static const size_t ROWS[][2] = {{4, 4100},  {8, 1030}, {16, 520},  {24, 260},
                                     {32, 1025}, {64, 257}, {100, 130}, {260, 260}};
    static const size_t LENGTHS[] = {39, 256, 419};

    for (size_t N_s = 1; N_s <= EVERY_COUNT_TO; N_s++) {
        add_ragged(catalog, N_s, N_s);
        add_usual(catalog, N_s);
    }
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++)
        add_ragged(catalog, COUNTS[i], i);
    for (size_t i = 0; i < COUNT_OF(ROWS); i++)
        add_rows(catalog, ROWS[i][0], ROWS[i][1], i);
    for (bdp_split split = 0; split <= BDP_SPLIT_INTERLEAVED; split++) {
        for (size_t i = 0; i < COUNT_OF(COUNTS_WITH_PASSES); i++)
            add_passes(catalog, COUNTS_WITH_PASSES[i], split, i + split);
        for (size_t i = 0; i < COUNT_OF(LENGTHS); i++)
            add_every_count(catalog, LENGTHS[i], split, i + split);
    }
}
