/* One case of `make bench`, in each of the forms that are timed. */
#ifndef BDP_SPECIMEN_H
#define BDP_SPECIMEN_H

#include "support/timing.h"

#define SYMBOLS_SUFFIX ".symbols.npy"

enum form {
    FORM_NARROW, /* int16 symbols and uint8 indexes */
    FORM_WIDE,   /* int32 for both */
    FORM_LARGE,  /* narrow, each channel four times over: 4K for a case of 1080p */
    FORMS
};

struct specimen {
    char *name;
    size_t count; /* of symbols, in all forms but the large one */
    void *symbols[FORMS], *indexes[FORMS];
    float *scales; /* or NULL */
};

/* Reads NAME.symbols.npy and, beside it, NAME.indexes.npy and any NAME.scales.npy. */
struct specimen load_specimen(const char *path);
void free_specimen(struct specimen *specimen);

/* With the default options. */
struct workload workload_of(const struct specimen *specimen, enum form form,
                            const bdp_tables *tables);

/* time_workload() for htscodecs' order-0 rANS 4x16, on each symbol's low byte. */
void time_baseline(const struct specimen *specimen, double seconds, struct speeds *speeds);

#endif
