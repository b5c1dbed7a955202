/* The fuzz targets. NAME is the function fuzz_NAME() of fuzz/targets/NAME.c. */
#ifndef BDP_TARGETS_H
#define BDP_TARGETS_H

#include "fuzz.h"

/* These need libc alone, and so run on every platform. */
#define LIBRARY_TARGETS(X) CODEC_TARGETS(X) HANDLE_TARGETS(X) X(scales) X(tables)
#define CODEC_TARGETS(X) X(bounds) X(index) X(mixed) X(roundtrip) ENDING_TARGETS(X)
#define ENDING_TARGETS(X) X(packing) X(sharing) X(terminators)
#define HANDLE_TARGETS(X) X(calls) X(claims) X(engines) X(file) X(salvage) X(starvation)

/* These need Jansson or libzip. */
#define PARSER_TARGETS(X) READER_TARGETS(X) X(broadcast) X(request) X(save)
#define READER_TARGETS(X) X(huge) X(npy) X(npz) X(safetensors) X(table_file) X(text)

#ifdef LIBRARY_ONLY
#define TARGETS(X) LIBRARY_TARGETS(X)
#else
#define TARGETS(X) LIBRARY_TARGETS(X) PARSER_TARGETS(X)
#endif

#define DECLARE_TARGET(name) void fuzz_##name(struct bytes in);
LIBRARY_TARGETS(DECLARE_TARGET)
PARSER_TARGETS(DECLARE_TARGET)

#endif
