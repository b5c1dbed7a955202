/* Faults and rare endings that come late: in the last stream, lane, pass, frame or table. Others
 * come early, with much that is sound after them. */
#include "catalog.h"

#include "vectors/large/make.h"

#define ALL_FF "'tables':3,'first':{'offset':0,'cdf':[0,65535,65536,65536]}"
#define NO_ESCAPE "'tables':1,'first':{'offset':0,'cdf':[0,30000,65536,65536]}"
#define ALIKE(tables, slots) "'style':'alike','tables':" #tables ",'slots':" #slots
#define ENDINGS                                                                                    \
    "t-is-v t-above t-below t-above-byte-in-set spare-zero pointers-cross one-byte-short"
#define BAD_ESCAPES "needless-escape escape-beyond-int32"
#define ESCAPES_TOO ENDINGS " " BAD_ESCAPES
#define FLAWS "block-checksum side-checksum bytes-after-frame"

/* Where twists are put: those that are named, or with "" all of a stream's. */
struct place {
    const char *op, *name, *twists, *about, *recipe;
};

/* clang-format off */
static const struct place PLACES[] = {
    {"frame.decode", "last-of-2052", "", "It is in the last stream of 2,052.",
     "'streams':2052,'stream':2051,'symbols':6200,'tables':2"},
    {"frame.decode", "last-of-2051", "", "It is in the last stream of 2,051, which has no partner.",
     "'streams':2051,'stream':2050,'symbols':6200,'tables':2,'layout':'fb','split':'blocks'"},
    {"frame.decode", "256-of-300", "", "It is in stream 256 of 300.",
     "'streams':300,'stream':256,'symbols':[700,500],'tables':2,'layout':'fb','index':'bic'"},
    {"frame.decode", "last-of-20", "", "It is in the last of 20 streams, each past 2^8 bytes.",
     "'streams':20,'stream':19,'symbols':6000,'tables':2,'slots':300,'index':'gamma'"},
    {"frame.decode", "last-of-64", "", "It is in the last of 64 streams.",
     "'streams':64,'stream':63,'symbols':700,'tables':2,'layout':'uni','index':'i32'"},
    {"frame.decode", "last-of-8160", ESCAPES_TOO, "It is in the last stream of 8,160.",
     "'streams':8160,'stream':8159,'symbols':16320,'tables':2,'draw':'mass'"},
    {"frame.decode", "last-of-65536", "t-is-v t-above spare-zero needless-escape last-byte-missing",
     "It is in the last stream of 65,536.",
     "'streams':65536,'stream':65535,'symbols':9000,'tables':2,'split':'blocks','layout':'uni'"},
    {"frame.decode", "last-pair-of-65536", "t-below pointers-cross",
     "It is in the last stream of 65,536.",
     "'streams':65536,'stream':65535,'symbols':65536,'tables':2,'slots':300,'draw':'calm'"},
    {"frame.decode", "empty-last-of-300", "unshared t-is-v spare-zero spare-256",
     "It is in the last stream of 300, which has no symbols.",
     "'streams':300,'stream':299,'symbols':40,'tables':2"},
    {"frame.decode", "empty-last-of-21", "t-is-v t-above spare-zero",
     "It is in the last stream of 21, which has neither symbols nor a partner.",
     "'streams':21,'stream':20,'symbols':17,'tables':2"},
    {"frame.decode", "long-forward", ESCAPES_TOO " spare-256 spare-65536",
     "The forward stream passes 2^16 bytes.",
     "'streams':2,'stream':0,'symbols':14000,'only':0,'tables':1,'draw':'escapes'"},
    {"frame.decode", "long-backward", ESCAPES_TOO " spare-256 short-65536 last-byte-missing",
     "The backward stream passes 2^16 bytes.",
     "'streams':2,'stream':1,'symbols':14000,'only':1,'tables':1,'draw':'escapes'"},
    {"frame.decode", "long-alone", ENDINGS " spare-65536 trailing-ff",
     "A lone stream passes 2^16 bytes.", "'symbols':7000,'layout':'uni','tables':1,'draw':'escapes'"},
    {"frame.decode", "short-pair", "spare-256 spare-65536", "The streams are short.",
     "'streams':2,'symbols':20,'tables':1"},
    {"frame.decode", "short-alone", "spare-256 spare-65536", "The stream is short.",
     "'symbols':20,'tables':1"},
    {"frame.decode", "after-idle", "t-above spare-zero needless-escape escape-beyond-int32",
     "It follows 66,000 symbols that cost next to nothing.",
     "'symbols':66100,'tables':2,'first':{'offset':0,'cdf':[0,65535,65536]},'from':90,'idle':66000"},
    {"frame.decode", "after-run", ESCAPES_TOO " t-is-256 t-below-carry",
     "It follows a run of 300 FF.",
     "'streams':18,'stream':17,'symbols':4500,'tables':3,'style':'even','slots':4000,'rate':0,"
     "'run':300,'end':'open'"},
    {"frame.decode", "after-300-passes", "t-above needless-escape", "It is in the last of 300 passes.",
     "'streams':5,'stream':3,'symbols':[7,4],'passes':300,'tables':2"},
    {"frame.decode", "after-long-pass", "t-is-v t-above spare-zero needless-escape",
     "A short pass follows one that took the stream past 2^16 bytes.",
     "'streams':2,'stream':1,'symbols':[14000,20],'only':1,'tables':1,'draw':'escapes'"},
    {"frame.decode", "not-in-last-pass", ESCAPES_TOO, "The last pass does not reach its stream.",
     "'streams':20,'stream':13,'symbols':[200,3],'tables':2"},
    {"frame.decode", "first-of-4100", "t-above spare-zero " BAD_ESCAPES,
     "It is in the first stream of 4,100.", "'streams':4100,'symbols':8200,'tables':2,'bits':6"},
    {"frame.decode", "1500-of-4100", "t-above spare-zero " BAD_ESCAPES,
     "It is in stream 1,500 of 4,100.",
     "'streams':4100,'stream':1500,'symbols':8200,'tables':2,'bits':6,'layout':'uni'"},
    {"frame.decode", "then-one-value", BAD_ESCAPES, "One more value follows.",
     "'symbols':3,'earlier':1,'tables':1"},
    {"frame.decode", "first-row-of-40", BAD_ESCAPES, "It is in the first of 40 rows.",
     "'streams':32,'stream':5,'symbols':1280,'earlier':39,'tables':1,'bits':9"},
    {"frame.decode", "middle-row-of-600", BAD_ESCAPES, "Sound escapes come before and after it.",
     "'streams':18,'stream':10,'symbols':10800,'earlier':301,'tables':1,'slots':3,'bits':6,"
     "'split':'blocks'"},
    {"frame.decode", "first-of-3-passes", BAD_ESCAPES, "It is in the first of three passes.",
     "'streams':8,'stream':3,'symbols':80,'passes':3,'earlier':24,'tables':1"},
    {"frame.decode", "before-66000", BAD_ESCAPES, "66,000 values follow in its stream.",
     "'symbols':66010,'earlier':66000,'tables':1,'draw':'calm'"},
    {"frame.decode", "index-of-3000", "b-min-zero k-31 first-padding-leaf last-padding-leaf "
     "last-padding-bit last-byte-missing trailing-ff", "The frame has 3,000 streams.",
     "'streams':3000,'symbols':15000,'tables':2"},
    {"frame.decode", "last-of-20", "all-ff", "It is the last of 20.",
     "'streams':20,'stream':19,'symbols':400," ALL_FF},
    {"frame.decode", "first-of-300", "all-ff", "It is the first of 300.",
     "'streams':300,'symbols':1800,'bits':4," ALL_FF},
    {"frame.decode", "16-of-33", "all-ff", "It is stream 16 of 33.",
     "'streams':33,'stream':16,'symbols':400,'layout':'fb'," ALL_FF},
    {"frame.decode", "last-of-2051", "all-ff", "It is the last of 2,051.",
     "'streams':2051,'stream':2050,'symbols':12306,'bits':4," ALL_FF},

    {"mixed.decode", "300-bytes", "", "Both the stream and the raw bits pass 2^8 bytes.",
     "'symbols':400,'tables':2,'slots':300,'raw':2403"},
    {"mixed.decode", "middle-of-600", BAD_ESCAPES, "Sound escapes come before and after it.",
     "'symbols':600,'earlier':301,'tables':1,'slots':3,'bits':6,'raw':9"},
    {"mixed.decode", "long", "t-above t-below spare-byte spare-256 spare-65536",
     "The stream passes 2^16 bytes, and the raw bits 2^16.",
     "'symbols':7000,'tables':1,'draw':'escapes','raw':66003"},

    {"file.decode", "last-of-300-frames", ESCAPES_TOO " " FLAWS " last-padding-bit trailing-zero",
     "It is in the last frame of 300.",
     "'sequence':true,'shape':[300,12],'streams':4,'stream':3,'tables':2"},
    {"file.decode", "256-of-300-frames", "t-above spare-zero needless-escape " FLAWS,
     "It is in frame 256 of 300.",
     "'sequence':true,'shape':[300,12],'streams':[4,3],'frames_after':43,'tables':2"},
    {"file.decode", "first-of-300-frames", "t-above " FLAWS, "It is in the first frame of 300.",
     "'sequence':true,'shape':[300,12],'streams':4,'frames_after':299,'tables':2"},
    {"file.decode", "empty-frame", "t-above spare-zero block-checksum side-checksum",
     "It is in the third of five frames that have no symbols.",
     "'sequence':true,'shape':[5,0],'streams':3,'stream':2,'frames_after':2,'tables':2"},
    {"file.decode", "built-in-64-streams", ESCAPES_TOO " t-above-carrying t-below-byte-in-set",
     "It is in stream 37 of 64, with the built-in tables.",
     "'shape':[2560],'streams':64,'stream':37,'earlier':17,'rate':50,'bits':12"},
    {"file.decode", "built-in-510-streams", "t-above needless-escape",
     "It is in the middle of a latent of more than 2^18 symbols.",
     "'shape':[33,68,120],'streams':510,'stream':300,'earlier':200,'draw':'mass','rate':30"},
    {"file.decode", "last-of-66000-frames", "block-checksum", "It is in the last frame of 66,000.",
     "'sequence':true,'shape':[66000],'tables':1,'draw':'calm'"},
    {"file.decode", "long-block", FLAWS " t-above trailing-zero last-byte-missing",
     "The block passes 2^16 bytes, and its indexes 2^16.",
     "'shape':[70000],'streams':64,'stream':63,'draw':'mass'"},
    {"file.decode", "long-header", "header-checksum", "The header passes 2^16 bytes.",
     "'shape':[20],'tables':2,'slots':40000"},
    {0},
};

