/* [PROTO-5] What the runner knows of each operation, and the reference's answers. */
#ifndef BDP_RUNNER_OPERATIONS_H
#define BDP_RUNNER_OPERATIONS_H

#include "conformance/adapters/c/request.h"
#include "support.h"

enum side { ENCODER = 1, DECODER = 2 };

struct operation {
    const char *name;
    unsigned sides;     /* the profiles that need it */
    const char *result; /* the chief key of its reply */
    const char *clause; /* to name where nothing points to a better one */
};

/* Lower layers come first. One more entry, with an empty name, stands for any other. */
#define OPERATION_COUNT 18
extern const struct operation OPERATIONS[OPERATION_COUNT + 1];

const struct operation *find_operation(const char *name);

/* The readable codec's reply, as a new reference. */
json_t *ask_reference(const json_t *request);

/* For reading a request's values as the reference does; see request.h. */
struct call open_reference_call(const json_t *request);

/* The request that decodes `encoded`, a reply to the encoding request `request`. */
json_t *request_to_decode(const json_t *request, const json_t *encoded);

/* The other way round; NULL where the operation has no such counterpart. */
json_t *request_to_encode(const json_t *request, const json_t *decoded);

#endif
