/* The whole way through a frame, as ref/lib takes it. Its proof shows that each step gives
 * the next what that requires, for any bytes, any passes and any checked tables. */
#include "model.h"

/*@ terminates \true;
    assigns \nothing;
    ensures \result <= 0x10000000000; */
uint64_t any_pass_length(void);

/*@ terminates \true;
    assigns \nothing;
    ensures table_ok(\result);
    ensures \separated(d, x, \result, \result->cdf + (0 .. \result->length - 1)); */
const struct table *any_table(const struct decoder *d, const int32_t *x);

static bdp_status decode_pass(const struct frame_decoder *f, uint64_t n)
{
    for (uint64_t i = 0; i < n; i++) {
        struct decoder *d = &f->streams[bdp_stream_of(&f->p, i, n)];
        int32_t x = 0;
        const bdp_status status = bdp_get_value(d, any_table(d, &x), &x);

        if (status != BDP_OK)
            return status;
    }
    return BDP_OK;
}

bdp_status decode_frame(struct frame_decoder *f, struct bytes frame, size_t passes,
                        bdp_error *where)
{
    bdp_status status = bdp_open_frame(f, frame, where);

    for (; passes > 0 && status == BDP_OK; passes--)
        status = decode_pass(f, any_pass_length());
    return status == BDP_OK ? bdp_end_check(f, where) : status;
}
