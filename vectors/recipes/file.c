/* What only files have: many frames, long blocks, stored tables and the number code. */
#include "catalog.h"

#include "support/names.h"

#define SEQUENCE "'sequence':true,'tables':3,'bits':6,"
#define TWO_VALUES "'tables':1,'first':{'offset':0,'cdf':[0,30000,65535,65536]},'draw':'mass'"

/* clang-format off */
static const struct entry ENTRIES[] = {
    {FILES, "32-frames-pass-2-21", "FILE-5 FILE-8", "The last frame starts past element 2^21.",
     "'shape':[32,9,68,112],'sequence':true,'type':'int16','streams':[64,16,510,8,33],"
     "'draw':'mass','rate':24,'bits':12"},
    {FILES, "300-frames", "FILE-5 FILE-3", "Frames pass 2^8, and elements 2^16.",
     SEQUENCE "'shape':[300,230],'streams':[20,1,64,3,2]"},
    {FILES, "66000-frames", "FILE-5 FILE-3", "Frames pass 2^16.",
     "'sequence':true,'shape':[66000],'streams':[1,2]," TWO_VALUES},
    {FILES, "frames-after-2-16", "FILE-7", "Frames follow others whose streams pass 2^16 bytes.",
     "'sequence':true,'shape':[4,13500],'streams':[2,40,1,14000]," CHEAP ",'draw':'escapes'"},
    {FILES, "300-empty-frames", "FILE-5", "Every frame has streams, but no symbol.",
     SEQUENCE "'shape':[300,0],'streams':[1,17,4]"},
    {FILES, "streams-at-each-step", "FILE-2", "Stream counts on both sides of 2^7 and 2^14.",
     SEQUENCE "'shape':[7,17000],'streams':[127,128,16383,16384,65536,257,1],'draw':'mass'"},
    {FILES, "64-axes", "FILE-5", "The most axes, with the long ones last.",
     "'shape':[2,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,"
     "1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,1,128,257],'sequence':true,'streams':9," TWO_VALUES},
    {FILES, "128-tables", "FILE-6 FILE-2", "The count of tables takes two bytes, and no index does.",
     "'shape':[2000],'streams':20,'tables':128,'slots':127"},
    {FILES, "lone-index-65536", "FILE-8 FILE-2", "Among indexes of one byte, one is 2^16.",
     "'shape':[2100],'streams':3,'tables':65537,'style':'alike','slots':3,'rate':1,'set':{'indexes/1500':65536}"},
    {FILES, "34000-indexes", "FILE-8", "One index of two bytes puts all that follow off their round places.",
     "'shape':[34000],'streams':3,'tables':129,'style':'alike','slots':3,'rate':1,'set':{'indexes/5':128}"},
    {FILES, "96000-symbols", "", "A frame of about a byte for each symbol.",
     "'shape':[96000],'streams':8,'tables':1,'slots':200"},
    {FILES, "300-tables", "FILE-8 FILE-6", "Indexes take one or two bytes in the side checksum.",
     "'shape':[3,24000],'sequence':true,'streams':20,'tables':300,'slots':128,'draw':'mass'"},
    {FILES, "16385-tables", "FILE-8 FILE-6", "The last index takes three bytes.",
     "'shape':[3000],'streams':20,'tables':16385,'slots':3"},
    {FILES, "66000-tables", "FILE-8 FILE-6", "Table indexes pass 2^16.",
     "'shape':[3000],'streams':20,'tables':66000,'slots':3"},
    {"file.decode", "2097154-tables", "FILE-8 FILE-6", "The last two indexes take four bytes.",
     "'shape':[3000],'streams':20,'tables':2097154,'slots':2"},
    {FILES, "16384-slots", "FILE-6 FILE-2", "A count of slots takes three bytes.",
     "'shape':[3000],'streams':20,'tables':2,'slots':16384"},
    {FILES, "tables-of-65536-slots", "FILE-6 TAB-1", "All slots together pass 2^20.",
     "'shape':[6000],'streams':20,'tables':21,'slots':65536"},
    {FILES, "built-in-table-0", "FILE-8 GAUSS-3", "A long file that is not indexed.",
     "'shape':[70001],'streams':64,'rate':0,'bits':7,'type':'int8'"},
    {0},
};

