/* Chapter 9. */
#include <string.h>

#include "suite.h"

static json_t *table(int index)
{
    return parse("{'op':'gaussian.table','table':%d}", index);
}

static json_t *scales_of(json_t *scales)
{
    return with_value(parse("{'op':'gaussian.indexes'}"), "scales", scales);
}

/* Each sigma_i moved by `nudge` units in its last place. */
static void add_thresholds(json_t *suite, const char *name, const char *about, int nudge)
{
    json_t *scales = json_array();
    json_t *indexes = json_array();

    for (size_t i = 0; i < GAUSSIAN_TABLES; i++) {
        const float sigma = bdp_gaussian_scale(i);
        uint32_t pattern = 0;

        memcpy(&pattern, &sigma, sizeof pattern);
        append(scales, (int64_t)pattern + nudge);
        append(indexes, (int64_t)i + (nudge > 0 && i + 1 < GAUSSIAN_TABLES));
    }
    add_answered(suite, label("GAUSS-1 GAUSS-2", about, "%s", name), scales_of(scales),
                 with_value(json_object(), "indexes", indexes));
}

/* Nothing in it but `odd_one` is rare enough to take an implementation off its quick way. */
static void add_plain_run(json_t *suite, const char *name, const char *about, uint32_t odd_one)
{
    json_t *scales = json_array();

    for (size_t i = 0; i < 256; i++)
        append(scales, i == 100 ? odd_one : bdp_gaussian_bits(2 * (i % 31)));
    add_answered(suite, label("GAUSS-2", about, "%s", name), scales_of(scales), NULL);
}

void add_gaussian_cases(json_t *suite)
{
    for (int i = 0; i < GAUSSIAN_TABLES; i++)
        add_answered(suite, label("GAUSS-3 GAUSS-1", "A built-in table.", "table-%d", i), table(i),
                     i == 0 ? parse("{'offset':-1,'cdf':[0,1,65534,65535,65536]}") : NULL);
    add_refused(suite, label("GAUSS-3", "There is no table 64.", "table-64"), table(64));
    add_faults(suite, table(0));

    add_thresholds(suite, "below-each-scale", "The float below each scale.", -1);
    add_thresholds(suite, "at-each-scale", "Each scale gives its own table.", 0);
    add_thresholds(suite, "above-each-scale", "The float above each scale gives the next.", 1);
    add_answered(
        suite,
        label("GAUSS-2", "Zeros, a denormal, -1, -1000 and minus infinity give 0.", "too-small"),
        scales_of(parse("[0,2147483648,1,3212836864,3296329728,4286578688]")),
        parse("{'indexes':[0,0,0,0,0,0]}"));
    add_answered(suite, label("GAUSS-2", "The largest float and infinity give 63.", "too-large"),
                 scales_of(parse("[2139095039,2139095040]")), parse("{'indexes':[63,63]}"));
    add_plain_run(suite, "plain-run", "256 scales, none at either end of the range.", 0x3F800000);
    add_plain_run(suite, "run-with-negative", "The same, but one is -1.", 0xBF800000);
    add_plain_run(suite, "run-with-infinity", "The same, but one is infinite.", 0x7F800000);
    add_answered(suite, label("GAUSS-2", "No scales.", "no-scales"), scales_of(json_array()),
                 parse("{'indexes':[]}"));
    add_random(suite, "gaussian.indexes", 4, 30, "GAUSS-2");
    add_faults(suite, scales_of(parse("[1065353216]")));
}
