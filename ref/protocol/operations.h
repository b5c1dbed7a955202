/* [PROTO-5] The operations, each described once. The adapter's greeting, the runner's
 * profiles and reports, the schema, the exports and the replay all follow from this table. */
#ifndef BDP_OPERATIONS_H
#define BDP_OPERATIONS_H

#include "call.h"

/* The last two have profiles of their own, and are no part of `full`. The replies for OWN_CODER
 * differ from one adapter to the next, so no vector can hold them. */
enum { ENCODER = 1, DECODER = 2, PACKING = 4, OWN_CODER = 8 };

/* Keys are those of FIELDS, separated by spaces. */
struct operation {
    const char *name;
    void (*answer)(struct call *call);
    unsigned sides;                 /* the profiles that need it */
    const char *request, *optional; /* keys */
    const char *reply, *result;     /* keys, and the chief of them */
    const char *clause;             /* to name where nothing points to a better one */
    const char *undoes;             /* of a decoding operation: the one that encodes */
};

/* Lower layers come first. One more entry, with an empty name, stands for any other. */
extern const struct operation OPERATIONS[];
extern const size_t OPERATION_COUNT;

const struct operation *find_operation(const char *name);
bool is_operation(const char *name);
bool is_decoding(const char *name);

/* The operation that undoes `name`, or NULL. */
const struct operation *decoder_of(const char *name);

#endif
