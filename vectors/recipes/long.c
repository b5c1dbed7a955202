/* Long streams, long runs and long lists; and frames such as codecs make. */
#include "catalog.h"

#define FREE "'first':{'offset':0,'cdf':[0,65536,65536]}"
#define CARRIES "'low':4286578688,'range':33554432" /* U = V = 256 */

/* clang-format off */
static const struct entry REAL[] = {
    {FILES, "1080p-64-streams", "GAUSS-3", "A 1080p latent of 192 channels, at a middling rate.",
     "'shape':[192,68,120],'type':'int16','streams':64,'draw':'mass','rate':34,'bits':12"},
    {FRAMES, "1080p-8160-streams", "", "A 1080p latent of 320 channels, a stream for each place.",
     "'symbols':2611200,'streams':8160,'draw':'mass','rate':26,'bits':12"},
    {FRAMES, "1080p-8-streams-4-passes", "", "A 1080p latent in four passes, at a high rate.",
     "'symbols':261120,'passes':4,'streams':8,'draw':'mass','rate':58,'bits':12,"
     "'layout':'uni','index':'gamma','split':'blocks'"},
    {FILES, "4k-2040-streams", "GAUSS-3", "A 4K latent of 64 channels, at a low rate.",
     "'shape':[64,135,256],'type':'float16','streams':2040,'draw':'mass','rate':14,'bits':10,"
     "'layout':'fb','index':'bic','split':'blocks'"},
    {FILES, "1080p-8160-streams", "FRAME-5 GAUSS-3",
     "A 1080p latent of 128 channels, which is below every output cap.",
     "'shape':[128,68,120],'type':'int16','streams':8160,'draw':'mass','rate':44,'bits':12"},
    {FRAMES, "720p-hyperprior-then-slices", "", "A small pass, and then slices that grow.",
     "'symbols':[15360,14400,14400,28800,57600,57600],'streams':256,'draw':'mass','rate':40,"
     "'bits':12"},
    {0},
};

