/* A program's one line on standard error. */
#ifndef BDP_COMPLAIN_H
#define BDP_COMPLAIN_H

#include <stdarg.h>
#include <stdint.h>

/* Argument n is a format for those after it. */
#define PRINTF_LIKE(n) __attribute__((__format__(__printf__, (n), (n) + 1)))

/* Prints "program: message", after any progress line is wiped and standard output flushed. */
__attribute__((__format__(__printf__, 2, 0))) void complain(const char *program, const char *format,
                                                            va_list arguments);

/* "s", unless the count is 1. */
const char *plural(uint64_t count);

#endif
