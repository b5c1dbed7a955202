#include "number.h"

#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

    if (!is_made_of(word, "0123456789+-.eE") || *end != '\0' || !isfinite(x))
        return false;
    *value = x;
    return true;
}
