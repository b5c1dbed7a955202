/* [LIM-3] Whether it is a cap that refused a large file: a cap also refuses the plainest file of as
 * many symbols, and a fault mostly does not. */
#include <inttypes.h>

#include "inquire.h"
#include "support/names.h"

#define STREAMS 16 /* so that a narrow count in one stream does not pass for a cap */

static const char *first_admitted(const struct limits *limits, enum limit choice)
{
    int number = 0;

    while (!admits(limits, choice, number))
        number++;
    return choices_of(choice)[number];
}

static json_t *plain_request(const struct limits *limits, uint64_t symbols, bool decoding)
{
    const uint64_t most = limits->of[LIMIT_STREAMS];
    json_t *request =
        parse("{'op':'file.encode','layout':'%s','index':'%s','split':'%s','type':'int32',"
              "'shape':[%" PRIu64 "],'sequence':false,'streams':[%d]}",
              first_admitted(limits, LIMIT_LAYOUTS), first_admitted(limits, LIMIT_INDEX_CODES),
              first_admitted(limits, LIMIT_SPLITS), symbols,
              most > 0 && most < STREAMS ? (int)most : STREAMS);

    with_value(request, "symbols", repeated(0, (size_t)symbols));
    if (!decoding)
        return request;

    json_t *file = ask_reference(request);
    json_t *inverse = decoding_request(request, clone_of(json_object_get(file, "hex")));

    json_decref(file);
    json_decref(request);
    return inverse;
}

bool accepts_plain_file(struct pool *pool, uint64_t symbols, bool decoding)
{
    json_t *vector = vector_for(plain_request(&pool->bounds.limits, symbols, decoding));
    struct suite one = {0};

    if (vector == NULL)
        return false;
    add_trial(&one, vector, NULL);
    run_trials(pool, &one, NULL, NULL);

    const bool accepts = one.trials[0].outcome.verdict == PASS;

    free_suite(&one);
    return accepts;
}
