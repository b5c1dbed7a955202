/* Seeded frames for the fast engine, and what an engine makes of them. */
#ifndef BDP_TRIAL_H
#define BDP_TRIAL_H

#include "lib/internal.h"
#include "support/random.h"

#define MAX_PASSES 4

/* Each array that an engine gets is a block of exactly its size, so that sanitizers see a
 * stray access; or else it lies against a page that may not be touched. */
enum fence { NO_FENCE, FENCE_BEFORE, FENCE_AFTER };

#define UNWRITTEN 0xA5 /* each byte of an array without contents */

void *place_array(enum fence fence, const void *contents, size_t size);
void free_array(enum fence fence, const void *array, size_t size);

struct trial {
    enum fence fence;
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
    size_t written;      /* symbols of the pass that failed, before and after the failure */
};

static inline size_t symbol_bytes(const struct pass *pass)
{
    return pass->count * (pass->symbol_type == BDP_INT16 ? 2 : 4);
}

/* Draws tables of every odd kind, parameters, types, and passes of up to `rows` rows. */
struct trial draw_trial(struct random *random, size_t rows);

/* The same with passes of up to `symbols`, in up to 65,536 streams. */
struct trial draw_large_trial(struct random *random, size_t symbols);

/* One pass of latents on the built-in tables below `widest`. */
struct trial draw_latents(struct random *random, struct parameters p, size_t count, size_t widest);

/* Puts an index that names no table, or a value that a table may lack, in a few places. */
void spoil_trial(struct random *random, struct trial *trial);
void free_trial(struct trial *trial);

/* Flips a bit, or fills a stretch with 00 or FF, mostly past the index. */
void damage(struct random *random, struct buffer frame);

/* These give threads even the smallest pass. */
struct outcome encode_trial(const struct trial *trial, bdp_engine engine, unsigned threads);
struct outcome decode_trial(const struct trial *trial, bdp_engine engine, unsigned threads,
                            struct bytes frame);

/* Checks that the two agree in everything, and frees the first. */
bool check_outcome(struct outcome got, struct outcome wanted);

#endif
