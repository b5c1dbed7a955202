/* Whether a failure needs earlier requests, and which: each guess is tried on a new process. */
#include <stdlib.h>

#include "inquire.h"

#define MOST_EARLIER 8 /* that a rerun names */

/* Whether a new adapter fails the trial in the same way, after the first `count` of `earlier`,
 * which lists the latest first. */
static bool fails_after(struct inquiry *inquiry, const struct trial *trial,
                        const struct trial *const *earlier, size_t count)
{
    struct pool *pool = inquiry->pool;
    const size_t width = pool->width;
    struct suite again = {0};

    for (size_t i = count; i-- > 0;)
        add_trial(&again, json_incref(earlier[i]->vector), NULL);
    add_trial(&again, json_incref(trial->vector), NULL)->at_limit = trial->at_limit;

    free(dismiss_adapters(pool));
    pool->width = 1;
    run_trials(pool, &again, NULL, NULL);
    pool->width = width;
    free(dismiss_adapters(pool));

    const bool fails = again.trials[count].outcome.verdict == trial->outcome.verdict;

    inquiry->starts++;
    for (size_t i = 0; i <= count; i++)
        inquiry->bytes += again.trials[i].size;
    free_suite(&again);
    return fails;
}

bool fails_alone(struct pool *pool, const struct trial *trial)
{
    return fails_after(&(struct inquiry){.pool = pool}, trial, NULL, 0);
}

/* How far back the requests must go for the trial to fail: by doubling, and then bisection. 0 if
 * that is not found. */
static size_t reach_back(struct inquiry *inquiry, const struct trial *trial,
                         const struct trial *const *earlier, size_t count)
{
    size_t too_few = 0;
    size_t enough = 0;

    while (too_few < count && (enough == 0 || too_few + 1 < enough) && can_go_on(inquiry)) {
        const size_t further = 2 * too_few + 1 < count ? 2 * too_few + 1 : count;
        const size_t guess = enough > 0 ? (too_few + enough) / 2 : further;

        *(fails_after(inquiry, trial, earlier, guess) ? &enough : &too_few) = guess;
    }
    return enough;
}

static void find_earlier(struct inquiry *inquiry, struct trial *trial)
{
    size_t count = 0;

    for (const struct trial *t = trial->before; t != NULL; t = t->before)
        count++;

    const struct trial **earlier = allocate(count, sizeof(const struct trial *));

    for (size_t i = 0; i < count; i++)
        earlier[i] = (i == 0 ? trial : earlier[i - 1])->before;

    size_t reach = reach_back(inquiry, trial, earlier, count);

    /* Mostly the farthest has left something behind, and those between do not matter. */
    if (reach > 1 && fails_after(inquiry, trial, &earlier[reach - 1], 1)) {
        earlier[0] = earlier[reach - 1];
        reach = 1;
    }
    if (reach == 0)
        add_text(&trial->outcome.message, "chance or on earlier requests");
    else
        add_text(&trial->outcome.message, "earlier requests: it fails after %zu of them", reach);

    trial->outcome.needs_run = reach == 0 || reach > MOST_EARLIER;
    trial->outcome.earlier = json_array();
    while (!trial->outcome.needs_run && reach-- > 0)
        json_array_append(trial->outcome.earlier, earlier[reach]->vector);
    free(earlier);
}

bool trace_history(struct inquiry *inquiry, struct trial *trial)
{
    if (fails_after(inquiry, trial, NULL, 0))
        return false;
    add_text(&trial->outcome.message,
             "; a new adapter process does not fail so on this request alone, so the fault "
             "depends on ");
    find_earlier(inquiry, trial);
    return true;
}