static const struct entry LONG[] = {
    {FRAMES, "pair-idles-2-21", "AC-4", "Both streams take over 2^21 symbols that cost nothing.",
     "'symbols':[4194561,40],'streams':2,'tables':2," FREE ",'from':50,'idle':2097200,'draw':'mass'"},
    {FRAMES, "pair-idles-2-16", "AC-4", "Both streams take over 2^16 symbols that cost nothing.",
     "'symbols':132401,'streams':2,'tables':2," FREE ",'from':50,'idle':66000,'split':'blocks'"},
    {FRAMES, "pair-carries-2-21", "AC-3 FRAME-2",
     "In both streams a carry runs through more than 2^21 bytes of FF.",
     "'symbols':[2590001,10000],'streams':2,'split':'blocks','tables':3,'style':'even','slots':8000,"
     "'rate':0,'draw':'mass','from':9,'run':2097160"},
    {FRAMES, "17-streams-of-66000", "FRAME-5", "Rows pass 2^16, with more streams than 16 lanes.",
     "'symbols':1122016,'streams':17,'draw':'mass','rate':20,'index':'gamma'"},
    {FRAMES, "65521-streams-blocks", "FRAME-5", "k n passes 2^32 from stream 14,317 on.",
     "'symbols':300007,'streams':65521,'split':'blocks','tables':4,'draw':'mass','bits':8"},
    {FRAMES, "65521-streams-interleaved", "FRAME-5", "A reciprocal of 32 bits fails in row 2.",
     "'symbols':140007,'streams':65521,'tables':4,'draw':'mass','bits':8,'index':'gamma'"},
    {FILES, "backward-passes-2-21", "FRAME-2 FRAME-4",
     "A backward stream and an entry point pass 2^21 bytes, in few symbols.",
     "'shape':[640000],'streams':3,'only':1,'layout':'fb','index':'gamma'," CHEAP ",'draw':'escapes'"},
    {FILES, "late-segments-after-2-20", "FRAME-4 IDX-6",
     "The last segments start after 2^20, and their gamma index passes 2^16 bytes.",
     "'shape':[124000],'streams':62000,'layout':'uni','index':'gamma'," CHEAP ",'draw':'escapes'"},
    {"file.decode", "late-segments-after-2-24", "FRAME-4 IDX-8",
     "The last segments start after 2^24, where a float32 holds no odd number, and their bic index "
     "passes 2^16 bytes.",
     "'shape':[1700000],'streams':65000,'layout':'uni','index':'bic'," CHEAP ",'draw':'escapes'"},
    {"file.decode", "one-stream-passes-2-20", "FRAME-5",
     "The last symbols cost nothing, so a decoder that drops them passes the end checks.",
     "'shape':[1048600],'tables':1,'first':{'offset':7,'cdf':[0,65536,65536]},'draw':'calm'"},
    {FILES, "every-segment-passes-2-16", "FRAME-4", "Each of 17 segments passes 2^16 bytes.",
     "'shape':[150000],'streams':34," CHEAP ",'draw':'escapes'"},
    {FRAMES, "far-offset-in-32-streams", "TAB-3", "A table's values lie far beyond 16 bits.",
     "'symbols':2000,'streams':32,'tables':2,'first':{'offset':-2000000001,'cdf':[0,9,30000,65500,65536]}"},
    {FILES, "every-built-in-slot", "GAUSS-3", "Every slot is as likely, however rare.",
     "'shape':[200000],'streams':128,'bits':14"},
    {FRAMES, "4099-streams-blocks", "FRAME-5", "k n passes 2^31, and blocks pass 2^7 symbols.",
     "'symbols':530011,'streams':4099,'split':'blocks','layout':'uni','draw':'mass','rate':30"},
    {FRAMES, "forward-long-backward-short", "FRAME-2", "One stream fills nearly all its segment.",
     "'symbols':32000,'streams':4,'only':2,'tables':2," FREE ",'draw':'escapes','rate':1"},
    {FRAMES, "backward-long-forward-short", "FRAME-2", "One stream fills nearly all its segment.",
     "'symbols':32000,'streams':4,'only':1,'tables':1,'draw':'escapes','layout':'fb'"},
    {FRAMES, "one-long-of-40", "FRAME-2", "One lane passes 2^16 bytes while the others rest.",
     "'symbols':280000,'streams':40,'only':37,'rate':0,'draw':'escapes','index':'bic'"},
    {FRAMES, "escapes-in-33-streams", "AC-7", "Every symbol is an escape of the greatest length.",
     "'symbols':9900,'streams':33,'tables':2,'draw':'escapes'"},
    {FRAMES, "66000-escapes", "AC-7", "One stream has more than 2^16 escapes.",
     "'symbols':66000,'layout':'uni','tables':1,'slots':3,'draw':'escapes','bits':4"},
    {FRAMES, "two-bytes-a-symbol", "AC-4", "Every slot has a width of 1, in each of 35 streams.",
     "'symbols':10000,'streams':35,'tables':1,'style':'even','slots':65536"},
    {FRAMES, "ranges-of-powers-of-two", "AC-4", "In each of 35 streams, ranges often are 2^24.",
     "'symbols':10000,'streams':35,'tables':21,'style':'dyadic','bits':5"},
    {FRAMES, "300-passes", "FRAME-5", "Passes of many lengths, some of them empty.",
     "'symbols':[40,0,1,19,20,21,0,0,300],'passes':300,'streams':20,'tables':5"},
    {FRAMES, "300-passes-blocks", "FRAME-5", "Passes of many lengths, some of them empty.",
     "'symbols':[40,0,1,19,20,21,0,0,300],'passes':300,'streams':20,'tables':5,'split':'blocks'"},
    {FRAMES, "66000-passes", "FRAME-5", "More than 2^16 short passes.",
     "'symbols':[1,0,4,2],'passes':66000,'streams':3,'tables':2,'draw':'mass','bits':4"},
    {FRAMES, "passes-after-2-8", "FRAME-5", "Each of 35 streams is past 2^8 bytes when a pass ends.",
     "'symbols':[1000,34,1000,50],'streams':35,'tables':1,'draw':'escapes'"},
    {FRAMES, "passes-after-2-16", "FRAME-5", "Each of 3 streams is past 2^16 bytes when a pass ends.",
     "'symbols':[20200,0,2,40],'streams':3,'layout':'fb'," CHEAP ",'draw':'escapes'"},
    {FRAMES, "one-of-16-after-2-16", "FRAME-5", "One lane is past 2^16 bytes when a pass ends.",
     "'symbols':[108000,70],'streams':16,'only':6,'split':'blocks'," CHEAP ",'draw':'escapes'"},
    {FRAMES, "carries-across-passes", "AC-3 FRAME-5",
     "Passes end while both streams hold back over 2^8, and over 2^16, bytes of FF.",
     "'symbols':[400,80800,1000],'streams':2,'tables':3,'style':'even','slots':8000,'rate':0,"
     "'draw':'mass','run':66200"},
    {FRAMES, "passes-alike-modulo-2-16", "FRAME-5", "The passes' lengths share their low bits.",
     "'symbols':[300,556,65836,300],'streams':7,'split':'blocks','tables':3,'draw':'mass'"},

    {FRAMES " " MIXED, "300-tables-in-use", "TAB-5", "Table indexes pass 2^8.",
     "'symbols':3000,'streams':20,'tables':300"},
    {FRAMES " " MIXED, "66000-tables", "TAB-5", "Table indexes pass 2^16.",
     "'symbols':3000,'streams':20,'tables':66000,'slots':3"},
    {FRAMES " " MIXED, "tables-alike", "TAB-4", "The tables differ in one entry only.",
     "'symbols':9000,'streams':20,'tables':40,'style':'alike','slots':50"},
    {FRAMES " " MIXED, "tables-of-300-slots", "TAB-4", "Slots pass 2^8, and all entries 2^16.",
     "'symbols':9000,'streams':20,'tables':260,'slots':300"},
    {FRAMES " " MIXED, "tables-of-40000-slots", "TAB-4", "Slots pass 2^15, and many are empty.",
     "'symbols':9000,'streams':20,'tables':3,'slots':40000"},
    {FRAMES " " MIXED, "escapes-of-high-empty-slots", "AC-10 AC-7",
     "Values whose slots are empty, up to the last of 65,536, lie among others that have one.",
     "'symbols':4000,'streams':20,'tables':1,'slots':65536,'draw':'escapes','bits':15"},
    {FRAMES, "300-slots-up-to-2-31", "TAB-3", "The last value of an unused, long table is 2^31 - 1.",
     "'symbols':50,'tables':2,'slots':300,'rate':0,'set':{'tables/1/offset':2147483349}"},
    {FRAMES, "runs-of-empty-slots", "TAB-4", "Hundreds of empty slots lie between those in use.",
     "'symbols':2000,'streams':20,'tables':3,'style':'sparse','slots':2500"},
    {FRAMES " " MIXED, "every-built-in-table", "GAUSS-3", "Every slot is as likely, however rare.",
     "'symbols':60000,'streams':48"},

    {MIXED, "passes-2-21", "MIX-5",
     "Symbols, bytes and raw bits pass 2^21. The gap has 7 bits, which a float32 takes for 8.",
     "'symbols':2097300,'tables':1,'style':'even','slots':260,'draw':'mass','bits':8,'raw':2097303"},
    {MIXED, "idles-70000", "AC-4", "70,000 symbols in a row cost nothing.",
     "'symbols':70100,'tables':2," FREE ",'from':50,'idle':70000,'raw':300"},
    {MIXED, "raw-bytes-pass-2-16", "", "The raw bits fill more than 2^16 bytes.",
     "'symbols':300,'tables':2,'raw':530003"},
    {"mixed.join", "carry-through-2-21", "MIX-1 AC-3", "The terminator carries through 2^21 FF.",
     "'forward':{'bytes':3,'ff':2097160," CARRIES "},'raw':2097301"},
    {"join", "carries-through-2-21", "TERM-4 AC-3", "Both terminators carry through 2^21 FF.",
     "'forward':{'bytes':3,'ff':2097160," CARRIES "},'backward':{'bytes':1,'ff':2097153," CARRIES "}"},
    {"join", "carry-through-2-16-bytes", "TERM-8 AC-3", "Only the first of exactly 2^16 bytes can take the carry.",
     "'forward':{'bytes':1,'ff':65535," CARRIES "}"},
    {"pack unpack", "65536-streams", "", "The most streams, behind an index of 2^18 bytes.",
     "'streams':65536,'layout':'uni','index':'i32','others':{'bytes':1}"},
    {"pack unpack", "long-pair", "", "Two streams pass 2^16 bytes, and more follow them.",
     "'streams':601,'forward':{'bytes':70001},'backward':{'bytes':66003},'others':{'bytes':2},'padding':255"},
    {"pack", "long-carry-before-finished", "OWN-3", "A carry passes 300 FF, to a byte after 70,001 more.",
     "'streams':2,'forward':{'ff':70001," CARRIES "},'backward':{'bytes':66003},"
     "'set':{'states/0/held':'12','states/0/pending':300,'states/1/finished':true}"},
    {"pack", "long-carry-after-finished", "OWN-3", "A backward stream's carry passes 65,535 pending FF.",
     "'streams':2,'forward':{'bytes':66003},'backward':{'bytes':1," CARRIES "},"
     "'set':{'states/0/finished':true,'states/1/pending':65535}"},
    {"gaussian.indexes", "67-scales", "", "A few more than 64 lanes take.", "'symbols':67"},
    {"gaussian.indexes", "70001-scales", "", "More than 2^16 scales.", "'symbols':70001"},
    {"gaussian.indexes", "2097153-scales", "", "More than 2^21 scales.", "'symbols':2097153"},
    {0},
};
/* clang-format on */

