#include "outcome.h"

#include <stdlib.h>

const char *const VERDICT_NAMES[VERDICT_COUNT] = {
    "not-run", "pass", "unsupported", "beyond-limits", "fail", "crash", "timeout", "garbled"};

void conclude(struct outcome *outcome, enum verdict verdict, char *message)
{
    free(outcome->message);
    outcome->verdict = verdict;
    outcome->message = message;
}

bool is_failure(enum verdict verdict)
{
    return verdict >= FAIL;
}

void clear_outcome(struct outcome *outcome)
{
    free(outcome->message);
    free(outcome->place);
    free(outcome->reply);
    free(outcome->log);
    json_decref(outcome->earlier);
    *outcome = (struct outcome){0};
}