static const struct entry FAULTS_OF_FILES[] = {
    {"file.decode", "256-frames-too-few", "FILE-10", "The shape says 300 frames, and 44 follow.",
     "'sequence':true,'shape':[44,5]," TWO_VALUES ",'set':{'shape/0':300}"},
    {"file.decode", "65536-frames-too-few", "FILE-10", "The shape says 65,540 frames, and 4 follow.",
     "'sequence':true,'shape':[4,5]," TWO_VALUES ",'set':{'shape/0':65540}"},
    {"file.decode", "256-frames-too-many", "FILE-10", "The shape says 44 frames, and 300 follow.",
     "'sequence':true,'shape':[300,5]," TWO_VALUES ",'set':{'shape/0':44}"},
    {"file.decode", "last-of-300-frames-missing", "FILE-10", "The last frame is missing.",
     "'sequence':true,'shape':[299,5]," TWO_VALUES ",'set':{'shape/0':300}"},
    {"file.encode", "last-of-300-frames-no-streams", "FRAME-1", "The last frame has no streams.",
     SEQUENCE "'shape':[300,5],'spoil':{'streams/-1':0}"},
    {FILES, "last-of-300-frames-65537-streams", "FRAME-1", "The last frame has a stream too many.",
     SEQUENCE "'shape':[300,5],'set':{'streams/-1':65537}"},
    {"file.encode", "65536-symbols-too-few", "PROTO-3", "The lengths agree only modulo 2^16.",
     "'shape':[5],'tables':2,'set':{'shape/0':65541}"},
    {FILES, "last-of-300-tables-ends-low", "TAB-2", "The last table, which nothing uses, ends low.",
     "'shape':[50],'tables':300,'rate':9,'set':{'tables/-1/cdf':[0,9,65535]}"},
    {"file.decode", "last-of-66000-tables-ends-low", "TAB-2",
     "The last table, which nothing uses, ends low.",
     "'shape':[50],'tables':66000,'slots':2,'rate':9,'set':{'tables/-1/cdf':[0,9,65535]}"},
    {"file.decode", "last-of-70000-indexes-differs", "FILE-8",
     "The last index names a table that is the same as the encoder's.",
     "'shape':[70000],'streams':8,'tables':253,'rate':1,'draw':'mass','set':{'indexes/-1':0},"
     "'spoil':{'indexes/-1':251}"},
    {FILES, "all-misfit-int8", "FILE-9", "Each of 1,024 values is just too high for the type.",
     "'shape':[1024],'type':'int8','tables':1,'first':{'offset':128,'cdf':[0,30000,65536,65536]},'draw':'mass'"},
    {"file.decode", "index-differs-by-256", "FILE-8",
     "One index names a table that is the same as the encoder's, 256 further on.",
     "'shape':[600],'tables':300,'style':'alike','slots':256,'rate':1,'set':{'indexes/500':5,"
     "'tables/5':{'offset':0,'cdf':[0,9,65536]},'tables/261':{'offset':0,'cdf':[0,9,65536]}},"
     "'spoil':{'indexes/500':261}"},
    {0},
};
/* clang-format on */

/* One stream after an index of four bytes, after its count of one. */
static void add_block(struct catalog *catalog, size_t size)
{
    add_stubs(catalog, FILES, CANONICAL,
              label("FILE-3 FILE-2", "A frame's block has just this size.", "block-of-%zu", size),
              parse("{'shape':[%zu],'layout':'uni','index':'i32'," CHEAP
                    ",'draw':'escapes','bytes':%zu}",
                    size / 9 + 16, size - 5));
}

/* A value at the edge of its type, or just beyond it, after many that are harmless. */
static void add_types(struct catalog *catalog)
{
    static const struct {
        bdp_type type;
        int64_t fits, fails;
        size_t n;
    } EDGES[] = {{BDP_INT8, -128, 128, 33001},
                 {BDP_UINT8, 255, 256, 301},
                 {BDP_INT16, 32767, -32769, 66 * 1024},
                 {BDP_UINT16, 65535, 65536, 301},
                 {BDP_UINT32, INT32_MAX, -1, 301},
                 {BDP_UINT64, INT32_MAX, -1, 301},
                 {BDP_BOOL, 1, 2, 301},
                 {BDP_FLOAT16, 65504, 2049, 33001},
                 {BDP_FLOAT32, INT32_MIN, 16777217, 301}};

    for (size_t i = 0; i < COUNT_OF(EDGES); i++) {
        const char *type = TYPE_NAMES[EDGES[i].type];
        json_t *recipe = parse("{'shape':[2,%zu],'sequence':true,'type':'%s','streams':20,"
                               "'bits':6," TWO_VALUES "}",
                               EDGES[i].n, type);

        add_stubs(
            catalog, FILES, CANONICAL,
            label("FILE-9", "The last value is at the edge of the type.", "last-fits-%s", type),
            with(json_copy(recipe), "{'set':{'symbols/-1':%" D "}}", EDGES[i].fits));
        add_stubs(catalog, FILES, INVALID,
                  label("FILE-9", "The type lacks only the last value.", "last-misfits-%s", type),
                  with(json_copy(recipe), "{'set':{'symbols/-1':%" D "}}", EDGES[i].fails));
        add_stubs(catalog, FILES, INVALID,
                  label("FILE-9", "The type lacks only the first value of a whole run of 1,024.",
                        "run-misfits-%s", type),
                  with(json_copy(recipe), "{'shape':[2,2100],'set':{'symbols/1024':%" D "}}",
                       EDGES[i].fails));
        add_stubs(catalog, FILES, INVALID,
                  label("FILE-9", "The type lacks only a value in the middle of the first frame.",
                        "middle-misfits-%s", type),
                  with(recipe, "{'shape':[2,301],'set':{'symbols/270':%" D "}}", EDGES[i].fails));
    }
}

void add_file_recipes(struct catalog *catalog)
{
    static const size_t BLOCKS[] = {127,   128,   255,   256,    257,    1024,  4095,
                                    4096,  4097,  5553,  16383,  16384,  32768, 65533,
                                    65535, 65536, 65537, 131072, 1 << 21};

    add_entries(catalog, CANONICAL, ENTRIES);
    add_entries(catalog, INVALID, FAULTS_OF_FILES);
    for (size_t i = 0; i < COUNT_OF(BLOCKS); i++)
        add_block(catalog, BLOCKS[i]);
    add_types(catalog);
}
