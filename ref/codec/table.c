/* Chapter 4: tables. The paper leaves the model open, so no equation is cited. */
#include "codec.h"

/* [TAB-1, TAB-2, TAB-3] */
bdp_status bdp_check_table(const struct table *table, bdp_error *where)
{
    const uint32_t *cdf = table->cdf;

    if (table->length < 3 || table->length > CDF_TOTAL + 1) {
        where->position = (int64_t)table->length;
        return BDP_ERR_TABLE_LENGTH;
    }
    if (cdf[0] != 0) {
        where->position = 0;
        return BDP_ERR_TABLE_START;
    }
    for (size_t s = 1; s < table->length; s++) {
        if (cdf[s] < cdf[s - 1]) {
            where->position = (int64_t)s;
            return BDP_ERR_TABLE_ORDER;
        }
    }
    if (cdf[table->length - 1] != CDF_TOTAL) {
        where->position = (int64_t)table->length - 1;
        return BDP_ERR_TABLE_END;
    }

    const int64_t last_value = table->offset + (int64_t)bdp_escape_slot(table) - 1;

    return last_value > INT32_MAX ? BDP_ERR_TABLE_OFFSET : BDP_OK;
}

/* [TAB-4] The last slot. */
size_t bdp_escape_slot(const struct table *table)
{
    return table->length - 2;
}

/* [TAB-4] The slot of x if it has one that is not empty, or else the escape. */
size_t bdp_slot_of(const struct table *table, int32_t x)
{
    const size_t escape = bdp_escape_slot(table);
    const int64_t s = (int64_t)x - table->offset;

    if (s < 0 || s >= (int64_t)escape || table->cdf[s] == table->cdf[s + 1])
        return escape;
    return (size_t)s;
}
