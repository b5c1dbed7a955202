/* Counts at 65,536 and just beyond. These vectors are large, so there are few. */
#include <stdlib.h>

#include "suite.h"

/* Ones, but for a few that show where each size belongs. */
static json_t *long_sizes(size_t count)
{
    json_t *sizes = repeated(1, count);

    json_array_set_new(sizes, 1, json_integer(3));
    json_array_set_new(sizes, count / 2 + 1, json_integer(2));
    json_array_set_new(sizes, count - 1, json_integer(4));
    return sizes;
}

static json_t *long_rtc(size_t count)
{
    return with_value(parse("{'op':'rtc.encode','bound':8}"), "sizes", long_sizes(count));
}

static json_t *long_index(const char *code, size_t count)
{
    return with_value(parse("{'op':'index.encode','index':'%s'}", code), "sizes",
                      long_sizes(count));
}

static void add_counts(json_t *suite)
{
    static const char *const CODES[] = {"gamma", "bic"};

    add_round_trip(suite, label("RTC-7 RTC-2", "The most sizes.", "65536-sizes"),
                   long_rtc(MAX_COUNT));
    add_refused_both_ways(suite, label("RTC-7", "One size too many.", "65537-sizes"),
                          long_rtc(MAX_COUNT + 1));
    for (size_t i = 0; i < COUNT_OF(CODES); i++) {
        add_round_trip(suite, label("IDX-3", "The most segments.", "65536-sizes-%s", CODES[i]),
                       long_index(CODES[i], MAX_COUNT));
        add_refused_both_ways(suite,
                              label("IDX-3", "One segment too many.", "65537-sizes-%s", CODES[i]),
                              long_index(CODES[i], MAX_COUNT + 1));
    }
    add_twisted(suite, label("IDX-3", "One segment too many.", "65537-sizes-rtc"), INVALID,
                long_index("rtc", MAX_COUNT + 1), (struct twist){0});
    add_refused(suite, label("RTC-7", "The count is 2 modulo 2^32.", "count-wraps"),
                parse("{'op':'rtc.decode','bound':1,'count':4294967298,'bits':''}"));
    add_refused(suite, label("IDX-3", "The count is 1 modulo 2^32.", "count-wraps"),
                parse("{'op':'index.decode','index':'gamma','count':4294967297,'hex':'80'}"));
}

/* Only the first, a middle and the last two slots are not empty. */
static json_t *long_table(size_t entries)
{
    json_t *cdf = json_array();

    for (size_t s = 0; s + 2 < entries; s++)
        append(cdf, (s > 0) + (s > 40000));
    append(cdf, 60000);
    append(cdf, CDF_TOTAL);
    return frame_of("uni", 1, json_pack("[{s:i, s:o}]", "offset", 0, "cdf", cdf),
                    pass_of(parse("[65534,0,40000,65535,7,65534]")));
}

static json_t *many_streams(const char *layout, size_t streams, json_t *symbols)
{
    return with(frame_of(layout, streams, parse("[{'offset':0,'cdf':[0,60000,65535,65536]}]"),
                         pass_of(symbols)),
                "{'index':'bic','split':'blocks'}");
}

static void add_streams(json_t *suite)
{
    struct random random = random_for("streams");
    json_t *bits = json_array();
    json_t *escapes = json_array();

    for (size_t i = 0; i < 66000; i++)
        append(bits, draw(&random, 0, 1));
    add_round_trip(suite,
                   label("FRAME-1 FRAME-5",
                         "The most streams, and a pass for which k n passes 2^32.",
                         "65536-streams"),
                   with(many_streams("uni", MAX_COUNT, bits), "{'index':'rtc'}"));
    add_refused_both_ways(suite,
                          label("FRAME-1",
                                "One stream too many, though the segments are few enough.",
                                "65537-streams"),
                          many_streams("fb", MAX_COUNT + 1, json_array()));
    add_refused(suite, label("FRAME-1", "The count of streams is 1 modulo 2^32.", "streams-wrap"),
                with(many_streams("uni", 1, json_array()), "{'streams':4294967297}"));

    for (size_t i = 0; i < 45000; i++)
        append(escapes, i < 22500 ? 0 : draw(&random, 4, 9));
    add_round_trip(
        suite, label("FRAME-2 FRAME-7", "A backward stream passes 65,535 bytes.", "long-segment"),
        many_streams("fr", 2, escapes));
}

/* The widths add up to 2^16, as the last is 0. */
static void add_long_stored_table(json_t *suite)
{
    json_t *request = parse("{'op':'file.decode'}");
    struct buffer widths = {0};

    for (size_t s = 0; s <= CDF_TOTAL; s++)
        bdp_put_byte(&widths, s < CDF_TOTAL);

    json_t *hex = hex_of(widths);
    char *text =
        format("8942445001 [05 00 01 00 04 01 00 01 00 818004 %s]", json_string_value(hex));

    add_refused(suite, label("TAB-1 FILE-6", "A stored table has 65,537 slots.", "65537-slots"),
                with_value(request, "hex", sealed_file(text)));
    json_decref(hex);
    free(text);
}

void add_limit_cases(json_t *suite)
{
    add_long_stored_table(suite);
    add_counts(suite);
    add_round_trip(suite, label("TAB-1", "The longest cdf.", "65537-entries"),
                   long_table(CDF_TOTAL + 1));
    add_refused_both_ways(suite, label("TAB-1", "A cdf has one entry too many.", "65538-entries"),
                          long_table(CDF_TOTAL + 2));
    add_streams(suite);
}
