/* Numbers on the command line, and those that are none. */
#ifndef BDP_NUMBER_H
#define BDP_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* These go by the bits, as -ffast-math lets a compiler drop isnan() and isfinite(), and
 * refuse NAN and INFINITY. */
#define NAN_BITS UINT64_C(0x7FF8000000000000)
#define INFINITY_BITS UINT64_C(0x7FF0000000000000)

double double_of(uint64_t bits);
bool is_nan(double x);
bool is_finite(double x);

/* The whole word must be digits, with a value in least..most. */
bool parse_unsigned(const char *word, uint64_t least, uint64_t most, uint64_t *value);

/* A finite number in decimal, such as -2, 0.5 or 1e-3. */
bool parse_real(const char *word, double *value);

#endif
