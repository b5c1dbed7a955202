/* The flags that several subcommands take. */
#ifndef BDP_FLAGS_H
#define BDP_FLAGS_H

#include "arguments.h"

#define DEFAULT_BOUND 0.01 /* on overhead, where no flag sets the streams */

extern const struct flag FLAG_OUTPUT, FLAG_JSON;
extern const struct flag FLAG_SCALES, FLAG_INDEXES, FLAG_SIDE_DTYPE, FLAG_COMMA, FLAG_MAX_SYMBOLS;
extern const struct flag FLAG_TABLES, FLAG_MAX_TABLES, FLAG_DTYPE, FLAG_SHAPE, FLAG_FRAMES;
extern const struct flag FLAG_STREAMS, FLAG_MAX_OVERHEAD, FLAG_LAYOUT, FLAG_INDEX, FLAG_SPLIT;
extern const struct flag FLAG_ENGINE, FLAG_THREADS;

/* For a command's list: what open_coded() and open_latents() look at. */
#define SIDE_FLAGS                                                                                 \
    &FLAG_SCALES, &FLAG_INDEXES, &FLAG_TABLES, &FLAG_SIDE_DTYPE, &FLAG_COMMA, &FLAG_MAX_SYMBOLS,   \
        &FLAG_MAX_TABLES
#define LATENTS_FLAGS SIDE_FLAGS, &FLAG_DTYPE, &FLAG_SHAPE

/* The library's options, from whichever of the streams, layout, index, split,
 * engine, threads and cap were given. */
bdp_options options_from(const struct call *call);

#endif