/* Runs of FF that a carry, a smaller byte or the terminator ends, in each direction. */
static void add_runs(struct catalog *catalog, size_t run, size_t streams)
{
    static const char *const ENDS[] = {"carry", "clear", "open"};

    for (size_t i = 0; i < COUNT_OF(ENDS); i++) {
        const size_t rows = run * 2 / 3 + 40;
        json_t *recipe =
            parse("{'symbols':%zu,'streams':%zu,'tables':3,'style':'even','slots':8000,"
                  "'rate':0,'draw':'mass','from':%zu,'run':%zu,'end':'%s','raw':11}",
                  rows * streams, streams, i, run, ENDS[i]);
        const struct label named = label("AC-3", "Each stream holds back a long run of FF.",
                                         "run-of-%zu-%s", run, ENDS[i]);

        add_stubs(catalog, MIXED, CANONICAL, named,
                  with(json_copy(recipe), "{'symbols':%zu}", rows));
        json_object_del(recipe, "raw");
        add_stubs(catalog, FRAMES, CANONICAL, named,
                  with(recipe, "{'layout':'%s'}", i == 1 ? "fb" : "fr"));
    }
}

static void add_bodies(struct catalog *catalog, size_t size)
{
    static const char *const SIDES[] = {"forward", "backward"};

    for (size_t i = 0; i < COUNT_OF(SIDES); i++) {
        const char *ops = i == 0 ? "join mixed.join" : "join";
        const char *other = SIDES[1 - i];

        add_stubs(catalog, ops, CANONICAL,
                  label("TERM-8 AC-3", "Only the first byte of a long body can take the carry.",
                        "%s-%zu-ff-after-one", SIDES[i], size),
                  parse("{'%s':{'bytes':1,'ff':%zu," CARRIES "},'%s':{'bytes':%zu},'raw':%zu}",
                        SIDES[i], size, other, size + 5, size));
        add_stubs(catalog, ops, CANONICAL,
                  label("", "A long body ends in FF, and no carry comes.", "%s-%zu-bytes", SIDES[i],
                        size),
                  parse("{'%s':{'bytes':%zu,'ff':%zu,'low':8388608,'range':16777216},"
                        "'layout':'%s','raw':5}",
                        SIDES[i], size, size, i == 0 ? "fb" : "fr"));
        add_stubs(catalog, ops, INVALID,
                  label("TERM-8", "A carry could run off the start of a long body.", "%s-%zu-ff",
                        SIDES[i], size),
                  parse("{'%s':{'ff':%zu," CARRIES "}}", SIDES[i], size));
    }
}

void add_long_recipes(struct catalog *catalog)
{
    add_entries(catalog, CANONICAL, REAL);
    add_entries(catalog, CANONICAL, LONG);
    add_runs(catalog, 300, 35);
    add_runs(catalog, 70, 64);
    add_runs(catalog, 4200, 5);
    add_runs(catalog, 66000, 2);
    add_bodies(catalog, 256);
    add_bodies(catalog, 65536);
    add_bodies(catalog, 70001);
}
