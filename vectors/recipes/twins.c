/* Requests that follow one from which they differ only deep inside. An implementation that keeps
 * anything from one to the next, under a key that leaves that place out, gets them wrong. */
#include "catalog.h"

#include <string.h>

/* In a change, @ stands for the way to the symbols and the indexes. */
struct change {
    const char *name, *clauses;
    enum kind kind;
    const char *patch;
};

/* clang-format off */
static const struct change OF_TABLES[] = {
    {"cdf-middle", "TAB-4", CANONICAL, "'add':{'tables/0/cdf/21':9}"},
    {"cdf-end", "TAB-4", CANONICAL, "'add':{'tables/0/cdf/-3':9}"},
    {"cdf-same-sum", "TAB-4", CANONICAL, "'add':{'tables/0/cdf/-7':9,'tables/0/cdf/-12':-9}"},
    {"cdf-by-one", "TAB-4", CANONICAL, "'add':{'tables/0/cdf/-15':1}"},
    {"last-cdf", "TAB-4", CANONICAL, "'add':{'tables/-1/cdf/-15':9}"},
    {"last-escape", "TAB-4", CANONICAL, "'add':{'tables/-1/cdf/-2':-9}"},
    {"last-offset", "TAB-4", CANONICAL, "'add':{'tables/-1/offset':1}"},
    {"last-cdf-ends-low", "TAB-2", INVALID, "'spoil':{'tables/-1/cdf/-1':65535}"},
    {"after-refusal", "PROTO-3", CANONICAL, "'add':{'tables/0/cdf/17':-9}"},
    {0},
};

static const struct change OF_CONTENT[] = {
    {"symbol", "", CANONICAL, "'add':{'@symbols/1500':1}"},
    {"index-past-end", "TAB-5", INVALID, "'spoil':{'@indexes/1500':3}"},
    {"last-symbol", "", CANONICAL, "'add':{'@symbols/-1':-1}"},
    {"indexes", "TAB-5", CANONICAL, "'set':{'@indexes/1500':0,'@indexes/1501':1}"},
    {0},
};

static const struct change OF_ARRANGEMENT[] = {
    {"split", "FRAME-5", CANONICAL, "'set':{'split':'blocks'}"},
    {"split-and-streams", "FRAME-5", CANONICAL, "'streams':276,'set':{'split':'blocks'}"},
    {"streams", "FRAME-5", CANONICAL, "'streams':19"},
    {"layout", "FRAME-2", CANONICAL, "'set':{'layout':'fb'}"},
    {"index-code", "IDX-3", CANONICAL, "'set':{'index':'bic'}"},
    {0},
};

static const struct change OF_BUILT_IN[] = {
    {"cdf", "TAB-4", CANONICAL, "'add':{'tables/10/cdf/4':9}"},
    {"last-cdf", "TAB-4", CANONICAL, "'add':{'tables/63/cdf/1566':9}"},
    {0},
};

static const struct change OF_SIZES[] = {
    {"size", "", CANONICAL, "'add':{'sizes/500':1}"},
    {"same-total", "", CANONICAL, "'add':{'sizes/700':1,'sizes/701':-1}"},
    {"fewer", "", CANONICAL, "'count':600"},
    {"fewer-and-smaller", "", CANONICAL, "'count':513,'least':2,'most':5"},
    {0},
};

#define ALIKE "'streams':20,'style':'alike','bits':9,"

static const struct {
    const char *ops, *name, *recipe;
    const struct change *changes[4];
} FAMILIES[] = {
    {FRAMES " " MIXED, "twin", ALIKE "'symbols':2000,'tables':3,'slots':40",
     {OF_TABLES, OF_CONTENT, OF_ARRANGEMENT}},
    {FILES, "twin", ALIKE "'shape':[2000],'tables':3,'slots':40",
     {OF_TABLES, OF_CONTENT, OF_ARRANGEMENT}},
    {FRAMES, "twin-of-long-tables", ALIKE "'symbols':16000,'tables':2,'slots':1100", {OF_TABLES}},
    {FRAMES, "twin-of-many-tables", ALIKE "'symbols':9000,'tables':300,'slots':24",
     {OF_TABLES + 4}},
    {FRAMES, "twin-of-built-in", "'symbols':30000,'streams':64,'draw':'mass'", {OF_BUILT_IN}},
    {"rtc.encode rtc.decode index.encode index.decode", "twin",
     "'count':1000,'least':9,'most':90", {OF_SIZES}},
};
/* clang-format on */

static bool applies(const struct change *change, const char *op)
{
    return !(has_word(MIXED, op) && strstr(change->patch, "'tables/") == NULL &&
             strchr(change->patch, '@') == NULL) &&
           !(has_word("file.decode", op) && change->kind == INVALID);
}

static json_t *changed(const char *recipe, const struct change *change, const char *op)
{
    struct message patch = {0};

    for (const char *letter = change->patch; *letter != '\0'; letter++) {
        if (*letter != '@')
            say_more(&patch, "%c", *letter);
        else if (has_word(FRAMES, op))
            say_more(&patch, "passes/0/");
    }
    return parse("{'seed':1,%s,%s}", recipe, patch.text);
}

static void add_family(struct catalog *catalog, size_t i, const char *op)
{
    const char *name = FAMILIES[i].name;
    const char *usual = has_word("index.encode index.decode", op) ? "IDX-7" : "";

    add_stubs(catalog, op, CANONICAL, label(usual, "Requests much like it follow.", "%s", name),
              parse("{'seed':1,%s}", FAMILIES[i].recipe));
    for (const struct change *const *list = FAMILIES[i].changes; *list != NULL; list++) {
        for (const struct change *change = *list; change->name != NULL; change++) {
            if (applies(change, op))
                add_follower(catalog, op, change->kind,
                             label(*usual != '\0' ? usual : change->clauses,
                                   "It differs from the requests before it only deep inside.",
                                   "%s-%s", name, change->name),
                             changed(FAMILIES[i].recipe, change, op));
        }
    }
}

void add_twin_recipes(struct catalog *catalog)
{
    for (size_t i = 0; i < COUNT_OF(FAMILIES); i++) {
        for (size_t j = 0; j < OPERATION_COUNT; j++) {
            if (has_word(FAMILIES[i].ops, OPERATIONS[j].name))
                add_family(catalog, i, OPERATIONS[j].name);
        }
    }
}
