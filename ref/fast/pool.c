/* The threads of one handle. The caller takes tasks too, so a pass never waits
 * for a thread that is slow to wake. */
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>
#include <time.h>

#include "work.h"

/* How long a thread spins before it sleeps, in nanoseconds. The last task tends
 * to end, or the next pass to come, sooner than a sleeper could be woken. */
#define PATIENCE 100000

struct pool {
    pthread_mutex_t lock; /* of all below */
    pthread_cond_t posted, finished;
    void (*task)(void *, size_t);
    void *context;
    size_t count;
    atomic_size_t untaken, unfinished; /* these two may be read without the lock */
    bool closing;
    size_t started;
    pthread_t threads[MAX_THREADS];
};

static uint64_t nanoseconds(void)
{
    struct timespec now;

    if (clock_gettime(CLOCK_MONOTONIC, &now) != 0)
        return UINT64_MAX;
    return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

/* These two are called with the lock held, and let it go meanwhile. */
static void spin_until(struct pool *pool, const atomic_size_t *counter, bool zero)
{
    const uint64_t end = nanoseconds() + PATIENCE;

    pthread_mutex_unlock(&pool->lock);
    while ((*counter == 0) != zero && nanoseconds() < end)
        continue;
    pthread_mutex_lock(&pool->lock);
}

static void take_tasks(struct pool *pool)
{
    while (pool->untaken > 0) {
        const size_t number = pool->count - pool->untaken--;

        pthread_mutex_unlock(&pool->lock);
        pool->task(pool->context, number);
        pthread_mutex_lock(&pool->lock);
        if (--pool->unfinished == 0)
            pthread_cond_signal(&pool->finished);
    }
}

static void *serve(void *argument)
{
    struct pool *pool = argument;

    pthread_mutex_lock(&pool->lock);
    while (!pool->closing) {
        take_tasks(pool);
        spin_until(pool, &pool->untaken, false);
        while (pool->untaken == 0 && !pool->closing)
            pthread_cond_wait(&pool->posted, &pool->lock);
    }
    pthread_mutex_unlock(&pool->lock);
    return NULL;
}

static struct pool *new_pool(void)
{
    struct pool *pool = calloc(1, sizeof *pool);

    if (pool != NULL && pthread_mutex_init(&pool->lock, NULL) == 0) {
        if (pthread_cond_init(&pool->posted, NULL) == 0) {
            if (pthread_cond_init(&pool->finished, NULL) == 0)
                return pool;
            pthread_cond_destroy(&pool->posted);
        }
        pthread_mutex_destroy(&pool->lock);
    }
    free(pool);
    return NULL;
}

/* The new threads block all signals, which are the application's business. */
static void start_threads(struct pool *pool, size_t wanted)
{
    sigset_t all;
    sigset_t before;

    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    while (pool->started < wanted &&
           pthread_create(&pool->threads[pool->started], NULL, serve, pool) == 0)
        pool->started++;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void share(struct pool *pool, size_t others, void (*task)(void *, size_t), void *context,
                  size_t count)
{
    if (pool->started < others)
        start_threads(pool, others);

    pthread_mutex_lock(&pool->lock);
    pool->task = task;
    pool->context = context;
    pool->count = count;
    pool->untaken = count;
    pool->unfinished = count;
    for (size_t i = 0; i < others; i++)
        pthread_cond_signal(&pool->posted);
    take_tasks(pool);
    spin_until(pool, &pool->unfinished, true);
    while (pool->unfinished > 0)
        pthread_cond_wait(&pool->finished, &pool->lock);
    pthread_mutex_unlock(&pool->lock);
}

void bdp_pool_run(struct pool **pool, size_t threads, void (*task)(void *, size_t), void *context,
                  size_t count)
{
    if (threads > count)
        threads = count;
    if (threads > 1 && *pool == NULL)
        *pool = new_pool();
    if (threads > 1 && *pool != NULL) {
        share(*pool, threads - 1, task, context, count);
        return;
    }
    for (size_t i = 0; i < count; i++)
        task(context, i);
}

void bdp_pool_free(struct pool *pool)
{
    if (pool == NULL)
        return;
    pthread_mutex_lock(&pool->lock);
    pool->closing = true;
    pthread_cond_broadcast(&pool->posted);
    pthread_mutex_unlock(&pool->lock);

    for (size_t i = 0; i < pool->started; i++)
        pthread_join(pool->threads[i], NULL);
    pthread_cond_destroy(&pool->finished);
    pthread_cond_destroy(&pool->posted);
    pthread_mutex_destroy(&pool->lock);
    free(pool);
}
