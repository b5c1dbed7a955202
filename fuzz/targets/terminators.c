/* [TERM-2, TERM-3, FRAME-6] Every T in U..V ends a stream that decodes whatever
 * follows it. No other T gives the symbols and passes the end check. */
#include <stdlib.h>

#include "fuzz/harness/plan.h"
#include "fuzz/harness/targets.h"

/* Whether a stream of L bytes, and then any others, is accepted as the plan's. */
static bool is_accepted(const struct plan *plan, struct bytes bytes, uint64_t L)
{
    struct decoder d;
    struct frame_decoder f = {.p.N_s = 1, .streams = &d, .b = &L};

    if (bdp_start_decoder(&d, (struct source){bytes, FORWARD}) != BDP_OK)
        return false;

    struct outcome outcome = decode_streams(plan, &f);
    const bool accepted = gives_plan(&outcome, plan) && bdp_end_check(&f, &outcome.error) == BDP_OK;

    free(outcome.bytes.data);
    return accepted;
}

/* A stream's value rises with its bytes, so all zeros and all ones stand for
 * every continuation between them. The T at both edges are tried, and any one more. */
static void try_last_bytes(const struct plan *plan, struct bytes body, struct ending ending,
                           int32_t first_T, uint64_t any)
{
    static const uint8_t ones[] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF};
    const struct buffer stream = joined(body, (struct bytes){ones, sizeof ones});
    const size_t L = body.size + 1;
    const int32_t tried[] = {ending.U - 1, ending.U, ending.V, ending.V + 1, (int32_t)(any % 512)};

    for (size_t i = 0; i < COUNT_OF(tried); i++) {
        const bool valid = ending.U <= tried[i] && tried[i] <= ending.V;

        if (tried[i] < first_T || tried[i] >= first_T + 256)
            continue;
        stream.data[L - 1] = (uint8_t)tried[i];
        REQUIRE(is_accepted(plan, (struct bytes){stream.data, L}, L) == valid);
        REQUIRE(is_accepted(plan, bytes_of(stream), L) == valid);
    }
    free(stream.data);
}

/* [TERM-4] A T of 256 or more carries, if the body has a byte to take it. */
static void try_terminators(const struct plan *plan, struct encoder *e, uint64_t any)
{
    const struct ending ending = bdp_ending(e->low, e->range);
    bool can_carry = false;

    REQUIRE(0 <= ending.U && ending.U <= ending.V && ending.V < 512);
    if (ending.renormalized)
        bdp_shift_out(e);
    try_last_bytes(plan, bytes_of(e->body), ending, 0, any);

    for (size_t j = 0; j < e->body.size; j++)
        can_carry = can_carry || e->body.data[j] != 0xFF;
    REQUIRE(can_carry || ending.V < 256);
    if (can_carry) {
        bdp_carry(&e->body);
        try_last_bytes(plan, bytes_of(e->body), ending, 256, any);
    }
}

void fuzz_terminators(struct bytes in)
{
    const struct room room = {.streams = 1, .symbols = 16, .passes = 2, .tables = 4};
    struct plan plan = take_plan(&in, room);
    struct encoder e = {0};

    if (encode_stream(&plan, &e))
        try_terminators(&plan, &e, take_number(&in));
    free(e.body.data);
    free_plan(&plan);
}
