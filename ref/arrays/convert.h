/* Changing the type of many elements at once. No two arrays here may overlap. */
#ifndef BDP_CONVERT_H
#define BDP_CONVERT_H

#include "array.h"

bool is_big_endian_here(void);

/* Reverses each element of `size` bytes. */
void swap_bytes(void *elements, size_t count, size_t size);

void widen_bfloat16(float *to, const uint16_t *from, size_t count);

/* To BDP_INT32, or from a type of one byte to BDP_INT16. False if a value is no int32. */
bool to_integers(void *to, bdp_type type, const struct array *from);

/* From int16 to a type of one byte, or from int32 to any; the type holds each exactly. */
void from_integers(const struct array *to, const void *from, bdp_type type);

/* Whether each element, uint8 or uint32, is below the limit. */
bool are_below(const void *elements, bdp_type type, size_t count, uint32_t limit);

#endif
