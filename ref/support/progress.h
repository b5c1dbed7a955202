/* One line of progress on standard error, if that is a terminal. Work that ends
 * within half a second shows none. */
#ifndef BDP_PROGRESS_H
#define BDP_PROGRESS_H

#include <stdint.h>

/* Shows "what 3/8 (37%)", or `what` alone for a total of 0. It redraws at most
 * ten times a second, so call it as often as is handy. */
void progress_show(const char *what, uint64_t done, uint64_t total);

/* Wipes the line. Call it before printing anything else, and at the end. */
void progress_clear(void);

/* Seconds on a clock that never goes back. */
double seconds_now(void);

#endif
