/* A table for symbols that come with no model. */
#ifndef BDP_FITTED_TABLE_H
#define BDP_FITTED_TABLE_H

#include "bidipack.h"

/* A set of one table, which can code any int32. */
bdp_tables *fit_table(const int32_t *symbols, size_t count);

#endif