static const struct entry FAULTS_OF_LISTS[] = {
    {FRAMES, "last-of-300-tables-falls", "TAB-2", "The last table, which nothing uses, falls.",
     "'symbols':50,'tables':300,'rate':9,'spoil':{'tables/-1/cdf':[0,9,8,65536]}"},
    {FRAMES, "last-of-66000-tables-too-high", "TAB-3", "The last table, which nothing uses, ends at 2^31.",
     "'symbols':50,'tables':66000,'slots':2,'rate':9,"
     "'spoil':{'tables/-1':{'offset':2147483647,'cdf':[0,8,9,65536]}}"},
    {FRAMES " " MIXED, "entry-290-falls", "TAB-2", "An unused table falls late.",
     "'symbols':50,'tables':2,'style':'alike','slots':300,'rate':0,'spoil':{'tables/1/cdf/290':9}"},
    {FRAMES, "entry-65535-falls", "TAB-2", "An unused table falls at its last entry but one.",
     "'symbols':50,'tables':2,'style':'alike','slots':65536,'rate':0,'spoil':{'tables/1/cdf/-2':65533}"},
    {FRAMES, "300-slots-too-high", "TAB-3", "The last value of an unused, long table is 2^31.",
     "'symbols':50,'tables':2,'slots':300,'rate':0,'spoil':{'tables/1/offset':2147483350}"},
    {FRAMES, "65536-slots-too-high", "TAB-3", "The last value of an unused, long table is 2^31.",
     "'symbols':50,'tables':2,'slots':65536,'rate':0,'draw':'calm',"
     "'spoil':{'tables/1/offset':2147418114}"},
    {"gaussian.indexes", "last-of-67-nan", "GAUSS-2", "Only the last scale is a NaN.",
     "'symbols':67,'set':{'scales/-1':2143289344}"},
    {"gaussian.indexes", "middle-of-300-nan", "GAUSS-2", "Only scale 271 is a NaN.",
     "'symbols':300,'set':{'scales/271':2139095041}"},
    {"gaussian.indexes", "first-of-300-nan", "GAUSS-2", "Only the first scale is a NaN, the last of all.",
     "'symbols':300,'set':{'scales/0':4294967295}"},
    {"gaussian.indexes", "scale-256-of-600-nan", "GAUSS-2", "Only scale 256 is a NaN.",
     "'symbols':600,'set':{'scales/256':2147483647}"},
    {"gaussian.indexes", "last-of-70001-nan", "GAUSS-2", "Only the last scale is a NaN.",
     "'symbols':70001,'set':{'scales/-1':4286578689}"},
    {"frame.encode", "last-of-300-passes-uneven", "PROTO-3", "The last pass has no indexes.",
     "'symbols':256,'passes':300,'tables':1,'draw':'calm','spoil':{'passes/-1/indexes':[]}"},
    {0},
};
/* clang-format on */

