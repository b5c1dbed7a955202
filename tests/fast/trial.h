/* Seeded frames for the fast engine, and what an engine makes of them. */
#ifndef BDP_TRIAL_H
#define BDP_TRIAL_H

#include "lib/internal.h"
#include "support/random.h"

#define MAX_PASSES 4

/* Each array is a block of exactly its size, so that sanitizers see a stray access. */
struct trial {
    struct parameters p;
    bdp_tables *tables;
    size_t pass_count;
    struct pass passes[MAX_PASSES];
    void *symbols[MAX_PASSES];
};

struct outcome {
    bdp_error error;
    struct buffer bytes; /* the frame; or the good symbols, then the final states */
    bool fell_back;      /* ref/codec did the work of another engine */
};

/* Draws tables of every odd kind, parameters, types, and passes of up to `rows` rows. */
struct trial draw_trial(struct random *random, size_t rows);

/* One pass of latents on the built-in tables below `widest`. */
struct trial draw_latents(struct random *random, struct parameters p, size_t count, size_t widest);

/* Puts an index that names no table, or a value that a table may lack, in a few places. */
void spoil_trial(struct random *random, struct trial *trial);
void free_trial(struct trial *trial);

/* These give threads even the smallest pass. */
struct outcome encode_trial(const struct trial *trial, bdp_engine engine, unsigned threads);
struct outcome decode_trial(const struct trial *trial, bdp_engine engine, unsigned threads,
                            struct bytes frame);

/* Checks that the two agree in everything, and frees the first. */
bool check_outcome(struct outcome got, struct outcome wanted);

#endif
