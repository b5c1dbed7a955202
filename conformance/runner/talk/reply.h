/* [PROTO-1 to PROTO-4] The form of a reply, apart from whether it is right. */
#ifndef BDP_RUNNER_REPLY_H
#define BDP_RUNNER_REPLY_H

#include "conformance/runner/outcome.h"

enum reply_kind { RESULT, REFUSAL, SKIP };

/* `text` is all that the adapter wrote. Returns a new reference; or NULL, with
 * GARBLED in `outcome`. */
json_t *parse_reply(const char *text, size_t size, struct outcome *outcome);

/* An error outweighs any result beside it, unless its text is empty: that is how
 * some serializers write a field that is not set. */
enum reply_kind kind_of(const json_t *reply, const char *op);

/* Returns NULL for a good reply to hello, or else what is wrong with it. */
const char *greeting_fault(const json_t *reply);

#endif
