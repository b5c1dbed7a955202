/* Trees and indexes of many sizes. */
#include "catalog.h"

#include "support/names.h"

#define TREES "rtc.encode rtc.decode"
#define INDEXES "index.encode index.decode"

static const char *const CODE_CLAUSES[] = {"IDX-5", "IDX-6", "IDX-7", "IDX-8"};

/* clang-format off */
static const struct entry TREE_ENTRIES[] = {
    {TREES, "257-sizes", "RTC-6", "The tree has 255 padding leaves.",
     "'count':257,'least':3,'most':900"},
    {TREES, "1023-wide-sizes", "RTC-6", "Sizes of every bit length up to 52.",
     "'count':1023,'least':0,'most':4503599627370495,'spread':true"},
    {TREES, "4096-near-sizes", "", "Sizes past 2^32 that lie close together, with many ties.",
     "'count':4096,'least':4294967294,'most':4294967298"},
    {TREES, "32769-sizes", "RTC-6", "The tree has 32,767 padding leaves, and nodes past 2^16.",
     "'count':32769,'least':300,'most':340"},
    {TREES, "65536-wide-sizes", "", "The code passes 2^21 bits.",
     "'count':65536,'least':0,'most':17179869183"},
    {TREES, "65535-equal-sizes", "RTC-4 RTC-6", "All sizes are equal.", "'count':65535,'least':7"},
    {TREES, "last-of-65535-lower", "RTC-4 RTC-6", "All sizes are equal but the last.",
     "'count':65535,'least':7,'set':{'sizes/-1':6}"},
    {TREES, "last-of-300-lower", "RTC-4 RTC-6", "All sizes are equal but the last.",
     "'count':300,'least':70000,'set':{'sizes/-1':4464}"},
    {0},
};

static const struct entry TREE_FAULTS[] = {
    {"rtc.encode", "last-of-300-at-bound", "RTC-7", "Only the last size reaches the bound.",
     "'count':300,'most':99,'set':{'sizes/-1':100}"},
    {"rtc.decode index.decode", "middle-padding-leaf", "RTC-6",
     "Of 424 padding leaves, only one in the middle is not b_min.",
     "'count':1024,'least':7,'most':7,'bound':16,'set':{'sizes/5':9,'sizes/811':8},"
     "'spoil':{'count':600}"},
    {"rtc.encode", "last-of-65536-at-bound", "RTC-7", "Only the last size reaches the bound.",
     "'count':65536,'most':9,'set':{'sizes/-1':10}"},
    {0},
};

/* Each is taken in all four codes. */
static const struct entry INDEX_ENTRIES[] = {
    {INDEXES, "255-sizes", "", "Entry points pass 2^16, though no size passes 2^9.",
     "'count':255,'least':200,'most':500"},
    {INDEXES, "257-sizes", "", "The largest and the smallest size come after the first 255.",
     "'count':257,'least':9,'most':60,'set':{'sizes/-2':2,'sizes/-1':700}"},
    {INDEXES, "1020-sizes", "", "Sizes of every bit length up to 21.",
     "'count':1020,'most':2097152,'spread':true"},
    {INDEXES, "4080-sizes", "", "Sizes as a 1080p frame of 8,160 streams has them.",
     "'count':4080,'least':20,'most':140"},
    {INDEXES, "32769-sizes", "", "Just over 2^15 small sizes.", "'count':32769,'most':12"},
    {INDEXES, "65536-wide-sizes", "IDX-2", "The most sizes, with the largest total.",
     "'count':65536,'most':64000,'total':2147483647"},
    {INDEXES, "300-huge-sizes", "IDX-2", "Sizes near 2^23 have the largest total.",
     "'count':300,'least':7000000,'most':7150000,'total':2147483647"},
    {INDEXES, "one-huge-of-1000", "IDX-2", "The last size is nearly 2^31, and the others tiny.",
     "'count':1000,'most':3,'total':2147483647"},
    {INDEXES, "5000-ones", "", "Every size is 1.", "'count':5000"},
    {0},
};

