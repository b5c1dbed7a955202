/* From an encoding request to the one that decodes it, and back. Each result is new. */
#ifndef BDP_INVERSE_H
#define BDP_INVERSE_H

#include "values.h"

/* The key of the code that an encoding request gives: "bits" or "hex". */
const char *code_key(const json_t *request);

/* The request that decodes `code`, which it takes over, back to an encoding request's input. */
json_t *decoding_request(const json_t *request, json_t *code);

/* Its reply, where `code` without its last `tail` digits is valid. */
json_t *decoding_reply(const json_t *request, const json_t *code, size_t tail);

/* The request that encodes what a decoding request gave; NULL where those two do not say it. */
json_t *encoding_request(const json_t *request, const json_t *decoded);

#endif
