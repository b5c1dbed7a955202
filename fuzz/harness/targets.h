/* The fuzz targets. NAME is the function fuzz_NAME() of fuzz/targets/NAME.c. */
#ifndef BDP_TARGETS_H
#define BDP_TARGETS_H

#include "fuzz.h"

/* These need libc alone, and so run on every platform. */
#define LIBRARY_TARGETS(X) CODEC_TARGETS(X) X(engines) X(file) X(starvation) X(tables)
#define CODEC_TARGETS(X)                                                                           \
    X(bounds) X(index) X(mixed) X(packing) X(roundtrip) X(sharing) X(terminators)

/* These need Jansson or libzip. */
#define PARSER_TARGETS(X) X(npy) X(npz) X(request) X(table_file) X(text)

#define DECLARE_TARGET(name) void fuzz_##name(struct bytes in);
LIBRARY_TARGETS(DECLARE_TARGET)
PARSER_TARGETS(DECLARE_TARGET)

#endif
