/* The file that a call names for its output. */
#ifndef BDP_OUTPUTS_H
#define BDP_OUTPUTS_H

#include "arrays/save.h"
#include "tool/cli/arguments.h"

/* The path of -o, which must not be an input or put binary on a terminal. A name that
 * promises another format than `extension` gets a remark. */
const char *output_path(const struct call *call, const char *extension);

#endif
