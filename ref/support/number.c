#include "number.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>

/* Volatile, so that the compiler cannot see a number in the bits. */
double double_of(uint64_t bits)
{
    const volatile union {
        uint64_t bits;
        double x;
    } both = {bits};

    return both.x;
}

static uint64_t magnitude_bits(double x)
{
    const volatile union {
        double x;
        uint64_t bits;
    } both = {x};

    return both.bits & INT64_MAX;
}

bool is_nan(double x)
{
    return magnitude_bits(x) > INFINITY_BITS;
}

bool is_finite(double x)
{
    return magnitude_bits(x) < INFINITY_BITS;
}

/* Left to itself, libc would also take spaces, hexadecimal and "nan". */
static bool is_made_of(const char *word, const char *characters)
{
    return word[0] != '\0' && word[strspn(word, characters)] == '\0';
}

bool parse_unsigned(const char *word, uint64_t least, uint64_t most, uint64_t *value)
{
    errno = 0;

    const unsigned long long n = strtoull(word, NULL, 10);

    if (!is_made_of(word, "0123456789") || errno != 0 || n < least || n > most)
        return false;
    *value = n;
    return true;
}

bool parse_real(const char *word, double *value)
{
    char *end = NULL;
    const double x = strtod(word, &end);

    if (!is_made_of(word, "0123456789+-.eE") || *end != '\0' || !is_finite(x))
        return false;
    *value = x;
    return true;
}
