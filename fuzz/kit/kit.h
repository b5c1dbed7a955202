/* The kit turns a fuzzer's input into a request of the adapter protocol, and has both the
 * user's functions and the reference answer it. */
#ifndef BDP_KIT_H
#define BDP_KIT_H

#include "fuzz/harness/fuzz.h"
#include "protocol/json/serve.h"
#include "protocol/json/values.h"
#include "vectors/limits.h"

/* ---- answers.c --------------------------------------------------------- */

/* The names of the operations for which the user has a function. */
json_t *offered_operations(void);

/* The words of the user's limits, or "". */
const char *stated_limits(void);

/* The reply of the user's function. */
json_t *ask_user(const json_t *request);

/* ---- requests.c -------------------------------------------------------- */

/* It keeps to all limits that can be known before it is answered. */
json_t *take_request(struct bytes *in, const char *op, const struct limits *limits);

#endif
