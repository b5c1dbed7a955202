#include "relay.h"

#include <pthread.h>
#include <stdlib.h>
#include <unistd.h>

#define LEAST_SYMBOLS 16384 /* a smaller frame takes less time than waking a thread */
#define STACK_SIZE (2 << 20)

struct relay {
    void (*handle)(void *lane, size_t frame);
    pthread_mutex_t lock;
    pthread_cond_t moved;
    size_t next, end;    /* the frames that no thread has taken */
    size_t turns[TURNS]; /* the frame that has each */
};

struct runner {
    struct relay *relay;
    void *lane;
    size_t frame;
    pthread_t thread;
};

static _Thread_local struct runner *current;

/* At least 2, so that one processor takes the same ways through the code. */
static unsigned count_processors(void)
{
    long processors = UINT16_MAX;

#ifdef _SC_NPROCESSORS_ONLN
    processors = sysconf(_SC_NPROCESSORS_ONLN);
#endif
    return processors > 2 ? (unsigned)processors : 2;
}

/* Each lane costs a frame's memory, so there are no more than can really run. */
size_t share_threads(unsigned *threads, uint64_t frames, uint64_t frame_symbols)
{
    if (*threads < 2 || frames < 2 || frame_symbols < LEAST_SYMBOLS)
        return 1;

    const unsigned useful = *threads < count_processors() ? *threads : count_processors();
    const unsigned lanes = frames < useful ? (unsigned)frames : useful;

    *threads = useful / lanes;
    return lanes;
}

static void await(enum turn turn, size_t frame)
{
    struct relay *relay = current->relay;

    pthread_mutex_lock(&relay->lock);
    while (relay->turns[turn] < frame)
        pthread_cond_wait(&relay->moved, &relay->lock);
    pthread_mutex_unlock(&relay->lock);
}

void await_turn(enum turn turn)
{
    if (current != NULL)
        await(turn, current->frame);
}

void await_first_frame(void)
{
    if (current != NULL && current->frame > 0)
        await(TURN_LAST, 1);
}

void pass_turn(enum turn turn)
{
    if (current == NULL)
        return;

    struct relay *relay = current->relay;

    pthread_mutex_lock(&relay->lock);
    relay->turns[turn] = current->frame + 1;
    pthread_mutex_unlock(&relay->lock);
    pthread_cond_broadcast(&relay->moved);
}

static bool take_frame(struct runner *runner)
{
    struct relay *relay = runner->relay;

    pthread_mutex_lock(&relay->lock);
    runner->frame = relay->next;
    relay->next += relay->next < relay->end;
    pthread_mutex_unlock(&relay->lock);
    return runner->frame < relay->end;
}

static void *run(void *runner)
{
    current = runner;
    while (take_frame(current)) {
        current->relay->handle(current->lane, current->frame);
        await_turn(TURN_LAST);
        pass_turn(TURN_LAST);
    }
    current = NULL;
    return NULL;
}

void run_relay(void (*handle)(void *lane, size_t frame), void *lanes, size_t count, size_t size,
               size_t frames)
{
    struct relay relay = {.handle = handle,
                          .lock = PTHREAD_MUTEX_INITIALIZER,
                          .moved = PTHREAD_COND_INITIALIZER,
                          .end = frames};
    struct runner *runners = allocate(count, sizeof *runners);
    pthread_attr_t attributes;
    size_t started = 1;

    for (size_t i = 0; i < count; i++)
        runners[i] = (struct runner){.relay = &relay, .lane = (char *)lanes + i * size};
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    while (started < count &&
           pthread_create(&runners[started].thread, &attributes, run, &runners[started]) == 0)
        started++;
    pthread_attr_destroy(&attributes);
    run(&runners[0]);
    while (--started > 0)
        pthread_join(runners[started].thread, NULL);
    free(runners);
}
