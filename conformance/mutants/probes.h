/* What schemata.py puts into the code that it mutates, and driver.c steers. */
#ifndef BDP_PROBES_H
#define BDP_PROBES_H

#include <stddef.h>
#include <stdint.h>

#define MAX_PROBES 4096 /* one for each function, and one for each quantity */

/* A function as a mutant has it. */
struct clone {
    int mutant, probe;
    void (*code)(void);
};

void add_clones(const struct clone *clones, size_t count);
uint64_t narrowed(uint64_t value, int is_signed);

extern uint64_t probe_seen[MAX_PROBES]; /* the bits that were ever needed */
extern void (*probe_stand_in[MAX_PROBES])(void);
extern int probe_narrowed;

/* First in each function. */
#define ENTER(probe, function, ...)                                                                \
    probe_seen[probe] = 1;                                                                         \
    if (probe_stand_in[probe] != NULL)                                                             \
        return ((__typeof__(&(function)))probe_stand_in[probe])(__VA_ARGS__);

/* Around each reading of a quantity. */
#define READ(probe, is_signed, ...)                                                                \
    __extension__({                                                                                \
        const __auto_type read_ = (__VA_ARGS__);                                                   \
        probe_seen[probe] |= (uint64_t)(read_ < 0 ? ~read_ : read_) << (is_signed);                \
        (probe) == probe_narrowed ? (__typeof__(read_))narrowed(read_, is_signed) : read_;         \
    })

#endif
