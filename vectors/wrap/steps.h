/* The steps from any operation up to file.decode. Each makes a new object with a "request" and
 * a "reply" from those of the step before, or gives NULL for what it cannot carry. */
#ifndef BDP_WRAP_STEPS_H
#define BDP_WRAP_STEPS_H

#include "protocol/json/serve.h"
#include "vectors/forge/forge.h"

static inline bool is_refusal(const json_t *reply)
{
    return json_object_get(reply, "error") != NULL;
}

/* Takes over both. */
static inline json_t *exchange_of(json_t *request, json_t *reply)
{
    return needed(json_pack("{s:o, s:o}", "request", request, "reply", reply));
}

/* ---- frame.c ----------------------------------------------------------- */

/* The table whose one value, 0, takes the whole range and so leaves a coder as it is. */
#define CERTAIN_TABLE "{'offset':0,'cdf':[0,65536,65536]}"

json_t *file_from_frame(const json_t *request, const json_t *reply);
json_t *file_from_table(const json_t *request, const json_t *reply);

/* The decoding of the code that an encoding request, which it takes over, has under a twist. */
json_t *forged_exchange(json_t *request, const struct twist *twist);

/* ---- index.c ----------------------------------------------------------- */

/* Whether so many segments, of up to that size, are few enough to be filled with symbols. */
bool can_fill(uint64_t count, uint64_t size);

json_t *frame_from_index(const json_t *request, const json_t *reply);
json_t *index_from_rtc(const json_t *request, const json_t *reply);
json_t *index_from_bounded(const json_t *request, const json_t *reply);

/* ---- state.c ----------------------------------------------------------- */

/* Appends whole vectors of frame.decode, whose streams end in the states of a vector of
 * `terminate` or `join`. */
void add_frames_for_states(json_t *cases, const json_t *vector);

#endif
