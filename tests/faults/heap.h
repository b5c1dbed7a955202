/* Watches the heap of a program that is linked with --wrap for malloc, calloc,
 * realloc and free, and makes allocations fail on request. */
#ifndef BDP_HEAP_H
#define BDP_HEAP_H

#include <stddef.h>

struct heap_use {
    size_t requests, refusals;
    long blocks;       /* taken and not given back */
    size_t peak_bytes; /* held at one time */
};

/* Counts from here on, and refuses `count` requests in a row after the first `granted`. */
void watch_heap(size_t granted, size_t count);

/* Ends the refusals, and tells what happened since watch_heap(). */
struct heap_use heap_use(void);

#endif