static void add_twist(struct catalog *catalog, const struct place *place, const char *name)
{
    json_t *recipe = parse("{%s,'twist':'%s'}", place->recipe, name);
    const struct twist *twist = &find_recipe(place->op, name)->twist;
    const int64_t stream = integer_at(recipe, "stream");
    const bool paired =
        !has_word("uni", text_at(recipe, "layout")) &&
        ((stream | 1) < integer_at(recipe, "streams") || length_at(recipe, "streams"));

    if (has_word("mixed.decode", place->op) || suits_segment(twist, paired))
        add_stubs(catalog, place->op, VALID, label("", place->about, "%s-%s", name, place->name),
                  json_incref(recipe));
    json_decref(recipe);
}

static void add_place(struct catalog *catalog, const struct place *place)
{
    for (size_t i = 0; RECIPE_LISTS[i] != NULL; i++) {
        for (const struct recipe *twist = RECIPE_LISTS[i]; twist->name != NULL; twist++) {
            const bool wanted = *place->twists != '\0' ? has_word(place->twists, twist->name)
                                                       : RECIPE_LISTS[i] == STREAM_RECIPES;

            if (wanted && has_word(twist->ops, place->op))
                add_twist(catalog, place, twist->name);
        }
    }
}

/* Each of 35 streams has a fault of its own to be found: two vectors of 16 lanes, and a rest. */
static void add_every_lane(struct catalog *catalog)
{
    for (size_t k = 0; k < 35; k++) {
        const struct label name = label("", "", "lane-%zu", k);
        const struct label recipe =
            label("", "", "'streams':35,'stream':%zu,'symbols':170,'tables':2,'bits':9", k);

        add_place(catalog, &(struct place){"frame.decode", name.name,
                                           k % 2 != 0 ? "t-above spare-zero needless-escape"
                                                      : "t-above-byte-in-set escape-beyond-int32",
                                           "There are 35 streams.", recipe.name});
    }
}

