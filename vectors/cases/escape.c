/* Chapter 5, the escape. */
#include "suite.h"

#define NARROW "{'offset':100,'cdf':[0,30000,30000,65535,65536]}"
#define CLOSED "{'offset':-1,'cdf':[0,30000,30000,65536,65536]}"
#define EIGHT "00000000"
#define ZEROS_24 EIGHT EIGHT EIGHT
#define ZEROS_32 ZEROS_24 EIGHT
#define ZEROS_64 ZEROS_32 ZEROS_32
#define ONES_16 "1111111111111111"

static json_t *coded(const char *table, const char *symbols)
{
    return frame_of("uni", 1, parse("[%s]", table), pass_of(parse("[%s]", symbols)));
}

static void add_values(json_t *suite)
{
    static const int64_t VALUES[] = {0,
                                     -1,
                                     1,
                                     -2,
                                     99,
                                     101,
                                     103,
                                     104,
                                     512,
                                     32767,
                                     32768,
                                     -32768,
                                     -32769,
                                     65535,
                                     65636,
                                     1 << 28,
                                     1 << 30,
                                     -(1 << 30) - 1,
                                     INT32_MAX - 1,
                                     INT32_MAX,
                                     INT32_MIN + 1,
                                     INT32_MIN};

    for (size_t i = 0; i < COUNT_OF(VALUES); i++)
        add_round_trip(suite,
                       label("AC-7 BITS-5 TAB-4",
                             "A value without a slot, between two that have one.",
                             "escape-of-%s%" D, VALUES[i] < 0 ? "minus-" : "",
                             VALUES[i] < 0 ? -VALUES[i] : VALUES[i]),
                       frame_of("uni", 1, parse("[" NARROW "]"),
                                pass_of(parse("[102,%" D ",100]", VALUES[i]))));
}

/* clang-format off */
static const char *const TOO_LONG[][3] = {
    {"z-2-32", "z is 2^32, the least that is invalid.", ZEROS_32 "1" ZEROS_24 "00000001"},
    {"z-2-32-plus-1", "z is 2^32 + 1, which gives -2^31 - 1.", ZEROS_32 "1" ZEROS_24 "00000010"},
    {"z-greatest-of-32-zeros", "z is 2^33 - 2.", ZEROS_32 "1" ONES_16 ONES_16},
    {"33-zeros", "z + 1 is 2^33.", ZEROS_32 "01" ZEROS_32 "0"},
    {"33-zeros-wrapping", "z + 1 is 5 modulo 2^33.", ZEROS_32 "01" ZEROS_24 "000000101"},
    {"33rd-zero-as-one", "The code is whole if its 33rd zero is taken for the 1.",
     ZEROS_32 "0" ZEROS_32},
    {"33-zeros-and-stop", "The stream ends after the 33rd zero.", ZEROS_32 "0"},
    {"64-zeros-wrapping", "z + 1 is 5 modulo 2^64.", ZEROS_64 "1" ZEROS_32 ZEROS_24 "00000101"},
    {"258-zeros-wrapping", "The code is whole if its zeros are counted modulo 256.",
     ZEROS_64 ZEROS_64 ZEROS_64 ZEROS_64 "00101"},
};

static const char *const UNENCODABLE[][4] = {
    {"above-int32", "A value is 2^31.", NARROW, "100,2147483648"},
    {"below-int32", "A value is -2^31 - 1.", NARROW, "-2147483649,100"},
    {"wraps-into-slot", "A value has a slot only modulo 2^32.", NARROW, "4294967396"},
    {"no-escape-below", "The escape is empty, and a value lies below the table.", CLOSED, "1,-2"},
    {"no-escape-above", "The escape is empty, and a value lies just above the table.", CLOSED, "2"},
    {"no-escape-far-above", "The escape is empty, and a value is far off.", CLOSED, "1000,1"},
    {"no-escape-empty-slot", "The escape is empty, and so is a value's slot.", CLOSED, "-1,0,1"},
};
/* clang-format on */

static void add_needless(json_t *suite, const char *name, const char *table, const char *value)
{
    add_twisted(suite, label("AC-10", "A value that has a slot is escaped.", "needless-%s", name),
                INVALID, coded(table, value), (struct twist){.needless = true});
}

void add_escape_cases(json_t *suite)
{
    add_values(suite);
    add_round_trip(suite, label("AC-7 TAB-4", "The escape holds the whole range.", "only-escapes"),
                   coded("{'offset':0,'cdf':[0,0,65536]}", "0,0,-1,5,0"));
    add_round_trip(suite, label("AC-8 TAB-4", "An empty escape is fine if unused.", "no-escape"),
                   coded(CLOSED, "1,-1,1,1"));

    for (size_t i = 0; i < COUNT_OF(TOO_LONG); i++)
        add_twisted(suite, label("AC-9", TOO_LONG[i][1], "escape-%s", TOO_LONG[i][0]), INVALID,
                    coded(NARROW, "100,7"), (struct twist){.escape = TOO_LONG[i][2]});
    add_refused(suite, label("AC-9", "An escape's zeros never end.", "escape-of-endless-zeros"),
                decoding_of(coded("{'offset':5,'cdf':[0,0,65536]}", "0"), json_string("8000")));
    for (size_t i = 0; i < COUNT_OF(UNENCODABLE); i++)
        add_refused(suite, label("AC-8", UNENCODABLE[i][1], "%s", UNENCODABLE[i][0]),
                    coded(UNENCODABLE[i][2], UNENCODABLE[i][3]));

    add_needless(suite, "first-slot", NARROW, "100");
    add_needless(suite, "last-slot", NARROW, "102");
    add_needless(suite, "negative-value", "{'offset':-3,'cdf':[0,9,99,999,65536]}", "-2");
    add_needless(suite, "narrowest-slot", "{'offset':0,'cdf':[0,1,65536]}", "0");
    add_needless(suite, "greatest-value", "{'offset':2147483647,'cdf':[0,9,65536]}", "2147483647");
    add_needless(suite, "least-value", "{'offset':-2147483648,'cdf':[0,9,65536]}", "-2147483648");
}
