/* Options, checked as they are set. */
#include <stdlib.h>

#include "internal.h"

bdp_options bdp_options_or_defaults(const bdp_options *options)
{
    const bdp_options defaults = {
        .p = {1, BDP_LAYOUT_FR, BDP_INDEX_RTC, BDP_SPLIT_INTERLEAVED},
        .engine = BDP_ENGINE_FAST,
        .threads = 1,
        .max_symbols = DEFAULT_OUTPUT_CAP,
    };

    return options != NULL ? *options : defaults;
}

bdp_status bdp_options_new(bdp_options **options)
{
    if (options == NULL)
        return BDP_ERR_ARGUMENT;
    *options = malloc(sizeof **options);
    if (*options == NULL)
        return BDP_ERR_MEMORY;
    **options = bdp_options_or_defaults(NULL);
    return BDP_OK;
}

/* Stores a value in 0..INT32_MAX, and says whether the options are then good. */
static bdp_status set_small(bdp_options *options, bdp_option option, uint32_t value)
{
    switch (option) {
    case BDP_OPT_STREAMS:
        options->p.N_s = value;
        return bdp_check_parameters(&options->p);
    case BDP_OPT_LAYOUT:
        options->p.layout = (bdp_layout)value;
        return bdp_check_parameters(&options->p);
    case BDP_OPT_SPLIT:
        options->p.split = (bdp_split)value;
        return bdp_check_parameters(&options->p);
    case BDP_OPT_INDEX:
        options->p.index = (bdp_index)value;
        return value <= BDP_INDEX_BIC ? BDP_OK : BDP_ERR_INDEX_CODE;
    case BDP_OPT_ENGINE:
        options->engine = (bdp_engine)value;
        return value == BDP_ENGINE_REF || bdp_path(options->engine) != NULL ? BDP_OK
                                                                            : BDP_ERR_ENGINE;
    case BDP_OPT_THREADS:
        options->threads = value;
        return value >= 1 && value <= MAX_THREADS ? BDP_OK : BDP_ERR_ARGUMENT;
    case BDP_OPT_SALVAGE:
        options->salvage = value == 1;
        return value <= 1 ? BDP_OK : BDP_ERR_ARGUMENT;
    default:
        return BDP_ERR_ARGUMENT;
    }
}

bdp_status bdp_options_set(bdp_options *options, bdp_option option, int64_t value)
{
    if (options == NULL)
        return BDP_ERR_ARGUMENT;
    if (option == BDP_OPT_MAX_SYMBOLS && value >= 0) {
        options->max_symbols = (uint64_t)value;
        options->cap_is_set = true;
        return BDP_OK;
    }
    if (option == BDP_OPT_MAX_OVERHEAD && value >= 0) {
        options->max_overhead = value;
        return BDP_OK;
    }

    /* No other option takes INT32_MAX, so it stands for all that is out of reach. */
    bdp_options changed = *options;
    const bdp_status status =
        set_small(&changed, option, value < 0 || value > INT32_MAX ? INT32_MAX : (uint32_t)value);

    if (status == BDP_OK)
        *options = changed;
    return status;
}

void bdp_options_free(bdp_options *options)
{
    free(options);
}