/* The check of an escape looks up a slot in a table, and either may have a high number. */
static void add_needless_escapes(struct catalog *catalog)
{
    static const struct {
        const char *ops, *name, *tables;
        int index, value;
    } FAR[] = {
        {"frame.decode mixed.decode", "slot-128", ALIKE(1, 200), 0, 28},
        {"frame.decode mixed.decode", "slot-256", ALIKE(1, 300), 0, 106},
        {"frame.decode", "slot-4999", ALIKE(1, 5002), 0, 2498},
        {"frame.decode mixed.decode", "slot-32768", ALIKE(1, 32770), 0, 16383},
        {"frame.decode mixed.decode", "slot-65534", ALIKE(1, 65536), 0, 32766},
        {"frame.decode", "table-299", ALIKE(300, 2), 299, 40000},
        {"frame.decode", "table-65999", ALIKE(66000, 2), 65999, -70000},
        {"file.decode", "first-of-table-63", "'rate':63", 63, -1565},
        {"file.decode", "last-of-table-63", "'rate':63", 63, 1565},
    };

    for (size_t i = 0; i < COUNT_OF(FAR); i++) {
        for (size_t j = 0; j < OPERATION_COUNT; j++) {
            const char *op = OPERATIONS[j].name;
            const char *pass = has_word(FRAMES, op) ? "passes/0/" : "";

            if (!has_word(FAR[i].ops, op))
                continue;

            json_t *recipe =
                parse("{'%s':[64],'streams':16,'stream':%d,'twist':'needless-escape','draw':'calm',"
                      "%s,'set':{'%ssymbols/-1':%d,'%sindexes/-1':%d}}",
                      has_word(FILES, op) ? "shape" : "symbols", has_word(MIXED, op) ? 0 : 15,
                      FAR[i].tables, pass, FAR[i].value, pass, FAR[i].index);

            if (FAR[i].index >= GAUSSIAN_TABLES) /* no other table has a slot for the value */
                with(recipe, "{'set':{'tables/-1/offset':%d}}", FAR[i].value);
            add_stubs(catalog, op, INVALID,
                      label("", "Its slot or its table has a high number.", "needless-escape-%s",
                            FAR[i].name),
                      recipe);
        }
    }
}

