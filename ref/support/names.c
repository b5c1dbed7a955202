#include "names.h"

#include <string.h>

const char *const LAYOUT_NAMES[] = {"uni", "fb", "fr", NULL};
const char *const INDEX_NAMES[] = {"i32", "gamma", "rtc", "bic", NULL};
const char *const SPLIT_NAMES[] = {"blocks", "interleaved", NULL};
const char *const ENGINE_NAMES[] = {"ref", "fast", "portable", "avx2", "avx512", NULL};
const char *const TYPE_NAMES[] = {"int8",    "uint8",   "int16",  "uint16", "int32",
                                  "uint32",  "int64",   "uint64", "bool",   "float16",
                                  "float32", "float64", NULL};
const char *const TYPE_CODES[] = {"i1", "u1", "i2", "u2", "i4", "u4", "i8",
                                  "u8", "b1", "f2", "f4", "f8", NULL};

size_t type_size(bdp_type type)
{
    return (size_t)(TYPE_CODES[type][1] - '0');
}

int find_name(const char *const *names, const char *word)
{
    for (int i = 0; names[i] != NULL; i++) {
        if (strcmp(names[i], word) == 0)
            return i;
    }
    return -1;
}
