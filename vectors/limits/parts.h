/* Taking a code apart as far as it can be read, whether or not it is valid. */
#ifndef BDP_PARTS_H
#define BDP_PARTS_H

#include "protocol/json/values.h"

/* The bytes under a key; free their `data`. */
struct buffer bytes_at(const json_t *object, const char *key);

/* The layout, index code, split and streams of a request; an unknown name is -1. */
struct parameters parameters_of(const json_t *request);

struct index_parts {
    uint64_t largest, total, size; /* of the segments; and its own bytes */
    uint64_t last_start;           /* the last entry point but the total */
    unsigned k;                    /* 0 in the codes that have none */
};

struct index_parts index_parts(struct bytes code, bdp_index index, uint64_t N_e);

struct frame_part {
    uint64_t N_s, block; /* the size of the block's contents */
    struct bytes bytes;
};

struct file_parts {
    struct parameters p;
    bool stored;                 /* its tables */
    struct bytes tables;         /* as stored, from their count on */
    uint64_t table_count, slots; /* of the longest table */
    uint64_t header, rank, axis; /* the block's size; the longest axis */
    uint64_t elements;           /* at most PROTOCOL_MAX */
    size_t frame_count;
    struct frame_part *frames; /* to free */
};

struct file_parts file_parts(struct bytes file);

/* [FILE-2] Takes a number off the front. It is 0 where the bytes have ended. */
uint64_t take_file_number(struct bytes *rest);

#endif
