/* The forms that `bidipack inspect` prints. */
#ifndef BDP_INSPECT_H
#define BDP_INSPECT_H

#include "account.h"

/* Totals are the whole file's; `range` chooses the frames that are listed. */
void inspect_as_json(struct coded *file, struct frame_range range);

/* A map of one frame. */
void inspect_as_svg(struct coded *file, size_t frame);

#endif
