#include "judge.h"

#include <stdlib.h>
#include <string.h>

#include "conformance/runner/quote.h"
#include "conformance/runner/talk/reply.h"

static void judge_refusal(struct outcome *outcome, const json_t *reply)
{
    char *words = printable_member(reply, "error");

    conclude(outcome, FAIL, format("refused a valid request: %s", words));
    outcome->refused = true;
    free(words);
}

static void judge_encoding(struct trial *trial, const json_t *reply, bool validity)
{
    struct outcome *outcome = &trial->outcome;
    const struct assessment assessment = assess(trial, reply);

    if (assessment.valid) {
        outcome->departs = true;
        outcome->wasted_bits = assessment.wasted_bits;
        outcome->clause = assessment.clause;
    }
    if (assessment.valid && validity)
        conclude(outcome, PASS, NULL);
    else if (assessment.valid)
        add_text(&outcome->message, "; it is valid but not canonical, and --validity accepts it");
    else if (assessment.objection != NULL)
        add_text(&outcome->message, "; %s", assessment.objection);
    free(assessment.objection);
}

/* A user's own vector may be wrong, or hold a request that makes no sense. */
static bool reference_agrees(const struct trial *trial)
{
    json_t *reply = ask_reference(trial->request);
    const bool agrees = json_equal(reply, trial->expected);

    json_decref(reply);
    return agrees;
}

static void judge_result(struct trial *trial, const json_t *reply, bool validity)
{
    struct outcome *outcome = &trial->outcome;
    const struct difference difference =
        compare(trial->expected, reply, find_operation(trial->op)->result);

    conclude(outcome, difference.message == NULL ? PASS : FAIL, difference.message);
    if (outcome->verdict == PASS)
        return;

    if (difference.ill_typed) {
        outcome->clause = "PROTO-2";
    } else if (!reference_agrees(trial)) {
        add_text(&outcome->message, "; but the reference disagrees with this vector too");
    } else {
        judge_encoding(trial, reply, validity);
        if (outcome->verdict == FAIL)
            find_place(trial, reply, &difference);
    }
}

/* A pass is reported without the exchange. */
static void forget_exchange(struct outcome *outcome)
{
    free(outcome->reply);
    free(outcome->log);
    outcome->reply = outcome->log = NULL;
}

void judge(struct trial *trial, const json_t *reply, bool validity)
{
    struct outcome *outcome = &trial->outcome;
    const enum reply_kind wanted = kind_of(trial->expected, trial->op);
    const enum reply_kind found = kind_of(reply, trial->op);

    if (wanted == RESULT && found == RESULT)
        judge_result(trial, reply, validity);
    else if (wanted == found)
        conclude(outcome, PASS, NULL);
    else if (found == SKIP)
        conclude(outcome, UNSUPPORTED, format("the adapter answered \"unsupported\""));
    else if (wanted == SKIP)
        conclude(outcome, FAIL, format("the answer must be {\"unsupported\": true}"));
    else if (wanted == REFUSAL)
        conclude(outcome, FAIL, format("accepted a request that must be refused"));
    else
        judge_refusal(outcome, reply);

    if (!is_failure(outcome->verdict))
        forget_exchange(outcome);
}
