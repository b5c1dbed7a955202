#include "heap.h"

#include <malloc.h>
#include <pthread.h>
#include <stdbool.h>

/* NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the linker's names */
void *__real_malloc(size_t size);
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size);
void __real_free(void *block);
void *__wrap_malloc(size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *old, size_t size);
void __wrap_free(void *block);

/* The fast engine's threads allocate too. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct heap_use use;
static size_t to_grant, to_refuse;
static long bytes;

void watch_heap(size_t granted, size_t count)
{
    use = (struct heap_use){0};
    bytes = 0;
    to_grant = granted;
    to_refuse = count;
}

struct heap_use heap_use(void)
{
    to_refuse = 0;
    return use;
}

static bool grant(void)
{
    pthread_mutex_lock(&lock);

    const bool refuse = use.requests++ >= to_grant && use.refusals < to_refuse;

    use.refusals += refuse;
    pthread_mutex_unlock(&lock);
    return !refuse;
}

/* Counts a block that comes (1) or goes (-1), and returns it. */
static void *tally(void *block, long sign)
{
    if (block != NULL) {
        pthread_mutex_lock(&lock);
        use.blocks += sign;
        bytes += sign * (long)malloc_usable_size(block);
        if (bytes > (long)use.peak_bytes)
            use.peak_bytes = (size_t)bytes;
        pthread_mutex_unlock(&lock);
    }
    return block;
}

void *__wrap_malloc(size_t size)
{
    return grant() ? tally(__real_malloc(size), 1) : NULL;
}

void *__wrap_calloc(size_t count, size_t size)
{
    return grant() ? tally(__real_calloc(count, size), 1) : NULL;
}

void *__wrap_realloc(void *old, size_t size)
{
    if (!grant())
        return NULL;

    void *block = __real_realloc(tally(old, -1), size);

    tally(block != NULL ? block : old, 1);
    return block;
}

void __wrap_free(void *block)
{
    __real_free(tally(block, -1));
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