/* One symbol or index is wrong, at `place` of n. A decoder that wraps an index finds table 0. */
static void add_bad_entries(struct catalog *catalog, size_t n, size_t place)
{
    static const struct {
        const char *ops, *name, *clauses, *about, *tables, *key;
        int64_t value;
    } BAD[] = {
        {FRAMES " " MIXED " file.encode", "index-past-end", "TAB-5",
         "One index is the count of tables.", "'tables':4", "indexes", 4},
        {FRAMES, "index-256", "TAB-5", "One index is 0 modulo 2^8.", "'tables':4", "indexes", 256},
        {FRAMES, "index-65536", "TAB-5", "One index is 0 modulo 2^16.", "'tables':300", "indexes",
         65536},
        {FRAMES, "index-2-31", "TAB-5", "One index is negative as an int32.", "'tables':4",
         "indexes", INT64_C(1) << 31},
        {"frame.decode", "index-300-of-300", "TAB-5", "One index is the count of tables.",
         "'tables':300", "indexes", 300},
        {"frame.decode", "index-64-built-in", "TAB-5", "One index is past the built-in tables.",
         "'rate':0", "indexes", 64},
        {"frame.encode mixed.encode file.encode", "no-slot", "AC-8",
         "One value has no slot, and the escape is empty.", NO_ESCAPE, "symbols", 65536},
        {"frame.encode", "beyond-int32", "AC-8", "One value is 2^32.", "'tables':2", "symbols",
         INT64_C(1) << 32},
    };

    for (size_t i = 0; i < COUNT_OF(BAD); i++) {
        for (size_t j = 0; j < OPERATION_COUNT; j++) {
            const char *op = OPERATIONS[j].name;
            const struct label path = label(
                "", "", "%s%s/%zu", has_word(FRAMES, op) ? "passes/0/" : "", BAD[i].key, place);

            if (has_word(BAD[i].ops, op))
                add_stubs(
                    catalog, op, INVALID,
                    label(BAD[i].clauses, BAD[i].about, "%s-at-%zu-of-%zu", BAD[i].name, place, n),
                    parse("{'%s':[%zu],'streams':20,%s,'draw':'calm','spoil':{'%s':%" D "}}",
                          has_word(FILES, op) ? "shape" : "symbols", n, BAD[i].tables, path.name,
                          BAD[i].value));
        }
    }
}

void add_late_recipes(struct catalog *catalog)
{
    for (const struct place *place = PLACES; place->op != NULL; place++)
        add_place(catalog, place);
    add_every_lane(catalog);
    add_needless_escapes(catalog);
    add_entries(catalog, INVALID, FAULTS_OF_LISTS);
    add_bad_entries(catalog, 339, 338);
    add_bad_entries(catalog, 339, 271);
    add_bad_entries(catalog, 66019, 66018);
}
