/* Which failures are looked into. An adapter may take long to start, and one fault can fail
 * thousands of vectors, so it is a sample, unless the sample shows that the adapter keeps state. */
#include "inquire.h"

#include <stdlib.h>
#include <string.h>

#define SAMPLE 12
#define MOST_SHRINKS 2
#define SHRINK_FROM 16384 /* bytes */
#define SHRINK_SECONDS 10

static bool is_first_of_its_operation(const struct suite *suite, const struct trial *trial)
{
    for (const struct trial *other = suite->trials; other < trial; other++) {
        if (is_failure(other->outcome.verdict) && strcmp(other->op, trial->op) == 0)
            return false;
    }
    return true;
}

static bool wants_tracing(const struct inquiry *inquiry, const struct suite *suite,
                          const struct trial *trial)
{
    if (trial->before == NULL || !can_go_on(inquiry) ||
        (trial->outcome.verdict == TIMEOUT && inquiry->hung))
        return false;
    return inquiry->stateful || inquiry->alone < SAMPLE ||
           (follows(trial, trial->before) && trial->before->outcome.verdict == PASS) ||
           is_first_of_its_operation(suite, trial);
}

/* Where a smaller vector has failed, that one serves. */
static bool wants_shrinking(const struct inquiry *inquiry, const struct suite *suite,
                            const struct trial *trial)
{
    return trial->size >= SHRINK_FROM && inquiry->shrinks < MOST_SHRINKS && !trial->known &&
           trial->outcome.verdict != TIMEOUT && trial->outcome.earlier == NULL &&
           is_first_of_its_operation(suite, trial);
}

static bool is_capped(const struct trial *trial)
{
    return trial->outcome.verdict == BEYOND && trial->outcome.refused;
}

/* [LIM-3] Turns the refusal into a failure, unless the adapter does have a cap. */
static void check_cap(struct inquiry *inquiry, struct trial *trial)
{
    const bool side = is_decoding(trial->op);
    const uint64_t n = trial->file_symbols;

    if (n > inquiry->accepted[side] && !accepts_plain_file(inquiry->pool, n, side)) {
        inquiry->refused[side] = n;
        return;
    }
    if (n > inquiry->accepted[side])
        inquiry->accepted[side] = n;
    conclude(&trial->outcome, FAIL,
             format("refused a valid request; no cap (LIM-3) explains that, as it accepts a plain "
                    "file of as many symbols"));
}

bool wants_inquiry(const struct inquiry *inquiry, const struct suite *suite, struct trial *trial)
{
    const uint64_t refused = inquiry->refused[is_decoding(trial->op)];

    if (is_capped(trial))
        return refused == 0 || trial->file_symbols < refused;
    if (!is_failure(trial->outcome.verdict))
        return false;
    if (wants_tracing(inquiry, suite, trial))
        return true;
    trial->outcome.needs_run = inquiry->stateful && trial->before != NULL;
    return wants_shrinking(inquiry, suite, trial);
}

static void add_shrunk(struct inquiry *inquiry, struct trial *trial)
{
    const char *folder = inquiry->pool->options->findings;
    struct trial small = trial_of(expand_stub(trial->vector), NULL);

    inquiry->shrinks++;
    small.outcome.verdict = trial->outcome.verdict;
    if (!shrink(inquiry->pool, &small, SHRINK_SECONDS)) {
        free_trial(&small);
        return;
    }
    if (folder != NULL) {
        char *about = format("Shrunk from %s.", trial->id);

        save_finding(folder, &small, about);
        free(about);
    }
    trial->shrunk = allocate(1, sizeof small);
    *trial->shrunk = small;
}

void inquire(struct inquiry *inquiry, const struct suite *suite, struct trial *trial)
{
    if (is_capped(trial)) {
        check_cap(inquiry, trial);
        free(dismiss_adapters(inquiry->pool));
        return;
    }
    if (wants_tracing(inquiry, suite, trial)) {
        const bool depends = trace_history(inquiry, trial);

        inquiry->stateful |= depends;
        inquiry->alone += !depends;
        inquiry->hung |= trial->outcome.verdict == TIMEOUT;
    }
    if (wants_shrinking(inquiry, suite, trial))
        add_shrunk(inquiry, trial);
    free(dismiss_adapters(inquiry->pool));
}