/* The code bic cannot say any of these, nor gamma a zero. */
static const struct entry INDEX_FAULTS[] = {
    {INDEXES, "last-of-300-zero", "IDX-1", "Only the last size is 0.",
     "'count':300,'least':2,'most':9,'set':{'sizes/-1':0}"},
    {INDEXES, "middle-of-4097-zero", "IDX-1", "Only size 2,071 is 0.",
     "'count':4097,'most':9,'set':{'sizes/2070':0}"},
    {INDEXES, "last-of-65536-zero", "IDX-1", "Only the last size is 0.",
     "'count':65536,'most':3,'set':{'sizes/-1':0}"},
    {INDEXES, "last-of-300-reaches-2-31", "IDX-2", "The last size brings the total to 2^31.",
     "'count':300,'least':7000000,'most':7150000,'total':2147483648"},
    {INDEXES, "1100-sizes-wrap", "IDX-2", "The total is small modulo 2^32, and no size is large.",
     "'count':1100,'least':3904600,'most':3904700"},
    {INDEXES, "65536-sizes-reach-2-31", "IDX-2", "Each size is 2^15.",
     "'count':65536,'least':32768"},
    {0},
};
/* clang-format on */

static void add_in_code(struct catalog *catalog, const struct entry *entry, enum kind kind,
                        bdp_index code)
{
    const bool unsayable =
        kind == INVALID &&
        (code == BDP_INDEX_BIC || (code == BDP_INDEX_GAMMA && has_word("IDX-1", entry->clauses)));
    const struct label clauses = label("", "", "%s %s", entry->clauses, CODE_CLAUSES[code]);

    add_stubs(catalog, unsayable ? "index.encode" : entry->ops, kind,
              label(clauses.name, entry->about, "%s-%s", entry->name, INDEX_NAMES[code]),
              parse("{%s,'index':'%s'}", entry->recipe, INDEX_NAMES[code]));
}

static void add_twists(struct catalog *catalog, const struct recipe *twist, size_t count)
{
    json_t *recipe = parse("{'count':%zu,'least':3,'most':%d,'twist':'%s'}", count,
                           count < 1000 ? 300 : 8, twist->name);

    if (has_word(twist->ops, "rtc.decode"))
        add_stubs(catalog, "rtc.decode", VALID,
                  label("", "There are many sizes.", "%s-%zu-sizes", twist->name, count),
                  json_copy(recipe));
    for (bdp_index code = 0; code <= BDP_INDEX_BIC; code++) {
        if (has_word(twist->ops, "index.decode") && suits_index(&twist->twist, INDEX_NAMES[code]) &&
            (count < 1000 || !twist->twist.cut_zeros))
            add_stubs(catalog, "index.decode", VALID,
                      label(CODE_CLAUSES[code], "There are many sizes.", "%s-%zu-sizes-%s",
                            twist->name, count, INDEX_NAMES[code]),
                      with(json_copy(recipe), "{'index':'%s'}", INDEX_NAMES[code]));
    }
    json_decref(recipe);
}

/* A gamma code has an odd length, so eight alike start at each bit of a byte. Of the three longest
 * a total allows only one, so ones move those along. All end in 1, which a short window loses. */
static void add_alignments(struct catalog *catalog)
{
    for (int bits = 9; bits <= 28; bits++)
        add_stubs(catalog, INDEXES, CANONICAL,
                  label("IDX-6 BITS-5", "Codes of one length start at each bit of a byte.",
                        "eight-of-%d-bits-gamma", bits),
                  parse("{'index':'gamma','count':8,'least':%d}", (5 << (bits - 3)) - 1));
    for (int ones = 0; ones < 8; ones++)
        add_stubs(catalog, INDEXES, CANONICAL,
                  label("IDX-6 BITS-5", "The three longest codes start at each bit of a byte.",
                        "longest-after-%d-bits-gamma", ones),
                  parse("{'index':'gamma','count':%d,'set':{'sizes/-3':%d,'sizes/-2':%d,"
                        "'sizes/-1':%d}}",
                        ones + 3, (9 << 27) - 1, (9 << 26) - 1, (9 << 25) - 1));
}

void add_index_recipes(struct catalog *catalog)
{
    add_entries(catalog, CANONICAL, TREE_ENTRIES);
    add_entries(catalog, INVALID, TREE_FAULTS);
    add_alignments(catalog);
    for (bdp_index code = 0; code <= BDP_INDEX_BIC; code++) {
        for (const struct entry *entry = INDEX_ENTRIES; entry->ops != NULL; entry++)
            add_in_code(catalog, entry, CANONICAL, code);
        for (const struct entry *entry = INDEX_FAULTS; entry->ops != NULL; entry++)
            add_in_code(catalog, entry, INVALID, code);
    }
    for (const struct recipe *twist = INDEX_RECIPES; twist->name != NULL; twist++) {
        add_twists(catalog, twist, 600);
        add_twists(catalog, twist, 33000);
    }
}
