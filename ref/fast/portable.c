/* The path for any processor: a vector of one lane. kernels.h tells what each
 * operation means. */
#include <string.h>

#include "work.h"

#define LANES 1
#define TARGET
#define KERNEL static ALWAYS_INLINE

typedef uint32_t lanes;
typedef uint32_t mask; /* all ones or 0, so that a choice takes no branch */

KERNEL lanes splat(uint32_t n)
{
    return n;
}

KERNEL lanes load(const void *from)
{
    lanes n;

    memcpy(&n, from, sizeof n);
    return n;
}

KERNEL void store(void *to, lanes n)
{
    memcpy(to, &n, sizeof n);
}

KERNEL lanes load_indexes(const uint8_t *from, size_t size)
{
    return size == 1 ? *from : load(from);
}

KERNEL lanes load_symbols(const uint8_t *from, size_t size)
{
    uint16_t narrow;

    memcpy(&narrow, from, sizeof narrow);
    return size == sizeof narrow ? narrow : load(from);
}

KERNEL lanes minimum(lanes a, lanes b)
{
    return a < b ? a : b;
}

KERNEL lanes maximum(lanes a, lanes b)
{
    return a > b ? a : b;
}

KERNEL mask at_least(lanes a, lanes b)
{
    return -(mask)(a >= b);
}

KERNEL mask is_zero(lanes n)
{
    return -(mask)(n == 0);
}

KERNEL lanes choose(mask m, lanes a, lanes b)
{
    return b ^ ((a ^ b) & m);
}

KERNEL uint64_t set_of(mask m)
{
    return m & 1;
}

KERNEL mask mask_of(uint64_t set)
{
    return -(mask)(set & 1);
}

KERNEL lanes cut(lanes range, lanes c)
{
    return (lanes)((uint64_t)range * c >> 16);
}

KERNEL lanes gather(const void *array, size_t size, lanes place)
{
    return load((const uint8_t *)array + size * place);
}

#include "kernels.h"

const struct path *bdp_portable_path(void)
{
    return &PATH;
}
