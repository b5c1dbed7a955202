/* Numbers on the command line. The whole word must be one number, in decimal. */
#ifndef BDP_NUMBER_H
#define BDP_NUMBER_H

#include <stdbool.h>
#include <stdint.h>

/* Digits alone, with a value in least..most. */
bool parse_unsigned(const char *word, uint64_t least, uint64_t most, uint64_t *value);

/* A finite number such as -2, 0.5 or 1e-3. */
bool parse_real(const char *word, double *value);

#endif
