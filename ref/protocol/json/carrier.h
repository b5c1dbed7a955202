/* [PROTO-2] Requests and replies as JSON. */
#ifndef BDP_CARRIER_H
#define BDP_CARRIER_H

#include <jansson.h>

#include "protocol/call.h"
#include "text.h"

/* The state of JSON_CARRIER. */
struct exchange {
    const json_t *request;
    json_t *reply; /* an object, if anything is to be put */
};

extern const struct carrier JSON_CARRIER;

/* A list, hex or bits. NULL for want of memory. */
json_t *json_of(enum form form, struct values values);

/* The bytes under "hex" in any object, which last as long as the call. */
struct bytes hex_in(struct call *call, const json_t *object);

#endif
