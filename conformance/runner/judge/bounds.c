/* [LIM-3, LIM-4] What an adapter's limits excuse, and what they do not. */
#include "bounds.h"

#include <inttypes.h>
#include <stdlib.h>

#define LEAST_CAP (1 << 20) /* symbols in a file */

struct bounds open_bounds(const struct limits *limits)
{
    return (struct bounds){*limits, allocate(OPERATION_COUNT + 1, sizeof(struct record))};
}

void close_bounds(struct bounds *bounds)
{
    free(bounds->records);
}

bool is_beyond(const struct bounds *bounds, struct trial *trial)
{
    const char *limit =
        has_limits(&bounds->limits) ? exceeded_limit(&bounds->limits, trial->vector) : NULL;

    if (limit != NULL)
        conclude(&trial->outcome, BEYOND, format("beyond the limit on %s", limit));
    return limit != NULL;
}

/* [LIM-3] A refusal is put down to a cap, unless the adapter has said that it has none so low. */
static void judge_cap(const struct bounds *bounds, struct trial *trial)
{
    if (trial->file_symbols > LEAST_CAP && bounds->limits.of[LIMIT_SYMBOLS] < trial->file_symbols)
        conclude(&trial->outcome, BEYOND,
                 format("refused a file above 2^20 symbols, as LIM-3 allows"));
}

/* Whether the vector would be within the limits, were each that counts one less. */
static bool has_room(struct limits limits, const json_t *vector)
{
    for (int limit = LIMIT_STREAMS; limit <= LIMIT_PASSES; limit++)
        limits.of[limit] -= limits.of[limit] > 1;
    return exceeded_limit(&limits, vector) == NULL;
}

static void judge_skip(const struct bounds *bounds, struct record *record, struct trial *trial)
{
    if (!has_limits(&bounds->limits))
        trial->outcome.declined = !is_quick(trial->vector);
    else if (!trial->at_limit)
        record->skips = record->skips || has_room(bounds->limits, trial->vector);
    else if (!record->skips)
        conclude(&trial->outcome, FAIL, format("skipped a request that is exactly at its limits"));
}

void judge_bounds(struct bounds *bounds, struct trial *trial)
{
    struct record *record = &bounds->records[find_operation(trial->op) - OPERATIONS];
    const enum verdict verdict = trial->outcome.verdict;

    if (verdict == FAIL && trial->outcome.refused)
        judge_cap(bounds, trial);
    else if (verdict == UNSUPPORTED && trial->size > 0) /* else it was never sent */
        judge_skip(bounds, record, trial);
}
