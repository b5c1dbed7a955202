/* TAP for the C tests. A test is a function of CHECKs; main() RUNs each and
 * returns tap_done(). */
#ifndef BDP_TAP_H
#define BDP_TAP_H

#include <stdbool.h>
#include <stdint.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Each notes a failure and goes on; each returns whether it held. */
#define CHECK(condition) tap_check((condition), #condition, __FILE__, __LINE__)
#define CHECK_EQ(got, wanted) tap_equal((int64_t)(got), (int64_t)(wanted), #got, __FILE__, __LINE__)

/* A test that makes no check fails. */
#define RUN(test) tap_run(test, #test)

bool tap_check(bool held, const char *text, const char *file, int line);
bool tap_equal(int64_t got, int64_t wanted, const char *text, const char *file, int line);
void tap_run(void (*test)(void), const char *name);

/* Call from a test, which then returns. */
void tap_skip(const char *why);

int tap_done(void);

#endif
