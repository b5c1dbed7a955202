/* Frames handled on several threads at once, with the steps that need it kept in order. */
#ifndef BDP_RELAY_H
#define BDP_RELAY_H

#include <stddef.h>
#include <stdint.h>

#include "messages.h"

/* What only one frame can use at a time. Every frame waits for the last; each of the
 * others is taken and passed on by all frames, or by none. */
enum turn { TURN_SYMBOLS, TURN_SIDE, TURN_LAST, TURNS };

/* How many frames to handle at once: at least 1. Leaves in `threads` what each frame can
 * still use for its streams. */
size_t share_threads(unsigned *threads, uint64_t frames, uint64_t frame_symbols);

/* Calls handle(lane, frame) for each of so many frames. `lanes` is an array
 * of `count` things of `size` bytes, and each has a thread, as far as those can be had. */
void run_relay(void (*handle)(void *lane, size_t frame), void *lanes, size_t count, size_t size,
               size_t frames);

/* Waits until the frames before this thread's have had the turn. TURN_LAST passes on when
 * handle() returns. Outside a relay these do nothing. */
void await_turn(enum turn turn);
void pass_turn(enum turn turn);

/* Waits until frame 0 is done. */
void await_first_frame(void);

/* The fault that is reported is that of the first frame, whatever the threads. */
#define FAIL_IN_TURN(...) (await_turn(TURN_LAST), fail(__VA_ARGS__))

#endif
