/* Chapter 12: the reference's answer to one request of the adapter protocol. */
#ifndef BDP_SERVE_H
#define BDP_SERVE_H

#include "carrier.h"

/* Returns a new reference, or NULL for want of memory. `options` gives the
 * engine, the threads and the output cap. Any JSON value is answered; a request
 * that is not well-typed is refused. A refusal by the library also has `status`,
 * `clause`, and those of `stream`, `position` and `offset` that apply. */
json_t *serve(const json_t *request, const bdp_options *options);

/* The same, for a line of text. */
json_t *serve_line(const char *line, size_t size, const bdp_options *options);

/* The readable codec's reply. Running out of memory ends the program. */
json_t *ask_reference(const json_t *request);

/* For reading a request's values as the reference does. It lasts as long as the block. */
#define REFERENCE_CALL(request) reference_call(&(struct exchange){(request), NULL})
struct call reference_call(struct exchange *exchange);

/* The reply that tells why a call was refused. */
json_t *refusal_of(const struct call *call);

#endif
