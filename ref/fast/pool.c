/* The threads of one handle. They sleep between passes. The caller takes tasks
 * too, so a pass never waits for a thread that is slow to wake. */
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "work.h"

/* How often the caller yields to the last tasks before it sleeps. They tend to
 * end sooner than it could be woken. */
#define PATIENCE 500

struct pool {
    pthread_mutex_t lock; /* of all below */
    pthread_cond_t posted, finished;
    void (*task)(void *, size_t);
    void *context;
    size_t count, taken;
    atomic_size_t unfinished; /* may be read without the lock */
    bool closing;
    size_t started;
    pthread_t threads[MAX_THREADS];
};

/* Called with the lock held, which it lets go during each task. */
static void take_tasks(struct pool *pool)
{
    while (pool->taken < pool->count) {
        const size_t number = pool->taken++;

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
    for (take_tasks(pool); !pool->closing; take_tasks(pool))
        pthread_cond_wait(&pool->posted, &pool->lock);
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
    pool->taken = 0;
    pool->unfinished = count;
    for (size_t i = 0; i < others; i++)
        pthread_cond_signal(&pool->posted);
    take_tasks(pool);
    pthread_mutex_unlock(&pool->lock);

    for (unsigned i = 0; i < PATIENCE && pool->unfinished > 0; i++)
        sched_yield();
    pthread_mutex_lock(&pool->lock);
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
